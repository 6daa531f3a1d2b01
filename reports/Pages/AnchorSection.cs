using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>The part of a report on the set that the fit was held near.</summary>
internal static class AnchorSection
{
    /// <param name="level">The level of the heading.</param>
    public static IEnumerable<Block> Of(FitResult result, int level) =>
        result.Anchor is { } anchor ? [new Heading("Anchor", level), TableOf(result, anchor)] : [];

    public static string Sigma(AnchorSummary anchor) =>
        anchor.IsRelative ? $"{AsGiven(100 * anchor.Sigma, 6)} %" : AsGiven(anchor.Sigma, 6);

    private static Table TableOf(FitResult result, AnchorSummary anchor)
    {
        static TableRow Line(string item, Cell value) => new([item, value]);
        static TableRow Span(string name, Modelling.Interval span) =>
            Line(
                $"Range of {Display.Title(name)}",
                $"{AsGiven(Display.Value(name, span.Min), 3)} to {AsGiven(Display.Value(name, span.Max), 3)}"
            );

        return new(
            "Anchor",
            "The set's predictions stand as pseudo-rows over this range, and hold the fit where its rows are silent. "
                + "The distance is the AARD of the fitted model from the set, over the pseudo-rows. The parameters "
                + "held are the sum of their leverages: so many are in effect determined by the anchor, and not by "
                + "the measurements.",
            ["Item", "Value"],
            [
                Line("Set", anchor.Set),
                Line("Sigma", Sigma(anchor)),
                Line("Pseudo-rows", Given(anchor.PseudoRows)),
                .. anchor.Range.OrderBy(span => span.Key != "T").Select(span => Span(span.Key, span.Value)),
                Line("Distance from the set (%)", Decimals(anchor.AardPercent)),
                Line($"Parameters held, of {result.FreeParameters.Count}", Decimals(anchor.ParametersHeld, 1)),
            ]
        );
    }
}

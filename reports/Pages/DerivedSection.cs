using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Pages;

/// <summary>The table of a fit's derived quantities.</summary>
internal static class DerivedSection
{
    public static IEnumerable<Table> Of(FitResult result)
    {
        if (result.Derived is not { } derived)
        {
            return [];
        }

        string[] methods = [.. derived.SelectMany(quantity => quantity.Intervals.Keys).Distinct()];
        bool hasNotes = derived.Any(quantity => quantity.Note is not null);
        TableRow Line(DerivedEstimate quantity)
        {
            Cell Value(double value) => Significant(value, Math.Min(DigitsFor(value, quantity.StandardError), 10));
            Cell End(string method, int side) =>
                quantity.Intervals.GetValueOrDefault(method) switch
                {
                    null => None,
                    var ends => ends[side] is { } end ? Value(end) : "open",
                };

            return new([
                quantity.Name,
                new(quantity.Expression) { Style = CellText.Expression },
                quantity.Value is { } value ? Value(value) : None,
                Significant(quantity.StandardError, 2),
                .. methods.SelectMany(method => (Cell[])[End(method, 0), End(method, 1)]),
                .. When<Cell>(hasNotes, quantity.Note ?? ""),
            ]);
        }

        return
        [
            new(
                "Derived quantities",
                "Functions of the parameters, with 95 % intervals. The standard error and the interval from the "
                    + "covariance take each function as linear over that range."
                    + ClusteringCaveat(result),
                [
                    "Quantity",
                    "Definition",
                    "Value",
                    "Standard error",
                    .. methods.SelectMany(method =>
                        (string[])[$"{char.ToUpperInvariant(method[0])}{method[1..]} from", "to"]
                    ),
                    .. When(hasNotes, "Remark"),
                ],
                [.. derived.Select(Line)]
            ),
        ];
    }
}

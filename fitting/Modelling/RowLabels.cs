using System.Globalization;
using Fitting.Chemistry;
using Fitting.Data;

namespace Fitting.Modelling;

/// <summary>
/// The labels by which a parameter can be split. A model sees only conditions, so a row of the batch A is marked by the
/// condition <c>batch[A]</c> = 1.
/// </summary>
public static class RowLabels
{
    /// <summary>
    /// A row's label; null if it has none. A temperature reads like 800C, and a pressure like 10kbar.
    /// </summary>
    /// <param name="by">"study", "run", "solid", a condition, or another column of the row's table.</param>
    public static string? Of(Observation row, string by) =>
        by switch
        {
            "study" => row.Study,
            "run" => row.Run,
            "solid" when Solubility.SolidOf(row) is { } solid => solid,
            "P" when row.Conditions.IsSaturated => "sat",
            _ when row.Labels?.GetValueOrDefault(by) is { } text => text,
            _ when row.Conditions.Find(by) is { } value => Invariant($"{Display.Value(by, value):G12}{UnitOf(by)}"),
            _ => null,
        };

    /// <summary>A state with a label, for a prediction from a fit that has split parameters.</summary>
    public static Conditions WithLabel(this Conditions conditions, string by, string label) =>
        conditions.With(ParameterSplit.NameOf(by, label), 1);

    /// <summary>A row's conditions, with the labels that a model needs. Those that it has already are kept.</summary>
    public static Conditions Marked(this ModelInfo model, Observation row)
    {
        Conditions conditions = row.Conditions;
        foreach (string by in model.Labels.Keys)
        {
            conditions =
                In(conditions, by) is null && Of(row, by) is { } label ? conditions.WithLabel(by, label) : conditions;
        }

        return conditions;
    }

    /// <summary>The label that a state is marked with, or null.</summary>
    public static string? In(Conditions conditions, string by) =>
        conditions.Names.FirstOrDefault(name => IsMark(name, by))?[(by.Length + 1)..^1];

    internal static bool IsMark(string condition, string by) =>
        condition.Length > by.Length + 1
        && condition[by.Length] == '['
        && condition.EndsWith(']')
        && condition.StartsWith(by, StringComparison.Ordinal);

    /// <summary>What a label may have been meant as: the same for 1 and 1.0, and for A and a.</summary>
    internal static string Meaning(string label) =>
        double.TryParse(label, CultureInfo.InvariantCulture, out double number)
            ? Invariant($"{number:R}")
            : label.ToUpperInvariant();

    /// <summary>Each once: numbers by their size, and then words.</summary>
    internal static string[] Sorted(IEnumerable<string> labels, string by)
    {
        double Size(string label) =>
            double.TryParse(
                label.AsSpan().TrimEnd(UnitOf(by).Length > 0 ? UnitOf(by) : " "),
                CultureInfo.InvariantCulture,
                out double size
            )
                ? size
                : double.PositiveInfinity;

        return [.. labels.Distinct().OrderBy(Size).ThenBy(label => label, StringComparer.Ordinal)];
    }

    private static string UnitOf(string condition) =>
        condition switch
        {
            "T" => "C",
            "P" => "kbar",
            _ => "",
        };
}

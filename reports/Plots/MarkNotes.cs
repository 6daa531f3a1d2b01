using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Drawing;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>What a page says of a mark that is pointed at, as a few lines of plain text.</summary>
internal static class MarkNotes
{
    private const int Digits = 4;
    private const int LongestName = 120;

    public static string OfPoint(IRenderContext context, string? label, params (Scale Axis, double Value)[] values) =>
        string.Join(
            '\n',
            values
                .Select(each => $"{Name(each.Axis.Title)}: {Numbers.AsGiven(each.Value, Digits)}")
                .Prepend(label is null ? null : Name(context.Reading(label)))
                .OfType<string>()
        );

    /// <param name="partner">The upper side, if the row is the lower side of a bracket.</param>
    /// <param name="unit">Of the observable.</param>
    public static string OfRow(IRenderContext context, RowResult row, RowResult? partner, string? unit)
    {
        string measured = Numbers.AsGiven(row.Measured, 6);
        string value = row.Kind switch
        {
            _ when partner is not null => $"between {measured} and {Numbers.AsGiven(partner.Measured, 6)}",
            ObservationKind.LowerBound => $"≥ {measured}",
            ObservationKind.UpperBound => $"≤ {measured}",
            _ => $"= {measured}",
        };
        string runs = partner is null || partner.Run == row.Run ? Run(row) : $"{Run(row)} and {Run(partner)}";

        // A solute that is absent needs no mention.
        Conditions state = row.Conditions.Only(name =>
            !name.StartsWith("x_", StringComparison.Ordinal) || row.Conditions[name] != 0
        );
        string[] lines =
        [
            string.Join(", ", ((string[])[Study(context, row.Study), runs]).Where(part => part.Length > 0)),
            PlainText.OneLine(state.ToString()),
            $"{Name(row.Observable)} {value} {Name(unit ?? "")}".TrimEnd(),
            Calculated(row),
        ];
        return string.Join('\n', lines.Where(line => line.Length > 0));
    }

    /// <summary>As it is cited, and also as a configuration would select it.</summary>
    public static string Study(IRenderContext context, string study)
    {
        string cited = (context as TypesetContext)?.Glossary.Study(study) ?? study;
        return cited == study ? Name(study) : $"{Name(cited)} [{Name(study)}]";
    }

    private static string Run(RowResult row)
    {
        if (row.Run.Length > 0)
        {
            return $"run {Name(row.Run)}";
        }

        return row.Origin is { Line: > 0 } origin ? Invariant($"line {origin.Line}") : "";
    }

    private static string Calculated(RowResult row)
    {
        if (row.Calculated is not { } calculated)
        {
            return "";
        }

        double deviation = 100 * (calculated - row.Measured) / Math.Abs(row.Measured);
        bool hasDeviation = row.Kind == ObservationKind.Point && Math.Abs(deviation) < 1e6;
        return $"calculated {Numbers.Text(calculated, Digits)}"
            + (hasDeviation ? Invariant($" ({deviation:+0.0;−0.0;0.0} %)") : "")
            + (row.Role == Role.Validation ? ", validation" : "");
    }

    private static string Name(string text) =>
        PlainText.OneLine(text.Length > LongestName ? text[..LongestName] + "…" : text);
}

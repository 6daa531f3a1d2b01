using Fitting.Data;
using Fitting.Models.Comparison;
using Fitting.Reports.Documents;

namespace Fitting.Cli.Output;

/// <summary>Comparisons at given conditions, for people to read.</summary>
internal static class LocalComparisonText
{
    private static readonly string[] Header =
    [
        "Rank",
        "Model and set",
        "Value",
        "95 % band",
        "New run",
        "AARD %",
        "Bias %",
        "Fitted to",
        "Held out %",
        "Notes",
    ];

    private static readonly string[] Legend =
    [
        "Value, 95 % band, New run: the prediction, its limits, and those of a new measurement. Published sets have "
            + "no covariance, and so no band.",
        "AARD, Bias: on the nearest rows, which are the same for all. A positive bias is a model that is too high.",
        "Fitted to: how many of those rows the set was fitted to, which flatters it. '?' is a published set, whose "
            + "authors may well have used them.",
        "Held out: the set's own cross-validation, as AARD in the fit → left out of it, over the whole of those "
            + "studies ('study') or over all its rows ('fold').",
        "Distance: one step is 50 K, or a fifth in P + 1 kbar or in the density of water, or 0.1 in the root of a "
            + "solute's mole fraction.",
    ];

    /// <param name="subject">What is predicted, such as "m_SiO2 (mol/kg) of quartz".</param>
    public static void Print(Terminal terminal, string subject, IReadOnlyList<LocalComparison> comparisons)
    {
        foreach (LocalComparison comparison in comparisons)
        {
            terminal.Print($"{subject} at {comparison.State}");
            if (comparison.Assessments.Count > 0)
            {
                PrintRows(terminal, comparison.Rows);
                PrintAssessments(terminal, comparison.Assessments);
            }

            PrintList(
                terminal,
                "Not applicable",
                comparison
                    .Inapplicable.GroupBy(entry => entry.Reason, entry => entry.Candidate.Label)
                    .Select(labels => $"{string.Join(", ", labels)}: {labels.Key}.")
            );
            terminal.Print();
        }

        foreach (string line in comparisons.Any(comparison => comparison.Assessments.Count > 0) ? Legend : [])
        {
            terminal.Print(line);
        }
    }

    /// <summary>Each study with the number of its rows, the largest first.</summary>
    public static string Studies(IEnumerable<NearRow> rows) =>
        string.Join(
            ", ",
            rows.CountBy(near => near.Row.Study)
                .OrderByDescending(study => study.Value)
                .Select(study => $"{study.Key} ({study.Value})")
        );

    private static void PrintRows(Terminal terminal, IReadOnlyList<NearRow> rows)
    {
        if (rows.Count == 0)
        {
            terminal.Print("Nearest rows: none.");
            return;
        }

        string Span(string name)
        {
            string least = Display.Of(name, rows.Min(near => near.Row.Conditions[name]));
            string most = Display.Of(name, rows.Max(near => near.Row.Conditions[name]));
            return least == most ? least : $"{least} to {most}";
        }

        terminal.Print(
            Invariant($"Nearest rows: {rows.Count}, {rows[0].Distance:F1} to {rows[^1].Distance:F1} steps away (")
                + $"{string.Join("; ", rows[0].State.Names.Select(Span))})"
        );
        terminal.Print($"From: {Studies(rows)}");
    }

    private static void PrintAssessments(Terminal terminal, IReadOnlyList<Assessment> assessments)
    {
        List<string> notes = [.. assessments.SelectMany(assessment => assessment.Notes).Distinct()];
        TableRow Row(Assessment assessment, int place)
        {
            TrackRecord? record = assessment.Record;
            var marks = assessment.Notes.Select(note => $"[{notes.IndexOf(note) + 1}]");
            return new([
                Numbers.Given(record is null ? null : place + 1),
                assessment.Candidate.Label,
                Numbers.Significant(assessment.Value),
                Limits(assessment.Band?.Low, assessment.Band?.High),
                Limits(assessment.Band?.PredictionLow, assessment.Band?.PredictionHigh),
                Numbers.Decimals(record?.AardPercent, 1),
                Numbers.Decimals(record?.BiasPercent, 1),
                record is { RowsFitted: null } ? "?" : Numbers.Given(record?.RowsFitted),
                HeldOut(record?.HeldOut),
                string.Join(' ', assessment.IsInRange ? marks : marks.Prepend("out of range")),
            ]);
        }

        terminal.Print();
        terminal.Print(new Table("", "", Header, [.. assessments.Select(Row)]));
        PrintList(terminal, "Notes", notes.Select((note, k) => $"[{k + 1}] {note}."));
    }

    private static string Limits(double? low, double? high) =>
        double.IsFinite(low + high ?? double.NaN)
            ? $"{Numbers.Text(low!.Value, 3)} to {Numbers.Text(high!.Value, 3)}"
            : "none";

    private static string HeldOut(HeldOutRecord? record) =>
        record is null
            ? Numbers.None
            : Invariant($"{record.InSampleAardPercent:F1} → {record.AardPercent:F1} ")
                + (record.IsByStudy ? "(study)" : "(fold)");

    private static void PrintList(Terminal terminal, string title, IEnumerable<string> lines)
    {
        foreach (var (i, line) in lines.Index())
        {
            if (i == 0)
            {
                terminal.Print();
                terminal.Print(title);
            }

            terminal.Print($"  {line}");
        }
    }
}

using Fitting.Chemistry;
using Fitting.Models.Comparison;

namespace Fitting.Cli.Output;

/// <summary>Comparisons at given conditions for programs: a record for each state and candidate.</summary>
internal static class LocalComparisonRecords
{
    private const string NoBand = "no band: published parameters have no covariance";

    private static readonly (string Field, Func<Line, object?> Of)[] Columns =
    [
        ("rank", line => line.Record is null ? null : line.Place),
        ("model", line => line.Candidate.Fitted.Model.Info.Id),
        ("set", line => line.Candidate.Set),
        ("applies", line => line.Assessment is not null),
        ("inRange", line => line.Assessment?.IsInRange),
        ("value", line => line.Assessment?.Value),
        ("low", line => line.Assessment?.Band?.Low),
        ("high", line => line.Assessment?.Band?.High),
        ("predictionLow", line => line.Assessment?.Band?.PredictionLow),
        ("predictionHigh", line => line.Assessment?.Band?.PredictionHigh),
        ("count", line => line.Rows?.Count ?? 0),
        ("studies", line => line.Rows is null ? null : LocalComparisonText.Studies(line.Rows)),
        ("nearest", line => line.Rows?[0].Distance),
        ("furthest", line => line.Rows?[^1].Distance),
        ("aardPercent", line => line.Record?.AardPercent),
        ("biasPercent", line => line.Record?.BiasPercent),
        ("rowsFitted", line => line.Record?.RowsFitted),
        ("heldOutMethod", line => line.Record?.HeldOut?.Method),
        ("heldOutObservable", line => line.Record?.HeldOut?.Observable),
        ("heldOutAardPercent", line => line.Record?.HeldOut?.AardPercent),
        ("heldOutAardPercentInSample", line => line.Record?.HeldOut?.InSampleAardPercent),
        ("note", line => line.Note),
    ];

    public static Records Of(string observable, string? solid, IReadOnlyList<LocalComparison> comparisons)
    {
        string[] solutes = [.. comparisons.SelectMany(c => c.State.Names).Where(Solutes.IsCondition).Distinct()];
        object?[] Cells(Line line) =>
            [
                line.Comparison.State["T"],
                line.Comparison.State["P"],
                .. solutes.Select(name => (object?)(line.Comparison.State.Find(name) ?? 0)),
                solid,
                observable,
                .. Columns.Select(column => column.Of(line)),
                string.Join(' ', line.Comparison.Warnings),
            ];

        return new(
            ["T_K", "P_bar", .. solutes, "solid", "observable", .. Columns.Select(column => column.Field), "warning"],
            comparisons.SelectMany(Lines).Select(Cells)
        );
    }

    private static IEnumerable<Line> Lines(LocalComparison comparison) =>
        comparison
            .Assessments.Select(
                (assessment, i) => new Line(comparison, assessment.Candidate, NoteOn(assessment), assessment, i + 1)
            )
            .Concat(comparison.Inapplicable.Select(entry => new Line(comparison, entry.Candidate, entry.Reason)));

    private static string NoteOn(Assessment assessment) =>
        string.Join(
            "; ",
            assessment.Candidate.Fitted.Result is null ? [.. assessment.Notes, NoBand] : assessment.Notes
        );

    private sealed record Line(
        LocalComparison Comparison,
        Candidate Candidate,
        string Note,
        Assessment? Assessment = null,
        int? Place = null
    )
    {
        public TrackRecord? Record => Assessment?.Record;

        /// <summary>The rows of its record; null if it has none.</summary>
        public IReadOnlyList<NearRow>? Rows => Record is null ? null : Comparison.Rows;
    }
}

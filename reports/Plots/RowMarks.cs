using Fitting.Data;
using Fitting.Results;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>Draws rows in a chart: points as markers, brackets as brackets, lone bounds as arrows.</summary>
internal sealed class RowMarks(
    Chart chart,
    IReadOnlyList<RowResult> rows,
    IReadOnlyList<int> shown,
    Func<RowResult, (double X, double Y)> place
)
{
    /// <summary>The most rows of a figure that are all drawn.</summary>
    public const int Most = 5000;

    /// <summary>Whether the measured value runs up the plot, and not across.</summary>
    public bool IsUpright { get; init; } = true;

    /// <summary>Whether a larger measured value lies further up, or further right.</summary>
    public bool IsRising { get; init; } = true;

    /// <summary>Draws every bound as an arrow that ends at it, as diagrams of reversed reactions do.</summary>
    public bool HasArrows { get; init; }

    /// <summary>Draws bounds as markers too, in a chart where the measured value is on neither axis.</summary>
    public bool HasOnlyMarkers { get; init; }

    /// <summary>By which outliers are told; by default that of the fit.</summary>
    public Func<RowResult, double> Residual { get; init; } = row => row.Residual ?? 0;

    /// <summary>The rows of the whole figure, of which this chart may be one panel.</summary>
    public int InFigure { get; init; } = shown.Count;

    /// <summary>Of the observables.</summary>
    public IReadOnlyDictionary<string, string>? Units { get; init; }

    /// <summary>The series of a row, for a chart whose series are not the studies.</summary>
    public Func<int, int>? SeriesOf { get; init; }

    /// <summary>The rows that get a mark.</summary>
    public IReadOnlyList<int> Drawn => field ??= Choose();

    private (double X, double Y)[] Places => field ??= [.. shown.Select(i => place(rows[i]))];

    private int[] Placed => field ??= [.. shown.Where((_, k) => chart.Takes(Places[k]))];

    private int[] Styles => field ??= StudyStyles.Of(rows);

    /// <summary>For rows that no model has been fitted to.</summary>
    public static RowMarks Of(
        Chart chart,
        IReadOnlyList<Observation> rows,
        Func<Conditions, double, (double X, double Y)> place,
        bool upright,
        bool open
    )
    {
        var partners = Brackets.Partners(rows);
        Role role = open ? Role.Validation : Role.Calibration;
        RowResult Unfitted(Observation row, int i) =>
            new(row.Study, row.Run, role, row.Conditions, row.Observable, row.Kind, row.Value, null)
            {
                Partner = partners.GetValueOrDefault(i),
                Origin = row.Origin,
            };

        return new(chart, [.. rows.Select(Unfitted)], [.. Enumerable.Range(0, rows.Count)], row =>
            place(row.Conditions, row.Measured)
        )
        {
            IsUpright = upright,
        };
    }

    /// <summary>For a caption: what the marks of a figure mean, and which of its rows have none.</summary>
    public static string Key(params IReadOnlyList<RowMarks> panels)
    {
        RowResult[] drawn = [.. panels.SelectMany(panel => panel.DrawnRows())];
        int placed = panels.Sum(panel => panel.Placed.Length);
        int unplaced = panels.Sum(panel => panel.Unplaced());
        bool hasArrows = panels[0].HasArrows;
        bool hasBars = !hasArrows && !panels[0].HasOnlyMarkers;
        (bool Applies, string Text)[] sentences =
        [
            (drawn.Any(row => row.Role == Role.Validation), "Open markers are validation rows."),
            (hasBars && drawn.Any(row => row.Partner is not null), "Bars span brackets."),
            (
                hasBars && drawn.Any(row => row is { Partner: null, Kind: not ObservationKind.Point }),
                "Arrows point from a half-bracket to the side it permits."
            ),
            (
                hasArrows && drawn.Any(row => row.Kind != ObservationKind.Point),
                "Each arrow ends at the bound of one run, and points to where the curve should lie."
            ),
            (
                drawn.Length < placed,
                Invariant($"Of {placed} rows, {drawn.Length} are drawn: the {Thinning.Outliers} with the largest ")
                    + "residuals, a sample, and one wherever else a row would lie apart from these. The edges of the "
                    + "cloud therefore look denser than they are."
            ),
            (unplaced == 1, "One row has no place on these axes."),
            (unplaced > 1, Invariant($"{unplaced} rows have no place on these axes.")),
        ];
        return string.Concat(sentences.Where(sentence => sentence.Applies).Select(sentence => " " + sentence.Text));
    }

    /// <summary>Draws one series for each study.</summary>
    public void ByStudy()
    {
        // The nameless lie beneath the others.
        foreach (var study in Drawn.GroupBy(StyleOfStudy).OrderBy(study => study.Key))
        {
            int others =
                study.Key == Chart.Grey
                    ? Placed.Where(i => StyleOfStudy(i) < 0).DistinctBy(i => rows[i].Study).Count()
                    : 1;
            Draw(study, study.Key, others > 1 ? Invariant($"{others} smaller studies") : rows[study.First()].Study);
        }
    }

    /// <summary>Draws some of <see cref="Drawn"/> as one series.</summary>
    public void Draw(IEnumerable<int> series, int style, string? label)
    {
        double size = InFigure switch
        {
            > 1500 => 2.1,
            > 250 => 2.7,
            _ => Layer.MarkSize,
        };
        var kinds = series
            .GroupBy(i => (Kind: KindOfMark(i), IsOpen: rows[i].Role == Role.Validation))
            .OrderBy(same => (same.Key.Kind != ObservationKind.Point, same.Key.IsOpen));
        foreach (var (k, same) in kinds.Index())
        {
            var (kind, open) = same.Key;
            ScatterPoint[] points = kind is null ? Bars(same) : [.. same.Select(i => Mark(rows[i], null))];
            chart.Add(style, k == 0 ? label : null, look => kind switch
                {
                    ObservationKind.Point => Layer.Markers(points, look, open, size),
                    null => Layer.Strokes(new BracketSeries(IsUpright), points, look, open, size),
                    _ => Layer.Strokes(new() { Glyph = Pointer(kind.Value) }, points, look, open, size),
                });
        }
    }

    private IEnumerable<RowResult> DrawnRows() => Drawn.Select(i => rows[i]);

    private int Unplaced() => shown.Count - Placed.Length;

    private int StyleOfStudy(int row) => Styles[row];

    // Null for a bracket. A side whose partner has no place here is drawn as a half-bracket.
    private ObservationKind? KindOfMark(int row)
    {
        if (HasOnlyMarkers)
        {
            return ObservationKind.Point;
        }

        bool isBracket = !HasArrows && rows[row].Partner is { } other && chart.Takes(place(rows[other]));
        return isBracket ? null : rows[row].Kind;
    }

    private Glyph Pointer(ObservationKind bound) =>
        (HasArrows ? Glyph.Arrow : Glyph.Bound).Pointing(IsUpright, IsRising == (bound == ObservationKind.LowerBound));

    // Either side stands for its bracket.
    private ScatterPoint[] Bars(IEnumerable<int> sides) =>
        [
            .. sides
                .Select(i => rows[i].Kind == ObservationKind.LowerBound ? i : rows[i].Partner!.Value)
                .Distinct()
                .Select(i => (Lower: rows[i], Upper: rows[rows[i].Partner ?? i]))
                .SelectMany(bar => (ScatterPoint[])[Mark(bar.Lower, bar.Upper), Mark(bar.Upper, null)]),
        ];

    private ScatterPoint Mark(RowResult row, RowResult? partner)
    {
        var (x, y) = place(row);
        return MarkSeries.Noted(x, y, context =>
            MarkNotes.OfRow(context, row, partner, Units?.GetValueOrDefault(row.Observable))
        );
    }

    private int[] Choose()
    {
        if (InFigure <= Most || Placed.Length <= Thinning.Outliers)
        {
            return Placed;
        }

        Func<int, int> seriesOf = SeriesOf ?? StyleOfStudy;
        int[] chosen = Thinning.Choose(
            Array.ConvertAll(Array.FindAll(Places, chart.Takes), at => (chart.X.Along(at.X), chart.Y.Along(at.Y))),
            k => Math.Abs(Residual(rows[Placed[k]])),
            k => seriesOf(Placed[k]),
            share: Math.Max(0.25, (double)shown.Count / InFigure)
        );
        return Array.ConvertAll(chosen, k => Placed[k]);
    }
}

using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>
/// All the rows of an observable along one condition, on the curves of their series. Many series go in panels, and many
/// panels in several figures. Rows without a curve have the last panel.
/// </summary>
internal abstract class CurveFigures(FitResult result, CurveSet set)
{
    protected FitResult Result => result;

    protected CurveSet Set => set;

    /// <summary>That of a figure with one panel.</summary>
    protected abstract int Height { get; }

    /// <param name="loose">The rows that are on no curve.</param>
    /// <param name="name">Makes the name of a figure from its part: nothing for the first, then -b, -c and so on.</param>
    public IEnumerable<Figure> Draw(int[] loose, Func<string, string> name)
    {
        RowSeries[][] panels =
        [
            .. RowSeries.OnCurves(set.Curves),
            .. loose.Length > 0 ? [RowSeries.InClasses(result.Rows, loose, set.Axis)] : Array.Empty<RowSeries[]>(),
        ];
        RowSeries[][][] pages = [.. RowSeries.Evenly(panels, PanelPlot.MostPanels)];
        return pages.Select(
            (page, k) =>
                Draw(
                    page,
                    name(k == 0 ? "" : $"-{(char)('a' + k)}"),
                    pages.Length > 1 ? Invariant($" Part {k + 1} of {pages.Length}.") : ""
                )
        );
    }

    protected abstract (double X, double Y) Place(double along, double value);

    protected abstract Chart Frame(RowSeries[] panel);

    protected abstract RowMarks Marks(Chart chart, int[] rows, int inFigure, Func<int, int> seriesOf);

    protected abstract void DrawBands(Chart chart, Curve curve, int style);

    protected abstract void DrawLines(Chart chart, RowSeries[] panel, RowSeries series, int style);

    /// <summary>What the curves and bands are, for a figure that has any.</summary>
    protected abstract IEnumerable<string> AboutCurves();

    /// <summary>What is drawn of the rows that have no curve.</summary>
    protected virtual string AboutLooseRows(RowSeries[] panel) => "";

    protected (double X, double Y) PlaceOf(RowResult row) =>
        Place(row.Conditions.Find(set.Axis) ?? double.NaN, row.Measured);

    protected IEnumerable<(double X, double Y)> Along(Curve curve, IReadOnlyList<double?> values) =>
        curve.X.Zip(values, (at, value) => Place(at, value ?? double.NaN));

    // Colours run from dark to light in each panel. Each panel shifts them, and the shapes, so that no look repeats.
    private static Look LookOf(RowSeries[] panel, int rank, int number, int panels)
    {
        if (panels == 1 && panel.All(series => series.Curve?.Held.Names.All(RowSeries.IsLabel) == true))
        {
            return Look.Numbered(rank);
        }

        const double Shift = 0.02;
        double share = rank / Math.Max(panel.Length - 1, 1.0) * (1 - Shift * (panels - 1)) + Shift * number;
        return Look.Ordered(share, rank + 2 * number);
    }

    private Figure Draw(RowSeries[][] panels, string name, string part)
    {
        int inFigure = panels.Sum(panel => panel.Sum(series => series.Rows.Count));
        Chart[] charts = Array.ConvertAll(panels, Frame);
        RowMarks[] marks =
        [
            .. panels.Select(
                (panel, k) => Fill(charts[k], panel, rank => LookOf(panel, rank, k, panels.Length), inFigure)
            ),
        ];
        string caption = string.Join(' ', Caption(panels)) + RowMarks.Key(marks) + part;
        return charts is [var only]
            ? only.ToFigure(name, caption, Height).ForColumn()
            : Figure.Of(name, caption, () => new PanelPlot(charts));
    }

    // Bands lie beneath all the lines, and these beneath all the marks.
    private RowMarks Fill(Chart chart, RowSeries[] panel, Func<int, Look> look, int inFigure)
    {
        int[] styles = [.. panel.Select((_, rank) => chart.StyleOf(look(rank)))];
        var rankOf = new int[result.Rows.Count];
        foreach (var (rank, series) in panel.Index())
        {
            foreach (int row in series.Rows)
            {
                rankOf[row] = rank;
            }
        }

        RowMarks marks = Marks(chart, [.. panel.SelectMany(series => series.Rows)], inFigure, row => rankOf[row]);
        foreach (var (series, style) in panel.Zip(styles).Where(each => each.First.Curve is not null))
        {
            DrawBands(chart, series.Curve!, style);
        }

        foreach (var (series, style) in panel.Zip(styles))
        {
            DrawLines(chart, panel, series, style);
        }

        var drawn = marks.Drawn.ToLookup(row => rankOf[row]);
        foreach (var (rank, series) in panel.Index())
        {
            marks.Draw(drawn[rank], styles[rank], series.Curve is null ? series.Label : null);
        }

        return marks;
    }

    private IEnumerable<string> Caption(RowSeries[][] panels)
    {
        Curve[] curves = [.. panels.SelectMany(panel => panel).Select(series => series.Curve).OfType<Curve>()];
        RowSeries[]? loose = panels[^1][0].Curve is null ? panels[^1] : null;
        if (curves.Length == 0)
        {
            yield return $"The measured {set.Observable} against {Pages.Quantities.TitleOf(Result, set.Axis)}. "
                + "These rows form no series "
                + $"along which a curve could be drawn.{AboutLooseRows(loose!)}";
            yield break;
        }

        foreach (string sentence in AboutCurves())
        {
            yield return sentence;
        }

        if (set.Curves.Count > 1 && RowSeries.Common(set.Curves) is { Count: > 0 } common)
        {
            yield return $"All curves are at {common}.";
        }

        if (Offsets(curves).ToList() is { Count: > 0 } offsets)
        {
            yield return $"Nearly equal conditions are one series: rows lie up to {string.Join(" and ", offsets)} "
                + "from those of their curve.";
        }

        if (loose is not null)
        {
            int count = loose.Sum(series => series.Rows.Count);
            yield return "The last panel holds the "
                + (count == 1 ? "one row" : Invariant($"{count} rows"))
                + $" for whose conditions no curve is drawn.{AboutLooseRows(loose)}";
        }
    }

    // For each condition that a curve holds, how far a row on it may be from that.
    private IEnumerable<string> Offsets(Curve[] curves)
    {
        var misses =
            from curve in curves
            from held in curve.Held
            let miss = curve.Rows.Max(row => Math.Abs(result.Rows[row].Conditions.Find(held.Key) - held.Value ?? 0))
            where miss > 1e-9 * Math.Abs(held.Value)
            group (Size: miss, Share: miss / held.Value) by held.Key;
        foreach (var condition in misses)
        {
            string largest = Numbers.AsGiven(condition.Max(miss => miss.Size), 3);
            yield return condition.Key switch
            {
                "T" => $"{largest} K",
                "P" => $"{largest} bar (at most {Numbers.AsGiven(100 * condition.Max(miss => miss.Share), 2)} %)",
                _ => $"{largest} in {condition.Key}",
            };
        }
    }
}

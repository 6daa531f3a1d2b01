using Fitting.Data;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>An observable against a condition, with the fitted model, its bands and the published one.</summary>
internal sealed class SeriesFigures(FitResult result, CurveSet set) : CurveFigures(result, set)
{
    // With more rows, the lines to their fitted values would hide them.
    private const int MostJoined = 400;

    protected override int Height => 430;

    private bool ShowsPublished => Result.Method?.Baseline == "published";

    protected override (double X, double Y) Place(double along, double value) =>
        (Display.Value(Set.Axis, along), value);

    // The frame follows the rows and the fit among them. A baseline or the end of a curve that is far off leaves it.
    protected override Chart Frame(RowSeries[] panel)
    {
        IEnumerable<double> Heights(RowSeries series)
        {
            var rows = series.Rows.Select(i => Result.Rows[i]);
            var fitted = series.Curve is not null || AreJoined(panel) ? rows.Select(row => row.Calculated) : [];
            return rows.Select(row => row.Measured).Concat(fitted.OfType<double>());
        }

        double[] heights = [.. panel.SelectMany(Heights)];
        Scale up = Scale.For(FitFigures.Quantity(Result, Set.Observable), heights);
        var curves = panel
            .Select(series => series.Curve)
            .OfType<Curve>()
            .SelectMany(curve => curve.Fitted)
            .OfType<double>();
        Scale near = up.Around(heights, margin: 0.25);
        up = up.Around(heights.Concat(curves.Where(value => value >= near.Min && value <= near.Max)));

        // Values that crowd at the low end are spread by a logarithmic axis.
        double[] along = [.. panel.SelectMany(series => series.Rows).Select(i => PlaceOf(Result.Rows[i]).X)];
        bool isLogarithmic = Set.Axis != "T" && FitFigures.AreCrowded(along);
        return new(new(Pages.Quantities.TitleOf(Result, Set.Axis), isLogarithmic), up);
    }

    protected override RowMarks Marks(Chart chart, int[] rows, int inFigure, Func<int, int> seriesOf) =>
        new(chart, Result.Rows, rows, PlaceOf)
        {
            InFigure = inFigure,
            SeriesOf = seriesOf,
            Units = Result.Description?.Units,
        };

    protected override void DrawBands(Chart chart, Curve curve, int style)
    {
        // On a logarithmic axis, a band that reaches 0 goes down out of the frame.
        double floor = chart.Y is { Logarithmic: true, Min: { } min } ? min / 2 : double.NegativeInfinity;
        for (int k = curve.Bands.Count - 2; k >= 0; k -= 2)
        {
            var ends = Along(curve, curve.Bands[k])
                .Zip(Along(curve, curve.Bands[k + 1]), (low, high) => (low.X, Math.Max(low.Y, floor), high.Y));
            chart.Band(ends, style, opacity: (byte)(k == 0 ? 44 : 15));
        }
    }

    protected override void DrawLines(Chart chart, RowSeries[] panel, RowSeries series, int style)
    {
        if (series.Curve is { } curve)
        {
            chart
                .Aside(ShowsPublished ? Along(curve, curve.Before) : [], style, LineStyle.Dash, 0.9)
                .Line(Along(curve, curve.Fitted), style, series.Label, thickness: 1.4);
        }
        else if (AreJoined(panel))
        {
            (double, double)[] Stalk(RowResult row) =>
                [PlaceOf(row), (PlaceOf(row).X, row.Calculated ?? double.NaN), (double.NaN, double.NaN)];

            chart.Aside(series.Rows.SelectMany(i => Stalk(Result.Rows[i])), style, LineStyle.Solid, 0.8);
        }
    }

    protected override IEnumerable<string> AboutCurves()
    {
        yield return $"The fitted model (solid){(ShowsPublished ? " and the published one (dashed)" : "")} over the "
            + $"data, against {Pages.Quantities.TitleOf(Result, Set.Axis)}.";
        if (Result.Bands is { } source)
        {
            yield return "The darker band is the 95 % confidence band and the lighter the prediction band, from the "
                + $"{source.Word()}.";
            if (Pages.NoiseMethodText.PredictionBand(Result, Set.Observable) is { } newRun)
            {
                yield return newRun;
            }
        }
    }

    protected override string AboutLooseRows(RowSeries[] panel) =>
        AreJoined(panel) ? " A thin line joins each to the fitted value at its own conditions." : "";

    private static bool AreJoined(RowSeries[] panel) => panel.Sum(series => series.Rows.Count) <= MostJoined;
}

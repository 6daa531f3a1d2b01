using Fitting.Data;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>
/// The isobaric T–x diagram of reversed reactions: a curve with its band for each isobar, and an arrow for each run.
/// </summary>
internal sealed class ReversalFigures(FitResult result, CurveSet set) : CurveFigures(result, set)
{
    private const string Temperature = "T";

    protected override int Height => 520;

    private bool MeasuresT => Set.Observable == Temperature;

    private string Fraction => MeasuresT ? Set.Axis : Set.Observable;

    /// <summary>
    /// Whether these are curves of equilibrium between the temperature and the composition of a fluid.
    /// </summary>
    public static bool Suit(FitResult result, CurveSet set) =>
        result.Model == "reaction"
        && (set.Observable, set.Axis) is ("x_H2O" or "x_CO2", Temperature) or (Temperature, "x_H2O" or "x_CO2");

    protected override (double X, double Y) Place(double along, double value) =>
        MeasuresT ? (along, Display.Value(Temperature, value)) : (value, Display.Value(Temperature, along));

    // It follows the runs, and ends just past the pure fluid, where a curve may go on.
    protected override Chart Frame(RowSeries[] panel)
    {
        const double FractionMargin = 0.05;
        (double X, double Y)[] runs = [.. panel.SelectMany(series => series.Rows).Select(i => PlaceOf(Result.Rows[i]))];
        double margin = Math.Max(5, 0.06 * (runs.Max(run => run.Y) - runs.Min(run => run.Y)));
        return new(
            new(
                $"{Fraction} (mole fraction)",
                Min: Math.Max(-0.01, runs.Min(run => run.X) - FractionMargin),
                Max: Math.Min(1.01, runs.Max(run => run.X) + FractionMargin)
            ),
            new(Display.Title(Temperature), Min: runs.Min(run => run.Y) - margin, Max: runs.Max(run => run.Y) + margin)
        );
    }

    protected override RowMarks Marks(Chart chart, int[] rows, int inFigure, Func<int, int> seriesOf) =>
        new(chart, Result.Rows, rows, PlaceOf)
        {
            IsUpright = MeasuresT,
            HasArrows = true,
            InFigure = inFigure,
            SeriesOf = seriesOf,
            Units = Result.Description?.Units,
        };

    protected override void DrawBands(Chart chart, Curve curve, int style)
    {
        if (curve.Bands is [var lows, var highs, ..])
        {
            var ends = Along(curve, lows)
                .Zip(Along(curve, highs), (low, high) => MeasuresT ? (low.X, low.Y, high.Y) : (low.Y, low.X, high.X));
            chart.Band(ends, style, 56, lying: !MeasuresT);
        }
    }

    protected override void DrawLines(Chart chart, RowSeries[] panel, RowSeries series, int style)
    {
        if (series.Curve is { } curve)
        {
            chart.Line(Along(curve, curve.Fitted), style, series.Label);
        }
    }

    protected override IEnumerable<string> AboutCurves()
    {
        yield return $"The fitted equilibrium in T and {Fraction}, for each isobar.";
        yield return "The products are stable above a curve.";
        if (Result.Bands is { } source)
        {
            yield return $"The shading is the 95 % confidence band, from the {source.Word()}.";
        }
    }
}

using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>The deviations of the rows of one observable: as differences, in per cent, or if large as ratios.</summary>
internal sealed class ResidualFigures
{
    // A deviation beyond this factor, in per cent on a linear axis, would flatten all the others.
    private const double LargestInPercent = 4;

    private readonly FitResult result;
    private readonly int[] shown;
    private readonly string quantity;
    private readonly Scale scale;
    private readonly Func<RowResult, double> deviation;
    private readonly string formula;

    public ResidualFigures(FitResult result, int[] shown, string observable)
    {
        static double Difference(RowResult row) => (row.Calculated ?? double.NaN) - row.Measured;
        static double Percent(RowResult row) => 100 * Difference(row) / Math.Abs(row.Measured);
        static double Ratio(RowResult row) => (row.Calculated ?? double.NaN) / row.Measured;

        (this.result, this.shown, quantity) = (result, shown, FitFigures.Quantity(result, observable));
        double[] All(Func<RowResult, double> of) =>
            [.. shown.Select(i => of(result.Rows[i])).Where(new Scale("").Takes).DefaultIfEmpty()];

        bool isRelative = result.Method?.Residuals.GetValueOrDefault(observable) != ResidualKind.Absolute;
        if (isRelative && All(Ratio) is var ratios && ratios.Min() > 0 && ratios.Max() > LargestInPercent)
        {
            scale = new Scale("Calculated/measured", Logarithmic: true).Around([.. ratios, 0.5]);
            (deviation, formula) = (Ratio, ", as the ratio calculated/measured.");
            return;
        }

        deviation = isRelative ? Percent : Difference;
        formula = isRelative ? ", as 100 (calculated − measured)/measured." : ".";
        double[] all = All(deviation);
        double reach = 1.12 * Math.Max(all.Max(), -all.Min()) is > 1e-150 and double largest ? largest : 1;

        // A positive value cannot fall short by more than 100 %.
        scale = isRelative
            ? new("Deviation (%)", Min: Math.Max(-reach, Math.Min(-110, 1.12 * all.Min())), Max: reach)
            : new($"Calculated − measured {quantity}", Min: -reach, Max: reach);
    }

    public Figure Against(Scale axis, Func<RowResult, double> along, string what, string name)
    {
        Chart chart = new Chart(axis, scale).Guide(0, scale.Logarithmic ? 1 : 0);
        var marks = new RowMarks(chart, result.Rows, shown, row => (along(row), deviation(row)))
        {
            IsRising = false,
            Units = result.Description?.Units,
        };
        marks.ByStudy();
        return chart
            .ToFigure(name, $"Residuals of {quantity} against {what}{formula}{RowMarks.Key(marks)}", 300)
            .ForColumn();
    }
}

using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Pages;

/// <summary>Models against studies, as a table and drawn over the data.</summary>
public static class ComparisonPage
{
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    /// <summary>The page.</summary>
    public static Document Of(ComparisonResult comparison) =>
        new("Comparison of models", [new Bullets(comparison.Warnings, IsWarning: true), .. Tables(comparison), .. comparison.Series.Select((series, i) => Draw(comparison, series, i))]);

    /// <summary>One table per fluid, with the models that describe it.</summary>
    public static IEnumerable<Table> Tables(ComparisonResult comparison) => comparison.Lines.GroupBy(line => line.Fluid).Select(fluid =>
    {
        int[] able = [.. Enumerable.Range(0, comparison.Models.Count).Where(m => fluid.Any(line => line.Cells[m].Deviation.Count > 0))];
        return new Table(
            $"AARD (%) of {comparison.Observable} in {fluid.Key}",
            able.Length == 0 ? "None of the models describes this fluid."
                : "A number in brackets is the count of rows, where a model describes only some. * marks a figure that includes extrapolated or otherwise noted rows. A bracket counts once, at its midpoint.",
            ["Study", "Rows", .. able.Select(m => comparison.Models[m])],
            [.. fluid.Select(line => new TableRow(
                [line.Study ?? FitTables.Label(line.Averaging!.Value), Numbers.Given(line.Count), .. able.Select(m => Cell(line.Cells[m], line.Count))], line.Study is null))]);
    });

    private static Cell Cell(ComparisonCell cell, int count) => Numbers.Decimals(cell.Deviation.AardPercent) is { Number: not null } figure
        ? figure with { Text = figure.Text + (cell.Noted > 0 ? "*" : "") + (cell.Deviation.Count < count ? $" ({cell.Deviation.Count})" : "") }
        : Numbers.None;

    private static Figure Draw(ComparisonResult comparison, ComparisonSeries series, int number)
    {
        Observation[] own = [.. series.Data.Rows.Select(i => comparison.Rows[i])];
        var partners = Brackets.Partners(own);
        RowResult[] rows = [.. own.Select((row, i) => new RowResult(row.Study, row.Run, Role.Validation, row.Conditions, row.Observable, row.Kind, row.Value, null) { Partner = partners.GetValueOrDefault(i) })];
        Scale y = Scale.For(comparison.Unit.Length > 0 ? $"{comparison.Observable} ({comparison.Unit})" : comparison.Observable, own.Select(row => row.Value));
        var chart = new Chart(new(Display.Title(series.Axis)), y with { Min = own.Min(row => row.Value) * (y.Logarithmic ? 0.4 : 0.6), Max = own.Max(row => row.Value) * (y.Logarithmic ? 2.5 : 1.35) });
        foreach (var (m, curve) in series.Curves.Index().Where(curve => curve.Item.Count(value => value is not null) > 1))
        {
            chart.Line(series.X.Zip(curve, (at, value) => (Display.Value(series.Axis, at), value ?? double.NaN)), m, comparison.Models[m], Dashes[m % Dashes.Length]);
        }

        int[] shown = [.. Enumerable.Range(0, rows.Length)];
        return chart.ByStudy(rows, shown, row => (Display.Value(series.Axis, row.Conditions.Find(series.Axis) ?? 0), row.Measured), upright: true, rising: true)
            .ToFigure($"comparison-{number + 1}", $"The models over the data at {series.Data.Held}.{(partners.Count > 0 ? " Bars span brackets." : "")}");
    }
}

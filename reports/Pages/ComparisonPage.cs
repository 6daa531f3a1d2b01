using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>Models against studies, as a table and drawn over the data.</summary>
public static class ComparisonPage
{
    /// <summary>The page.</summary>
    public static Document Of(ComparisonResult comparison) =>
        new(
            "Comparison of models",
            [
                new Bullets(comparison.Warnings, IsWarning: true),
                .. Tables(comparison),
                .. comparison.Series.Select((series, i) => Draw(comparison, series, i)),
            ]
        );

    /// <summary>One table per fluid, with the models that describe it.</summary>
    public static IEnumerable<Table> Tables(ComparisonResult comparison) =>
        comparison
            .Lines.GroupBy(line => line.Fluid)
            .Where(fluid => fluid.Any(line => line.Cells.Any(cell => cell.Deviation.Count > 0)))
            .Select(fluid =>
            {
                int[] able =
                [
                    .. Enumerable
                        .Range(0, comparison.Models.Count)
                        .Where(m => fluid.Any(line => line.Cells[m].Deviation.Count > 0)),
                ];
                return new Table(
                    $"AARD (%) of {comparison.Observable} in {fluid.Key}",
                    "A number in brackets is the count of rows, where a model describes only some. * marks a figure "
                        + "that includes extrapolated or otherwise noted rows. A bracket counts once, at its midpoint.",
                    ["Study", "Rows", .. able.Select(m => comparison.Models[m])],
                    [
                        .. fluid.Select(line => new TableRow(
                            [
                                line.Study ?? FitTables.Label(line.Averaging!.Value),
                                Numbers.Given(line.Count),
                                .. able.Select(m => Cell(line.Cells[m], line.Count)),
                            ],
                            line.Study is null
                        )),
                    ]
                );
            });

    private static Cell Cell(ComparisonCell cell, int count) =>
        Numbers.Decimals(cell.Deviation.AardPercent) is { Number: not null } figure
            ? figure with
            {
                Text =
                    figure.Text
                    + (cell.Noted > 0 ? "*" : "")
                    + (cell.Deviation.Count < count ? $" ({cell.Deviation.Count})" : ""),
            }
            : Numbers.None;

    private static Figure Draw(ComparisonResult comparison, ComparisonSeries series, int number)
    {
        Observation[] own = [.. series.Data.Rows.Select(i => comparison.Rows[i])];
        Scale y = Scale.For(
            comparison.Unit.Length > 0 ? $"{comparison.Observable} ({comparison.Unit})" : comparison.Observable,
            own.Select(row => row.Value)
        );
        var chart = new Chart(
            new(Display.Title(series.Axis)),
            y with
            {
                Min = own.Min(row => row.Value) * (y.Logarithmic ? 0.4 : 0.6),
                Max = own.Max(row => row.Value) * (y.Logarithmic ? 2.5 : 1.35),
            }
        );
        foreach (
            var (m, curve) in series.Curves.Index().Where(curve => curve.Item.Count(value => value is not null) > 1)
        )
        {
            chart.Line(
                series.X.Zip(curve, (at, value) => (Display.Value(series.Axis, at), value ?? double.NaN)),
                m,
                comparison.Models[m],
                Chart.Dashes[m % Chart.Dashes.Count]
            );
        }

        return chart
            .Observations(own, (conditions, value) =>
                (Display.Value(series.Axis, conditions.Find(series.Axis) ?? 0), value)
            )
            .ToFigure(
                $"comparison-{number + 1}",
                "The models over the data at "
                    + $"{series.Data.Held}.{(Brackets.Find(own).Count > 0 ? " Bars span brackets." : "")}"
            )
            .ForColumn();
    }
}

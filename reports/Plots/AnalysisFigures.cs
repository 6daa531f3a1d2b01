using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>The figures of the search, the profiles, the influence of rows and the cross-validation.</summary>
internal static class AnalysisFigures
{
    private const int MostProfiles = 21;

    public static Figure Trace(SearchSummary search)
    {
        (double, double)[] steps =
        [
            .. search.Trace.SelectMany(
                (point, i) =>
                    ((double, double)[])
                        [(point.Evaluations, search.Trace[Math.Max(0, i - 1)].Cost), (point.Evaluations, point.Cost)]
            ),
        ];
        return new Chart(
            new("Evaluations", Min: 0),
            Scale.For(
                search.CostIsRss ? "Sum of squared residuals" : "Cost",
                search.Trace.Select(point => point.Cost).Where(cost => cost > 0)
            )
        )
            .Line(steps, 0)
            .ToFigure(
                "trace",
                "The lowest cost found, as the optimiser went on."
                    + (
                        search.CostIsRss
                            ? ""
                            : " The cost is that at the first guess of the noise, which was refined afterwards."
                    ),
                270
            );
    }

    public static Figure Profiles(FitResult result)
    {
        // Beside study effects, τ is the standard deviation of the offsets.
        string rise = result.StudyEffects is null ? "τ, the root of the rise in cost" : "Root of the rise in cost";
        var chart = new Chart(
            new("Distance from the estimate (standard errors)", Min: -6, Max: 6),
            new(rise, Min: 0, Max: 1.35 * result.Profiles.Max(p => p.Critical))
        );
        chart
            .Line([(-6, 6), (0, 0), (6, 6)], Chart.Grey, "linear model", LineStyle.Dot)
            .Guide(0, result.Profiles.Average(p => p.Critical));
        foreach (
            var (i, profile) in result
                .Profiles.Where(p => result[p.Parameter].StandardError > 0)
                .Take(MostProfiles)
                .Index()
        )
        {
            ParameterEstimate p = result[profile.Parameter];
            chart.Line(
                profile.Values.Zip(profile.Tau, (value, tau) => ((value - p.Value) / p.StandardError!.Value, tau)),
                i,
                p.Name,
                Chart.Dashes[i / 7 % 3],
                1.3
            );
        }

        return chart.ToFigure(
            "profile",
            "Profiles of the parameters. A 95 % interval ends where its curve crosses the dashed line; the further a "
                + "curve is from the dotted V, the less the covariance can be trusted.",
            330
        );
    }

    public static Figure Influence(FitResult result)
    {
        RowResult[] rows = [.. result.Rows.Select(row => row with { Kind = ObservationKind.Point, Partner = null })];
        int[] shown = [.. Enumerable.Range(0, rows.Length).Where(i => rows[i].Diagnostics?.Studentised is not null)];
        return new Chart(new("Leverage", Min: 0), new("Studentised residual"))
            .Guide(0, 0)
            .ByStudy(
                rows,
                shown,
                row => (row.Diagnostics!.Leverage, row.Diagnostics.Studentised!.Value),
                upright: true,
                rising: true
            )
            .ToFigure(
                "influence",
                "Leverage and residual of each calibration row. A row far to the right fixes the model nearly alone; "
                    + "one that is also far from 0 drags it."
                    + (Pages.NoiseMethodText.HasOffsets(result) ? " Residuals are about their study's offset." : "")
                    + RowMarks.Key(rows, shown),
                300
            );
    }

    public static Figure HeldOut(FitResult result, CrossValidation validation, int number)
    {
        RowResult[] rows =
        [
            .. result.Rows.Zip(validation.Predictions, (row, value) => row with { Calculated = value }),
        ];
        int[] shown =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .Where(i => rows[i].Calculated is not null && rows[i].Observable == result.Statistics?.Observable),
        ];
        string axis = shown
            .SelectMany(i => rows[i].Conditions)
            .GroupBy(c => c.Key, c => c.Value)
            .Where(c => c.Max() > c.Min())
            .Select(c => c.Key)
            .OrderBy(name => name != "P")
            .FirstOrDefault("");
        bool ratios = shown.All(i => rows[i].Calculated / rows[i].Measured > 0);
        double Miss(RowResult row) =>
            ratios
                ? Math.Log10(row.Calculated / row.Measured ?? double.NaN)
                : row.Calculated - row.Measured ?? double.NaN;
        return new Chart(
            new(axis.Length > 0 ? Display.Title(axis) : "Measured"),
            new(ratios ? "log₁₀ (predicted/measured)" : "Predicted − measured")
        )
            .Guide(0, 0)
            .ByStudy(
                rows,
                shown,
                row =>
                    (
                        axis.Length > 0 ? Display.Value(axis, row.Conditions.Find(axis) ?? double.NaN) : row.Measured,
                        Miss(row)
                    ),
                upright: true,
                rising: false
            )
            .ToFigure(
                $"held-out-{number}",
                $"Each row as predicted by the {validation.Method} fit that had not seen it."
                    + (ratios ? " One unit is a factor of ten." : "")
                    + RowMarks.Key(rows, shown),
                320
            );
    }
}

using Fitting.Reports.Documents;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>The figures of the search, the profiles, the influence of rows and the cross-validation.</summary>
internal static class AnalysisFigures
{
    private const int MostProfiles = 60;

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
            )
            .ForColumn();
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
        ParameterProfile[] profiles = [.. result.Profiles.Where(p => result[p.Parameter].StandardError > 0)];
        foreach (var (i, profile) in profiles.Take(MostProfiles).Index())
        {
            ParameterEstimate p = result[profile.Parameter];
            chart.Line(
                profile.Values.Zip(profile.Tau, (value, tau) => ((value - p.Value) / p.StandardError!.Value, tau)),
                i,
                p.Name,
                Chart.Dashes[i / 7 % Chart.Dashes.Count],
                1.3
            );
        }

        return chart
            .ToFigure(
                "profile",
                "Profiles of the parameters. A 95 % interval ends where its curve crosses the dashed line; the further "
                    + "a curve is from the dotted V, the less the covariance can be trusted."
                    + (profiles.Length > MostProfiles ? Invariant($" Only the first {MostProfiles} are drawn.") : ""),
                330
            )
            .ForColumn();
    }

    public static Figure Influence(FitResult result)
    {
        int[] shown =
        [
            .. Enumerable.Range(0, result.Rows.Count).Where(i => result.Rows[i].Diagnostics?.Studentised is not null),
        ];
        Chart chart = new Chart(new("Leverage", Min: 0), new("Studentised residual")).Guide(0, 0);
        var marks = new RowMarks(chart, result.Rows, shown, row =>
            (row.Diagnostics!.Leverage, row.Diagnostics.Studentised!.Value)
        )
        {
            HasOnlyMarkers = true,
            Units = result.Description?.Units,
        };
        marks.ByStudy();
        string caption =
            "Leverage and residual of each calibration row. A row far to the right fixes the model nearly alone; one "
            + "that is also far from 0 drags it."
            + (Pages.NoiseMethodText.HasOffsets(result) ? " Residuals are about their study's offset." : "")
            + RowMarks.Key(marks);
        return chart.ToFigure("influence", caption, 300).ForColumn();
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
        var (axis, along) = FitFigures.Varying(rows, shown).OrderBy(name => name != "P").FirstOrDefault()
            is { } condition
            ? FitFigures.AxisOf(result, shown, condition)
            : (new Scale("Measured"), row => row.Measured);
        bool ratios = shown.All(i => rows[i].Calculated / rows[i].Measured > 0);
        double Miss(RowResult row) =>
            (ratios ? row.Calculated / row.Measured : row.Calculated - row.Measured) ?? double.NaN;

        Chart chart = new Chart(
            axis,
            ratios ? new("Predicted/measured", Logarithmic: true) : new("Predicted − measured")
        ).Guide(0, ratios ? 1 : 0);
        var marks = new RowMarks(chart, rows, shown, row => (along(row), Miss(row)))
        {
            IsRising = false,
            Units = result.Description?.Units,
            Residual = row => chart.Y.Along(Miss(row)),
        };
        marks.ByStudy();
        string caption =
            $"Each row as predicted by the {validation.Method} fit that had not seen it." + RowMarks.Key(marks);
        return chart.ToFigure($"held-out-{number}", caption, 320).ForColumn();
    }
}

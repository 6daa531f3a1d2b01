using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>The figures that show a fit against its rows.</summary>
internal static class FitFigures
{
    private const int MostConditions = 6;

    public static IEnumerable<Figure> Of(FitResult result)
    {
        var observables = result
            .Rows.Index()
            .Where(row => row.Item.Calculated is not null)
            .GroupBy(row => row.Item.Observable, row => row.Index)
            .Where(group => group.Count() > 1)
            .ToList();
        foreach (var (k, observable) in observables.Index())
        {
            // Names come from counters and our own words, never from the user's text.
            string suffix = k == 0 ? "" : $"-{k + 1}";
            int[] shown = [.. observable];
            string quantity = Quantity(result, observable.Key);
            foreach (var (i, curves) in result.Curves.Where(set => set.Observable == observable.Key).Index())
            {
                string name = $"curves-{i + 1}{suffix}";
                yield return ReversalFigure.Suits(result, curves)
                    ? ReversalFigure.Of(result, curves, name)
                    : Curves(result, curves, shown.Length, name);
            }

            yield return Parity(result.Rows, shown, quantity, "parity" + suffix);
            bool relative = result.Method?.Residuals.GetValueOrDefault(observable.Key) != ResidualKind.Absolute;
            var varying = shown
                .SelectMany(i => result.Rows[i].Conditions)
                .GroupBy(c => c.Key, c => c.Value)
                .Where(c => c.Max() > c.Min())
                .Select(c => c.Key)
                .OrderBy(name => name != "T")
                .Take(MostConditions);
            foreach (var (i, name) in varying.Index())
            {
                Scale axis =
                    name == "P"
                        ? Scale.For(
                            Display.Title(name),
                            shown.Select(j => Display.Value(name, result.Rows[j].Conditions.Find(name) ?? double.NaN))
                        )
                        : new(Display.Title(name));
                string file = name is "T" or "P" ? name.ToLowerInvariant() : $"condition-{i + 1}";
                yield return Residuals(
                    result.Rows,
                    shown,
                    axis,
                    row => Display.Value(name, row.Conditions.Find(name) ?? double.NaN),
                    relative,
                    quantity,
                    $"residuals-{file}{suffix}"
                );
            }

            Scale size = Scale.For($"Calculated {quantity}", shown.Select(i => result.Rows[i].Calculated!.Value));
            yield return Residuals(
                result.Rows,
                shown,
                size,
                row => row.Calculated ?? double.NaN,
                relative,
                quantity,
                "residuals-composition" + suffix
            );
        }
    }

    public static string Quantity(FitResult result, string name) =>
        result.Description?.Units.GetValueOrDefault(name) is { Length: > 0 } unit ? $"{name} ({unit})" : name;

    private static Figure Parity(IReadOnlyList<RowResult> rows, int[] shown, string quantity, string name)
    {
        double[] values = [.. shown.SelectMany(i => (double[])[rows[i].Measured, rows[i].Calculated!.Value])];
        bool log = Scale.For("", values).Logarithmic;
        return new Chart(new($"Measured {quantity}", log), new($"Calculated {quantity}", log))
            .Line(
                [(values.Min(), values.Min()), (values.Max(), values.Max())],
                Chart.Grey,
                dash: LineStyle.Dash,
                thickness: 1
            )
            .ByStudy(rows, shown, row => (row.Measured, row.Calculated ?? double.NaN), upright: false, rising: true)
            .ToFigure(
                name,
                "Calculated against measured values; on the dashed line they are equal." + RowMarks.Key(rows, shown),
                430
            );
    }

    private static Figure Residuals(
        IReadOnlyList<RowResult> rows,
        int[] shown,
        Scale axis,
        Func<RowResult, double> along,
        bool relative,
        string quantity,
        string name
    )
    {
        double Deviation(RowResult row) =>
            ((row.Calculated ?? double.NaN) - row.Measured) * (relative ? 100 / Math.Abs(row.Measured) : 1);
        double reach =
            1.12 * shown.Select(i => Math.Abs(Deviation(rows[i]))).Where(size => size < 1e150).DefaultIfEmpty(0).Max();
        reach = reach > 1e-150 ? reach : 1;
        return new Chart(
            axis,
            new(
                relative ? "Deviation (%)" : $"Calculated − measured {quantity}",
                Min: relative ? -Math.Min(reach, 110) : -reach,
                Max: reach
            )
        )
            .Guide(0, 0)
            .ByStudy(rows, shown, row => (along(row), Deviation(row)), upright: true, rising: false)
            .ToFigure(
                name,
                $"Residuals of {quantity} against "
                    + $"{(axis.Title.StartsWith("Calculated", StringComparison.Ordinal) ? "its calculated value" : axis.Title)}"
                    + (relative ? ", as 100 (calculated − measured)/measured." : ".")
                    + RowMarks.Key(rows, shown),
                290
            );
    }

    private static Figure Curves(FitResult result, CurveSet set, int total, string name)
    {
        int[] shown = [.. set.Curves.SelectMany(curve => curve.Rows)];
        double[] values =
        [
            .. shown
                .Select(i => result.Rows[i].Measured)
                .Concat(set.Curves.SelectMany(curve => curve.Fitted).OfType<double>()),
        ];
        Scale y = Scale.For(Quantity(result, set.Observable), values);

        // The frame follows the data and the fit; a baseline that is far off leaves it.
        double pad = 0.07 * (y.Logarithmic ? Math.Log(values.Max() / values.Min()) : values.Max() - values.Min());
        y =
            pad == 0 ? y
            : y.Logarithmic ? y with { Min = values.Min() / Math.Exp(pad), Max = values.Max() * Math.Exp(pad) }
            : y with { Min = values.Min() - pad, Max = values.Max() + pad };
        var chart = new Chart(new(Display.Title(set.Axis)), y);
        string[] differing =
        [
            .. set
                .Curves.SelectMany(curve => curve.Held)
                .GroupBy(c => c.Key, c => c.Value)
                .Where(c => c.Key is "T" or "P" || c.Any(value => value != 0))
                .Select(c => c.Key),
        ];
        bool published = result.Method?.Baseline == "published";
        foreach (var (style, curve) in set.Curves.Index())
        {
            IEnumerable<(double, double)> Along(IReadOnlyList<double?> heights) =>
                curve.X.Zip(heights, (at, height) => (Display.Value(set.Axis, at), height ?? double.NaN));
            for (int k = curve.Bands.Count - 2; k >= 0; k -= 2)
            {
                chart.Band(
                    Along(curve.Bands[k])
                        .Zip(Along(curve.Bands[k + 1]), (low, high) => (low.Item1, low.Item2, high.Item2)),
                    style,
                    (byte)(k == 0 ? 48 : 20)
                );
            }

            chart
                .Line(published ? Along(curve.Before) : [], style, dash: LineStyle.Dash, thickness: 1)
                .Line(Along(curve.Fitted), style);
            string label = curve.Held.Only(differing.Contains).ToString();
            chart.Marks(
                result.Rows,
                curve.Rows,
                row => (Display.Value(set.Axis, row.Conditions[set.Axis]), row.Measured),
                style,
                label.Length > 0 ? label : null,
                upright: true,
                rising: true
            );
        }

        string? newRun = Pages.NoiseMethodText.PredictionBand(result, set.Observable);
        return chart.ToFigure(
            name,
            $"The fitted model (solid){(published ? " and the published one (dashed)" : "")} over the data, against "
                + $"{Display.Title(set.Axis)}."
                + (
                    result.Bands is { } source
                        ? " The darker band is the 95 % confidence band and the lighter the prediction band, from "
                            + $"the {source.Word()}."
                        : ""
                )
                + (result.Bands is null || newRun is null ? "" : $" {newRun}")
                + (
                    shown.Length < total
                        ? $" These {set.Curves.Count} series hold {shown.Length} of the {total} rows."
                        : ""
                )
                + RowMarks.Key(result.Rows, shown),
            430
        );
    }
}

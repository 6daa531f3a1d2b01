using Fitting.Data;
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
            .GroupBy(row => row.Item.Observable, row => row.Index)
            .Where(rows => rows.Count(i => result.Rows[i].Calculated is not null) > 1);

        // Names come from counters and our own words, never from the user's text.
        return observables.SelectMany((rows, k) => Of(result, rows.Key, [.. rows], k == 0 ? "" : $"-{k + 1}"));
    }

    public static string Quantity(FitResult result, string name) =>
        Pages.Quantities.UnitOf(result, name) is { Length: > 0 } unit ? $"{name} ({unit})" : name;

    /// <summary>The conditions that differ among these rows, T first.</summary>
    public static IEnumerable<string> Varying(IReadOnlyList<RowResult> rows, IEnumerable<int> shown)
    {
        OrderedDictionary<string, (double First, bool Varies)> seen = [];
        foreach (Conditions conditions in shown.Select(i => rows[i].Conditions))
        {
            for (int k = 0; k < conditions.Count; k++)
            {
                string name = conditions.Names[k];
                if (!seen.TryGetValue(name, out var known))
                {
                    seen[name] = (conditions[name], false);
                }
                else if (!known.Varies && known.First != conditions[name])
                {
                    seen[name] = (known.First, true);
                }
            }
        }

        return seen.Where(entry => entry.Value.Varies).Select(entry => entry.Key).OrderBy(name => name != "T");
    }

    /// <summary>Whether positive values span decades, and half of them would lie in a sixth of a linear axis.</summary>
    public static bool AreCrowded(IEnumerable<double> values)
    {
        double[] all = [.. values.Where(double.IsFinite)];
        double sixth = all.Length > 0 ? all.Max() / 6 : 0;
        return Scale.For("", all).Logarithmic && 2 * all.Count(value => value < sixth) > all.Length;
    }

    /// <summary>An axis for a condition of these rows, and the place of a row along it.</summary>
    public static (Scale Axis, Func<RowResult, double> Along) AxisOf(FitResult result, int[] shown, string condition)
    {
        double Along(RowResult row) => Display.Value(condition, row.Conditions.Find(condition) ?? double.NaN);

        bool isLogarithmic = condition != "T" && AreCrowded(shown.Select(i => Along(result.Rows[i])));
        return (new(Pages.Quantities.TitleOf(result, condition), isLogarithmic), Along);
    }

    private static IEnumerable<Figure> Of(FitResult result, string observable, int[] shown, string suffix)
    {
        string[] varying = [.. Varying(result.Rows, shown).Take(MostConditions)];
        foreach (Figure figure in Curves(result, observable, shown, varying.FirstOrDefault(), suffix))
        {
            yield return figure;
        }

        string quantity = Quantity(result, observable);
        yield return Parity(result, shown, quantity, "parity" + suffix);
        var residuals = new ResidualFigures(result, shown, observable);
        foreach (var (i, name) in varying.Index())
        {
            var (axis, along) = AxisOf(result, shown, name);
            string file = name is "T" or "P" ? name.ToLowerInvariant() : $"condition-{i + 1}";
            yield return residuals.Against(axis, along, axis.Title, $"residuals-{file}{suffix}");
        }

        static double Calculated(RowResult row) => row.Calculated ?? double.NaN;
        Scale size = Scale.For($"Calculated {quantity}", shown.Select(i => Calculated(result.Rows[i])));
        yield return residuals.Against(size, Calculated, "its calculated value", "residuals-composition" + suffix);
    }

    /// <param name="axis">Along which rows that form no series are drawn.</param>
    private static IEnumerable<Figure> Curves(
        FitResult result,
        string observable,
        int[] shown,
        string? axis,
        string suffix
    )
    {
        List<CurveSet> sets = [.. (result.AllCurves ?? result.Curves).Where(set => set.Observable == observable)];
        if (sets.Count == 0 && axis is not null)
        {
            sets.Add(new(observable, axis, []));
        }

        foreach (var (i, set) in sets.Index())
        {
            // The runs of another kind of reaction are in a figure of their own.
            bool isReversal = ReversalFigures.Suit(result, set);
            int[] loose =
            [
                .. shown
                    .Except(
                        sets.Where(other => other.Axis == set.Axis)
                            .SelectMany(other => other.Curves)
                            .SelectMany(curve => curve.Rows)
                    )
                    .Where(row => !isReversal || result.Rows[row].Conditions.Find(set.Axis) is not null),
            ];
            CurveFigures figures = isReversal ? new ReversalFigures(result, set) : new SeriesFigures(result, set);
            foreach (Figure figure in figures.Draw(loose, part => $"curves-{i + 1}{part}{suffix}"))
            {
                yield return figure;
            }
        }
    }

    private static Figure Parity(FitResult result, int[] shown, string quantity, string name)
    {
        static (double X, double Y) Place(RowResult row) => (row.Measured, row.Calculated ?? double.NaN);

        double[] values =
        [
            .. shown.Select(i => result.Rows[i].Measured),
            .. shown.Select(i => result.Rows[i].Calculated ?? double.NaN),
        ];
        Scale both = Scale.For("", values).Around(values);
        var chart = new Chart(
            both with
            {
                Title = $"Measured {quantity}",
            },
            both with
            {
                Title = $"Calculated {quantity}",
            }
        );
        var (low, high) = (both.Min ?? values[0], both.Max ?? values[0]);
        chart.Aside([(low, low), (high, high)], Chart.Grey, LineStyle.Dash, 1);
        var marks = new RowMarks(chart, result.Rows, shown, Place)
        {
            IsUpright = false,
            Units = result.Description?.Units,
        };
        marks.ByStudy();
        string caption = "Calculated against measured values; on the dashed line they are equal." + RowMarks.Key(marks);
        return chart.ToFigure(name, caption, 460).ForColumn();
    }
}

using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;
using Fitting.Uncertainty;
using LineStyle = OxyPlot.LineStyle;

namespace Fitting.Cli.Planning;

/// <summary>Draws a plan over the first two conditions that vary, or along the only one.</summary>
internal sealed class SuggestionFigures(Suggestion suggestion)
{
    private const int RunStyle = 1;
    private const string GainTitle = "Reduction by a single run (%)";
    private const string Marks = "Numbers mark the suggested runs, and circles any fitted rows within the ranges.";

    // Room around the ranges, as a share of them: runs tend to lie on the edge.
    private const double Margin = 0.08;

    // A row counts as within a range if it misses it by less than this share of the value.
    private const double Nearness = 0.01;

    private readonly CandidateGrid grid = suggestion.Grid;
    private readonly ExperimentPlan plan = suggestion.Plan;
    private readonly GridAxis[] axes = [.. suggestion.Grid.Axes.Take(2)];

    public IEnumerable<Figure> All()
    {
        if (axes.Length == 0)
        {
            yield break;
        }

        double scale = plan.Laboratory.IsRelative ? 100 : 1;
        double[,] now = Collapsed(state => scale * state.Sd);
        double[,] after = Collapsed(state => scale * state.SdAfter);
        string rest = grid.Axes.Count > 2 ? " It is a root mean square over the other conditions that vary." : "";
        string sd = $"The standard deviation of the predicted {plan.Laboratory.Observable}";
        if (axes.Length == 1)
        {
            yield return Curves(
                "suggest-uncertainty",
                $"{sd}.",
                suggestion.SdTitle(),
                ("now", now),
                ("after the runs", after)
            );
        }
        else
        {
            var map = new ShadedMap(axes[0].Values, axes[1].Values, now.Cast<double>());
            yield return Map("suggest-uncertainty", $"{sd} now.{rest}", suggestion.SdTitle(), map, now);
            yield return Map("suggest-after", $"{sd} after the runs.{rest}", suggestion.SdTitle(), map, after);
        }

        if (suggestion.Request.Targets.Count > 0)
        {
            double[,] gain = Collapsed(state => 100 * state.Reduction);
            string targets = string.Join(" and ", plan.Targets.Select(target => target.Name));
            string caption = $"How far a single run would lower the standard deviation of {targets}.{rest}";
            yield return axes.Length == 1
                ? Curves("suggest-gain", caption, GainTitle, ("one run", gain))
                : Map(
                    "suggest-gain",
                    caption,
                    GainTitle,
                    new(axes[0].Values, axes[1].Values, gain.Cast<double>()),
                    gain
                );
        }
    }

    private static Scale ScaleOf(GridAxis axis) =>
        new(
            axis.Condition is { Name: "T", Unit: "C" } ? Display.Title("T") : axis.Condition.Header,
            Min: axis.Values[0] - Margin * axis.Length,
            Max: axis.Values[^1] + Margin * axis.Length
        );

    private (int X, int Y) CellOf(int candidate) =>
        (grid.Position(candidate, axes[0]), axes.Length > 1 ? grid.Position(candidate, axes[1]) : 0);

    // The root mean square over the conditions that are not drawn; NaN where all candidates are left out.
    private double[,] Collapsed(Func<CandidateUncertainty, double> quantity)
    {
        var values = new double[axes[0].Values.Length, axes.Length > 1 ? axes[1].Values.Length : 1];
        foreach (var cell in Enumerable.Range(0, plan.Candidates.Count).GroupBy(CellOf))
        {
            int[] counted = [.. cell.Where(i => plan.Candidates[i].Exclusion is null)];
            double squares = counted.Sum(i => grid.Candidates[i].Weight * Math.Pow(quantity(plan.Candidates[i]), 2));
            values[cell.Key.X, cell.Key.Y] = Math.Sqrt(squares / counted.Sum(i => grid.Candidates[i].Weight));
        }

        return values;
    }

    private Figure Map(string name, string caption, string title, ShadedMap map, double[,] values)
    {
        var chart = new Chart(ScaleOf(axes[0]), ScaleOf(axes[1])) { Title = Undrawn() };
        if (FittedRows() is { Count: > 0 } rows)
        {
            chart.Points(rows.Select(row => (row[0], row[1])), 0, "fitted rows", open: true, size: 2.6);
        }

        MarkRuns(chart, ScaleOf(axes[1]), cell => axes[1].Values[cell.Y]);
        string grey = values.Cast<double>().Any(double.IsNaN) ? " Grey states are left out." : "";
        return map.Beneath(chart.ToFigure(name, $"{caption} {Marks}{grey}", 480).ForColumn(), title, (i, j) =>
            values[i, j]
        );
    }

    private Figure Curves(string name, string caption, string title, params (string Label, double[,] Values)[] curves)
    {
        double[] all = [.. curves.SelectMany(curve => curve.Values.Cast<double>()).Where(double.IsFinite)];
        var (low, high) = (all.Min(), all.Max());
        bool isLogarithmic = low > 1e-6 * high && Scale.For(title, all).Logarithmic;
        double Above(double height, double share) =>
            isLogarithmic ? height * Math.Pow(high / low, share) : height + share * high;

        double floor = isLogarithmic ? Above(low, -Margin) : 0;
        var vertical = new Scale(title, isLogarithmic, floor, Above(high, 0.12));
        var chart = new Chart(ScaleOf(axes[0]), vertical);
        foreach (var (k, (label, values)) in curves.Index())
        {
            var points = axes[0].Values.Select((x, i) => (x, values[i, 0]));
            chart.Line(points, k == 0 ? Chart.Black : 2, label, k == 0 ? LineStyle.Solid : LineStyle.Dash);
        }

        if (FittedRows() is { Count: > 0 } rows)
        {
            chart.Points(rows.Select(row => (row[0], Above(floor, 0.025))), 0, "fitted rows", open: true, size: 2.6);
        }

        MarkRuns(chart, vertical, cell => curves[0].Values[cell.X, 0]);
        return chart.ToFigure(name, $"{caption} {Marks}").ForColumn();
    }

    // A picture is often seen without its caption.
    private string? Undrawn() =>
        grid.Axes.Count > axes.Length
            ? "Root mean square over "
                + string.Join("; ", grid.Axes.Skip(axes.Length).Select(axis => axis.Condition.Text))
            : null;

    private void MarkRuns(Chart chart, Scale vertical, Func<(int X, int Y), double> height)
    {
        static string Numbers(int[] runs) =>
            runs.Length > 4 ? Invariant($"{runs[0]} (×{runs.Length})") : string.Join(", ", runs);

        var marks = plan
            .Runs.Index()
            .GroupBy(run => CellOf(run.Item), run => run.Index + 1)
            .Select(cell => (X: axes[0].Values[cell.Key.X], Y: height(cell.Key), Text: Numbers([.. cell])))
            .ToList();
        chart.Points(marks.Select(mark => (mark.X, mark.Y)), RunStyle, "suggested runs", size: 4.5);
        foreach (var (mark, place) in marks.Zip(new MarkLabels(ScaleOf(axes[0]), vertical).Places(marks)))
        {
            chart.Label(place.X, place.Y, mark.Text);
        }
    }

    // The places on the axes of the calibration rows, if the result has them, that lie within all the ranges.
    private List<double[]> FittedRows()
    {
        Func<Conditions, double>[] projections = [.. axes.Select(grid.Projection).OfType<Func<Conditions, double>>()];
        if (projections.Length < axes.Length)
        {
            return [];
        }

        Model model = suggestion.Request.Fitted.Model;
        var spans = grid
            .Candidates.SelectMany(candidate => model.OwnConditions(candidate.Conditions))
            .GroupBy(entry => entry.Key, entry => entry.Value)
            .ToDictionary(values => values.Key, values => (Min: values.Min(), Max: values.Max()));
        bool IsWithin(Conditions state) =>
            spans.All(span =>
                state.Find(span.Key) is { } value
                && Math.Abs(value - Math.Clamp(value, span.Value.Min, span.Value.Max)) <= Nearness * Math.Abs(value)
            );

        FitResult result = suggestion.Request.Fitted.Result!;
        return
        [
            .. result
                .Rows.Where(row => row.Role == Role.Calibration)
                .Select(row => model.OwnConditions(row.Conditions))
                .Where(IsWithin)
                .Distinct()
                .Select(state => Array.ConvertAll(projections, place => place(state))),
        ];
    }
}

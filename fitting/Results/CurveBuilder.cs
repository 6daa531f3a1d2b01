using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>Finds the series in a fit's rows, such as isobars, and computes the model along them.</summary>
internal static class CurveBuilder
{
    private const int MostCurves = 8;
    private const int MostAxes = 2;
    private const int Steps = 120;

    public static IReadOnlyList<CurveSet> Build(Model model, IReadOnlyList<Observation> rows, double[] after, double[] before) =>
    [
        .. rows.Index().GroupBy(entry => entry.Item.Observable).SelectMany(observable => model.Info.Conditions
            .Where(condition => !condition.Optional)
            .Select(condition => (Axis: condition.Name, Series: Series(observable, condition.Name)))
            .Where(candidate => candidate.Series.Any(series => Span(series, candidate.Axis).Max > Span(series, candidate.Axis).Min))
            .OrderByDescending(candidate => candidate.Series.Sum(series => series.Count()))
            .ThenBy(candidate => candidate.Series.Count)
            .Take(MostAxes)
            .Select(chosen => Along(model, observable.Key, chosen.Axis, chosen.Series, after, before))),
    ];

    // The largest groups of rows that differ only in the axis.
    private static List<IGrouping<Conditions, (int Index, Observation Item)>> Series(IEnumerable<(int Index, Observation Item)> rows, string axis) =>
    [
        .. rows.Where(entry => !(axis == "P" && entry.Item.Conditions.IsSaturated))
            .GroupBy(entry => entry.Item.Conditions.Only(name => name != axis && !(name == "P" && entry.Item.Conditions.IsSaturated)))
            .OrderByDescending(series => series.DistinctBy(entry => entry.Item.Conditions[axis]).Count())
            .Take(MostCurves)
            .OrderBy(series => series.Key.Select(held => held.Value).FirstOrDefault()),
    ];

    private static Interval Span(IEnumerable<(int Index, Observation Item)> series, string axis) =>
        new(series.Min(entry => entry.Item.Conditions[axis]), series.Max(entry => entry.Item.Conditions[axis]));

    private static CurveSet Along(
        Model model, string observable, string axis, List<IGrouping<Conditions, (int Index, Observation Item)>> all, double[] after, double[] before)
    {
        Interval whole = Span(all.SelectMany(series => series), axis);
        double margin = 0.08 * (whole.Max - whole.Min);
        return new(observable, axis, [.. all.Select(series =>
        {
            // A curve reaches a little past its own rows, but never past the data as a whole.
            Interval own = Span(series, axis);
            double from = Math.Max(whole.Min, own.Min - margin), to = Math.Min(whole.Max, own.Max + margin);
            double[] x = [.. Enumerable.Range(0, Steps + 1).Select(i => from + (to - from) * i / Steps).Where(at => model.Obstacle(series.Key.With(axis, at)) is null)];
            IPreparedModel prepared = model.Prepare([.. x.Select(at => new Query(series.Key.With(axis, at), observable))]);
            double?[] Values(double[] parameters)
            {
                var values = new double[x.Length];
                prepared.Evaluate(parameters, values);
                return Array.ConvertAll(values, Finite.OrNull);
            }

            return new Curve(series.Key, [.. series.Select(entry => entry.Index)], x, Values(after), Values(before));
        })]);
    }
}

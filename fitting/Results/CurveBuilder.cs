using Fitting.Data;
using Fitting.Modelling;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>Finds the series in a fit's rows, such as isobars, and computes the model along them.</summary>
internal static class CurveBuilder
{
    private const int MostCurves = 8;
    private const int MostAxes = 2;
    private const int Steps = 120;
    private const int BandDraws = 400;

    public static IReadOnlyList<CurveSet> Build(
        FittedModel fitted,
        IReadOnlyList<Observation> rows,
        double[] before,
        Propagation? propagation
    ) =>
        [
            .. rows.Index()
                .GroupBy(entry => entry.Item.Observable)
                .SelectMany(observable =>
                    fitted
                        .Model.Info.Conditions.Where(condition =>
                            !condition.Optional
                            && observable.All(entry =>
                                entry.Item.Conditions.Find(condition.Name) is not null || condition.Name == "P"
                            )
                        )
                        .Select(condition =>
                            (Axis: condition.Name, Series: DataSeries.Find(observable, condition.Name, MostCurves))
                        )
                        .Where(candidate => candidate.Series.Any(series => series.Span.Max > series.Span.Min))
                        .OrderByDescending(candidate => candidate.Series.Sum(series => series.Rows.Count))
                        .ThenBy(candidate => candidate.Series.Count)
                        .Take(MostAxes)
                        .Select(chosen =>
                            Along(fitted, observable.Key, chosen.Axis, chosen.Series, before, propagation)
                        )
                ),
        ];

    private static CurveSet Along(
        FittedModel fitted,
        string observable,
        string axis,
        IReadOnlyList<DataSeries> all,
        double[] before,
        Propagation? propagation
    )
    {
        Model model = fitted.Model;
        Interval whole = new(all.Min(series => series.Span.Min), all.Max(series => series.Span.Max));
        double margin = 0.08 * (whole.Max - whole.Min);
        return new(
            observable,
            axis,
            [
                .. all.Select(series =>
                {
                    // A curve reaches a little past its own rows, but never past the data as a whole.
                    Interval own = series.Span;
                    double from = Math.Max(whole.Min, own.Min - margin),
                        to = Math.Min(whole.Max, own.Max + margin);
                    double[] x =
                    [
                        .. Enumerable
                            .Range(0, Steps + 1)
                            .Select(i => from + (to - from) * i / Steps)
                            .Where(at => model.Obstacle(series.Held.With(axis, at)) is null),
                    ];
                    Query[] queries = [.. x.Select(at => new Query(series.Held.With(axis, at), observable))];
                    IPreparedModel prepared = model.Prepare(queries);
                    double?[] Values(double[] parameters)
                    {
                        var values = new double[x.Length];
                        prepared.Evaluate(parameters, values);
                        return
                        [
                            .. values.Select(
                                (value, i) =>
                                    model.Objection(queries[i].Conditions, parameters) is null
                                        ? Finite.OrNull(value)
                                        : null
                            ),
                        ];
                    }

                    IReadOnlyList<Band> bands = propagation?.Bands(queries, BandDraws) ?? [];
                    Func<Band, double>[] ends = propagation is null
                        ? []
                        : [b => b.Low, b => b.High, b => b.PredictionLow, b => b.PredictionHigh];
                    return new Curve(series.Held, series.Rows, x, Values([.. fitted.Parameters]), Values(before))
                    {
                        Bands = [.. ends.Select(end => bands.Select(band => Finite.OrNull(end(band))).ToArray())],
                    };
                }),
            ]
        );
    }
}

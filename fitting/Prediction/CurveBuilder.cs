using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Prediction;

/// <summary>Finds the series in a fit's rows, such as isobars, and computes the model along them.</summary>
/// <param name="before">The parameters that the fit is compared with.</param>
internal sealed class CurveBuilder(FittedModel fitted, double[] before, Propagation? propagation)
{
    private const int MostCurves = 8;
    private const int MostIsobars = 12;
    private const int MostAxes = 2;
    private const int Steps = 120;
    private const int BandDraws = 400;

    private static readonly Func<Band, double>[] BandEnds =
    [
        b => b.Low,
        b => b.High,
        b => b.PredictionLow,
        b => b.PredictionHigh,
    ];

    private Model Model => fitted.Model;

    public IReadOnlyList<CurveSet> Build(IReadOnlyList<Observation> rows) =>
        SplitModel.WholeOf(Model) is IReactionModel
            ? [.. OfReactions(rows)]
            :
            [
                .. rows.Index()
                    .GroupBy(entry => entry.Item.Observable)
                    .SelectMany(same => OfObservable(same, MostCurves)),
            ];

    // The temperatures of dehydrations and of decarbonations lie along different mole fractions.
    private IEnumerable<CurveSet> OfReactions(IReadOnlyList<Observation> rows) =>
        Isobars
            .Gather(rows)
            .Index()
            .GroupBy(entry => ReactionRuns.FractionIn(entry.Item.Conditions))
            .SelectMany(same => same.GroupBy(entry => entry.Item.Observable))
            .SelectMany(same => OfObservable(same, MostIsobars));

    // Along the conditions whose series hold the most rows.
    private IEnumerable<CurveSet> OfObservable(IGrouping<string, (int Index, Observation Item)> rows, int most) =>
        Model
            .Info.Conditions.Where(condition => !condition.Optional || condition.Range is not null)
            .Where(condition =>
                condition.Name == "P" || rows.All(row => row.Item.Conditions.Find(condition.Name) is not null)
            )
            .Select(condition => (Axis: condition.Name, Series: DataSeries.Find(rows, condition.Name, most)))
            .Where(candidate => candidate.Series.Any(series => series.Span.Max > series.Span.Min))
            .OrderByDescending(candidate => candidate.Series.Sum(series => series.Rows.Count))
            .ThenBy(candidate => candidate.Series.Count)
            .Take(MostAxes)
            .Select(chosen => Along(rows.Key, chosen.Axis, chosen.Series));

    private CurveSet Along(string observable, string axis, IReadOnlyList<DataSeries> all)
    {
        // A curve reaches a little past its own rows, but never past the data as a whole.
        double least = all.Min(series => series.Span.Min);
        double most = all.Max(series => series.Span.Max);
        double margin = 0.08 * (most - least);
        Interval Reach(DataSeries series) =>
            new(Math.Max(least, series.Span.Min - margin), Math.Min(most, series.Span.Max + margin));

        return new(observable, axis, [.. all.Select(series => CurveOf(series, observable, axis, Reach(series)))]);
    }

    private Curve CurveOf(DataSeries series, string observable, string axis, Interval reach)
    {
        var grid = Enumerable.Range(0, Steps + 1).Select(i => reach.Min + (reach.Max - reach.Min) * i / Steps);
        double[] x = [.. grid.Where(at => Model.Obstacle(series.Held.With(axis, at)) is null)];
        Query[] queries = [.. x.Select(at => new Query(series.Held.With(axis, at), observable))];
        IPreparedModel prepared = Model.Prepare(queries);
        double?[] Values(double[] parameters)
        {
            var values = new double[x.Length];
            prepared.Evaluate(parameters, values);
            return
            [
                .. values.Select(
                    (value, i) =>
                        Model.Objection(queries[i].Conditions, parameters) is null ? Finite.OrNull(value) : null
                ),
            ];
        }

        var curve = new Curve(series.Held, series.Rows, x, Values([.. fitted.Parameters]), Values(before));
        return propagation?.Bands(queries, BandDraws) is { } bands
            ? curve with
            {
                Bands = [.. BandEnds.Select(end => bands.Select(band => Finite.OrNull(end(band))).ToArray())],
            }
            : curve;
    }
}

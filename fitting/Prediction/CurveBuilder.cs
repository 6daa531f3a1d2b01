using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Prediction;

/// <summary>Computes the model along the series in a fit's rows, such as isobars.</summary>
/// <param name="before">The parameters that the fit is compared with.</param>
internal sealed class CurveBuilder(FittedModel fitted, double[] before, Propagation? propagation)
{
    private const int Steps = 120;
    private const int BandDraws = 400;

    // More curves than these are drawn in small panels, where fewer steps will do.
    private const int MostInFull = 12;
    private const int StepsInPanels = 60;

    private static readonly Func<Band, double>[] BandEnds =
    [
        b => b.Low,
        b => b.High,
        b => b.PredictionLow,
        b => b.PredictionHigh,
    ];

    private Model Model => fitted.Model;

    /// <summary>The curves of the main series; and those of all series, unless they are the same.</summary>
    public (IReadOnlyList<CurveSet> Main, IReadOnlyList<CurveSet>? All) Build(IReadOnlyList<Observation> rows)
    {
        var finder = new SeriesFinder(Model, rows);
        SeriesSet[] main = [.. finder.Main()];
        SeriesSet[] all = [.. finder.All()];
        bool areSame = main.Length == all.Length && main.Zip(all).All(pair => pair.First.IsSameAs(pair.Second));
        return ([.. main.Select(Along)], areSame ? null : [.. all.Select(Along)]);
    }

    private CurveSet Along(SeriesSet set)
    {
        // A curve reaches a little past its own rows, but never past the data as a whole.
        double least = set.Series.Min(series => series.Span.Min);
        double most = set.Series.Max(series => series.Span.Max);
        bool isInPanels = set.Series.Count > MostInFull;
        Interval Reach(Interval span)
        {
            // A panel may show a small part of the whole range.
            double whole = most - least;
            double margin =
                0.08 * (isInPanels ? Math.Min(whole, Math.Max(0.1 * whole, 2 * (span.Max - span.Min))) : whole);
            return new(Math.Max(least, span.Min - margin), Math.Min(most, span.Max + margin));
        }

        int steps = isInPanels ? StepsInPanels : Steps;
        return new(
            set.Observable,
            set.Axis,
            [.. set.Series.Select(series => CurveOf(series, set.Observable, set.Axis, Reach(series.Span), steps))]
        );
    }

    private Curve CurveOf(DataSeries series, string observable, string axis, Interval reach, int steps)
    {
        var grid = Enumerable.Range(0, steps + 1).Select(i => reach.Min + (reach.Max - reach.Min) * i / steps);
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

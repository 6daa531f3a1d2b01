using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Numerics;
using Fitting.Prediction;
using Fitting.Results;
using Fitting.Running;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fitting.Uncertainty;

/// <summary>
/// Carries the uncertainty of a result's parameters, and of those it took from an earlier result, to whatever is
/// computed from them.
/// </summary>
public sealed class Propagation
{
    private const int LeastDraws = 10;

    private readonly FittedModel fitted;
    private readonly FitResult result;
    private readonly JointRoot root;
    private readonly double ownCritical;

    /// <summary>From the given source; by default from the best one that the result has.</summary>
    /// <exception cref="InputException">The result does not have that source.</exception>
    public Propagation(FittedModel fitted, BandSource? source = null)
    {
        this.fitted = fitted;
        result = fitted.Result
            ?? throw new InputException(
                null,
                "Published parameters come without a covariance, so they have no uncertainty to propagate.",
                "Use a result.json, or the set 'consensus' or 'recalibrated'."
            );
        Source = source ?? Best(result) ?? BandSource.Covariance;
        if (!Has(result, Source))
        {
            string missing = Source is BandSource.Bootstrap or BandSource.Posterior
                ? $"{Source.Word()} samples"
                : "covariance that covers all its free parameters";
            throw new InputException(
                null,
                $"The result '{result.Name}' has no {missing}.",
                "Refit with that uncertainty, and with parameters that the data determine."
            );
        }

        root = JointRoot.Of(fitted);
        ownCritical = Student.Critical(root.Own.Freedom);
    }

    /// <summary>The source in use.</summary>
    public BandSource Source { get; }

    /// <summary>What a reader of these bands must know, or null.</summary>
    public string? Caveat =>
        root.IsOverstated
            ? $"The bands may be much too wide: '{result.Name}' was stored by solfit {result.Provenance.Version} "
                + "without its rows, so it does not say how far it made up for the errors of the fit it builds on. "
                + "Use the result.json that the fit wrote, or fit again."
            : null;

    private double Widening => Source == BandSource.Bootstrap ? result.Bootstrap!.Widening : 1;

    /// <summary>
    /// The posterior if it has mixed, else the bootstrap, else the covariance; null if the result has none of them.
    /// </summary>
    public static BandSource? Best(FitResult result)
    {
        if (result.Posterior?.Mixed == true)
        {
            return BandSource.Posterior;
        }

        if (Has(result, BandSource.Bootstrap))
        {
            return BandSource.Bootstrap;
        }

        return Has(result, BandSource.Covariance) ? BandSource.Covariance : null;
    }

    /// <summary>
    /// The 2.5 and 97.5 % points of the finite values among a quantity's draws, widened about its estimate where the
    /// source needs that.
    /// </summary>
    public Interval Limits(double estimate, IEnumerable<double> draws) =>
        Percentiles([.. draws.Select(draw => Widened(estimate, draw))]);

    /// <summary>
    /// Sets of all the model's parameters. From the covariance they follow a multivariate t distribution, kept within
    /// the bounds.
    /// </summary>
    public IReadOnlyList<double[]> Draws(int count)
    {
        IReadOnlyList<IReadOnlyList<double>>? stored = Source switch
        {
            BandSource.Posterior => result.Posterior!.Draws,
            BandSource.Bootstrap => result.Bootstrap!.Draws,
            _ => null,
        };
        string[] names = [.. fitted.Model.Info.Parameters.Select(p => p.Name)];
        var free = result.FreeParameters.Select(p => (Position: Array.IndexOf(names, p.Name), Estimate: p)).ToList();
        count = Math.Min(count, stored?.Count ?? count);
        double[] Draw(int d)
        {
            int number = stored is null ? d : (int)((long)d * stored.Count / count);
            double[] inherited = root.Inherited.ErrorOfDraw(result.Provenance.Seed, number, names.Length, Widening);
            double[] draw = [.. fitted.Parameters.Zip(inherited, (value, error) => value + error)];
            if (stored is null)
            {
                root.Own.Perturb(draw, new RandomSequence(result.Provenance.Seed, "draws", d));
            }

            foreach (var (j, (k, parameter)) in free.Index())
            {
                // Stored draws hold their inherited error, unless they are from before results had that part.
                double value = stored?[number][j] + (result.Inherited is null ? inherited[k] : 0) ?? draw[k];
                draw[k] = Math.Clamp(
                    value,
                    parameter.Min ?? double.NegativeInfinity,
                    parameter.Max ?? double.PositiveInfinity
                );
            }

            return draw;
        }

        return [.. Enumerable.Range(0, count).Select(Draw)];
    }

    /// <summary>
    /// The bands of predictions. An observable that was fitted by its logarithm gets bands that are symmetric in that.
    /// </summary>
    public IReadOnlyList<Band> Bands(IReadOnlyList<Query> queries, int draws = 1000)
    {
        IPreparedModel model = fitted.Model.Prepare(queries);
        Linearised[] predictions = Linearised.Of(fitted, model, queries.Count, root);
        MeasurementNoise[] noise = MeasurementNoise.Of(fitted, root, queries, predictions);
        Scale[] scales =
        [
            .. queries.Select(
                (query, i) => new Scale(predictions[i].Value, predictions[i].Value > 0 && IsRelative(query.Observable))
            ),
        ];
        if (Source == BandSource.Covariance)
        {
            return [.. predictions.Select((prediction, i) => FromCovariance(prediction, noise[i], scales[i]))];
        }

        double[][] samples = [.. Draws(draws).Select(draw => Evaluated(model, draw, queries.Count))];

        // The noise is laid over the draws as evenly spaced quantiles in a fixed random order, which keeps a band
        // smooth along a curve. It is known from all the rows, however few studies a bootstrap resampled.
        double tail = Student.Widening(root.Own.Freedom);
        int[] ranks = new RandomSequence(0, "noise").Permutation(samples.Length);
        double[] shares = Array.ConvertAll(ranks, rank => (rank + 0.5) / ranks.Length);
        double[] normal = Array.ConvertAll(shares, share => tail * Normal.InvCDF(0, 1, share));
        var shaped = noise
            .Select(each => each.Shape)
            .OfType<RunNoise>()
            .Distinct()
            .ToDictionary(shape => shape, shape => Array.ConvertAll(shares, shape.Quantile));
        Band OfQuery(Scale scale, int i)
        {
            double[] values = Array.ConvertAll(samples, sample => sample[i]);
            return noise[i].Shape is { } shape
                ? FromDraws(values, shaped[shape], noise[i].Unit, scale)
                : FromDraws(values, normal, noise[i].Sigma * noise[i].Unit, scale);
        }

        return [.. scales.Select(OfQuery)];
    }

    private static double[] Evaluated(IPreparedModel model, double[] parameters, int count)
    {
        var values = new double[count];
        model.Evaluate(parameters, values);
        return values;
    }

    private static bool Has(FitResult result, BandSource source) =>
        source switch
        {
            BandSource.Posterior => result.Posterior is not null,
            _ when result.Parameters.Any(p => !p.Identifiable) => false,
            BandSource.Bootstrap => result.Bootstrap?.Draws.Count > 0,
            _ => result.Covariance is not null || result is { Inherited: not null, FreeParameters: [] },
        };

    // It reorders the draws.
    private static Interval Percentiles(double[] draws)
    {
        double[] values = Array.TrueForAll(draws, double.IsFinite) ? draws : Array.FindAll(draws, double.IsFinite);
        return values.Length < LeastDraws
            ? new(double.NaN, double.NaN)
            : new(
                ArrayStatistics.QuantileCustomInplace(values, 0.025, QuantileDefinition.R6),
                ArrayStatistics.QuantileCustomInplace(values, 0.975, QuantileDefinition.R6)
            );
    }

    private double Widened(double estimate, double draw) =>
        Widening != 1 && double.IsFinite(estimate) ? estimate + Widening * (draw - estimate) : draw;

    private bool IsRelative(string observable)
    {
        ResidualKind usual = fitted.Model.Info.Observables.First(o => o.Name == observable).Residual;
        return (result.Method?.Residuals.GetValueOrDefault(observable, usual) ?? usual) != ResidualKind.Absolute;
    }

    private Band FromCovariance(Linearised prediction, MeasurementNoise noise, Scale scale)
    {
        double own = Vectors.SumOfSquares(prediction.Own);
        double inherited = Vectors.SumOfSquares(prediction.Inherited);
        double freedom =
            inherited > 0
                ? Student.Freedom((own, root.Own.Freedom), (inherited, root.Inherited.Freedom))
                : root.Own.Freedom;
        double half = (inherited > 0 ? Student.Critical(freedom) : ownCritical) * Math.Sqrt(own + inherited);
        double ofRun = noise.Shape is { } shape
            ? noise.Unit * shape.HalfWidth(0.95, (own + inherited) / (noise.Unit * noise.Unit), freedom)
            : double.Hypot(half, ownCritical * noise.Sigma * noise.Unit);
        return scale.Band(scale.About(half), scale.About(ofRun));
    }

    private Band FromDraws(double[] values, double[] scores, double noise, Scale scale)
    {
        double centre = scale.Centre;
        double error = scale.OfError(noise);
        var draws = new double[values.Length];
        var measurements = new double[values.Length];
        int failed = 0;
        for (int d = 0; d < values.Length; d++)
        {
            draws[d] = Widened(centre, scale.Of(values[d]));
            measurements[d] = draws[d] + scores[d] * error;
            failed += double.IsFinite(draws[d]) ? 0 : 1;
        }

        return scale.Band(Percentiles(draws), Percentiles(measurements)) with
        {
            Failed = failed,
        };
    }

    // The scale on which a band is symmetric: the value itself, or its logarithm.
    private readonly record struct Scale(double Value, bool IsLogarithmic)
    {
        public double Centre => Of(Value);

        public double Of(double value) => IsLogarithmic ? Math.Log(value) : value;

        public double OfError(double error) => IsLogarithmic ? error / Value : error;

        public Interval About(double halfWidth) => new(Centre - OfError(halfWidth), Centre + OfError(halfWidth));

        public Band Band(Interval confidence, Interval prediction) =>
            new(Back(confidence.Min), Back(confidence.Max), Back(prediction.Min), Back(prediction.Max));

        private double Back(double value) => IsLogarithmic ? Math.Exp(value) : value;
    }
}

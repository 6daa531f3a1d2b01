using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Results;
using Fitting.Running;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fitting.Uncertainty;

/// <summary>Where the uncertainty of a prediction comes from.</summary>
public enum BandSource
{
    /// <summary>The covariance, through the model's exact derivatives.</summary>
    Covariance,

    /// <summary>Parameters drawn from the covariance, through the model itself.</summary>
    MonteCarlo,

    /// <summary>The bootstrap's replicates.</summary>
    Bootstrap,

    /// <summary>The posterior's draws.</summary>
    Posterior,
}

/// <summary>The 95 % limits of one prediction; NaN where there are none.</summary>
/// <param name="Low">Of the model's value: the confidence band.</param>
/// <param name="High">Likewise.</param>
/// <param name="PredictionLow">Of a new measurement like those that were fitted: the prediction band.</param>
/// <param name="PredictionHigh">Likewise.</param>
/// <param name="Failed">The draws at which the model has no value here.</param>
public readonly record struct Band(
    double Low,
    double High,
    double PredictionLow,
    double PredictionHigh,
    int Failed = 0
);

/// <summary>
/// Carries the uncertainty of a result's parameters, and of those it took from an earlier result, to whatever is
/// computed from them.
/// </summary>
public sealed class Propagation
{
    private readonly FittedModel fitted;
    private readonly FitResult result;
    private readonly double[][] own,
        inherited;
    private readonly double freedom;

    /// <summary>From the given source; by default from the best one that the result has.</summary>
    /// <exception cref="InputException">The result does not have that source.</exception>
    public Propagation(FittedModel fitted, BandSource? source = null)
    {
        this.fitted = fitted;
        result = fitted.Result
            ?? throw new InputException(
                null,
                "Published parameters come without a covariance, so they have no uncertainty to propagate.",
                "Use a result.json or the set 'recalibrated'."
            );
        Source = source ?? Best(result) ?? BandSource.Covariance;
        if (!Has(result, Source))
        {
            throw new InputException(
                null,
                $"The result '{result.Name}' has no {(Source is BandSource.Bootstrap or BandSource.Posterior ? Source.Word() + " samples" : "covariance that covers all its free parameters")}.",
                "Refit with that uncertainty, and with parameters that the data determine."
            );
        }

        own = Columns(result, _ => true);
        inherited =
        [
            .. Ancestors(result, []).SelectMany(step => Columns(step.Basis, name => !step.Refitted.Contains(name))),
        ];
        freedom = result.Parameters.Min(p => p.DegreesOfFreedom) ?? double.PositiveInfinity;
    }

    /// <summary>The source in use.</summary>
    public BandSource Source { get; }

    /// <summary>
    /// The posterior if it has mixed, else the bootstrap, else the covariance; null if the result has none of them.
    /// </summary>
    public static BandSource? Best(FitResult result) =>
        (
            (BandSource?[])
                [
                    result.Posterior?.Mixed == true ? BandSource.Posterior : null,
                    BandSource.Bootstrap,
                    BandSource.Covariance,
                ]
        ).FirstOrDefault(source => source is { } s && Has(result, s));

    /// <summary>
    /// The 2.5 and 97.5 % points of the finite values among a quantity's draws, widened about its estimate where the
    /// source needs that.
    /// </summary>
    public Interval Limits(double estimate, IEnumerable<double> draws)
    {
        double[] values = [.. draws.Where(double.IsFinite)];
        double widening = Source == BandSource.Bootstrap && double.IsFinite(estimate) ? result.Bootstrap!.Widening : 1;
        double End(double share) =>
            values.Length < 10 ? double.NaN
            : values.QuantileCustom(share, QuantileDefinition.R6) is var end && widening == 1 ? end
            : estimate + widening * (end - estimate);
        return new(End(0.025), End(0.975));
    }

    /// <summary>
    /// Sets of all the model's parameters. From the covariance they follow a multivariate t distribution, kept within
    /// the bounds.
    /// </summary>
    public IReadOnlyList<double[]> Draws(int count)
    {
        var stored =
            Source == BandSource.Posterior ? result.Posterior!.Draws
            : Source == BandSource.Bootstrap ? result.Bootstrap!.Draws
            : null;
        int[] free = [.. result.FreeParameters.Select(p => Position(p.Name))];
        count = Math.Min(count, stored?.Count ?? count);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(d =>
                {
                    var random = new RandomSequence(result.Provenance.Seed, "draws", d);
                    double[] draw = [.. fitted.Parameters];
                    double stretch =
                        freedom > 1e6
                            ? 1
                            : Math.Sqrt(
                                freedom / ChiSquared.InvCDF(freedom, Math.Clamp(random.Uniform(), 1e-6, 1 - 1e-6))
                            );
                    Array.ForEach(stored is null ? [.. own, .. inherited] : inherited, column =>
                        Vectors.AddScaled(draw, stretch * random.Normal(), column)
                    );
                    foreach (var (j, parameter) in result.FreeParameters.Index())
                    {
                        draw[free[j]] = stored?[(int)((long)d * stored.Count / count)][j]
                            ?? Math.Clamp(
                                draw[free[j]],
                                parameter.Min ?? double.NegativeInfinity,
                                parameter.Max ?? double.PositiveInfinity
                            );
                    }

                    return draw;
                }),
        ];
    }

    /// <summary>
    /// The bands of predictions. An observable that was fitted by its logarithm gets bands that are symmetric in that.
    /// </summary>
    public IReadOnlyList<Band> Bands(IReadOnlyList<Query> queries, int draws = 1000)
    {
        IPreparedModel model = fitted.Model.Prepare(queries);
        var (values, spreads) = Linearise(model, queries.Count);
        bool[] logs =
        [
            .. queries.Select(
                (query, i) =>
                    values[i] > 0
                    && (
                        result.Method?.Residuals.TryGetValue(query.Observable, out ResidualKind kind) == true
                            ? kind
                            : fitted.Model.Info.Observables.First(o => o.Name == query.Observable).Residual
                    ) != ResidualKind.Absolute
            ),
        ];
        double[] noise = Noise(queries, values, spreads);
        double Inward(int i, double value) => logs[i] ? Math.Log(value) : value;
        Band Outward(int i, Interval inner, Interval outer, int failed = 0) =>
            logs[i]
                ? new(Math.Exp(inner.Min), Math.Exp(inner.Max), Math.Exp(outer.Min), Math.Exp(outer.Max), failed)
                : new(inner.Min, inner.Max, outer.Min, outer.Max, failed);

        if (Source == BandSource.Covariance)
        {
            double critical = Student.Critical(freedom);
            Interval About(int i, double sd) =>
                new(
                    Inward(i, values[i]) - critical * sd / (logs[i] ? values[i] : 1),
                    Inward(i, values[i]) + critical * sd / (logs[i] ? values[i] : 1)
                );
            return
            [
                .. values.Select(
                    (_, i) =>
                        Outward(
                            i,
                            About(i, Vectors.Norm(spreads[i])),
                            About(i, double.Hypot(Vectors.Norm(spreads[i]), noise[i]))
                        )
                ),
            ];
        }

        // The noise is laid over the draws as evenly spaced quantiles in a fixed random order, which keeps a band
        // smooth along a curve.
        double[][] samples = [.. Draws(draws).Select(draw => Evaluated(model, draw, new double[queries.Count]))];
        double tail =
            Source == BandSource.Bootstrap ? 1 : Student.Critical(freedom) / Student.Critical(double.PositiveInfinity);
        double[] scores =
        [
            .. new RandomSequence(0, "noise")
                .Permutation(samples.Length)
                .Select(rank => tail * Normal.InvCDF(0, 1, (rank + 0.5) / samples.Length)),
        ];
        return
        [
            .. values.Select(
                (value, i) =>
                    Outward(
                        i,
                        Limits(Inward(i, value), samples.Select(sample => Inward(i, sample[i]))),
                        Limits(
                            Inward(i, value),
                            samples.Select(
                                (sample, d) => Inward(i, sample[i]) + scores[d] * noise[i] / (logs[i] ? value : 1)
                            )
                        ),
                        samples.Count(sample => !double.IsFinite(Inward(i, sample[i])))
                    )
            ),
        ];
    }

    private static double[] Evaluated(IPreparedModel model, double[] parameters, double[] values)
    {
        model.Evaluate(parameters, values);
        return values;
    }

    private static bool Has(FitResult result, BandSource source) =>
        result.Parameters.All(p => p.Identifiable || source == BandSource.Posterior)
        && source switch
        {
            BandSource.Posterior => result.Posterior is not null,
            BandSource.Bootstrap => result.Bootstrap?.Draws.Count > 0,
            _ => result.Covariance is not null,
        };

    private static IEnumerable<(FitResult Basis, string[] Refitted)> Ancestors(FitResult result, string[] refitted) =>
        result.Basis is { } basis && (string[])[.. refitted, .. result.FreeParameters.Select(p => p.Name)] is var later
            ? Ancestors(basis, later).Prepend((basis, later))
            : [];

    private int Position(string name) => fitted.Model.Info.Parameters.Index().First(p => p.Item.Name == name).Index;

    // The columns of a covariance's root, each spread over all the model's parameters.
    private double[][] Columns(FitResult of, Func<string, bool> counts) =>
        of.Covariance is not { } covariance
            ? []
            :
            [
                .. covariance
                    .Root[0]
                    .Select(
                        (_, k) =>
                            fitted
                                .Model.Info.Parameters.Select(p =>
                                    counts(p.Name)
                                    && covariance.Parameters.Index().FirstOrDefault(named => named.Item == p.Name)
                                        is { Item: not null } row
                                        ? covariance.Root[row.Index][k]
                                        : 0
                                )
                                .ToArray()
                    ),
            ];

    // Each prediction, and how far it moves along each column of the root.
    private (double[] Values, double[][] Spreads) Linearise(IPreparedModel model, int count)
    {
        double[][] columns = [.. own, .. inherited];
        int[] moving =
        [
            .. Enumerable.Range(0, fitted.Parameters.Count).Where(k => columns.Any(column => column[k] != 0)),
        ];
        var (values, jacobian) = (new double[count], new ColumnMatrix(count, moving.Length));
        model.Differentiate([.. fitted.Parameters], moving, values, jacobian);
        return (
            values,
            [
                .. values.Select(
                    (_, i) =>
                        Array.ConvertAll(columns, column => moving.Select((k, j) => jacobian[i, j] * column[k]).Sum())
                ),
            ]
        );
    }

    // The scatter of a new measurement, in the observable's unit. Another scale of the fitted quantity, such as
    // molality for mole fraction, is known by moving in step with it, and takes its scatter in that ratio.
    private double[] Noise(IReadOnlyList<Query> queries, double[] values, double[][] spreads)
    {
        double Scatter(string observable, double value) =>
            result.Statistics?.TypicalScatter.TryGetValue(observable, out double scatter) == true
                ? scatter * (result.Method?.Residuals[observable] == ResidualKind.Absolute ? 1 : Math.Abs(value))
                : double.NaN;

        double[] noise = [.. queries.Select((query, i) => Scatter(query.Observable, values[i]))];
        if (
            result.Statistics is { Observable: var main }
            && noise.Any(double.IsNaN)
            && queries.All(query => query.Conditions.Count > 0)
        )
        {
            var (mains, mainSpreads) = Linearise(
                fitted.Model.Prepare([.. queries.Select(query => query with { Observable = main })]),
                queries.Count
            );
            foreach (
                int i in Enumerable
                    .Range(0, noise.Length)
                    .Where(i =>
                        double.IsNaN(noise[i])
                        && fitted.Model.Info.Observables.Any(o =>
                            o.Name == queries[i].Observable && o.Standard && o.Residual == ResidualKind.Log
                        )
                    )
            )
            {
                double size = Vectors.Norm(spreads[i]),
                    mainSize = Vectors.Norm(mainSpreads[i]);
                noise[i] =
                    Vectors.Dot(spreads[i], mainSpreads[i]) > (1 - 1e-9) * size * mainSize
                        ? Scatter(main, mains[i]) * size / mainSize
                        : double.NaN;
            }
        }

        return noise;
    }
}

using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Optimizers;
using Fitting.Uncertainty;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace Fitting.Objectives;

/// <summary>
/// Finds the parameters and the noise levels together, by turns. Half-brackets, priors and robust losses all need
/// the noise in absolute terms: beside an assumed sigma of 1, a log residual of 0.05 would count for nothing.
/// </summary>
internal sealed class NoiseEstimator(Objective objective)
{
    /// <summary>The least degrees of freedom from which a level is estimated.</summary>
    public const double LeastFreedom = 0.5;

    private const int MostRounds = 300;
    private const double MedianOfHalfNormal = 0.6744897501960817;

    private readonly Dictionary<int, string> assumed = [];

    /// <summary>For each group whose level the data could not give, what was taken in its place.</summary>
    public IReadOnlyDictionary<int, string> Assumed => assumed;

    /// <summary>Sets each level to the scatter about the model at x: a first guess, and too large.</summary>
    public void Guess(IReadOnlyList<double> x)
    {
        double[] z = objective.Standardised(x);
        foreach (int g in Estimated())
        {
            double scatter = objective.Groups[g].Rows.Select(i => z[i]).RootMeanSquare();
            if (double.IsFinite(scatter))
            {
                Rescale(g, scatter);
            }
        }
    }

    /// <summary>Repeats the local fit until the levels and the optimum agree.</summary>
    public Optimum Settle(Optimum first, SearchProblem search, int budget)
    {
        EffectiveVariance? conditions = objective.Fit.HasUncertainConditions ? new(objective.Fit) : null;
        Optimum optimum = first;
        int evaluations = first.Evaluations;
        for (int round = 0; optimum.Status == FitStatus.Converged; round++)
        {
            double change = Math.Max(
                conditions is null ? 0 : Spread(conditions, optimum.X, round),
                Update(optimum.X, round < 30 ? 1 : 0.5)
            );
            if (change <= 1e-7)
            {
                break;
            }

            bool spent = evaluations >= budget;
            optimum =
                spent || round == MostRounds
                    ? optimum with
                    {
                        Status = FitStatus.NotConverged,
                        Evaluations = 0,
                        Reason = spent
                            ? Invariant($"the budget of {budget} evaluations ran out")
                            : "the noise level did not settle; state the rows' sigmas",
                    }
                    : search.Polish(optimum.X, budget - evaluations);
            evaluations += optimum.Evaluations;
        }

        return optimum with
        {
            Evaluations = evaluations,
            Trace = first.Trace,
            Minima = first.Minima,
            Starts = first.Starts,
        };
    }

    /// <summary>
    /// Estimates every level at x and returns the largest relative change of a row's standard deviation.
    /// </summary>
    public double Update(IReadOnlyList<double> x, double relaxation = 1)
    {
        var information = new Information(objective, x);
        double[] before = [.. objective.Rows.Select((_, i) => objective.Sigma(i))];
        foreach (int g in Estimated().Where(g => !assumed.ContainsKey(g)))
        {
            Scatter[] rows =
            [
                .. objective
                    .Groups[g]
                    .Rows.Select(i => new Scatter(
                        objective.Side(i),
                        information.Residuals[i],
                        information.Leverages[i],
                        objective.OwnShare(i)
                    )),
            ];
            if (rows.Sum(row => (row.Side == 0 ? 1 : 0) - row.Leverage) >= LeastFreedom)
            {
                Rescale(
                    g,
                    Math.Pow(objective.Loss.Kind == LossKind.Squared ? Likeliest(rows) : Robust(rows), relaxation)
                );
            }
            else if (objective.LevelsMatter)
            {
                Assume(g);
            }
        }

        return Change(before);
    }

    // The restricted likelihood is stationary in the level where Σ f (z² − 1 + h) over the points and Σ f (h − u
    // φ(u)/Φ(u)) over the bounds add up to 0; f is the level's share of a row's variance, h its leverage and u its
    // margin. With points alone and f = 1, that is s² = RSS/(n − p).
    private static double Likeliest(Scatter[] rows) =>
        Array.TrueForAll(rows, row => row is { Side: 0, Share: 1 })
            ? Math.Sqrt(rows.Sum(row => row.Z * row.Z) / rows.Sum(row => 1 - row.Leverage))
            : Solve(factor =>
                rows.Sum(row =>
                {
                    double z = row.ZAt(factor),
                        u = row.Side * z;
                    return row.Share
                        / row.Variance(factor)
                        * (row.Leverage + (row.Side == 0 ? z * z - 1 : -u * Censoring.Hazard(u)));
                })
            );

    // A robust fit can pass through as many rows as it has parameters; their residuals say nothing about the noise.
    private static double Robust(Scatter[] rows)
    {
        int exact = Math.Max(0, (int)Math.Round(rows.Sum(row => row.Leverage)) - 1);
        double Median(double factor) =>
            rows.Where(row => row.Side == 0).Select(row => Math.Abs(row.ZAt(factor))).Order().Skip(exact).Median()
            / MedianOfHalfNormal;
        return Array.TrueForAll(rows, row => row.Share == 1) ? Median(1) : Solve(factor => Median(factor) - 1);
    }

    // The factor at which a score that falls with it is 0; or 0, if the conditions alone explain the scatter.
    private static double Solve(Func<double, double> score) =>
        Bisection.TryFindRoot(log => Math.Sign(score(Math.Exp(log))) * 1e-12, -25, 25, 1e-10, 200, out double root)
            ? Math.Exp(root)
        : score(1) < 0 ? 0
        : 1;

    // Beside a jump the spreads can flip between rounds, so after a while they are moved by ever less.
    private double Spread(EffectiveVariance conditions, IReadOnlyList<double> x, int round)
    {
        double[] before = [.. objective.Rows.Select((_, i) => objective.Sigma(i))];
        double share = Math.Pow(0.8, Math.Max(0, round - 20));
        objective.SetSpreads([
            .. conditions
                .Spreads(x)
                .Select((spread, i) => objective.Spreads[i] + share * (spread - objective.Spreads[i])),
        ]);
        return Change(before);
    }

    private double Change(double[] before) =>
        before.Select((sigma, i) => Math.Abs(Math.Log(objective.Sigma(i) / sigma))).Max();

    private IEnumerable<int> Estimated() =>
        Enumerable.Range(0, objective.Groups.Count).Where(g => objective.Groups[g].IsEstimated);

    // A perfect fit has no scatter; the level then stops where rounding would take over.
    private void Rescale(int g, double factor)
    {
        double size = objective
            .Groups[g]
            .Rows.Select(i => objective.Magnitude(i) * objective.Sigma(i))
            .RootMeanSquare();
        double spread = objective.Groups[g].Rows.Max(i => objective.Spreads[i]);
        double least = Math.Max(
            (objective.LevelsMatter ? 1e-8 : Vectors.Epsilon / 4) * (size > 0 ? size : 1),
            1e-5 * spread
        );
        objective.SetLevel(g, Math.Max(objective.Levels[g] * factor, least));
    }

    private void Assume(int g)
    {
        string? observable = objective.Groups[g].Observable;
        Observation[] rows = [.. objective.Rows.Where(row => row.Observable == observable)];
        double InUnits(double amount, Observation row) =>
            Misfit.InResidualUnits(objective.Fit.ResidualOf(row), amount, row.Value);

        double[] stated = [.. rows.Where(row => row.Sigma is not null).Select(row => InUnits(row.Sigma!.Value, row))];
        double[] widths =
        [
            .. Brackets
                .Find(rows)
                .Select(b =>
                    InUnits(rows[b.Upper].Value - rows[b.Lower].Value, Brackets.Midpoint(rows[b.Lower], rows[b.Upper]))
                ),
        ];
        (double level, assumed[g]) =
            stated.Length > 0 ? (stated.RootMeanSquare(), "the typical sigma of the other rows")
            : widths.Any(width => width != 0)
                ? (widths.RootMeanSquare() / Math.Sqrt(12), "the spread of a value anywhere within the brackets")
            : throw new InputException(
                null,
                $"The rows of {observable} are too few to show their own noise, and this fit needs it to weigh them.",
                "Give them a sigma, add rows, or free fewer parameters."
            );
        objective.SetLevel(g, level);
    }

    // A row as the estimate of a level sees it, and how it would change if the level were multiplied by a factor.
    private readonly record struct Scatter(int Side, double Z, double Leverage, double Share)
    {
        public double Variance(double factor) => Share * factor * factor + (1 - Share);

        public double ZAt(double factor) => Z / Math.Sqrt(Variance(factor));
    }
}

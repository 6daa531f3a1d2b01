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
    public Optimum Settle(Optimum optimum, Func<IReadOnlyList<double>, Optimum> refit)
    {
        int evaluations = optimum.Evaluations;
        for (int round = 0; optimum.Status == FitStatus.Converged && Update(optimum.X, round < 30 ? 1 : 0.5) > 1e-7; round++)
        {
            if (round == MostRounds)
            {
                optimum = optimum with { Status = FitStatus.NotConverged, Reason = "the noise level did not settle; state the rows' sigmas" };
                break;
            }

            optimum = refit(optimum.X);
            evaluations += optimum.Evaluations;
        }

        return optimum with { Evaluations = evaluations };
    }

    /// <summary>Estimates every level at x and returns the largest relative change.</summary>
    public double Update(IReadOnlyList<double> x, double relaxation = 1)
    {
        var information = new Information(objective, x);
        double change = 0;
        foreach (int g in Estimated().Where(g => !assumed.ContainsKey(g)))
        {
            int[] rows = objective.Groups[g].Rows;
            double[] points = [.. rows.Where(i => objective.Side(i) == 0).Select(i => information.Residuals[i])];
            double used = rows.Sum(i => information.Leverages[i]);
            double before = objective.Levels[g];
            if (points.Length - used >= LeastFreedom)
            {
                double[] margins = [.. rows.Where(i => objective.Side(i) != 0).Select(i => objective.Side(i) * information.Residuals[i])];
                Rescale(g, Math.Pow(objective.Loss.Kind == LossKind.Squared ? Likeliest(points, margins, used) : Robust(points, used), relaxation));
            }
            else if (objective.LevelsMatter)
            {
                Assume(g);
            }

            change = Math.Max(change, Math.Abs(Math.Log(objective.Levels[g] / before)));
        }

        return change;
    }

    // The restricted likelihood is stationary in the level s where Σ z²/s² − Σ u λ(u) = points − leverage,
    // with u = margin/s and λ = φ/Φ. Without half-brackets that is s² = RSS/(n − p).
    private static double Likeliest(double[] points, double[] margins, double used)
    {
        double squares = Vectors.Dot(points, points), freedom = points.Length - used;
        if (margins.Length == 0)
        {
            return Math.Sqrt(squares / freedom);
        }

        double Score(double logScale)
        {
            double inverse = Math.Exp(-logScale);
            return squares * inverse * inverse - margins.Sum(m => m * inverse * Censoring.Hazard(m * inverse)) - freedom;
        }

        return Bisection.TryFindRoot(Score, -40, 40, 1e-11, 200, out double root) ? Math.Exp(root) : Score(0) < 0 ? 0 : 1;
    }

    // A robust fit can pass through as many rows as it has parameters; their residuals say nothing about the noise.
    private static double Robust(double[] points, double used) =>
        points.Select(Math.Abs).Order().Skip(Math.Max(0, (int)Math.Round(used) - 1)).Median() / MedianOfHalfNormal;

    private IEnumerable<int> Estimated() => Enumerable.Range(0, objective.Groups.Count).Where(g => objective.Groups[g].IsEstimated);

    // A perfect fit has no scatter; the level then stops where rounding would take over.
    private void Rescale(int g, double factor)
    {
        double size = objective.Groups[g].Rows.Select(objective.Magnitude).RootMeanSquare();
        double least = (objective.LevelsMatter ? 1e-8 : Vectors.Epsilon / 4) * (size > 0 ? size : 1 / objective.Levels[g]);
        objective.SetLevel(g, objective.Levels[g] * Math.Max(factor, least));
    }

    private void Assume(int g)
    {
        string? observable = objective.Groups[g].Observable;
        Observation[] rows = [.. objective.Rows.Where(row => row.Observable == observable)];
        double InUnits(double amount, Observation row) => Misfit.InResidualUnits(objective.Fit.ResidualOf(row), amount, row.Value);

        double[] stated = [.. rows.Where(row => row.Sigma is not null).Select(row => InUnits(row.Sigma!.Value, row))];
        double[] widths = [.. Brackets.Find(rows).Select(b => InUnits(rows[b.Upper].Value - rows[b.Lower].Value, Brackets.Midpoint(rows[b.Lower], rows[b.Upper])))];
        (double level, assumed[g]) = stated.Length > 0 ? (stated.RootMeanSquare(), "the typical sigma of the other rows")
            : widths.Any(width => width != 0) ? (widths.RootMeanSquare() / Math.Sqrt(12), "the spread of a value anywhere within the brackets")
            : throw new InputException(
                null,
                $"The rows of {observable} are too few to show their own noise, and this fit needs it to weigh them.",
                "Give them a sigma, add rows, or free fewer parameters.");
        objective.SetLevel(g, level);
    }
}

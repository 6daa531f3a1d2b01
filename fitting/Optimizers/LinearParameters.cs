using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// The parameters in which a model is linear, such as amplitudes and baselines. For any values of the others, one
/// least-squares step gives their best values (variable projection), so a search need only guess the others.
/// </summary>
/// <remarks>They are found by trial at a few points. A wrong finding only makes for poorer guesses.</remarks>
internal sealed class LinearParameters
{
    private const int TestPoints = 6;

    private readonly ILeastSquares problem;
    private readonly LocalModel model;
    private readonly Budget budget;
    private readonly int[] linear;

    public LinearParameters(ILeastSquares problem, StartSampler sampler, Budget budget)
    {
        this.problem = problem;
        this.budget = budget;
        model = new(problem);
        linear = Find(sampler);
        Others = [.. Enumerable.Range(0, problem.Lower.Count).Except(linear)];
    }

    public int[] Others { get; }

    /// <summary>Whether the residuals midway between two points are the mean of theirs.</summary>
    public static bool IsLinearBetween(ILeastSquares problem, double[] from, double[] to, Budget budget)
    {
        double[] ResidualsAt(double[] x)
        {
            var residuals = new double[problem.ResidualCount];
            budget.Spend();
            problem.Evaluate(x, residuals);
            return residuals;
        }

        double[] first = ResidualsAt(from);
        double[] last = ResidualsAt(to);
        double[] excess = ResidualsAt([.. from.Zip(to, (a, b) => (a + b) / 2)]);
        Vectors.AddScaled(excess, -0.5, first);
        Vectors.AddScaled(excess, -0.5, last);
        return Vectors.Norm(excess) <= 1e-9 * (Vectors.Norm(first) + Vectors.Norm(last));
    }

    /// <summary>The point with its linear parameters at their best values within the bounds.</summary>
    public double[] Solve(double[] x)
    {
        double[] solved = [.. x];
        if (linear.Length == 0 || budget.IsSpent)
        {
            return solved;
        }

        // From 0 no large terms cancel.
        Array.ForEach(linear, j => solved[j] = Clamp(j, 0));
        budget.Spend();
        if (!model.MoveTo(solved, double.PositiveInfinity))
        {
            return [.. x];
        }

        var scales = new double[x.Length];
        var step = new double[x.Length];
        Array.ForEach(linear, j => scales[j] = model.ColumnNorms[j]);
        model.Decompose(scales);
        model.Step(0, step);
        Array.ForEach(linear, j => solved[j] = Clamp(j, solved[j] + step[j]));
        return solved;
    }

    // A set is linear if moving any of its members changes the Jacobian's column of none of them.
    private int[] Find(StartSampler sampler)
    {
        int n = problem.Lower.Count;
        var couples = new bool[n, n];
        var hasEffect = new bool[n];
        var jacobian = new ColumnMatrix(problem.ResidualCount, n);
        var moved = new ColumnMatrix(problem.ResidualCount, n);
        for (int tested = 0, drawn = 0; tested < TestPoints && drawn < 5 * TestPoints; drawn++)
        {
            double[] x = sampler.DrawPoint();
            if (!TryDifferentiate(x, jacobian))
            {
                continue;
            }

            tested++;
            for (int j = 0; j < n; j++)
            {
                double[] beside = [.. x];
                beside[j] = Clamp(j, 1.1 * x[j]) == x[j] ? Clamp(j, 0.9 * x[j]) : Clamp(j, 1.1 * x[j]);
                bool known = TryDifferentiate(beside, moved);
                hasEffect[j] |= known && Vectors.Norm(jacobian.Column(j)) > 0;
                for (int k = 0; k < n && known; k++)
                {
                    couples[j, k] |= Differ(jacobian.Column(k), moved.Column(k));
                }
            }
        }

        List<int> found = [];
        foreach (int j in Enumerable.Range(0, n).Where(j => hasEffect[j] && !couples[j, j]))
        {
            if (!found.Exists(k => couples[j, k] || couples[k, j]))
            {
                found.Add(j);
            }
        }

        return [.. found];
    }

    private bool Differ(ReadOnlySpan<double> before, Span<double> after)
    {
        Vectors.AddScaled(after, -1, before);
        return !(Vectors.Norm(after) <= Math.Max(1e-9, 1e7 * problem.DerivativeError) * Vectors.Norm(before));
    }

    private bool TryDifferentiate(double[] x, ColumnMatrix jacobian)
    {
        if (budget.IsSpent)
        {
            return false;
        }

        budget.Spend();
        return double.IsFinite(problem.Differentiate(x, new double[problem.ResidualCount], jacobian));
    }

    private double Clamp(int j, double value) => Math.Clamp(value, problem.Lower[j], problem.Upper[j]);
}

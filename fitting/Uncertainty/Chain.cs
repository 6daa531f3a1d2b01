using Fitting.LinearAlgebra;
using Fitting.Objectives;
using Fitting.Running;

namespace Fitting.Uncertainty;

/// <summary>One step of a chain: the free parameters and then the unknown noise levels.</summary>
internal sealed record Draw(double[] Values, double Acceptance, bool Diverged);

/// <summary>
/// One Markov chain: a No-U-Turn move of the parameters, then Metropolis moves of the noise levels. Each step has its
/// own random stream, and all tuning follows from the earlier draws, so the draws are checkpoint enough and a resumed
/// chain is the same chain.
/// </summary>
internal sealed class Chain(Estimate estimate, Objective objective, double[][] firstRoot, int number, int warmup)
{
    private const double TargetAcceptance = 0.9;

    private readonly int[] unknown = UnknownLevels(estimate);
    private readonly List<Draw> draws = [];
    private readonly int n = firstRoot.Length;

    // Dual averaging of the log step size (Nesterov), begun anew whenever the metric changes.
    private (int Count, double Anchor, double Shortfall, double Current, double Mean) tuning = (0, 0, 0, -1, -1);

    /// <summary>The groups whose noise level is sampled.</summary>
    public static int[] UnknownLevels(Estimate estimate) =>
        [
            .. Enumerable
                .Range(0, estimate.Fit.Groups.Count)
                .Where(g =>
                    !estimate.AssumedNoise.ContainsKey(g)
                    && (
                        estimate.Fit.Groups[g].IsEstimated
                        || (estimate.Fit.ScalesStatedSigmas && estimate.Uncertainty.ReducedChiSquare is not null)
                    )
                ),
        ];

    /// <summary>
    /// The root of the Gauss-Newton covariance, with bounded parameters no wider than their ranges; null if that leaves
    /// a direction without limit.
    /// </summary>
    public static double[][]? FirstMetric(Estimate estimate)
    {
        Objective objective = estimate.Objective.Copy();
        int n = estimate.Optimum.X.Count,
            m = objective.ResidualCount;
        for (int i = 0; i < objective.Rows.Count; i++)
        {
            objective.SetCount(i, estimate.Uncertainty.CostFactors[i]);
        }

        var (jacobian, qr, svd) = (new ColumnMatrix(m, n), new HouseholderQr(m + n, n), new JacobiSvd(n));
        objective.Differentiate([.. estimate.Optimum.X], new double[m], jacobian);
        for (int j = 0; j < n; j++)
        {
            jacobian.Column(j).CopyTo(qr.Matrix.Column(j));
            qr.Matrix[m + j, j] = Math.Sqrt(12) / (objective.Upper[j] - objective.Lower[j]);
        }

        qr.Factor();
        svd.Factor(qr.R, qr.ColumnNorms);
        return svd.Values.Min() <= svd.Largest * RankTolerance.Of(objective.DerivativeError)
            ? null
            :
            [
                .. Enumerable
                    .Range(0, n)
                    .Select(j =>
                        Enumerable.Range(0, n).Select(k => svd.V[j, k] / svd.Values[k] / qr.ColumnNorms[j]).ToArray()
                    ),
            ];
    }

    /// <summary>The draws after the warm-up.</summary>
    public List<Draw> Run(int length)
    {
        FitContext context = estimate.Fit.Context;
        var sampler = new NoUTurn(objective, firstRoot);
        double[] state = Start(new RandomSequence(context.Seed, Posterior.Stage, number));
        for (int step = 0; step < warmup + length; step++, context.Advance())
        {
            string key = Invariant($"{Posterior.Stage} {number} {step}");
            if (!context.Finished.TryGetValue(key, out double[]? packed))
            {
                packed = Step(
                    sampler,
                    state,
                    Math.Exp(step < warmup ? tuning.Current : tuning.Mean),
                    new RandomSequence(context.Seed, Posterior.Stage, number, step)
                );
                if (context.Cancellation.IsCancellationRequested)
                {
                    return [];
                }

                context.Finished[key] = packed;
            }

            draws.Add(new(state = packed[2..], packed[0], packed[1] > 0));
            if (step < warmup)
            {
                Tune(sampler, step + 1);
            }
        }

        return draws[warmup..];
    }

    // Twice as wide as the covariance, drawn back towards the optimum where a curved valley makes that absurdly
    // unlikely.
    private double[] Start(RandomSequence random)
    {
        double[] z = [.. firstRoot.Select(_ => 2 * random.Normal())],
            x = [.. estimate.Optimum.X],
            residuals = new double[objective.ResidualCount];
        double[] levels =
        [
            .. unknown.Select(g =>
                objective.Levels[g]
                * (
                    objective.Groups[g].IsEstimated
                        ? 1
                        : Math.Sqrt(Math.Max(estimate.Uncertainty.ReducedChiSquare!.Value, 1e-30))
                )
            ),
        ];
        SetLevels(levels);
        double limit = objective.Evaluate(x, residuals) + 8 * n + 20;
        for (double share = 1; share > 1e-6; share /= 2)
        {
            double[] trial =
            [
                .. x.Select(
                    (value, j) =>
                        Math.Clamp(value + share * Vectors.Dot(firstRoot[j], z), objective.Lower[j], objective.Upper[j])
                ),
            ];
            if (objective.Evaluate(trial, residuals) < limit)
            {
                return [.. trial, .. levels];
            }
        }

        return [.. x, .. levels];
    }

    private void SetLevels(double[] levels)
    {
        for (int k = 0; k < unknown.Length; k++)
        {
            objective.SetLevel(unknown[k], levels[k]);
        }
    }

    private double[] Step(NoUTurn sampler, double[] state, double stepSize, RandomSequence random)
    {
        double[] levels = state[n..];
        SetLevels(levels);

        // A step that suits the bulk of a bent posterior cannot leave its narrow parts, so one move in six takes a much
        // shorter one.
        var (x, acceptance, diverged) = sampler.Move(
            state[..n],
            random.Below(6) == 0 ? stepSize / 5 : stepSize,
            random
        );
        objective.Evaluate(x, new double[objective.ResidualCount]);
        double deviance = objective.Deviance();
        for (int move = 0; move < 4 * unknown.Length; move++)
        {
            // Where errors in the conditions could explain all scatter, 1/s would pile up at 0; the prior is then flat
            // in s.
            int k = move % unknown.Length,
                g = unknown[k];
            bool flat = Array.TrueForAll(objective.Groups[g].Rows, i => objective.Spreads[i] > 0);
            double jump =
                random.Normal() * (flat && move % 2 == 0 ? 1 : 1.7 / Math.Sqrt(objective.Groups[g].Rows.Length));
            objective.SetLevel(g, levels[k] * Math.Exp(jump));
            double proposed = objective.Deviance();
            (levels[k], deviance) =
                Math.Log(random.Uniform()) < (deviance - proposed) / 2 + (flat ? jump : 0)
                    ? (objective.Levels[g], proposed)
                    : (levels[k], deviance);
            objective.SetLevel(g, levels[k]);
        }

        return [acceptance, diverged ? 1 : 0, .. x, .. levels];
    }

    private void Tune(NoUTurn sampler, int done)
    {
        int count = tuning.Count + 1;
        double shortfall =
            tuning.Shortfall + (TargetAcceptance - draws[^1].Acceptance - tuning.Shortfall) / (count + 10);
        double current = tuning.Anchor - Math.Sqrt(count) / 0.05 * shortfall;
        tuning = (
            count,
            tuning.Anchor,
            shortfall,
            current,
            tuning.Mean + (current - tuning.Mean) * Math.Pow(count, -0.75)
        );
        if (done >= 40 && (done == warmup / 5 || done == 2 * warmup / 5 || done == 4 * warmup / 5))
        {
            sampler.Root = Learnt(draws[(done / 4)..]) ?? sampler.Root;
            tuning = (0, tuning.Mean + 1, 0, tuning.Mean, tuning.Mean);
        }
    }

    // The covariance of the draws, in the coordinates of the first metric and shrunk towards it, since a few hundred
    // draws fix it only roughly.
    private double[][]? Learnt(List<Draw> sample)
    {
        var solver = MathNet
            .Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfRowArrays(
                firstRoot.Select(row => row.Select(entry => entry / Vectors.Norm(row)).ToArray())
            )
            .LU();
        double[] mean = [.. Enumerable.Range(0, n).Select(j => sample.Average(draw => draw.Values[j]))];
        double[][] white =
        [
            .. sample.Select(draw =>
                solver
                    .Solve(
                        MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(n, j =>
                            (draw.Values[j] - mean[j]) / Vectors.Norm(firstRoot[j])
                        )
                    )
                    .ToArray()
            ),
        ];
        double Covariance(int a, int b) =>
            (white.Sum(z => z[a] * z[b]) + (a == b ? n * Math.Min(1, white.Average(z => z[a] * z[a])) : 0))
            / (white.Length + n);
        return Cholesky.Of(n, Covariance) is not { } factor
            ? null
            :
            [
                .. firstRoot.Select(row =>
                    Enumerable
                        .Range(0, n)
                        .Select(k => Enumerable.Range(k, n - k).Sum(a => row[a] * factor.Rows[a][k]))
                        .ToArray()
                ),
            ];
    }
}

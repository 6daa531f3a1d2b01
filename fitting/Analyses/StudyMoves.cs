using Fitting.Estimation;
using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Running;

namespace Fitting.Analyses;

/// <summary>
/// Samples the noise of a fit with study effects: the levels, τ and each study's scatter. The offsets are integrated
/// out by Laplace's method, which is exact in least squares, and adds u²/τ² + ln(1 + τ² W) to a study's deviance. The
/// prior is flat in ln(τ² + v), with v the variance of a typical study's mean; on a balanced table that gives a mean
/// the t interval of the analysis of variance.
/// </summary>
/// <remarks>A robust loss other than Student's is no likelihood for a scale, so under one only τ moves.</remarks>
internal sealed class StudyMoves : INoiseMoves
{
    private const int Turns = 3;

    private readonly Estimate estimate;
    private readonly Loss loss;
    private readonly int[] levels;
    private readonly int[] offsetSds;
    private readonly int[] scatterGroups;

    // For each study, and last for all rows that belong to none.
    private double[] deviances = [];

    public StudyMoves(Estimate estimate)
    {
        this.estimate = estimate;
        loss = estimate.Fit.Problem.Loss;
        Objective = estimate.NewObjective();
        levels = loss.IsLikelihood ? Noise.SampledLevels : [];
        scatterGroups = Array.FindAll(levels, g => Noise.Groups[g].HasStudyScatter);
        offsetSds = Studies.EstimatedOffsets;
    }

    public Objective Objective { get; }

    public IReadOnlyList<string> Names =>
        [
            .. levels.Select(g => LevelMoves.NameOf(Noise.Groups[g])),
            .. offsetSds.Select(k => $"offset sd of {Studies.Observables[k].Name}"),
        ];

    public double[] State
    {
        get =>
            [
                .. levels.Select(g => Noise.Groups[g].Level),
                .. offsetSds.Select(k => Studies.Observables[k].OffsetSd),
                .. scatterGroups.Length > 0 ? Studies.ScatterRatios : [],
            ];
        set
        {
            NoiseModel noise = levels.Zip(value).Aggregate(Noise, (so, next) => so.WithLevel(next.First, next.Second));
            noise = offsetSds
                .Zip(value[levels.Length..])
                .Aggregate(noise, (so, next) => so.WithOffsetSd(next.First, next.Second));
            Objective.SetNoise(
                scatterGroups.Length > 0 ? noise.WithScatterRatios(value[(levels.Length + offsetSds.Length)..]) : noise
            );
        }
    }

    private NoiseModel Noise => Objective.Noise;

    private StudyNoise Studies => Noise.Studies!;

    public void Move(double[] x, RandomSequence random)
    {
        Objective.Evaluate(x, new double[Objective.ResidualCount]);
        deviances = Deviances();
        for (int turn = 0; turn < Turns; turn++)
        {
            foreach (int g in levels)
            {
                MoveLevel(g, mayJumpFar: turn == 0, random);
            }

            foreach (int k in offsetSds)
            {
                MoveOffsetSd(k, random);
            }

            foreach (int g in scatterGroups)
            {
                MoveScatters(g, random);
                MoveCommonLevel(g, random);
            }
        }
    }

    // −2 ln of the density of ln(σ_s/σ₀).
    private static double RatioDeviance(double ratio) =>
        StudyEffects.PriorRows * (2 * Math.Log(ratio) + 1 / (ratio * ratio));

    private static bool Accepts(double rise, RandomSequence random) => Math.Log(random.Uniform()) < -rise / 2;

    // Where stated errors could explain all scatter, 1/s would pile up at 0; the prior is then flat in s.
    private bool HasFlatPrior(int g) =>
        !Noise.Groups[g].StatesSigmas && Array.TrueForAll(Noise.Groups[g].Rows, i => Noise.FixedSigma(i) > 0);

    private void MoveLevel(int g, bool mayJumpFar, RandomSequence random)
    {
        bool isFlat = HasFlatPrior(g);
        double freedom = estimate.Uncertainty.Rows.Freedoms[g];
        double jump = random.Normal() * (isFlat && mayJumpFar ? 1.5 : 1.7 / Math.Sqrt(freedom));
        Try(Noise.WithLevel(g, Noise.Groups[g].Level * Math.Exp(jump)), isFlat ? -2 * jump : 0, random);
    }

    private void MoveOffsetSd(int k, RandomSequence random)
    {
        ObservableStudies observable = Studies.Observables[k];
        double freedom = OffsetEstimator.Freedom(
            estimate.Noise.Studies!.Observables[k],
            estimate.Uncertainty.Information.StudyMeans
        );

        // The walk is in ln(1 + τ²/v), and is reflected at 0.
        double present = Math.Log(1 + Math.Pow(observable.OffsetSd, 2) / observable.MeanVariance);
        double proposed = Math.Abs(present + random.Normal() * 2.4 * Math.Sqrt(2 / freedom));
        Try(Noise.WithOffsetSd(k, Math.Sqrt(observable.MeanVariance * (Math.Exp(proposed) - 1))), 0, random);
    }

    // The studies are independent given the rest, so all are tried at once and each is judged by itself.
    private void MoveScatters(int g, RandomSequence random)
    {
        double[] present = Studies.ScatterRatios;
        double[] ratios = [.. present];
        int[] units = Studies.Find(Noise.Groups[g].Observable)!.Units;
        foreach (int s in units)
        {
            ratios[s] *= Math.Exp(random.Normal() * 1.7 / Math.Sqrt(estimate.Uncertainty.Rows.ScatterFreedoms[s]));
        }

        Objective.SetNoise(Noise.WithScatterRatios([.. ratios]));
        double[] proposed = Deviances();
        foreach (int s in units)
        {
            bool isTaken = Accepts(
                proposed[s] - deviances[s] + RatioDeviance(ratios[s]) - RatioDeviance(present[s]),
                random
            );
            ratios[s] = isTaken ? ratios[s] : present[s];
            deviances[s] = isTaken ? proposed[s] : deviances[s];
        }

        Objective.SetNoise(Noise.WithScatterRatios(ratios));
    }

    // The common level moves under scatters that stay, which changes only their prior.
    private void MoveCommonLevel(int g, RandomSequence random)
    {
        int[] units = Studies.Find(Noise.Groups[g].Observable)!.Units;
        double jump = random.Normal() * 1.7 / Math.Sqrt(StudyEffects.PriorRows * units.Length);
        double[] ratios = [.. Studies.ScatterRatios];
        Array.ForEach(units, s => ratios[s] *= Math.Exp(-jump));
        double rise = units.Sum(s => RatioDeviance(ratios[s]) - RatioDeviance(Studies.ScatterRatios[s]));
        if (Accepts(rise - (HasFlatPrior(g) ? 2 * jump : 0), random))
        {
            Objective.SetNoise(Noise.WithLevel(g, Noise.Groups[g].Level * Math.Exp(jump)).WithScatterRatios(ratios));
        }
    }

    private void Try(NoiseModel proposal, double riseOfPrior, RandomSequence random)
    {
        NoiseModel present = Noise;
        Objective.SetNoise(proposal);
        double[] proposed = Deviances();
        if (Accepts(proposed.Sum() - deviances.Sum() + riseOfPrior, random))
        {
            deviances = proposed;
        }
        else
        {
            Objective.SetNoise(present);
        }
    }

    private double[] Deviances()
    {
        double[] z = Objective.Restandardise();
        int count = Studies.Units.Length;
        var sums = new double[count + 1];
        var precisions = new double[count + 1];
        for (int i = 0; i < z.Length; i++)
        {
            int s = Studies.UnitOfRow[i] >= 0 ? Studies.UnitOfRow[i] : count;
            int side = estimate.Sample.Sides[i];
            double sigma = Noise.Sigma(i);
            double residual = loss.Root(z[i], side).Residual;
            sums[s] += side == 0 ? Noise.PointCost * residual * residual + 2 * Math.Log(sigma) : residual * residual;
            precisions[s] += (side == 0 ? Noise.PointPrecision : Censoring.Information(side * z[i])) / (sigma * sigma);
        }

        for (int s = 0; s < count; s++)
        {
            double tau = Studies.OffsetSd(s);
            sums[s] +=
                tau > 0
                    ? Math.Pow(Objective.Offsets!.Offsets[s] / tau, 2) + Math.Log(1 + tau * tau * precisions[s])
                    : 0;
        }

        return sums;
    }
}

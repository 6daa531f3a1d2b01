using Fitting.Estimation;
using Fitting.Noise;

namespace Fitting.Analyses;

/// <summary>
/// How the unknown noise levels enter the posterior. Under the squared loss and Student's they are those of the
/// likelihood. Any other loss is none: read as one, it would let the blunders inflate the level again. So there the
/// loss keeps the noise model's level λ₀, and a level λ only multiplies the group's calibrated cost C by φ = (λ₀/λ)²,
/// with
/// <code>
///   −2 ln L = φ (ν + C − C at the optimum) − (ν + p) ln φ
/// </code>
/// For a linear model that gives the parameters the covariance's own t distribution, of ν degrees of freedom.
/// </summary>
internal sealed class LevelLikelihood
{
    private readonly Estimate estimate;
    private readonly bool robust;
    private readonly double[] levels;
    private readonly double[] residuals;
    private readonly double[] optimalCosts;
    private double[] costs;

    public LevelLikelihood(Estimate estimate)
    {
        this.estimate = estimate;
        robust = !estimate.Fit.Problem.Loss.IsLikelihood;
        Objective = estimate.NewCalibratedObjective();
        levels = [.. estimate.Noise.Groups.Select(group => group.Level)];
        residuals = new double[Objective.ResidualCount];
        costs = CostsAt([.. estimate.Optimum.X]);
        optimalCosts = costs;
    }

    /// <summary>The objective at the present levels.</summary>
    public Objective Objective { get; }

    public double Level(int group) => levels[group];

    public void SetLevel(int group, double level)
    {
        levels[group] = level;
        if (robust)
        {
            Objective.ScaleCost(group, Factor(group));
        }
        else
        {
            Objective.SetLevel(group, level);
        }
    }

    /// <summary>Sets the parameters at which <see cref="Deviance"/> is taken.</summary>
    public void MoveTo(double[] x) => costs = CostsAt(x);

    public double Deviance() => robust ? estimate.Noise.FreeLevels.Sum(RobustDeviance) : Objective.Deviance();

    private double Factor(int group) => robust ? Math.Pow(estimate.Noise.Groups[group].Level / levels[group], 2) : 1;

    private double[] CostsAt(double[] x)
    {
        double Cost(NoiseGroup group, int g) =>
            group.Rows.Sum(i => residuals[i] * residuals[i]) / (group.Emphasis * Factor(g));

        Objective.Evaluate(x, residuals);
        return [.. estimate.Noise.Groups.Select(Cost)];
    }

    private double RobustDeviance(int group)
    {
        double freedom = estimate.Uncertainty.Rows.Freedoms[group];
        double used = estimate.Noise.Groups[group].Rows.Sum(i => estimate.Uncertainty.Information.Leverages[i]);

        // Where a prior has pulled the optimum far from the rows' own, the cost can fall by more than ν.
        double scatter = Math.Max(freedom + costs[group] - optimalCosts[group], freedom / 10);
        return Factor(group) * scatter - (freedom + used) * Math.Log(Factor(group));
    }
}

using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Optimizers;

namespace Fitting.Objectives;

/// <summary>
/// Turns rows, weights, noise levels, a loss and priors into one vector of residuals: one per row, then one per prior.
/// With the squared loss the sum of their squares is −2 ln(likelihood × prior), up to a constant.
/// </summary>
internal sealed class Objective : ILeastSquares
{
    private readonly IPreparedModel model;
    private readonly int[] free;
    private readonly (int Column, Prior Prior)[] priors;
    private readonly double[] all, slopes, measured, factors, levels;
    private readonly ResidualKind[] kinds;
    private readonly int[] sides;

    public Objective(PreparedFit fit)
    {
        Fit = fit;
        model = fit.CalibrationModel;
        free = fit.Free;
        all = [.. fit.Parameters.Select(p => p.Start)];
        Lower = Array.ConvertAll(free, k => fit.Parameters[k].Min);
        Upper = Array.ConvertAll(free, k => fit.Parameters[k].Max);
        priors = [.. free.Select((k, j) => (j, fit.Parameters[k].Prior)).Where(p => p.Prior is not null).Select(p => (p.j, p.Prior!))];
        measured = [.. Rows.Select(row => row.Value)];
        kinds = [.. Rows.Select(fit.ResidualOf)];
        sides = [.. Rows.Select(row => row.Kind switch { ObservationKind.LowerBound => 1, ObservationKind.UpperBound => -1, _ => 0 })];
        (slopes, factors, levels) = (new double[Rows.Count], new double[Rows.Count], new double[Groups.Count]);
        for (int g = 0; g < Groups.Count; g++)
        {
            SetLevel(g, 1);
        }
    }

    public PreparedFit Fit { get; }

    public IReadOnlyList<Observation> Rows => Fit.Calibration;

    public IReadOnlyList<NoiseGroup> Groups => Fit.Groups;

    public Loss Loss => Fit.Problem.Loss;

    /// <summary>The noise level of each group, in residual units; 1 for stated sigmas.</summary>
    public IReadOnlyList<double> Levels => levels;

    /// <summary>Whether the noise levels move the optimum. In plain least squares they only scale the cost.</summary>
    public bool LevelsMatter =>
        Groups.Any(g => g.IsEstimated) && (Groups.Count > 1 || priors.Length > 0 || Loss.Kind != LossKind.Squared || sides.Any(side => side != 0));

    public int ResidualCount => measured.Length + priors.Length;

    public IReadOnlyList<double> Lower { get; }

    public IReadOnlyList<double> Upper { get; }

    public double DerivativeError => model.DerivativeError;

    public double RoundingError { get; private set; }

    /// <summary>+1 for a lower bound, −1 for an upper bound, 0 for a point.</summary>
    public int Side(int row) => sides[row];

    /// <summary>The size of a row's measured value in its own standard deviations.</summary>
    public double Magnitude(int row) => factors[row] * Math.Abs(Misfit.InResidualUnits(kinds[row], measured[row], measured[row]));

    public void SetLevel(int group, double level)
    {
        levels[group] = level;
        foreach (int i in Groups[group].Rows)
        {
            double sigma = Rows[i].Sigma is { } stated ? Misfit.InResidualUnits(kinds[i], stated, Rows[i].Value) : 1;
            factors[i] = Math.Sqrt(Rows[i].Weight) / (sigma * level);
        }
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals) => Compute(x, residuals, null, shaped: true);

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian) => Compute(x, residuals, jacobian, shaped: true);

    /// <summary>The residuals in standard deviations, before the loss and the censoring reshape them.</summary>
    public double[] Standardised(IReadOnlyList<double> x, ColumnMatrix? jacobian = null)
    {
        var residuals = new double[ResidualCount];
        Compute([.. x], residuals, jacobian, shaped: false);
        return residuals;
    }

    private double Compute(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix? jacobian, bool shaped)
    {
        for (int j = 0; j < free.Length; j++)
        {
            all[free[j]] = x[j];
        }

        int count = measured.Length;
        if (jacobian is null)
        {
            model.Evaluate(all, residuals[..count]);
        }
        else
        {
            model.Differentiate(all, free, residuals[..count], jacobian);
        }

        double rounding = FromValues(residuals[..count], shaped);
        for (int p = 0; p < priors.Length; p++)
        {
            residuals[count + p] = (x[priors[p].Column] - priors[p].Prior.Mean) / priors[p].Prior.Sd;
        }

        if (jacobian is not null)
        {
            RoundingError = rounding;
            Chain(jacobian);
        }

        double cost = Vectors.Dot(residuals, residuals);
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    // Replaces the model's values by residuals, keeps each one's slope, and returns the rounding error.
    private double FromValues(Span<double> values, bool shaped)
    {
        bool robust = shaped && Loss.Kind != LossKind.Squared;
        double rounding = 0;
        for (int i = 0; i < values.Length; i++)
        {
            var (z, slope) = Misfit.Of(kinds[i], values[i], measured[i]);
            z *= factors[i];
            slope *= factors[i];
            if (shaped && sides[i] != 0)
            {
                (z, double outer) = Censoring.Root(sides[i] * z);
                slope *= sides[i] * outer;
            }
            else if (robust)
            {
                (z, double outer) = Loss.Root(z);
                slope *= outer;
            }

            rounding += values[i] * slope * (values[i] * slope);
            (values[i], slopes[i]) = (z, slope);
        }

        return Vectors.Epsilon * Math.Sqrt(rounding);
    }

    private void Chain(ColumnMatrix jacobian)
    {
        for (int j = 0; j < free.Length; j++)
        {
            Vectors.Multiply(jacobian.Column(j)[..slopes.Length], slopes);
            jacobian.Column(j)[slopes.Length..].Clear();
        }

        for (int p = 0; p < priors.Length; p++)
        {
            jacobian[slopes.Length + p, priors[p].Column] = 1 / priors[p].Prior.Sd;
        }
    }
}

using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Optimizers;

namespace Fitting.Objectives;

/// <summary>
/// Turns rows, weights, noise levels, a loss and priors into one vector of residuals: one per row, then one per prior.
/// With the squared loss the sum of their squares is −2 ln(likelihood × prior), up to a constant.
/// Bootstraps, profiles and folds each work on a <see cref="Copy"/>, which they alter.
/// </summary>
internal sealed class Objective : ILeastSquares
{
    private readonly int[] free;
    private readonly ResidualKind[] kinds;
    private readonly double[] all,
        lower,
        upper,
        values,
        slopes,
        measured,
        factors,
        levels,
        spreads,
        multipliers;
    private readonly int[] sides;
    private IPreparedModel? own;

    public Objective(PreparedFit fit)
    {
        (Fit, free) = (fit, fit.Free);
        int count = Rows.Count;
        all = [.. fit.Parameters.Select(p => p.Start)];
        (lower, upper) = (
            Array.ConvertAll(free, k => fit.Parameters[k].Min),
            Array.ConvertAll(free, k => fit.Parameters[k].Max)
        );
        Priors =
        [
            .. free.Select((k, j) => (j, fit.Parameters[k].Prior))
                .Where(p => p.Prior is not null)
                .Select(p => (p.j, p.Prior!)),
        ];
        measured = [.. Rows.Select(row => row.Value)];
        kinds = [.. Rows.Select(fit.ResidualOf)];
        sides =
        [
            .. Rows.Select(row =>
                row.Kind switch
                {
                    ObservationKind.LowerBound => 1,
                    ObservationKind.UpperBound => -1,
                    _ => 0,
                }
            ),
        ];
        (values, slopes, factors, spreads, multipliers, levels) = (
            new double[count],
            new double[count],
            new double[count],
            new double[count],
            new double[count],
            new double[Groups.Count]
        );
        Array.Fill(multipliers, 1);
        for (int g = 0; g < Groups.Count; g++)
        {
            SetLevel(g, 1);
        }
    }

    private Objective(Objective other)
    {
        (Fit, free, kinds, Priors) = (other.Fit, other.free, other.kinds, [.. other.Priors]);
        (all, lower, upper, values, slopes, sides) = (
            [.. other.all],
            [.. other.lower],
            [.. other.upper],
            [.. other.values],
            [.. other.slopes],
            [.. other.sides]
        );
        (measured, factors, levels, spreads, multipliers) = (
            [.. other.measured],
            [.. other.factors],
            [.. other.levels],
            [.. other.spreads],
            [.. other.multipliers]
        );
    }

    public PreparedFit Fit { get; }

    public IReadOnlyList<Observation> Rows => Fit.Calibration;

    public IReadOnlyList<NoiseGroup> Groups => Fit.Groups;

    public Loss Loss => Fit.Problem.Loss;

    public (int Column, Prior Prior)[] Priors { get; }

    /// <summary>The noise level of each group, in residual units; for stated sigmas, a factor on them.</summary>
    public IReadOnlyList<double> Levels => levels;

    /// <summary>
    /// The standard deviation that the uncertainty of its conditions gives each row, in residual units.
    /// </summary>
    public IReadOnlyList<double> Spreads => spreads;

    /// <summary>The model's values at the point last evaluated, for the rows that count.</summary>
    public IReadOnlyList<double> Values => values;

    /// <summary>Whether the noise levels move the optimum. In plain least squares they only scale the cost.</summary>
    public bool LevelsMatter =>
        Fit.HasUncertainConditions
        || (
            Groups.Any(g => g.IsEstimated)
            && (Groups.Count > 1 || Priors.Length > 0 || Loss.Kind != LossKind.Squared || sides.Any(side => side != 0))
        );

    public int ResidualCount => measured.Length + Priors.Length;

    public IReadOnlyList<double> Lower => lower;

    public IReadOnlyList<double> Upper => upper;

    public double DerivativeError => Fit.CalibrationModel.DerivativeError;

    public double RoundingError { get; private set; }

    public Objective Copy() => new(this);

    /// <summary>+1 for a lower bound, −1 for an upper bound, 0 for a point.</summary>
    public int Side(int row) => sides[row];

    /// <summary>A row's whole standard deviation in residual units, its weight included.</summary>
    public double Sigma(int row) => 1 / factors[row];

    /// <summary>The share of a row's variance that comes from its group's level and not from its conditions.</summary>
    public double OwnShare(int row) =>
        Math.Max(1e-300, 1 - spreads[row] * spreads[row] * factors[row] * factors[row] / Rows[row].Weight);

    /// <summary>The size of a row's measured value in its own standard deviations.</summary>
    public double Magnitude(int row) =>
        factors[row] * Math.Abs(Misfit.InResidualUnits(kinds[row], measured[row], measured[row]));

    public void SetLevel(int group, double level)
    {
        levels[group] = level;
        foreach (int i in Groups[group].Rows)
        {
            double sigma = Rows[i].Sigma is { } stated ? Misfit.InResidualUnits(kinds[i], stated, Rows[i].Value) : 1;
            factors[i] =
                Math.Sqrt(Rows[i].Weight) / (spreads[i] == 0 ? sigma * level : double.Hypot(sigma * level, spreads[i]));
        }
    }

    public void SetSpreads(double[] fromConditions)
    {
        fromConditions.CopyTo(spreads, 0);
        for (int g = 0; g < levels.Length; g++)
        {
            SetLevel(g, levels[g]);
        }
    }

    /// <summary>Makes a row count this many times in the cost: 0 leaves it out.</summary>
    public void SetCount(int row, double count) => (multipliers[row], own) = (Math.Sqrt(count), null);

    public bool Counts(int row) => multipliers[row] > 0;

    /// <summary>
    /// Gives a row the outcome that it would have had with this true value and this many standard deviations of noise.
    /// </summary>
    public void Simulate(int row, double truth, double noise)
    {
        double outcome = Misfit.Measured(kinds[row], truth, noise / factors[row]);
        (measured[row], sides[row]) =
            sides[row] == 0 ? (outcome, 0) : (measured[row], outcome > measured[row] ? 1 : -1);
    }

    /// <summary>Holds a free parameter at a value.</summary>
    public void Pin(int column, double value) => lower[column] = upper[column] = value;

    /// <summary>Narrows the bounds of a free parameter.</summary>
    public void Confine(int column, Interval range) => (lower[column], upper[column]) = (range.Min, range.Max);

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals) => Compute(x, residuals, null, shaped: true);

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian) =>
        Compute(x, residuals, jacobian, shaped: true);

    /// <summary>The residuals in standard deviations, before the loss and the censoring reshape them.</summary>
    public double[] Standardised(IReadOnlyList<double> x, ColumnMatrix? jacobian = null)
    {
        var residuals = new double[ResidualCount];
        Compute([.. x], residuals, jacobian, shaped: false);
        return residuals;
    }

    /// <summary>
    /// −2 ln(likelihood) of the rows at the point last evaluated and the present levels, without the constant of a
    /// robust loss.
    /// </summary>
    public double Deviance()
    {
        var residuals = new double[values.Length];
        FromValues(residuals, shaped: true);
        double sum = Vectors.Dot(residuals, residuals);
        for (int i = 0; i < values.Length; i++)
        {
            sum +=
                sides[i] == 0
                    ? MathNet.Numerics.Constants.Ln2 + MathNet.Numerics.Constants.LnPi - 2 * Math.Log(factors[i])
                    : 0;
        }

        return sum;
    }

    private double Compute(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix? jacobian, bool shaped)
    {
        Fit.Context.CountEvaluation();
        for (int j = 0; j < free.Length; j++)
        {
            all[free[j]] = x[j];
        }

        IPreparedModel model = own ??= Fit.CalibrationModel.Only(
            Array.ConvertAll(multipliers, multiplier => multiplier > 0)
        );
        if (jacobian is null)
        {
            model.Evaluate(all, values);
        }
        else
        {
            model.Differentiate(all, free, values, jacobian);
        }

        double rounding = FromValues(residuals, shaped);
        for (int p = 0; p < Priors.Length; p++)
        {
            residuals[values.Length + p] = (x[Priors[p].Column] - Priors[p].Prior.Mean) / Priors[p].Prior.Sd;
        }

        if (jacobian is not null)
        {
            RoundingError = rounding;
            Chain(jacobian);
        }

        double cost = Vectors.Dot(residuals, residuals);
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    // Turns the model's values into residuals, keeps each one's slope, and returns the rounding error.
    private double FromValues(Span<double> residuals, bool shaped)
    {
        bool robust = shaped && Loss.Kind != LossKind.Squared;
        double rounding = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (multipliers[i] == 0)
            {
                (residuals[i], slopes[i]) = (0, 0);
                continue;
            }

            var (z, slope) = Misfit.Of(kinds[i], values[i], measured[i]);
            z *= factors[i];
            slope *= factors[i] * multipliers[i];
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
            (residuals[i], slopes[i]) = (z * multipliers[i], slope);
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

        // A row that does not count may have no derivative.
        for (int i = Array.IndexOf(multipliers, 0); i >= 0; i = Array.IndexOf(multipliers, 0, i + 1))
        {
            for (int j = 0; j < free.Length; j++)
            {
                jacobian[i, j] = 0;
            }
        }

        for (int p = 0; p < Priors.Length; p++)
        {
            jacobian[slopes.Length + p, Priors[p].Column] = 1 / Priors[p].Prior.Sd;
        }
    }
}

using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Noise;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Problems;
using MathNet.Numerics;

namespace Fitting.Estimation;

/// <summary>
/// Turns a sample, its noise, a loss and the priors into one vector of residuals: those of the rows, of the priors and
/// the anchor, and last of the studies' offsets. With the squared loss the sum of their squares is
/// −2 ln(likelihood × prior), up to a constant. For one thread.
/// </summary>
internal sealed class Objective : IFitObjective
{
    private readonly StandardResiduals rows;
    private readonly PriorResiduals priors;
    private readonly double[] parameters;
    private readonly double[] lower;
    private readonly double[] upper;

    // The slope of each row's residual by its z, and by its row of the model's Jacobian.
    private readonly double[] shapeSlopes;
    private readonly double[] slopes;
    private readonly double[] work;
    private readonly int[] absent;
    private readonly bool reshapes;
    private readonly double[]? costFactors;

    // The square root of how much each row's cost counts.
    private readonly double[] multipliers;

    /// <param name="costFactors">A further factor on each row's cost.</param>
    public Objective(PreparedFit fit, Sample sample, NoiseModel noise, double[]? costFactors = null)
    {
        Fit = fit;
        Sample = sample;
        Noise = noise;
        this.costFactors = costFactors;
        rows = new(fit, sample, noise);
        priors = new(fit, sample);
        parameters = Array.ConvertAll(fit.Parameters, p => p.Start);
        lower = Array.ConvertAll(fit.Free, k => fit.Parameters[k].Min);
        upper = Array.ConvertAll(fit.Free, k => fit.Parameters[k].Max);
        slopes = new double[RowCount];
        shapeSlopes = new double[noise.Studies is null ? 0 : RowCount];
        work = new double[RowCount];
        absent = sample.Counts.Contains(0) ? [.. Enumerable.Range(0, RowCount).Except(sample.Rows)] : [];
        reshapes = fit.Problem.Loss.Kind != LossKind.Squared || sample.Sides.ContainsAnyExcept(0);
        multipliers = new double[RowCount];
        for (int g = 0; g < noise.Groups.Count; g++)
        {
            ScaleCost(g, 1);
        }

        Offsets = noise.Studies is null ? null : new(sample, noise, fit.Problem.Loss, multipliers);
    }

    public PreparedFit Fit { get; }

    public Sample Sample { get; }

    public NoiseModel Noise { get; private set; }

    public int RowCount => Sample.Counts.Length;

    /// <summary>The studies' offsets at the point last evaluated; null without study effects.</summary>
    public OffsetSolver? Offsets { get; }

    public int ResidualCount => FirstOffset + (Offsets?.Count ?? 0);

    /// <summary>Where the residuals of the priors and the anchor stand.</summary>
    public Range Priors => RowCount..FirstOffset;

    /// <summary>Where those of the anchor alone stand.</summary>
    public Range PseudoRows => (RowCount + priors.FirstOfAnchor)..FirstOffset;

    public IReadOnlyList<double> Lower => lower;

    public IReadOnlyList<double> Upper => upper;

    public double DerivativeError => Fit.CalibrationModel.DerivativeError;

    public double RoundingError { get; private set; }

    public IReadOnlyList<string> ParameterNames => Fit.FreeNames;

    public IReadOnlyList<Interval> Box => field ??= Array.ConvertAll(Fit.Free, k => Fit.Parameters[k].Box);

    public bool StartIsTrusted =>
        Fit.Problem.Basis is not null
        || Fit.Anchor is not null
        || Fit.Free.All(k => Fit.Parameters[k].Start == Fit.Parameters[k].Info.Published);

    public bool HasJumps => Fit.Model.JumpMargin is not null;

    private int FirstOffset => RowCount + priors.Count;

    private SampleColumns Columns => field ??= new(Fit, Sample);

    public IReadOnlyList<double[]> DataColumns() => Columns.Sorted;

    public string? NarrowestCondition() => Columns.Narrowest;

    public double UnexplainedShare(IReadOnlyList<double> x) =>
        new PlainDifferences(this, Fit.CalibrationModel).UnexplainedShare([.. x]);

    public ILeastSquares PlainDifferences() => new PlainDifferences(this, Fit.CalibrationModel);

    public ILeastSquares? WithConditionsSpread() =>
        Columns.SpreadQueries() is { } queries ? new PlainDifferences(this, Fit.Model.Prepare(queries)) : null;

    public ILeastSquares JumpMargins() => new JumpMargins(this);

    public IFitObjective Copy()
    {
        var copy = new Objective(Fit, Sample, Noise, costFactors);
        lower.CopyTo(copy.lower, 0);
        upper.CopyTo(copy.upper, 0);
        return copy;
    }

    /// <summary>Replaces the bounds of a free parameter; equal ends hold it.</summary>
    public void Confine(int column, Interval range)
    {
        lower[column] = range.Min;
        upper[column] = range.Max;
    }

    /// <summary>Changes one noise level, for the point last evaluated and for those to come.</summary>
    public void SetLevel(int group, double level) => SetNoise(Noise.WithLevel(group, level));

    /// <summary>Likewise for any levels, scatters and τ.</summary>
    public void SetNoise(NoiseModel noise)
    {
        Noise = noise;
        rows.SetLevels(noise);
        Offsets?.SetNoise(noise);
    }

    /// <summary>Sets a further factor on the cost of one group's rows.</summary>
    public void ScaleCost(int group, double factor)
    {
        foreach (int i in Noise.Groups[group].Rows)
        {
            double calibration = costFactors?[i] ?? 1;
            calibration *= Sample.Sides[i] == 0 ? Noise.PointCost : 1;
            multipliers[i] = Math.Sqrt(Sample.Counts[i] * Noise.Emphasis(i) * calibration * factor);
        }
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals) => Evaluate(x, residuals, shaped: true);

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian) =>
        Linearise(x, residuals, jacobian, shaped: true);

    /// <summary>The residuals in standard deviations, before counts, the loss and censoring reshape them.</summary>
    /// <param name="jacobian">Receives their derivatives, with the offsets held.</param>
    public double[] Standardise(IReadOnlyList<double> x, ColumnMatrix? jacobian = null)
    {
        var residuals = new double[ResidualCount];
        if (jacobian is not null)
        {
            Linearise([.. x], residuals, jacobian, shaped: false);
            return residuals;
        }

        Evaluate([.. x], residuals, shaped: false);
        return residuals;
    }

    /// <summary>
    /// The derivatives of the standard residuals by any of the model's parameters, fixed ones too.
    /// </summary>
    public ColumnMatrix Sensitivities(IReadOnlyList<double> x, int[] by)
    {
        var jacobian = new ColumnMatrix(ResidualCount, by.Length);
        Differentiate([.. x], by, new double[ResidualCount], jacobian, shaped: false);
        return jacobian;
    }

    /// <summary>The rows' z about their offsets, at the point last evaluated and under the present noise.</summary>
    public double[] Restandardise()
    {
        rows.Standardise();
        double[] z = [.. rows.Z];
        Offsets?.Solve(z, new double[Offsets.Count]);
        return z;
    }

    /// <summary>
    /// −2 ln(likelihood) of the rows at the point last evaluated, without offsets or the constant of a robust loss.
    /// </summary>
    public double Deviance()
    {
        rows.Standardise();
        double sum = 0;
        for (int i = 0; i < RowCount; i++)
        {
            if (Sample.Counts[i] > 0)
            {
                double residual = Fit.Problem.Loss.Root(rows.Z[i], Sample.Sides[i]).Residual;
                double normalisation = Sample.Sides[i] == 0 ? 2 * (Constants.LogSqrt2Pi + Math.Log(Noise.Sigma(i))) : 0;
                sum += Sample.Counts[i] * (residual * residual + normalisation);
            }
        }

        return sum;
    }

    private void MoveTo(ReadOnlySpan<double> x)
    {
        Fit.Context.CountEvaluation();
        for (int j = 0; j < x.Length; j++)
        {
            parameters[Fit.Free[j]] = x[j];
        }
    }

    private double Evaluate(ReadOnlySpan<double> x, Span<double> residuals, bool shaped)
    {
        MoveTo(x);
        rows.Evaluate(parameters);
        priors.Evaluate(parameters, residuals[Priors]);
        Assemble(residuals, shaped);
        return Cost(residuals);
    }

    private double Differentiate(
        ReadOnlySpan<double> x,
        int[] by,
        Span<double> residuals,
        ColumnMatrix jacobian,
        bool shaped
    )
    {
        MoveTo(x);
        rows.Differentiate(parameters, by, jacobian);
        Assemble(residuals, shaped);
        ScaleRows(jacobian, shaped);
        priors.Differentiate(parameters, by, residuals[Priors], jacobian, RowCount);
        return Cost(residuals);
    }

    private double Linearise(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian, bool shaped)
    {
        double cost = Differentiate(x, Fit.Free, residuals, jacobian, shaped);
        RoundingError = Vectors.Epsilon * ValueSize();
        for (int j = 0; j < x.Length; j++)
        {
            bool onBound = x[j] <= Fit.Parameters[Fit.Free[j]].Min || x[j] >= Fit.Parameters[Fit.Free[j]].Max;
            if (onBound && double.IsFinite(cost) && !double.IsFinite(Vectors.SumOfSquares(jacobian.Column(j))))
            {
                WriteSecant(x, j, residuals, jacobian.Column(j), shaped);
            }
        }

        return cost;
    }

    // On a bound a slope may be infinite, as that of √b at 0. A short secant inwards says which way the cost goes.
    private void WriteSecant(
        ReadOnlySpan<double> x,
        int j,
        ReadOnlySpan<double> residuals,
        Span<double> column,
        bool shaped
    )
    {
        Parameter parameter = Fit.Parameters[Fit.Free[j]];
        double size = Math.Max(Math.Abs(x[j]), Math.Abs(parameter.Start));
        double step = 1e-12 * (size > 0 ? size : 1) * (x[j] <= parameter.Min ? 1 : -1);
        double[] inside = [.. x];
        inside[j] += step;
        Evaluate(inside, column, shaped);
        Vectors.AddScaled(column, -1, residuals);
        Vectors.Scale(column, 1 / (inside[j] - x[j]));
    }

    private static double Cost(ReadOnlySpan<double> residuals) =>
        Vectors.SumOfSquares(residuals) is var cost && double.IsNaN(cost) ? double.PositiveInfinity : cost;

    // Writes the residuals of the rows and the offsets, and keeps the slopes of the rows.
    private void Assemble(Span<double> residuals, bool shaped)
    {
        Span<double> ofRows = residuals[..RowCount];
        rows.Z.CopyTo(ofRows);
        rows.Slopes.CopyTo(slopes, 0);
        Offsets?.Solve(ofRows, residuals[FirstOffset..]);
        if (!shaped)
        {
            return;
        }

        multipliers.AsSpan(0, shapeSlopes.Length).CopyTo(shapeSlopes);
        for (int i = 0; reshapes && i < ofRows.Length; i++)
        {
            (ofRows[i], double slope) = Fit.Problem.Loss.Root(ofRows[i], Sample.Sides[i]);
            slopes[i] *= slope;
            if (Offsets is not null)
            {
                shapeSlopes[i] *= slope;
            }
        }

        Vectors.Multiply(ofRows, multipliers);
        Vectors.Multiply(slopes, multipliers);
    }

    // The length of the model's values, in the units of the residuals.
    private double ValueSize()
    {
        rows.Sizes.CopyTo(work, 0);
        Vectors.Multiply(work, slopes);
        ClearAbsent(work);
        return Math.Sqrt(Vectors.SumOfSquares(work));
    }

    private void ScaleRows(ColumnMatrix jacobian, bool shaped)
    {
        OffsetSolver? following = shaped ? Offsets : null;
        for (int j = 0; j < jacobian.Columns; j++)
        {
            Span<double> column = jacobian.Column(j);
            Vectors.Multiply(column[..RowCount], following is null ? slopes : rows.Slopes);
            column[RowCount..].Clear();
            ClearAbsent(column);
            if (following is not null)
            {
                following.Follow(column[..RowCount], column[FirstOffset..]);
                Vectors.Multiply(column[..RowCount], shapeSlopes);
            }
        }
    }

    // A row that does not count may have no value or derivative.
    private void ClearAbsent(Span<double> byRow)
    {
        foreach (int row in absent)
        {
            byRow[row] = 0;
        }
    }
}

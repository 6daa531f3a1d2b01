using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Noise;

/// <summary>
/// Evaluates the model on a sample, and gives each row's residual in standard deviations. For one thread.
/// </summary>
internal sealed class StandardResiduals
{
    private readonly PreparedFit fit;
    private readonly Sample sample;
    private readonly Stencil? stencil;
    private readonly IPreparedModel model;
    private readonly double[] values;
    private readonly double[] inverseSigmas;

    // For each node, the derivative of its row's residual by the model's value there.
    private readonly double[] nodeWeights;

    // Whether every row counts and has a plain difference as its residual, which takes no loop over rows.
    private readonly bool isPlain;
    private ColumnMatrix? nodeJacobian;
    private NoiseModel noise;

    public StandardResiduals(PreparedFit fit, Sample sample, NoiseModel noise)
    {
        this.fit = fit;
        this.sample = sample;
        this.noise = noise;
        int count = fit.Calibration.Length;
        stencil = noise.Conditions?.Stencil;
        model = stencil is null
            ? fit.CalibrationModel.Only(Array.ConvertAll(sample.Counts, times => times > 0))
            : stencil.Model.Only(stencil.NodeMask(row => sample.Counts[row] > 0));
        values = new double[stencil?.Queries.Count ?? count];
        nodeWeights = new double[stencil?.Queries.Count ?? 0];
        inverseSigmas = new double[count];
        Z = new double[count];
        Slopes = new double[count];
        Sizes = stencil is null ? values : new double[count];
        isPlain =
            stencil is null
            && sample.Shifts is null
            && !sample.Counts.Contains(0)
            && Array.TrueForAll(fit.Kinds, kind => kind == ResidualKind.Absolute);
        SetLevels(noise);
    }

    /// <summary>Each row's residual in standard deviations; 0 for a row that does not count.</summary>
    public double[] Z { get; }

    /// <summary>
    /// The factor that turns a row of the Jacobian that <see cref="Differentiate"/> wrote into ∂z/∂θ.
    /// </summary>
    public double[] Slopes { get; }

    /// <summary>Times its slope, the size of the numbers from which a row's z was computed, for its rounding.</summary>
    public double[] Sizes { get; }

    /// <summary>
    /// Takes another noise model with the same feet. <see cref="Standardise"/> brings Z up to date.
    /// </summary>
    public void SetLevels(NoiseModel levels)
    {
        noise = levels;
        for (int i = 0; i < inverseSigmas.Length; i++)
        {
            inverseSigmas[i] = 1 / noise.Sigma(i);
        }
    }

    public void Evaluate(ReadOnlySpan<double> parameters)
    {
        model.Evaluate(parameters, values);
        Standardise();
    }

    public void Differentiate(ReadOnlySpan<double> parameters, ReadOnlySpan<int> columns, ColumnMatrix jacobian)
    {
        if (stencil is null)
        {
            model.Differentiate(parameters, columns, values, jacobian);
            Standardise();
            return;
        }

        nodeJacobian = nodeJacobian?.Columns == columns.Length ? nodeJacobian : new(values.Length, columns.Length);
        model.Differentiate(parameters, columns, values, nodeJacobian);
        Standardise();
        for (int j = 0; j < columns.Length; j++)
        {
            for (int i = 0; i < Z.Length; i++)
            {
                Range nodes = stencil.NodesOf(i);
                jacobian[i, j] = Vectors.Dot(nodeJacobian.Column(j)[nodes], nodeWeights.AsSpan(nodes));
            }
        }
    }

    /// <summary>Computes Z from the values last evaluated.</summary>
    public void Standardise()
    {
        if (isPlain)
        {
            values.CopyTo(Z, 0);
            Vectors.AddScaled(Z, -1, fit.Measured);
            Vectors.Multiply(Z, inverseSigmas);
            inverseSigmas.CopyTo(Slopes, 0);
            return;
        }

        int[] counts = sample.Counts;
        ResidualKind[] kinds = fit.Kinds;
        double[] measured = fit.Measured;
        for (int i = 0; i < counts.Length; i++)
        {
            if (counts[i] == 0)
            {
                continue;
            }

            if (stencil is null)
            {
                var (residual, slope) = Misfit.Of(kinds[i], values[i], measured[i]);
                Z[i] = residual * inverseSigmas[i];
                Slopes[i] = slope * inverseSigmas[i];
            }
            else
            {
                StandardiseByDistance(i, stencil);
            }
        }

        // A replicate's noise is added to the distance. Added to the measured value, it would be put down to the
        // conditions in part, and bias the slope.
        for (int i = 0; sample.Shifts is { } shifts && i < shifts.Length; i++)
        {
            Z[i] += shifts[i] * inverseSigmas[i];
        }
    }

    private void StandardiseByDistance(int i, Stencil nodes)
    {
        ConditionAxis[] axes = nodes.Axes[i];
        ReadOnlySpan<double> atNodes = values.AsSpan(nodes.NodesOf(i));
        Span<double> weights = nodeWeights.AsSpan(nodes.NodesOf(i));
        Span<double> residuals = stackalloc double[atNodes.Length];
        Span<double> slopes = stackalloc double[atNodes.Length];
        Span<double> position = stackalloc double[axes.Length];

        // The nearest point is that of the model with the study's offset. The offset is then put back, as a distance.
        double offset = noise.Studies?.OffsetOfRow(i) ?? 0;
        for (int node = 0; node < atNodes.Length; node++)
        {
            (residuals[node], slopes[node]) = Misfit.Of(fit.Kinds[i], atNodes[node], fit.Measured[i]);
            residuals[node] -= offset;
        }

        NearestPoint point =
            axes.Length > 0
                ? NearestPoint.Find(axes, residuals, noise.OwnSigma(i), noise.ConditionFactor(i), position)
                : new(residuals[0] * inverseSigmas[i], 1 / inverseSigmas[i], 0);
        NearestPoint.Weights(axes, position, weights);
        Vectors.Multiply(weights, slopes);
        Z[i] = point.Z + offset * inverseSigmas[i];
        Slopes[i] = 1 / point.EffectiveSigma;
        Sizes[i] = 0;
        for (int node = 0; node < atNodes.Length; node++)
        {
            Sizes[i] += Math.Abs(weights[node] * atNodes[node]);
        }
    }
}

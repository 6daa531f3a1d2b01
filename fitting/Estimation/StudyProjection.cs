using Fitting.Noise;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// Eliminates the studies' offsets from a weighted Jacobian. An offset's own column has aᵢ = weightᵢ/σᵢ on its study's
/// rows and √q/τ on its own residual. These columns do not overlap, so each is projected out by itself. What remains
/// is the Jacobian of generalised least squares with the covariance σᵢ² δᵢⱼ + τ² within a study.
/// </summary>
internal sealed class StudyProjection
{
    private readonly StudyNoise studies;
    private readonly double[] entries;
    private readonly double[] priorWeights;
    private readonly double[] precisions;

    /// <param name="weightRoots">The square root of how much each row counts.</param>
    public StudyProjection(NoiseModel noise, Sample sample, double[] weightRoots)
    {
        studies = noise.Studies!;
        entries = [.. weightRoots.Select((root, i) => root / noise.Sigma(i))];
        priorWeights = [.. studies.Units.Select(unit => noise.StudyWeight(unit, sample))];
        precisions = SumsOf(entries);
    }

    private int Count => priorWeights.Length;

    /// <summary>W: the inverse variance of the mean of a study's rows, whatever its emphasis.</summary>
    public double Precision(int unit) => priorWeights[unit] > 0 ? precisions[unit] / priorWeights[unit] : 0;

    /// <summary>The share of a row's residual that its study's offset takes up.</summary>
    public double OffsetLeverage(int row) =>
        studies.UnitOfRow[row] is >= 0 and int s ? entries[row] * entries[row] * OffsetVariance(s) : 0;

    /// <param name="column">Over all residuals, of which the offsets' are the last.</param>
    public void Project(Span<double> column)
    {
        double[] offsets = SumsOf(column);
        for (int s = 0; s < Count; s++)
        {
            double tau = studies.OffsetSd(s);
            offsets[s] *= OffsetVariance(s);
            column[^(Count - s)] = tau > 0 ? offsets[s] * Math.Sqrt(priorWeights[s]) / tau : 0;
        }

        Subtract(column, offsets);
    }

    /// <summary>The component of a projected column along the mean of each study.</summary>
    public double[] BetweenStudies(double[] column)
    {
        double Component(double sum, int s) =>
            Math.CopySign(
                double.Hypot(precisions[s] > 0 ? sum / Math.Sqrt(precisions[s]) : 0, column[^(Count - s)]),
                column[^(Count - s)] + sum
            );

        return [.. SumsOf(column).Select(Component)];
    }

    /// <summary>The rows of a column about the mean of each study that has an offset.</summary>
    public double[] WithinStudies(double[] column)
    {
        bool HasOffset(int s) => precisions[s] > 0 && studies.Observables[studies.Units[s].Observable].HasOffsets;

        double[] within = column[..entries.Length];
        Subtract(within, [.. SumsOf(column).Select((sum, s) => HasOffset(s) ? sum / precisions[s] : 0)]);
        return within;
    }

    // Of an offset, given the parameters.
    private double OffsetVariance(int s)
    {
        double prior = Math.Pow(studies.OffsetSd(s), 2);
        return priorWeights[s] > 0 ? prior / (priorWeights[s] + prior * precisions[s]) : 0;
    }

    private double[] SumsOf(ReadOnlySpan<double> column)
    {
        ReadOnlySpan<int> unitOfRow = studies.UnitOfRow;
        var sums = new double[Count];
        for (int i = 0; i < entries.Length; i++)
        {
            if (unitOfRow[i] >= 0)
            {
                sums[unitOfRow[i]] += entries[i] * column[i];
            }
        }

        return sums;
    }

    private void Subtract(Span<double> column, double[] offsets)
    {
        ReadOnlySpan<int> unitOfRow = studies.UnitOfRow;
        for (int i = 0; i < entries.Length; i++)
        {
            column[i] -= unitOfRow[i] >= 0 ? entries[i] * offsets[unitOfRow[i]] : 0;
        }
    }
}

using Fitting.Noise;
using MathNet.Numerics.LinearAlgebra;

namespace Fitting.Estimation;

/// <summary>
/// Speeds up the rounds of a fit with study effects, in which τ, the scatters and the parameters trade off and each
/// round covers only a share of the way. The last few rounds are combined so that their steps cancel as far as they
/// can (Anderson's method), in the logarithms of the standard deviations.
/// </summary>
/// <remarks>
/// That method would also home in on a point that the rounds move away from. A leap against the round's own step is
/// therefore not taken, unless the steps swing back and forth.
/// </remarks>
internal sealed class NoiseAcceleration
{
    private const int Memory = 5;

    // Rounds with a longer step than this are too far from the end for a linear model of them.
    private const double LongestStep = 0.15;
    private const double LongestLeap = 0.5;

    private readonly List<(Vector<double> Point, Vector<double> Step)> rounds = [];

    /// <summary>The noise for the next round, given that before the last and after it.</summary>
    public NoiseModel Next(NoiseModel earlier, NoiseModel noise)
    {
        Vector<double> point = Coordinates(noise, noise);
        Vector<double> step = point - Coordinates(earlier, noise);
        bool fitsIn =
            rounds.Count == 0 || (rounds[^1].Step.Count == step.Count && step.L2Norm() < 2 * rounds[^1].Step.L2Norm());
        if (!fitsIn || !(step.InfinityNorm() < LongestStep))
        {
            rounds.Clear();
            return noise;
        }

        rounds.Add((point, step));
        rounds.RemoveRange(0, Math.Max(0, rounds.Count - Math.Min(Memory, step.Count) - 1));
        if (rounds.Count < 2 || Leap() is not { } leap)
        {
            return noise;
        }

        bool swings = step * rounds[^2].Step < 0;
        return leap * step > 0 || swings || leap.L2Norm() < step.L2Norm()
            ? At(point + leap * Math.Min(1, LongestLeap / leap.InfinityNorm()), noise)
            : noise;
    }

    // What is free is read from a second model, so that two can be compared.
    private static Vector<double> Coordinates(NoiseModel noise, NoiseModel layout)
    {
        StudyNoise studies = noise.Studies!;
        double MeanSd(int k) =>
            Math.Sqrt(Math.Pow(studies.Observables[k].OffsetSd, 2) + layout.Studies!.Observables[k].MeanVariance);

        double[] values =
        [
            .. layout.FreeLevels.Select(g => noise.Groups[g].Level),
            .. layout.Studies!.EstimatedOffsets.Select(MeanSd),
            .. studies.ScatterRatios,
        ];
        return Vector<double>.Build.DenseOfArray(values).PointwiseLog();
    }

    private static NoiseModel At(Vector<double> point, NoiseModel noise)
    {
        var values = new Queue<double>(point.PointwiseExp());
        foreach (int g in noise.FreeLevels)
        {
            noise = noise.WithLevel(g, values.Dequeue());
        }

        foreach (int k in noise.Studies!.EstimatedOffsets)
        {
            ObservableStudies observable = noise.Studies!.Observables[k];
            double variance = Math.Pow(values.Dequeue(), 2) - observable.MeanVariance;
            noise = noise.WithOffsetSd(
                k,
                observable.OffsetSd > 0 && variance > 0 ? Math.Sqrt(variance) : observable.OffsetSd
            );
        }

        return noise.WithScatterRatios([.. values]);
    }

    // From the last point. Null if the steps tell nothing.
    private Vector<double>? Leap()
    {
        var (point, step) = rounds[^1];
        var steps = Matrix<double>.Build.DenseOfColumnVectors(rounds.SkipLast(1).Select(round => round.Step - step));
        var points = Matrix<double>.Build.DenseOfColumnVectors(rounds.SkipLast(1).Select(round => round.Point - point));
        Matrix<double> gram = steps.TransposeThisAndMultiply(steps);
        gram.SetDiagonal(gram.Diagonal() * (1 + 1e-8));
        Vector<double> leap = -(points * gram.LU().Solve(steps.TransposeThisAndMultiply(step)));
        return leap.L2Norm() is > 0 and < double.PositiveInfinity ? leap : null;
    }
}

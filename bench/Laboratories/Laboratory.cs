using Fitting.Running;

namespace Fitting.Bench.Laboratories;

/// <summary>A synthetic laboratory, with its offset and scatter in residual units.</summary>
internal sealed record Laboratory(string Name, double Offset, double Scatter, bool HasTails)
{
    private const int TailFreedom = 4;

    /// <summary>The error of one run.</summary>
    public double Error(RandomSequence random) => Offset + Scatter * (HasTails ? Student(random) : random.Normal());

    private static double Student(RandomSequence random)
    {
        double meanSquare = Enumerable.Range(0, TailFreedom).Average(_ => Math.Pow(random.Normal(), 2));
        return random.Normal() / Math.Sqrt(meanSquare);
    }
}

/// <summary>The population that synthetic laboratories are drawn from. Offsets are normal.</summary>
/// <param name="Scatter">The median scatter.</param>
internal sealed record Population(double OffsetSd, double Scatter)
{
    /// <summary>The largest scatter over the smallest. Between them, its logarithm is uniform.</summary>
    public double ScatterRatio { get; init; } = 1;

    /// <summary>Whether runs err by Student's t with four degrees of freedom, and not normally.</summary>
    public bool HasTails { get; init; }

    public Laboratory Draw(int number, RandomSequence random) =>
        new(
            Invariant($"synthetic-{number:D4}"),
            OffsetSd * random.Normal(),
            Scatter * Math.Pow(ScatterRatio, random.Uniform() - 0.5),
            HasTails
        );
}

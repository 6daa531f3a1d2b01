using Fitting.Estimation;
using Fitting.Running;

namespace Fitting.Analyses;

/// <summary>The Metropolis moves of a chain's unknown noise, at fixed parameters. For one thread.</summary>
internal interface INoiseMoves
{
    /// <summary>The objective under the present noise.</summary>
    Objective Objective { get; }

    /// <summary>What the first entries of <see cref="State"/> are called. Any others are not reported.</summary>
    IReadOnlyList<string> Names { get; }

    /// <summary>The present noise as numbers.</summary>
    double[] State { get; set; }

    void Move(double[] x, RandomSequence random);
}

namespace Fitting.Optimizers;

/// <summary>How a fit ended.</summary>
public enum FitStatus
{
    /// <summary>The point passed the optimality check.</summary>
    Converged,

    /// <summary>The point is the best one found, but it is not known to be a minimum.</summary>
    NotConverged,

    /// <summary>There is no usable point.</summary>
    Failed,
}

/// <summary>Why a search did not converge.</summary>
internal enum Trouble
{
    None,
    BudgetSpent,
    Interrupted,
    Plateau,
    Rounding,
    Stall,
}

/// <summary>The lowest cost known after a number of evaluations.</summary>
public readonly record struct TracePoint(int Evaluations, double Cost);

/// <summary>A minimum that a multistart found.</summary>
/// <param name="Hits">How many starts ended there; 0 if it was found by evolving their ends.</param>
/// <param name="Values">The free parameters.</param>
public sealed record LocalMinimum(double Cost, int Hits, IReadOnlyList<double> Values);

/// <summary>Where an optimiser stopped, and why.</summary>
/// <param name="X">The free parameters.</param>
/// <param name="Cost">The sum of squares at <paramref name="X"/>.</param>
/// <param name="Evaluations">Passes over the rows, with or without derivatives.</param>
public sealed record Optimum(IReadOnlyList<double> X, double Cost, FitStatus Status, string Reason, int Evaluations)
{
    /// <summary>Whether the search stopped short with budget to spare.</summary>
    public bool Stalled { get; init; }

    /// <summary>
    /// The rows whose prediction would jump, and the cost with it, if the parameters went any further downhill.
    /// </summary>
    public IReadOnlyList<int> EdgeRows { get; init; } = [];

    /// <summary>The cost after each improvement.</summary>
    public IReadOnlyList<TracePoint> Trace { get; init; } = [];

    /// <summary>The distinct minima found, lowest first.</summary>
    public IReadOnlyList<LocalMinimum> Minima { get; init; } = [];

    /// <summary>The local searches that were run to find them.</summary>
    public int Starts { get; init; }

    /// <summary>The number of directions that the data or a bound determine here.</summary>
    internal int Rank { get; init; }

    internal Trouble Trouble { get; init; }

    /// <summary>Whether the cost has a corner here.</summary>
    internal bool AtKink { get; init; }

    /// <summary>The parameters whose own slope passes through zero here, as that of s² does at 0.</summary>
    internal IReadOnlyList<int> Collapsed { get; init; } = [];

    /// <summary>The parameters that cannot be told apart here, though they can at points nearby.</summary>
    internal IReadOnlyList<int> Merged { get; init; } = [];

    /// <summary>Whether the start or the end was so flat that this minimum may be a chance one.</summary>
    internal bool MayBeArbitrary { get; init; }

    /// <summary>Whether a global search reached this minimum too seldom to be trusted.</summary>
    internal bool IsUnconfirmed { get; init; }

    /// <summary>The further descents that were tried because the first did not end well.</summary>
    internal int Restarts { get; init; }

    /// <summary>Whether one of those gave this point.</summary>
    internal bool FromRestart { get; init; }

    /// <summary>A point with a lower cost that a restart found, if this minimum was kept all the same.</summary>
    internal IReadOnlyList<double>? LowerElsewhere { get; init; }

    /// <summary>A later local optimum, with the record of this search before it.</summary>
    internal Optimum ContinuedBy(Optimum later) =>
        later with
        {
            Evaluations = Evaluations + later.Evaluations,
            Trace = Trace,
            Minima = Minima,
            Starts = Starts,
            IsUnconfirmed = IsUnconfirmed,
            Restarts = Restarts + later.Restarts,
            FromRestart = FromRestart || later.FromRestart,
            LowerElsewhere = LowerElsewhere,
        };

    internal static string BudgetSpent(int budget) => Invariant($"the budget of {budget} evaluations ran out");

    internal static Optimum Unpack(double[] packed) =>
        new(packed[4..], packed[0], (FitStatus)packed[1], "", (int)packed[2]) { Rank = (int)packed[3] };

    /// <summary>The outcome as numbers, for a checkpoint.</summary>
    internal double[] Pack() => [Cost, (int)Status, Evaluations, Rank, .. X];
}

namespace Fitting.Optimizers;

/// <summary>
/// How the cost behaves along one parameter whose whole value moves the model by less than the scatter.
/// </summary>
internal enum Weakness
{
    /// <summary>It is not weak, or is merely near 0: the cost rises on both sides as the linear model says.</summary>
    None,

    /// <summary>Its slope passes through zero here and returns on both sides, as that of s² does at 0.</summary>
    Collapsed,

    /// <summary>On one side the cost levels off before it has risen by one variance.</summary>
    LevelsOff,

    /// <summary>Likewise, and its whole value moves the model by under a thousandth of the scatter.</summary>
    Inert,
}

/// <summary>Classifies weak parameters, by a few evaluations each. A fit without any pays nothing.</summary>
internal sealed class WeakParameters(SearchState state, IReadOnlyList<double> start)
{
    private const double InertShare = 1e-3;
    private const double ProbeErrors = 3;
    private const int MostLengthenings = 10;

    private readonly double scatter = state.Here.Length / Math.Sqrt(state.Problem.ResidualCount);

    private LocalModel Here => state.Here;

    public Weakness Classify(int j)
    {
        if (Here.Effect(j) >= scatter)
        {
            return Weakness.None;
        }

        bool slight = Here.Effect(j) < InertShare * scatter;
        if (slight && SlopeReturnsOnBothSides(j))
        {
            return Weakness.Collapsed;
        }

        if (Here.ColumnNorms[j] == 0 || !(LevelsOff(j, 1) || LevelsOff(j, -1)))
        {
            return Weakness.None;
        }

        return slight ? Weakness.Inert : Weakness.LevelsOff;
    }

    /// <summary>
    /// A move of a parameter that is small, yet long enough to leave a point where others lose their effect.
    /// </summary>
    public double SmallMove(int j, Weakness weakness)
    {
        bool nearZero = weakness == Weakness.None && Here.Effect(j) < scatter && Here.ColumnNorms[j] > 0;
        if (nearZero)
        {
            return scatter / Here.ColumnNorms[j];
        }

        return 0.03 * (Here.X[j] == 0 ? Size(j) : Math.Abs(Here.X[j]));
    }

    private double Size(int j)
    {
        double size = Math.Max(Math.Abs(Here.X[j]), Math.Abs(start[j]));
        return size > 0 ? size : 1;
    }

    // The parameter's own size says nothing of its scale near 0, so the move grows until one side feels it.
    private bool SlopeReturnsOnBothSides(int j)
    {
        double move = 0.01 * Size(j);
        for (int attempt = 0; attempt < MostLengthenings; attempt++, move *= 100)
        {
            bool? above = SlopeReturns(j, move);
            bool? below = SlopeReturns(j, -move);
            if (above == false || below == false)
            {
                return false;
            }

            if (above == true && below == true)
            {
                return true;
            }

            // On the brink of being felt, one side may lag a little.
            if (above == true || below == true)
            {
                return SlopeReturns(j, 10 * move) == true && SlopeReturns(j, -10 * move) == true;
            }
        }

        return false;
    }

    // Null if the move is too short to tell.
    private bool? SlopeReturns(int j, double move)
    {
        if (!TryMove(j, move) || !state.LineariseTrial() || state.There.Cost < Here.Cost * (1 - 1e-9))
        {
            return false;
        }

        if (state.There.Cost < Here.Cost * (1 + 1e-9))
        {
            return null;
        }

        return state.There.ColumnNorms[j] > 100 * Here.ColumnNorms[j];
    }

    // Three standard errors should raise the cost by nine variances.
    private bool LevelsOff(int j, int side) =>
        TryMove(j, side * ProbeErrors * scatter / Here.ColumnNorms[j])
        && state.EvaluateTrial() - Here.Cost < scatter * scatter;

    // False if the move would leave the bounds.
    private bool TryMove(int j, double by)
    {
        Here.X.CopyTo(state.Trial, 0);
        state.Trial[j] += Math.Clamp(by, -1e150, 1e150);
        return state.Trial[j] == state.Clamp(j, state.Trial[j]);
    }
}

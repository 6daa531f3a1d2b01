using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// Decides whether the end of a descent is a minimum. A zero gradient is not enough: it vanishes on a plateau too, and
/// beneath rounding. Nor is it needed: at a kink, or where a slope passes through zero, the gradients about the point
/// cancel instead. A regular minimum is known at no cost; any other end is probed.
/// </summary>
internal sealed class Verdict(SearchState state, IReadOnlyList<double> start, SearchSettings settings)
{
    // Rounding may be this share of the residuals' length, and hide this share of a standard error.
    private const double MostRounding = 0.01;
    private const double MostHiddenStep = 0.1;

    // Residuals below this share of the model's values are a perfect fit, which no other point can better.
    private const double PerfectFit = 1e-7;

    private readonly IFitObjective? fit = state.Problem as IFitObjective;
    private readonly double valueSize = state.Here.ValueRounding / Vectors.Epsilon;

    private LocalModel Here => state.Here;

    private ILeastSquares Problem => state.Problem;

    private bool IsPerfect => Here.Length <= PerfectFit * valueSize && Here.Length <= 1e3 * Here.Rounding;

    /// <param name="enclosed">Whether the gradients about the point cancel, though its own is not zero.</param>
    public Optimum Give(bool enclosed)
    {
        bool stationary = enclosed || state.IsStationary;
        bool unexplored = state.Budget.IsSpent && Here.FlatDirections().Any();
        if (unexplored || (!stationary && state.Budget.IsSpent))
        {
            return Unfinished();
        }

        if (state.Count == 0 || (stationary && IsPerfect) || Here.Cost == 0)
        {
            return Minimum();
        }

        if (!Here.ColumnNorms.ContainsAnyExcept(0))
        {
            const string Reason =
                "no free parameter changes any prediction here; start elsewhere, or free other parameters";
            return NoMinimum(Trouble.Plateau, Reason);
        }

        Optimum optimum = settings.Diagnoses ? Diagnose(stationary, enclosed) : Undiagnosed(stationary, enclosed);
        return optimum.Status == FitStatus.Converged && IsHiddenByRounding(enclosed) ? Rounded() : optimum;
    }

    /// <summary>For a descent that has checked optimality itself, subject to the edges of the model's jumps.</summary>
    /// <param name="edgeRows">The rows whose edges hold its minimum; null if it reached none.</param>
    public Optimum GiveAlongEdges(int[]? edgeRows)
    {
        if (edgeRows is null)
        {
            return state.Budget.IsSpent ? Unfinished() : Stalled();
        }

        return IsHiddenByRounding(enclosed: true) ? Rounded() : Minimum() with { EdgeRows = edgeRows };
    }

    private Optimum Undiagnosed(bool stationary, bool enclosed) =>
        stationary && !(enclosed && Here.InverseCondition < Spectrum.Narrow) ? Minimum() : Stalled();

    private Optimum Diagnose(bool stationary, bool enclosed)
    {
        if (!stationary && !settings.ExpectsJumps && ParameterAtEdge() is { } edge)
        {
            string place = Invariant($"{NameOf(edge)} = {Here.X[edge]:G6}");
            return NoMinimum(
                Trouble.Stall,
                $"the cost still slopes where the model ends, at {place}; give it a bound there"
            );
        }

        if (!state.IsStationary && !settings.ExpectsJumps && IsNoisy())
        {
            return Rounded();
        }

        var weak = new WeakParameters(state, start);
        int[] unpinned = [.. Enumerable.Range(0, state.Count).Where(j => Problem.Lower[j] < Problem.Upper[j])];
        var weakness = unpinned.ToDictionary(j => j, weak.Classify);
        bool regular = Here.Rank == state.Count && !Here.HasNegligibleColumn;
        if (regular && state.IsStationary && weakness.Values.All(kind => kind == Weakness.None))
        {
            return Minimum();
        }

        int[] collapsed = [.. unpinned.Where(j => weakness[j] == Weakness.Collapsed)];
        int[] inert = [.. unpinned.Where(j => weakness[j] == Weakness.Inert)];
        int[] columns = [.. unpinned.Except(collapsed)];
        var rank = new RankDiagnosis(state, start, columns);
        RankLoss loss = rank.Run(enclosed, j => weak.SmallMove(j, weakness[j]));
        if (state.Budget.IsSpent)
        {
            return Unfinished();
        }

        if (loss == RankLoss.Plateau)
        {
            return OnPlateau(rank.Here.Degenerate, columns, rank.Here.Rank, stationary);
        }

        if (inert.Length > 0 && !state.IsStationary)
        {
            return OnPlateau(inert, columns, rank.Here.Rank, stationary: false);
        }

        if (loss == RankLoss.Rounding)
        {
            return Rounded();
        }

        if (!stationary || loss == RankLoss.Valley)
        {
            return Stalled();
        }

        int[] merged = loss == RankLoss.Merged ? rank.Here.Degenerate : [];
        return Minimum(SnappedToZero(collapsed)) with
        {
            Collapsed = collapsed,
            Merged = merged,
            AtKink = enclosed && collapsed.Length + merged.Length == 0,
            MayBeArbitrary = merged.Length > 0 || weakness.Values.Any(kind => kind != Weakness.None),
        };
    }

    private bool IsHiddenByRounding(bool enclosed)
    {
        double standardError = Here.Length / Math.Sqrt(Problem.ResidualCount);
        bool slightResiduals = Here.Length <= PerfectFit * valueSize;
        return !slightResiduals
            && (
                Here.Rounding > MostRounding * Here.Length
                || (!enclosed && Here.Offset > MostHiddenStep * standardError)
            );
    }

    // Cancellation inside the model, as in (f(k) − f(l))/(k − l), shows as a cost that jumps about with the last bits.
    private bool IsNoisy()
    {
        bool Jumps(int sign)
        {
            state.Propose([.. Here.X.Select((value, j) => 1e-14 * value * (j % 2 == 0 ? j + 1 : -j))], sign);
            double change = Math.Abs(state.EvaluateTrial() - Here.Cost);
            return double.IsFinite(change) && change > 1e-4 * Here.Cost;
        }

        return Jumps(1) && Jumps(-1);
    }

    // A plateau that reaches to a bound has its optimum there, unless a restart finds a better one.
    private Optimum OnPlateau(int[] degenerate, int[] columns, int rank, bool stationary)
    {
        double[] x = [.. Here.X];
        int[] bounded = [.. degenerate.Where(j => TryMoveToBound(x, j))];
        int[] rest = [.. columns.Except(bounded)];
        bool explained = bounded.Length > 0 && rest.Length <= rank;
        if (explained && stationary && new RankProbe(Problem, rest, state.Budget).Of(Here).Rank == rest.Length)
        {
            return Minimum(x) with { MayBeArbitrary = true };
        }

        string names = string.Join(", ", degenerate.Select(NameOf));
        return NoMinimum(
            Trouble.Plateau,
            $"the search ended on a plateau, where the predictions no longer follow {names}; start elsewhere, or fix "
                + "or bound what runs off"
        );
    }

    private bool TryMoveToBound(double[] x, int j)
    {
        foreach (double bound in ((double[])[Problem.Lower[j], Problem.Upper[j]]).Where(double.IsFinite))
        {
            if (CostsNoMore(x, j, bound))
            {
                x[j] = bound;
                return true;
            }
        }

        return false;
    }

    private double[] SnappedToZero(int[] collapsed)
    {
        double[] x = [.. Here.X];
        foreach (int j in collapsed)
        {
            x[j] = state.Clamp(j, 0) == 0 && CostsNoMore(x, j, x[j] / 2) && CostsNoMore(x, j, 0) ? 0 : x[j];
        }

        return x;
    }

    private bool CostsNoMore(double[] x, int j, double value)
    {
        x.CopyTo(state.Trial, 0);
        state.Trial[j] = value;
        return Math.Abs(state.EvaluateTrial() - Here.Cost) <= 1e-9 * Here.Cost;
    }

    private Optimum Stalled()
    {
        if (Here.Rounding > MostRounding * Here.Length)
        {
            return Rounded();
        }

        return NoMinimum(
            Trouble.Stall,
            "the search stalled where the cost still slopes: a parameter may be running off to infinity, or the model "
                + "jumps or ends here"
        );
    }

    // The first parameter that cannot take a tiny step downhill, because the model has no value there.
    private int? ParameterAtEdge()
    {
        for (int j = 0; j < state.Count && !state.Budget.IsSpent; j++)
        {
            Here.X.CopyTo(state.Trial, 0);
            double step = Math.Min(1e-6 * Here.Length / Here.ColumnNorms[j], 2 * Math.Abs(Here.X[j]));
            state.Trial[j] = state.Clamp(j, Here.X[j] - Math.Sign(Here.Gradient(j)) * step);
            if (!double.IsFinite(state.EvaluateTrial()) && state.TrialResiduals.Any(double.IsNaN))
            {
                return j;
            }
        }

        return null;
    }

    private Optimum Rounded()
    {
        string remedy = fit?.NarrowestCondition() is { } condition
            ? $"centre {condition}, by subtracting a value near its mean"
            : "two terms may be merging or running off to infinity; start elsewhere, or use fewer terms";
        return NoMinimum(
            Trouble.Rounding,
            "rounding hides the optimum, since the model's terms cancel to more digits than the arithmetic holds; "
                + $"{remedy}"
        );
    }

    private Optimum Unfinished() =>
        state.Budget.IsInterrupted
            ? NoMinimum(Trouble.Interrupted, "interrupted")
            : NoMinimum(Trouble.BudgetSpent, Optimum.BudgetSpent(state.Budget.TotalLimit));

    private Optimum NoMinimum(Trouble trouble, string reason) =>
        Minimum() with
        {
            Status = FitStatus.NotConverged,
            Reason = reason,
            Trouble = trouble,
            Stalled = trouble is not (Trouble.BudgetSpent or Trouble.Interrupted),
        };

    private Optimum Minimum(double[]? x = null) =>
        new(
            x ?? [.. Here.X],
            Here.Cost,
            FitStatus.Converged,
            "no step within the bounds lowers the cost",
            state.Budget.TotalUsed
        )
        {
            Trace = state.Trace,
            Rank = Here.Rank + Here.HeldCount,
        };

    private string NameOf(int j) => fit?.ParameterNames[j] ?? Invariant($"unknown {j + 1}");
}

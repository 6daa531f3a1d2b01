using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// Lets a fit follow the edge of a jump in its model. A local search that meets one stalls, because its linear model
/// cannot see it. Here each row gets a further residual k (w − m) once its margin m to the jump is below a width w,
/// which makes the edge a constraint. The width is then narrowed. Often the search slides off the edge to an ordinary
/// minimum; if not, it ends at the lowest point along it.
/// </summary>
internal sealed class JumpGuard : ILeastSquares
{
    private static readonly double[] Widths = [1e-1, 1e-2, 1e-3, 1e-5, 1e-7];
    private static readonly double[] QuickWidths = [1e-2, 1e-4];

    private readonly IFitObjective objective;
    private readonly ILeastSquares margins;
    private readonly ColumnMatrix objectiveJacobian;
    private readonly ColumnMatrix marginJacobian;
    private readonly int firstPenalty;
    private readonly double residualLength;
    private double width;

    private JumpGuard(IFitObjective objective, double cost)
    {
        this.objective = objective;
        margins = objective.JumpMargins();
        firstPenalty = objective.ResidualCount;
        residualLength = Math.Sqrt(cost);
        objectiveJacobian = new(firstPenalty, Lower.Count);
        marginJacobian = new(margins.ResidualCount, Lower.Count);
    }

    public int ResidualCount => firstPenalty + margins.ResidualCount;

    public IReadOnlyList<double> Lower => objective.Lower;

    public IReadOnlyList<double> Upper => objective.Upper;

    public double DerivativeError => objective.DerivativeError;

    public double RoundingError => objective.RoundingError + Vectors.Epsilon * Stiffness;

    // Enough to hold a row inside its width. Any more only makes a curved edge hard to follow.
    private double Stiffness => 2 * residualLength / Math.Sqrt(width);

    public static Optimum FollowEdge(IFitObjective objective, Optimum stalled, Budget budget, SearchSettings settings)
    {
        var guard = new JumpGuard(objective, stalled.Cost);
        Optimum along = stalled;
        foreach (double width in settings.Polishes ? Widths : QuickWidths)
        {
            if (budget.Left == 0 || along.Status == FitStatus.Failed)
            {
                break;
            }

            guard.width = width;
            along = Descent.Run(guard, along.X, budget, settings with { Diagnoses = false });
        }

        var residuals = new double[guard.ResidualCount];
        guard.Evaluate([.. along.X], residuals);
        double cost = Vectors.SumOfSquares(residuals.AsSpan(0, guard.firstPenalty));
        if (along.Status == FitStatus.Failed || !(cost <= stalled.Cost * (1 + 10 * guard.width)))
        {
            return stalled with { Evaluations = budget.TotalUsed };
        }

        int[] edgeRows =
        [
            .. Enumerable.Range(0, guard.margins.ResidualCount).Where(i => residuals[guard.firstPenalty + i] > 0),
        ];
        if (settings.Diagnoses && edgeRows.Length == 0 && along.Status == FitStatus.Converged && !budget.IsSpent)
        {
            // It has slid off the edge, to a point that must pass the checks of any other.
            along = Descent.Run(objective, along.X, budget, settings);
            cost = along.Cost;
        }

        return along with
        {
            Cost = cost,
            Trace = [.. stalled.Trace, new(along.Evaluations, cost)],
            EdgeRows = edgeRows,
        };
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        margins.Evaluate(x, residuals[firstPenalty..]);
        return objective.Evaluate(x, residuals[..firstPenalty]) + Penalise(residuals[firstPenalty..]);
    }

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian)
    {
        Span<double> penalties = residuals[firstPenalty..];
        margins.Differentiate(x, penalties, marginJacobian);
        double cost = objective.Differentiate(x, residuals[..firstPenalty], objectiveJacobian) + Penalise(penalties);
        for (int j = 0; j < x.Length; j++)
        {
            objectiveJacobian.Column(j).CopyTo(jacobian.Column(j));
            for (int i = 0; i < penalties.Length; i++)
            {
                jacobian[firstPenalty + i, j] = penalties[i] > 0 ? -Stiffness * marginJacobian[i, j] : 0;
            }
        }

        return cost;
    }

    // Turns margins into penalties, and returns their cost.
    private double Penalise(Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = values[i] < width ? Stiffness * (width - values[i]) : 0;
        }

        return Vectors.SumOfSquares(values);
    }
}

using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Optimizers;

namespace Fitting.Objectives;

/// <summary>
/// Lets a fit follow the edge of a jump in its model. A local search that meets one stalls, because its linear model
/// cannot see it. Here each row gets a further residual that rises within a zone before its jump, which makes the edge
/// a constraint. The zone is then narrowed. Often the search slides off the edge to an ordinary minimum; if not, it
/// ends at the lowest point along it.
/// </summary>
internal sealed class JumpGuard : ILeastSquares
{
    private static readonly double[] Zones = [1e-1, 1e-2, 1e-3, 1e-5, 1e-7],
        QuickZones = [1e-2, 1e-4];

    private readonly Objective objective;
    private readonly IPreparedModel margins;
    private readonly bool[] guarded;
    private readonly int first;
    private readonly double height;
    private readonly ColumnMatrix inner,
        slopes;
    private double zone;

    private JumpGuard(Objective objective, string margin, double cost)
    {
        this.objective = objective;
        guarded =
        [
            .. objective.Rows.Select(
                (row, i) => objective.Counts(i) && row.Observable == objective.Fit.Model.Info.Observables[0].Name
            ),
        ];
        margins = objective
            .Fit.Model.Prepare([.. objective.Rows.Select(row => new Query(row.Conditions, margin))])
            .Only(guarded);
        (first, height) = (objective.ResidualCount, Math.Sqrt(cost));
        (inner, slopes) = (new(first, Lower.Count), new(objective.Rows.Count, Lower.Count));
    }

    public int ResidualCount => first + objective.Rows.Count;

    public IReadOnlyList<double> Lower => objective.Lower;

    public IReadOnlyList<double> Upper => objective.Upper;

    public double DerivativeError => objective.DerivativeError;

    public double RoundingError => objective.RoundingError + Vectors.Epsilon * Stiffness;

    // Enough to hold a row inside its zone. Any more only makes a curved edge hard to follow.
    private double Stiffness => 2 * height / Math.Sqrt(zone);

    /// <summary>A local fit that, if it stalls at a jump, goes on along the edge.</summary>
    public static Optimum Minimize(
        LevenbergMarquardt method,
        Objective objective,
        IReadOnlyList<double> start,
        CancellationToken cancellation
    )
    {
        method = method with { ExpectsJumps = objective.Fit.Model.JumpMargin is not null };
        Optimum plain = method.Minimize(objective, start, cancellation);
        if (!plain.Stalled || objective.Fit.Model.JumpMargin is not { } margin)
        {
            return plain;
        }

        var guard = new JumpGuard(objective, margin, plain.Cost);
        Optimum along = plain;
        var residuals = new double[guard.ResidualCount];
        foreach (
            double zone in (method.Polishes ? Zones : QuickZones).TakeWhile(_ =>
                along.Evaluations < method.Evaluations && along.Status != FitStatus.Failed
            )
        )
        {
            guard.zone = zone;
            Optimum next = (method with { Evaluations = method.Evaluations - along.Evaluations }).Minimize(
                guard,
                along.X,
                cancellation
            );
            along = next with { Evaluations = along.Evaluations + next.Evaluations };
        }

        guard.Evaluate([.. along.X], residuals);
        double cost = Vectors.Dot(residuals.AsSpan(0, guard.first), residuals.AsSpan(0, guard.first));
        return along.Status == FitStatus.Failed || !(cost <= plain.Cost * (1 + 10 * guard.zone))
            ? plain with
            {
                Evaluations = along.Evaluations,
            }
            : along with
            {
                Cost = cost,
                Trace = [.. plain.Trace, new(along.Evaluations, cost)],
                EdgeRows = [.. Enumerable.Range(0, objective.Rows.Count).Where(i => residuals[guard.first + i] > 0)],
            };
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        margins.Evaluate(objective.Fit.Expand([.. x]), residuals[first..]);
        return objective.Evaluate(x, residuals[..first]) + Penalise(residuals[first..]);
    }

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian)
    {
        margins.Differentiate(objective.Fit.Expand([.. x]), objective.Fit.Free, residuals[first..], slopes);
        double cost = objective.Differentiate(x, residuals[..first], inner) + Penalise(residuals[first..]);
        for (int j = 0; j < x.Length; j++)
        {
            inner.Column(j).CopyTo(jacobian.Column(j));
            for (int i = 0; i < slopes.Rows; i++)
            {
                jacobian[first + i, j] = residuals[first + i] > 0 ? -Stiffness * slopes[i, j] : 0;
            }
        }

        return cost;
    }

    private double Penalise(Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = guarded[i] && values[i] < zone ? Stiffness * (zone - values[i]) : 0;
        }

        return Vectors.Dot(values, values);
    }
}

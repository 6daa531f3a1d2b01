using Fitting.Estimation;
using Fitting.Optimizers;
using Fitting.Problems;

namespace Fitting.Analyses;

/// <summary>A free parameter, which its bounds hold.</summary>
internal sealed class ProfiledParameter(Estimate estimate, int column) : IProfiled
{
    private readonly LinearUncertainty uncertainty = estimate.Uncertainty;
    private readonly Parameter parameter = estimate.Fit.Parameters[estimate.Fit.Free[column]];

    public double Centre => estimate.Optimum.X[column];

    public double? OwnError => uncertainty.Information.Identifiable[column] ? uncertainty.OwnError(column) : null;

    public double InheritedError => uncertainty.InheritedError(column);

    public double TauScale => uncertainty.CostError(column) / OwnError ?? 1;

    public double Freedom => uncertainty.Freedom(column);

    public Objective Objective => field ??= estimate.NewCalibratedObjective();

    public double Bound(int direction) => direction < 0 ? parameter.Min : parameter.Max;

    public double Attained(double end, IReadOnlyList<double> near) => end;

    public Optimum RefitAt(double value, IReadOnlyList<double> from)
    {
        Objective.Confine(column, new(value, value));
        return Estimator.Refit(estimate, Objective, from);
    }
}

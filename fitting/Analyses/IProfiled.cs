using Fitting.Estimation;
using Fitting.Optimizers;

namespace Fitting.Analyses;

/// <summary>What a profile walks along: a parameter, or a function of them. For one thread.</summary>
internal interface IProfiled
{
    double Centre { get; }

    /// <summary>From the fit's own rows; null if they do not give one.</summary>
    double? OwnError { get; }

    double InheritedError { get; }

    /// <summary>
    /// Where the cost is no likelihood, as under an emphasis, its curvature overstates the error by this factor.
    /// </summary>
    double TauScale { get; }

    double Freedom { get; }

    /// <summary>The calibrated objective, without what holds the quantity.</summary>
    Objective Objective { get; }

    /// <summary>The furthest that it may go, for a direction of −1 or +1.</summary>
    double Bound(int direction);

    /// <summary>The optimum with the quantity held at a value.</summary>
    Optimum RefitAt(double value, IReadOnlyList<double> from);

    /// <summary>The value that it really takes when it is held at the end of its interval, near a point.</summary>
    double Attained(double end, IReadOnlyList<double> near);
}

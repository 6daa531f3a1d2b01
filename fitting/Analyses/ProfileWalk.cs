using Fitting.Estimation;
using Fitting.Numerics;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Analyses;

/// <summary>One side of a profile.</summary>
/// <param name="End">Null if the interval is open.</param>
/// <param name="Doubtful">Whether the last refit, on which the end rests, did not converge.</param>
/// <param name="LowestRise">The lowest cost met, less the optimum's. Below 0, the optimum was only a local one.</param>
internal sealed record ProfileSide(
    double? End,
    bool Doubtful,
    double LowestRise,
    IReadOnlyList<(double Value, double Tau)> Points
)
{
    public static ProfileSide Unpack(double[] packed) =>
        new(
            Finite.OrNull(packed[0]),
            packed[1] > 0,
            packed[2],
            [.. packed[3..].Chunk(2).Select(pair => (pair[0], pair[1]))]
        );

    /// <summary>The side as numbers, for a checkpoint.</summary>
    public double[] Pack() =>
        [
            End ?? double.NaN,
            Doubtful ? 1 : 0,
            LowestRise,
            .. Points.SelectMany(point => (double[])[point.Value, point.Tau]),
        ];
}

/// <summary>
/// Walks one quantity away from its estimate, in steps that raise τ by about a quarter of the critical value. It
/// follows the valley of the optimum, and does not see another that lies beyond a ridge.
/// </summary>
/// <param name="direction">−1 or +1.</param>
internal sealed class ProfileWalk(Estimate estimate, IProfiled profiled, int direction)
{
    private const int MostSteps = 120;
    private const int MostCrossingSteps = 60;

    // A profile that has not closed at this many first steps from the optimum is open.
    private const double Horizon = 1e7;

    private readonly Objective objective = profiled.Objective;
    private readonly List<Point> path = [];
    private readonly double centre = profiled.Centre;
    private readonly double critical = Critical(profiled);
    private readonly double tauScale = profiled.TauScale;
    private double optimalCost;
    private double lowestRise;
    private bool doubtful;

    private Point Last => path[^1];

    public static double Critical(IProfiled profiled) =>
        Student.Critical(profiled.Freedom > 0 ? profiled.Freedom : double.PositiveInfinity);

    public ProfileSide Run()
    {
        double bound = profiled.Bound(direction);
        optimalCost = objective.Evaluate([.. estimate.Optimum.X], new double[objective.ResidualCount]);
        path.Add(new(centre, 0, estimate.Optimum.X));
        double? end = FindEnd(bound) is { } found ? profiled.Attained(found, Last.X) : null;

        // An inherited error is independent of the rows' own, so at each τ the two distances add in squares.
        double inherited = profiled.InheritedError;
        double Widened(double value, double tau) =>
            inherited > 0 ? Within(bound, centre + direction * double.Hypot(value - centre, tau * inherited)) : value;

        return new(
            end is { } closed ? Widened(closed, critical) : null,
            doubtful && end is not null,
            lowestRise,
            [.. path.Select(point => (Widened(point.Value, point.Tau), point.Tau))]
        );
    }

    private double Within(double bound, double value) =>
        direction < 0 ? Math.Max(value, bound) : Math.Min(value, bound);

    private double? FindEnd(double bound)
    {
        double size = centre == 0 ? 1 : Math.Abs(centre);
        double error = profiled.OwnError ?? 0.01 * size;
        double firstStep = Math.Max(critical * error / 4, 1e-14 * size);
        double step = firstStep;
        for (int k = 0; k < MostSteps && Math.Abs(Last.Value - centre) < Horizon * firstStep; k++)
        {
            // Many models degenerate where a parameter is 0. A step across would miss that ridge, and go on along
            // another branch.
            bool nearsZero = Last.Value * direction < 0 && Math.Abs(Last.Value) > 1e-2 * firstStep;
            step = nearsZero ? Math.Min(step, 0.6 * Math.Abs(Last.Value)) : step;
            if (Last.Value == bound || estimate.Fit.Context.Cancellation.IsCancellationRequested)
            {
                return Last.Value;
            }

            // No step can be taken. The end of the model's domain is a limit, but the end of the numbers is none.
            if (step < 1e-9 * firstStep)
            {
                return IsAtEndOfNumbers() || HasLevelledOff() ? null : Last.Value;
            }

            // A long step can land the refit in another valley, so a steep rise is believed only after a short step.
            Point point = RefitAt(Within(bound, Last.Value + direction * step));
            double rise = point.Tau - Last.Tau;
            if (double.IsNaN(rise) || (rise > critical / 2 && step > 1e-3 * firstStep))
            {
                step /= 4;
            }
            else if (point.Tau >= critical)
            {
                return Crossing(point);
            }
            else
            {
                path.Add(point);
                step *= Math.Clamp(critical / 4 / Math.Abs(rise), 0.5, 3);
            }
        }

        return null;
    }

    // In c exp(d x), c makes up for a growing d until one of the two factors no longer fits in a double. The refit then
    // fails, though the model goes on.
    private bool IsAtEndOfNumbers()
    {
        const double Extreme = 1e250;
        bool IsExtreme(double value, int j) =>
            Math.Abs(value) is > Extreme or (> 0 and < 1 / Extreme)
            && value != objective.Lower[j]
            && value != objective.Upper[j];

        return Last.X.Where(IsExtreme).Any();
    }

    // An overflow inside the equation, as in exp(k x)/(1 + exp(k x)), leaves the parameters ordinary. But by then the
    // model has long reached its asymptote, whereas τ still moves on the way to the end of a domain.
    private bool HasLevelledOff()
    {
        Point halfway = path.Last(point => Math.Abs(point.Value - centre) <= Math.Abs(Last.Value - centre) / 2);
        return Math.Abs(Last.Tau - halfway.Tau) < 1e-3 * Last.Tau;
    }

    // False position, with a bisection every third step to cope with a jump. Each refit starts from the path so far.
    private double Crossing(Point beyond)
    {
        Point outside = beyond;
        for (int k = 1; k < MostCrossingSteps; k++)
        {
            double gap = outside.Value - Last.Value;
            if (
                Math.Min(outside.Tau - critical, critical - Last.Tau) <= 1e-8
                || Math.Abs(gap) <= 1e-9 * Math.Abs(outside.Value - centre)
            )
            {
                break;
            }

            bool bisect = k % 3 == 0 || double.IsNaN(outside.Tau);
            Point point = RefitAt(Last.Value + gap * (bisect ? 0.5 : (critical - Last.Tau) / (outside.Tau - Last.Tau)));
            if (point.Tau < critical)
            {
                path.Add(point);
            }
            else
            {
                outside = point;
            }
        }

        double end = outside.Tau - critical < critical - Last.Tau ? outside.Value : Last.Value;
        path.Add(beyond);
        return end;
    }

    // Starts from the line through the last two points, or from the last point if that does better.
    private Point RefitAt(double value)
    {
        Point before = path[Math.Max(0, path.Count - 2)];
        double share = Last.Value == before.Value ? 0 : (value - Last.Value) / (Last.Value - before.Value);
        Optimum refit = profiled.RefitAt(value, [.. Last.X.Select((at, j) => at + share * (at - before.X[j]))]);
        if (share != 0 && (refit.Status != FitStatus.Converged || Tau(refit) > Last.Tau + 1))
        {
            Optimum again = profiled.RefitAt(value, Last.X);
            refit = again.Cost < refit.Cost ? again : refit;
        }

        doubtful = refit.Status == FitStatus.NotConverged && estimate.IsAsDetermined(refit);
        lowestRise = Math.Min(lowestRise, refit.Cost - optimalCost);
        return new(value, refit.Status == FitStatus.Failed ? double.NaN : Tau(refit), refit.X);
    }

    private double Tau(Optimum refit) => tauScale * Math.Sqrt(Math.Max(0, refit.Cost - optimalCost));

    private sealed record Point(double Value, double Tau, IReadOnlyList<double> X);
}

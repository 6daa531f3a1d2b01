using Fitting.LinearAlgebra;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Uncertainty;

/// <summary>
/// Profile intervals: one parameter is moved and the others refitted, until τ, the square root of the rise in cost,
/// reaches the critical t. For a linear model that is the t interval. Where τ never gets there, the end is open.
/// </summary>
internal sealed class Profiler(Estimate estimate, int column, int direction)
{
    private const int MostSteps = 120;

    // A profile that has not closed at this many first steps from the optimum is open.
    private const double Horizon = 1e7;

    private readonly Objective objective = estimate.Objective.Copy();
    private readonly List<(double Value, double Tau, IReadOnlyList<double> X)> path = [];
    private double best,
        lowest;
    private bool doubtful;

    public static FitResult AddTo(FitResult result, Estimate estimate)
    {
        if (estimate.Uncertainty.Obstacle is { } obstacle)
        {
            return result.Warn($"There are no profiles: {obstacle}.");
        }

        int[] free = estimate.Fit.Free;
        double[]?[] sides = estimate.Fit.Context.Map("profile", 2 * free.Length, () =>
            task => new Profiler(estimate, task / 2, task % 2 == 0 ? -1 : 1).Walk()
        );
        if (estimate.Fit.Context.Cancellation.IsCancellationRequested)
        {
            return result;
        }

        var profiles = free.Select(
                (k, j) =>
                {
                    var points = sides[2 * j]!
                        [3..]
                        .Concat(sides[2 * j + 1]![3..])
                        .Chunk(2)
                        .DistinctBy(point => point[0])
                        .OrderBy(point => point[0])
                        .ToList();
                    return new ParameterProfile(
                        estimate.Fit.Parameters[k].Name,
                        Critical(estimate, j),
                        [.. points.Select(point => point[0])],
                        [.. points.Select(point => point[1])]
                    );
                }
            )
            .ToList();
        string? Those(Func<double[], bool> test) =>
            string.Join(
                ", ",
                profiles.Where((_, j) => test(sides[2 * j]!) || test(sides[2 * j + 1]!)).Select(p => p.Parameter)
            )
                is { Length: > 0 } names
                ? names
                : null;

        return (result with { Profiles = profiles })
            .WithIntervals("profile", j => [Finite.OrNull(sides[2 * j]![0]), Finite.OrNull(sides[2 * j + 1]![0])])
            .Warn(
                Those(side => double.IsNaN(side[0])) is { } open
                    ? [$"The profile interval is open on at least one side for {open}: the data set no limit there."]
                    : []
            )
            .Warn(
                Those(side => side[1] > 0) is { } unsure
                    ?
                    [
                        $"A refit near an end of the profile did not converge for {unsure}, so that interval may be too narrow.",
                    ]
                    : []
            )
            .Warn(
                Those(side => side[2] < -1e-3) is { } better
                    ?
                    [
                        $"Profiling {better} found a lower cost than the optimum's: this is a local minimum. Try a global optimiser.",
                    ]
                    : []
            );
    }

    private static double Critical(Estimate estimate, int j) =>
        Student.Critical(
            estimate.Uncertainty.Freedom(estimate.Uncertainty.Information.Root[j]) is var freedom and > 0
                ? freedom
                : double.PositiveInfinity
        );

    // Returns the end (NaN if open), whether it is in doubt, the lowest change in cost, and then pairs of value and τ.
    private double[] Walk()
    {
        for (int i = 0; i < objective.Rows.Count; i++)
        {
            objective.SetCount(i, estimate.Uncertainty.CostFactors[i]);
        }

        IReadOnlyList<double> x = estimate.Optimum.X;
        best = objective.Evaluate([.. x], new double[objective.ResidualCount]);
        path.Add((x[column], 0, x));
        Information information = estimate.Uncertainty.Information;
        double critical = Critical(estimate, column),
            bound = direction < 0 ? objective.Lower[column] : objective.Upper[column];
        double size = x[column] == 0 ? 1 : Math.Abs(x[column]),
            error = information.Identifiable[column] ? Vectors.Norm(information.Root[column]) : 0.01 * size;
        double first = Math.Max(critical * error / 4, 1e-14 * size),
            step = first,
            end = double.NaN;
        for (
            int k = 0;
            k < MostSteps
                && Math.Abs(path[^1].Value - x[column]) < Horizon * first
                && !estimate.Fit.Context.Cancellation.IsCancellationRequested;
            k++
        )
        {
            var (value, tau, _) = path[^1];

            // Many models degenerate where a parameter is 0, and a step across would miss that ridge and go on along
            // another branch.
            step =
                value * direction < 0 && Math.Abs(value) > 1e-2 * first ? Math.Min(step, 0.6 * Math.Abs(value)) : step;
            double next = direction < 0 ? Math.Max(value - step, bound) : Math.Min(value + step, bound);
            if (value == bound || step < 1e-9 * first)
            {
                // The interval ends at a bound, or where the model does.
                end = value;
                break;
            }

            // A long step can land the refit in another valley, so a steep rise is believed only after a short step.
            var point = At(next);
            if (double.IsNaN(point.Tau) || (point.Tau > tau + critical / 2 && step > 1e-3 * first))
            {
                step /= 4;
            }
            else if (point.Tau >= critical)
            {
                end = Crossing(point, critical);
                break;
            }
            else
            {
                path.Add(point);
                step *= Math.Clamp(critical / 4 / Math.Abs(point.Tau - tau), 0.5, 3);
            }
        }

        return
        [
            end,
            doubtful && !double.IsNaN(end) ? 1 : 0,
            lowest,
            .. path.SelectMany(point => (double[])[point.Value, point.Tau]),
        ];
    }

    // False position, with a bisection every third step to cope with a jump.
    private double Crossing((double Value, double Tau, IReadOnlyList<double> X) outside, double critical)
    {
        var beyond = outside;
        for (
            int k = 1;
            k < 60
                && Math.Min(outside.Tau - critical, critical - path[^1].Tau) > 1e-8
                && Math.Abs(outside.Value - path[^1].Value) > 1e-9 * Math.Abs(outside.Value - path[0].Value);
            k++
        )
        {
            var inside = path[^1];
            var point = At(
                inside.Value
                    + (outside.Value - inside.Value)
                        * (
                            k % 3 == 0 || double.IsNaN(outside.Tau)
                                ? 0.5
                                : (critical - inside.Tau) / (outside.Tau - inside.Tau)
                        )
            );
            if (point.Tau < critical)
            {
                path.Add(point);
            }
            else
            {
                outside = point;
            }
        }

        double end = outside.Tau - critical < critical - path[^1].Tau ? outside.Value : path[^1].Value;
        path.Add(beyond);
        return end;
    }

    // Starts from the line through the last two points, or from the last point if that does better.
    private (double Value, double Tau, IReadOnlyList<double> X) At(double value)
    {
        objective.Pin(column, value);
        var (last, before) = (path[^1], path[Math.Max(0, path.Count - 2)]);
        double share = last.Value == before.Value ? 0 : (value - last.Value) / (last.Value - before.Value);
        Optimum refit = estimate.Refit(objective, [.. last.X.Select((at, j) => at + share * (at - before.X[j]))]);
        if (
            share != 0
            && (refit.Status != FitStatus.Converged || refit.Cost - best > Math.Pow(last.Tau + 1, 2))
            && estimate.Refit(objective, last.X) is var again
            && again.Cost < refit.Cost
        )
        {
            refit = again;
        }

        (doubtful, lowest) = (
            refit.Status == FitStatus.NotConverged && refit.Rank >= estimate.Optimum.Rank,
            Math.Min(lowest, refit.Cost - best)
        );
        return (
            value,
            refit.Status == FitStatus.Failed ? double.NaN : Math.Sqrt(Math.Max(0, refit.Cost - best)),
            refit.X
        );
    }
}

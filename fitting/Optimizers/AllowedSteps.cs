using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>A step that stays on this side of every edge and within the bounds, to first order.</summary>
/// <param name="Point">The same in the coordinates of its metric.</param>
/// <param name="Rows">The rows whose edges hold it back, in rising order.</param>
internal sealed record AllowedStep(double[] Step, double[] Point, int[] Rows)
{
    public double Length => Vectors.Norm(Point);
}

/// <summary>
/// The edges and the bounds about a point, as half-spaces in the coordinates of a <see cref="StepMetric"/>. The best
/// step is their point nearest to the metric's target. Distances there are in units of the residuals, so it does not
/// matter that a margin is minute near a critical point.
/// </summary>
internal sealed class AllowedSteps
{
    // Steps stop this share of the residuals' length short of an edge: a tenth of what the optimality check can see.
    private const double Clearance = SearchState.OptimalOffset / 10;

    private readonly StepMetric metric;
    private readonly List<Edge> edges;
    private readonly double clearance;

    // Those of the edges come first. Each has the length that its normal had in the metric.
    private readonly List<HalfSpace> spaces = [];
    private readonly List<double> steepness = [];

    public AllowedSteps(SearchState state, StepMetric metric, List<Edge> edges)
    {
        this.metric = metric;
        this.edges = edges;
        clearance = Clearance * state.Here.Length;
        foreach (Edge edge in edges)
        {
            Add(edge.Slope, edge.Margin, clearance);
        }

        for (int j = 0; j < state.Count; j++)
        {
            AddBound(j, inwards: 1, room: state.Here.X[j] - state.Problem.Lower[j]);
            AddBound(j, inwards: -1, room: state.Problem.Upper[j] - state.Here.X[j]);
        }
    }

    /// <summary>Null if no step is allowed.</summary>
    public AllowedStep? Nearest(double[] target)
    {
        if (LeastDistance.Solve(target, spaces, tolerance: 1e-3 * clearance) is not { } nearest)
        {
            return null;
        }

        int[] rows = [.. nearest.Active.Where(k => k < edges.Count).Select(k => edges[k].Row)];
        Array.Sort(rows);
        return new(metric.Step(nearest.Point), nearest.Point, rows);
    }

    /// <summary>
    /// Shifts each edge to where it was found after a step, and keeps further steps <paramref name="distance"/> from
    /// it. A margin is positive on both sides of its edge, so a crossing shows in its slope, which has turned round.
    /// </summary>
    /// <returns>Whether the step crossed one.</returns>
    public bool Correct(double[] step, List<Edge> found, double distance)
    {
        bool anyCrossed = false;
        for (int k = 0; k < edges.Count; k++)
        {
            Edge edge = edges[k];
            if (found.Find(other => other.Row == edge.Row) is not { } there)
            {
                continue;
            }

            bool crossed = Vectors.Dot(metric.Gradient(there.Slope), spaces[k].Normal) < 0;
            double room = (crossed ? -there.Margin : there.Margin) - Vectors.Dot(edge.Slope, step);
            spaces[k] = spaces[k] with { Level = distance - room / steepness[k] };
            anyCrossed |= crossed;
        }

        return anyCrossed;
    }

    /// <summary>The step straight to the other side of a row's edge.</summary>
    public double[] Across(int row)
    {
        int k = edges.FindIndex(edge => edge.Row == row);
        double[] point = [.. spaces[k].Normal];
        Vectors.Scale(point, -(2 * edges[k].Margin / steepness[k] + clearance));
        return metric.Step(point);
    }

    private void AddBound(int j, int inwards, double room)
    {
        if (double.IsFinite(room))
        {
            var slope = new double[metric.Target.Length];
            slope[j] = inwards;
            Add(slope, room, distance: 0);
        }
    }

    // A point that is already nearer than the distance need not retreat. A normal of 0 holds nothing back.
    private void Add(double[] slope, double room, double distance)
    {
        double[] normal = metric.Gradient(slope);
        double length = Math.Max(Vectors.Norm(normal), 1e-300);
        Vectors.Scale(normal, 1 / length);
        steepness.Add(length);
        spaces.Add(new(normal, Math.Min(0, distance - room / length)));
    }
}

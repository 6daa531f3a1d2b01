using Fitting.Data;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Noise;

/// <summary>
/// The model prepared at the nodes of some calibration rows. A row's nodes are its foot, and then the two further
/// points of each of its axes. A row without axes has one node, at its measured conditions.
/// </summary>
internal sealed class Stencil
{
    private readonly PreparedFit fit;
    private readonly IReadOnlyList<int> rows;
    private readonly int[] firstNodes;
    private readonly bool[] reachable;

    public Stencil(PreparedFit fit, IReadOnlyList<int> rows, IReadOnlyList<ConditionAxis[]> axes)
    {
        this.fit = fit;
        this.rows = rows;
        Axes = axes;
        firstNodes = new int[rows.Count + 1];
        List<Query> queries = [];
        List<bool> withinReach = [];
        for (int k = 0; k < rows.Count; k++)
        {
            Observation row = fit.Calibration[rows[k]];
            foreach (Conditions node in NodesOf(row.Conditions, axes[k]))
            {
                withinReach.Add(axes[k].Length == 0 || IsWithinReach(node, axes[k]));
                queries.Add(new(withinReach[^1] ? node : row.Conditions, row.Observable));
            }

            firstNodes[k + 1] = queries.Count;
        }

        reachable = [.. withinReach];
        Queries = queries;
        Model = fit.Model.Prepare(queries);
    }

    public IReadOnlyList<ConditionAxis[]> Axes { get; }

    public IReadOnlyList<Query> Queries { get; }

    public IPreparedModel Model { get; }

    /// <summary>The nodes of the row in a given place of this stencil.</summary>
    public Range NodesOf(int place) => firstNodes[place]..firstNodes[place + 1];

    /// <summary>For each node, whether its row is wanted.</summary>
    public bool[] NodeMask(Func<int, bool> wantsRow) =>
        [
            .. rows.SelectMany(
                (row, place) => Enumerable.Repeat(wantsRow(row), firstNodes[place + 1] - firstNodes[place])
            ),
        ];

    /// <summary>The residual at each node; NaN where the model has no value or cannot go.</summary>
    public double[] Residuals(double[] parameters)
    {
        var residuals = new double[reachable.Length];
        Model.Evaluate(parameters, residuals);
        for (int place = 0; place < rows.Count; place++)
        {
            for (int node = firstNodes[place]; node < firstNodes[place + 1]; node++)
            {
                double residual = Misfit
                    .Of(fit.Kinds[rows[place]], residuals[node], fit.Measured[rows[place]])
                    .Residual;
                residuals[node] = reachable[node] && double.IsFinite(residual) ? residual : double.NaN;
            }
        }

        return residuals;
    }

    private static IEnumerable<Conditions> NodesOf(Conditions measured, ConditionAxis[] axes)
    {
        static Conditions Moved(Conditions from, ConditionAxis axis, double by) =>
            by == 0 ? from : from.With(axis.Name, from[axis.Name] + by * axis.Sigma);

        Conditions foot = axes.Aggregate(measured, (conditions, axis) => Moved(conditions, axis, axis.Foot));
        yield return foot;
        foreach (ConditionAxis axis in axes)
        {
            yield return Moved(foot, axis, axis.FirstOffset);
            yield return Moved(foot, axis, axis.SecondOffset);
        }
    }

    // A temperature, a pressure or a mole fraction cannot be negative, whatever a model would make of that.
    private bool IsWithinReach(Conditions node, ConditionAxis[] axes)
    {
        static bool IsAmount(string name) => name is "T" or "P" || name.StartsWith("x_", StringComparison.Ordinal);

        return !axes.Any(axis => IsAmount(axis.Name) && node[axis.Name] < 0) && fit.Model.Obstacle(node) is null;
    }
}

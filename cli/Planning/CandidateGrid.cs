using System.Globalization;
using Fitting.Cli.Commands;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Uncertainty;

namespace Fitting.Cli.Planning;

/// <summary>The states among which runs are chosen, each weighted by its part of the ranges.</summary>
internal sealed class CandidateGrid
{
    // By the number of ranges; they make some thousands of states at most.
    private static readonly int[] Steps = [1, 50, 24, 8, 4, 2];

    public CandidateGrid(IReadOnlyList<ConditionValues> conditions, ModelInfo model)
    {
        foreach (var (name, example) in ((string, string)[])[("T", "500..900 C"), ("P", "1..20 kbar")])
        {
            // The reader also knows them by longer names, such as "pressure".
            bool isGiven = conditions.Any(c => c.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase));
            if (!isGiven && model.Conditions.Any(c => c is { Default: null, Optional: false } && c.Name == name))
            {
                throw new InputException(null, $"Model '{model.Id}' needs {name}.", $"Add --{name} \"{example}\".");
            }
        }

        int ranges = conditions.Count(condition => condition.IsRange);
        Written = new([.. conditions.Select(Rising)], Steps[Math.Min(ranges, Steps.Length - 1)]);
        Axes =
        [
            .. Written
                .Values.Index()
                .Where(values => values.Item.Count > 1)
                .Select(values => new GridAxis(
                    values.Index,
                    Written.Conditions[values.Index],
                    [.. values.Item.Select(Number)]
                )),
        ];
        Candidates =
        [
            .. Written
                .States(model)
                .Select(
                    (state, i) => new CandidateState(state, Weight(i)) { Exclusion = SingleFluid.Doubt(model, state) }
                ),
        ];
    }

    public ConditionGrid Written { get; }

    /// <summary>The conditions that vary.</summary>
    public IReadOnlyList<GridAxis> Axes { get; }

    public IReadOnlyList<CandidateState> Candidates { get; }

    /// <summary>Which of an axis's values a candidate has.</summary>
    public int Position(int candidate, GridAxis axis) => Written.Place(candidate)[axis.Index];

    /// <summary>
    /// The way from any state to its place on an axis. Null if the axis does not move exactly one of the model's
    /// conditions, as when it gives one of two solutes by mass.
    /// </summary>
    public Func<Conditions, double>? Projection(GridAxis axis)
    {
        int stride = Written.Values.Skip(axis.Index + 1).Aggregate(1, (product, values) => product * values.Count);
        Conditions[] along = [.. axis.Values.Select((_, k) => Candidates[k * stride].Conditions)];
        var moved = along[^1].Where(entry => entry.Value != along[0].Find(entry.Key)).Select(entry => entry.Key);
        if (moved.Where(name => !(name == "P" && along[0].IsSaturated)).ToList() is not [var condition])
        {
            return null;
        }

        var line = MathNet.Numerics.Interpolate.Linear(along.Select(state => state.Find(condition) ?? 0), axis.Values);
        return state => line.Interpolate(state.Find(condition) ?? 0);
    }

    /// <summary>The conditions as they were given.</summary>
    public override string ToString() => string.Join("; ", Written.Conditions.Select(condition => condition.Text));

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    // The order in which values are written must not change the runs.
    private static ConditionValues Rising(ConditionValues condition) =>
        condition.Written.Count == 1 ? condition
        : condition.IsRange ? condition with { Written = [.. condition.Written.OrderBy(Number)] }
        : condition with { Written = [.. condition.Written.DistinctBy(Number).OrderBy(Number)] };

    private double Weight(int candidate) =>
        Axes.Aggregate(1.0, (product, axis) => product * axis.Weight(Position(candidate, axis)));
}

/// <summary>A condition that varies over a grid.</summary>
/// <param name="Index">Its place among all the grid's conditions.</param>
/// <param name="Values">Rising, in the unit in which they were written.</param>
internal sealed record GridAxis(int Index, ConditionValues Condition, double[] Values)
{
    public double Length => Values[^1] - Values[0];

    /// <summary>The trapezoidal rule over a range; the items of a list count alike.</summary>
    public double Weight(int k) =>
        Condition.IsRange
            ? Math.Abs(Values[Math.Min(k + 1, Values.Length - 1)] - Values[Math.Max(k - 1, 0)]) / Length
            : 1;
}

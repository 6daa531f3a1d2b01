using Fitting.Data;
using Fitting.Modelling;

namespace Fitting;

/// <summary>
/// Sorts rows into those that a model can describe and those that it cannot. None is dropped without a reason.
/// </summary>
public static class Screening
{
    /// <summary>
    /// The usable rows, in the model's own terms and with only its conditions, and the others with their exclusion set.
    /// </summary>
    public static (IReadOnlyList<Observation> Used, IReadOnlyList<Observation> LeftOut) Split(
        Model model,
        IReadOnlyList<Observation> rows,
        BracketTreatment brackets = BracketTreatment.Censored
    )
    {
        List<Observation> used = [];
        List<Observation> leftOut = [];
        var observables = model.Info.Observables.ToDictionary(o => o.Name);
        foreach (Observation row in model.Adapt(rows))
        {
            ObservableInfo? observable = observables.GetValueOrDefault(row.Observable);
            string? reason = row.Exclusion
                ?? (observable is null ? $"the model does not predict {row.Observable}" : null)
                ?? (row.Weight == 0 ? "weight 0" : null)
                ?? (observable!.IsGlobal ? null : model.Obstacle(row.Conditions));
            if (reason is null)
            {
                Conditions own = observable!.IsGlobal ? Conditions.Of() : model.OwnConditions(row.Conditions);
                used.Add(ReferenceEquals(own, row.Conditions) ? row : row with { Conditions = own });
            }
            else
            {
                leftOut.Add(row with { Exclusion = reason });
            }
        }

        if (brackets == BracketTreatment.Censored)
        {
            return (used, leftOut);
        }

        var paired = Brackets.Partners(used);
        var byUse = used.Index()
            .ToLookup(
                entry => entry.Item.Kind == ObservationKind.Point || paired.ContainsKey(entry.Index),
                entry => entry.Item
            );
        return (
            [.. byUse[true]],
            [
                .. leftOut,
                .. byUse[false]
                    .Select(row => row with { Exclusion = "a half-bracket outside any bracket has no midpoint" }),
            ]
        );
    }

    /// <summary>A sentence on how many rows were left out and why; empty if none was.</summary>
    public static string Summary(IReadOnlyList<Observation> leftOut)
    {
        const int MostReasons = 8;
        var reasons = leftOut
            .CountBy(row => row.Exclusion ?? "")
            .OrderByDescending(r => r.Value)
            .Select(r => $"{r.Key} ({r.Value})")
            .ToList();
        return leftOut.Count == 0
            ? ""
            : $"Left out {Rows(leftOut.Count)}: "
                + $"{string.Join("; ", reasons.Take(MostReasons))}{(reasons.Count > MostReasons ? "; and for other reasons" : "")}.";
    }

    /// <summary>"1 row" or "n rows".</summary>
    internal static string Rows(int count) => count == 1 ? "1 row" : $"{count} rows";
}

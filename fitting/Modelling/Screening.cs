using Fitting.Chemistry;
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
            bool weightless = row.Weight == 0 && observables.ContainsKey(row.Observable);
            string? reason = row.Exclusion ?? (weightless ? "weight 0" : model.Mismatch(row));
            if (reason is null)
            {
                bool isGlobal = observables[row.Observable].IsGlobal;
                Conditions own = isGlobal ? Conditions.Of() : model.OwnConditions(row.Conditions);
                used.Add(ReferenceEquals(own, row.Conditions) ? row : row with { Conditions = own });
            }
            else
            {
                leftOut.Add(row with { Exclusion = reason });
            }
        }

        if (model.Info.Solid == ModelInfo.AnySolid)
        {
            KeepOneSolid(used, leftOut);
        }

        if (brackets == BracketTreatment.Censored)
        {
            return (used, leftOut);
        }

        if (brackets == BracketTreatment.Points)
        {
            return (used.ConvertAll(row => row with { Kind = ObservationKind.Point }), leftOut);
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

    // One equation cannot be the solubility of two solids. Among the forms of silica, quartz is meant.
    private static void KeepOneSolid(List<Observation> used, List<Observation> leftOut)
    {
        string[] solids = [.. used.Select(Solubility.SolidOf).OfType<string>().Distinct()];
        if (solids.Length < 2)
        {
            return;
        }

        if (!solids.Contains(QuartzSystem.Solid))
        {
            throw new InputException(
                null,
                $"The rows are solubilities of different solids: {string.Join(", ", solids)}.",
                $"Choose one with \"where\": \"solid = '{solids[0]}'\", or fit each with \"groupBy\": \"solid\"."
            );
        }

        static bool IsOther(Observation row) => row.Solid is not (null or QuartzSystem.Solid);
        leftOut.AddRange(
            used.Where(IsOther)
                .Select(row => row with { Exclusion = ModelExtensions.OtherSolid(row.Solid!, QuartzSystem.Solid) })
        );
        used.RemoveAll(IsOther);
    }

    /// <summary>"1 row" or "n rows".</summary>
    internal static string Rows(int count) => count == 1 ? "1 row" : $"{count} rows";
}

using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Cli.Batch;

/// <summary>
/// A sigma written as a bare number is in the unit of each row that takes it. That is a trap where the rows come in
/// several units: 0.002 mol/kg and 0.002 as a mole fraction differ 55-fold.
/// </summary>
internal static class BareSigmas
{
    /// <summary>
    /// Refuses one number for rows in several units, and warns of the same number in several entries.
    /// </summary>
    /// <param name="givenBy">For each row, the entry whose bare number became its sigma, or null.</param>
    public static IEnumerable<string> Check(
        Model model,
        IReadOnlyList<Observation> rows,
        IReadOnlyList<DataEntry?> givenBy
    )
    {
        int[] given =
        [
            .. Enumerable.Range(0, rows.Count).Where(i => givenBy[i] is not null && rows[i].Role == Role.Calibration),
        ];
        if (given.DistinctBy(i => rows[i].Observable).Count() < 2)
        {
            return [];
        }

        IReadOnlyList<Observation> adapted = model.Adapt(rows);
        int[] fitted = Array.FindAll(given, i => IsUsable(model, adapted[i]));
        List<Observation> OnePerUnit(IEnumerable<int> indices) =>
            [.. indices.Select(i => rows[i]).DistinctBy(row => UnitOf(model, row))];
        string Units(List<Observation> examples) =>
            string.Join(" and ", examples.Select(row => $"{UnitOf(model, row)} for {row.Study}"));

        foreach (var entry in fitted.GroupBy(i => givenBy[i]!))
        {
            if (OnePerUnit(entry) is { Count: > 1 } examples)
            {
                string byName = string.Join(", ", examples.Select(row => $"\"{row.Observable}\": ..."));
                throw new InputException(
                    entry.Key.Node.Require("sigma").Where,
                    $"This one sigma would be in different units: {Units(examples)}.",
                    $"Give a share such as \"5%\", or a number for each: {{ {byName} }}."
                );
            }
        }

        return
        [
            .. fitted
                .GroupBy(i => rows[i].Sigma)
                .Select(OnePerUnit)
                .Where(examples => examples.Count > 1)
                .Select(examples =>
                    Invariant(
                        $"The sigma {examples[0].Sigma} is in different units, {Units(examples)}, so it weighs their rows "
                    ) + "very differently. A share such as \"5%\" means the same on every scale."
                ),
        ];
    }

    private static bool IsUsable(Model model, Observation row) =>
        row is { Exclusion: null, Weight: > 0 } && model.Mismatch(row) is null;

    private static string UnitOf(Model model, Observation row)
    {
        if (Solubility.Dissolved(row.Observable) is { } dissolved)
        {
            return row.Observable == QuartzSystem.MoleFraction ? "mole fraction"
                : dissolved == QuartzSystem.Dissolved ? "mol/kg"
                : $"mol/kg of {dissolved}";
        }

        return model.Info.Observables.FirstOrDefault(o => o.Name == row.Observable)?.Unit is { Length: > 0 } unit
            ? unit
            : "a pure number";
    }
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using Fitting.Datasets.Selection;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Fetching;

/// <summary>A recipe's file after its corrections.</summary>
/// <param name="Dropped">A sentence for each correction that left rows out.</param>
public sealed record CuratedSource(
    Recipe Recipe,
    IReadOnlyList<Observation> Rows,
    IReadOnlyDictionary<string, StudyInfo> Studies,
    IReadOnlyList<string> Dropped
);

/// <summary>Applies a recipe to the bytes of its file.</summary>
internal static class Curation
{
    public static CuratedSource Apply(Recipe recipe, byte[] bytes)
    {
        List<Observation> rows =
        [
            .. TableReader.Read(bytes, recipe.FileName, new() { Columns = recipe.Columns, Sheet = recipe.Sheet }).Rows,
        ];
        List<string> dropped = [];
        foreach (Correction correction in recipe.Corrections ?? [])
        {
            var chosen = new HashSet<Observation>(
                new RowFilter(correction.Where).Apply(rows),
                ReferenceEqualityComparer.Instance
            );
            if (chosen.Count == 0)
            {
                throw new InputException(
                    $"recipe {recipe.Name}",
                    $"No row matches the correction \"{correction.Where}\".",
                    "Correct the recipe."
                );
            }

            if (correction.Drop)
            {
                rows.RemoveAll(chosen.Contains);
                dropped.Add(
                    $"{chosen.Count} rows of {recipe.FileName} were {correction.Change}: {correction.Evidence}."
                );
            }

            rows = rows.ConvertAll(row => chosen.Contains(row) ? Correct(row, correction, recipe) : row);
        }

        string StudyOf(Observation row) =>
            recipe.Studies.FirstOrDefault(study => study.Value.Sets.Any(set => Names.Matches(set, row.Study))).Key
            ?? throw new InputException(
                row.Where,
                $"The recipe {recipe.Name} gives the set '{row.Study}' to no study.",
                "Add it to a study's sets."
            );
        return new(
            recipe,
            rows.ConvertAll(row => row with { Study = StudyOf(row) }),
            recipe.Studies.ToDictionary(
                study => study.Key,
                study => new StudyInfo
                {
                    Citation = study.Value.Citation,
                    Credit = recipe.Credit,
                    Caution = study.Value.Caution,
                }
            ),
            dropped
        );
    }

    private static Observation Correct(Observation row, Correction correction, Recipe recipe)
    {
        Conditions conditions = correction.Celsius is { } celsius
            ? row.Conditions.With("T", Unit.Celsius.ToBase(celsius))
            : row.Conditions;
        if (correction.Solute is not null || correction.PerSolution)
        {
            if (
                Solutes.In(conditions).ToList() is not [var listed]
                || Formulas.Named(correction.Solute ?? listed.Formula) is not { } actual
            )
            {
                throw new InputException(
                    $"recipe {recipe.Name}",
                    $"The correction \"{correction.Where}\" needs rows with one solute, and a known solute to put in "
                        + "its place.",
                    "Correct the recipe."
                );
            }

            double grams = Solvent.Of(conditions).Grams - 1000;
            var (scale, amount) = correction.PerSolution
                ? (Dimension.MassFraction, grams / 1000)
                : (Dimension.MassPerWater, grams);
            conditions = conditions
                .Only(name => Solutes.FormulaOf(name) != listed.Formula)
                .With(
                    Solutes.ConditionOf(actual.Formula),
                    Solvent.FractionAmong([], SoluteAmount.Of(actual.Formula, scale, amount))
                );
        }

        string text = $"{correction.Change} ({correction.Evidence})";
        return row with
        {
            Conditions = conditions,
            Origin = row.Origin with
            {
                Corrections = row.Origin.Corrections is { } earlier ? $"{earlier}; {text}" : text,
            },
        };
    }
}

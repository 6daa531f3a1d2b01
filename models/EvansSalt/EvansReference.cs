using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.EvansSalt;

/// <summary>
/// Turns solubilities in salt solutions into ratios to the solubility in pure water, both as mole fractions.
/// </summary>
internal static class EvansReference
{
    public static IReadOnlyList<Observation> ToRatios(IReadOnlyList<Observation> rows, EvansSettings settings)
    {
        Observation[] fractions = [.. rows.Select(row => Silica.OnScale(row, Silica.MoleFraction.Name))];
        Observation[] pureRuns = settings.MeasuredReference ? Array.FindAll(fractions, IsPureRun) : [];
        ILookup<StudyState, double> measured = Brackets
            .Fold(pureRuns)
            .ToLookup(folded => StudyState.Of(folded.Row), folded => folded.Row.Value);
        return [.. fractions.Select(row => ToRatio(row, measured, settings.PureWater))];
    }

    /// <summary>Pure water at the temperature and pressure of a row.</summary>
    public static Conditions PureState(Conditions conditions) =>
        Water.WithPressure(conditions).Only(name => name is "T" or "P");

    // The reference is the mean of the study's own runs in pure water at the same T and P, or else the model's value.
    // A row that has neither is excluded.
    private static Observation ToRatio(Observation row, ILookup<StudyState, double> measured, Model pureWater)
    {
        if (!IsSolubility(row))
        {
            return row;
        }

        if (IsPure(row))
        {
            return row with { Exclusion = "pure water, which is the reference of the ratio" };
        }

        StudyState key = StudyState.Of(row);
        if (measured.Contains(key))
        {
            return DividedBy(row, measured[key].Average());
        }

        if (pureWater.Obstacle(key.State) is { } reason)
        {
            return row with { Exclusion = $"no pure-water reference: {reason}" };
        }

        double reference = pureWater.Predict(key.State, Silica.MoleFraction.Name);
        string caution = $"the pure-water reference is the model '{pureWater.Info.Id}', not a measurement";
        return DividedBy(row, reference) with { Caution = row.Caution is null ? caution : $"{row.Caution}; {caution}" };
    }

    private static bool IsSolubility(Observation row) =>
        row.Observable == Silica.MoleFraction.Name && row.Exclusion is null && row.Conditions.Find("T") is not null;

    private static bool IsPure(Observation row) => !Solutes.In(row.Conditions).Any();

    private static bool IsPureRun(Observation row) => IsSolubility(row) && IsPure(row) && row.Weight > 0;

    private static Observation DividedBy(Observation row, double reference) =>
        row with
        {
            Observable = EvansDeclaration.Ratio,
            Value = row.Value / reference,
            Sigma = row.Sigma / reference,
        };

    private readonly record struct StudyState(string Study, Conditions State)
    {
        public static StudyState Of(Observation row) => new(row.Study, PureState(row.Conditions));
    }
}

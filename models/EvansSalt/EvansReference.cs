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
        bool IsSolubility(Observation row) =>
            row.Observable == Silica.MoleFraction.Name && row.Exclusion is null && row.Conditions.Find("T") is not null;
        bool IsPure(Observation row) => !Silica.Solutes(row.Conditions).Any();

        var measured = Brackets
            .Fold([
                .. fractions.Where(row =>
                    settings.MeasuredReference && IsSolubility(row) && IsPure(row) && row.Weight > 0
                ),
            ])
            .ToLookup(f => (f.Row.Study, PureState(f.Row.Conditions)), f => f.Row.Value);
        return
        [
            .. fractions.Select(row =>
            {
                if (!IsSolubility(row) || IsPure(row))
                {
                    return IsSolubility(row)
                        ? row with
                        {
                            Exclusion = "pure water, which is the reference of the ratio",
                        }
                        : row;
                }

                Conditions state = PureState(row.Conditions);
                if (measured[(row.Study, state)].Any())
                {
                    return Over(row, measured[(row.Study, state)].Average());
                }

                return settings.PureWater.Obstacle(state) is { } reason
                    ? row with
                    {
                        Exclusion = $"no pure-water reference: {reason}",
                    }
                    : Over(row, settings.PureWater.Predict(state, Silica.MoleFraction.Name)) with
                    {
                        Caution =
                            $"{row.Caution}{(row.Caution is null ? "" : "; ")}the pure-water reference is the model '{settings.PureWater.Info.Id}', not a measurement",
                    };
            }),
        ];
    }

    /// <summary>Pure water at the temperature and pressure of a row.</summary>
    public static Conditions PureState(Conditions conditions) =>
        Water.WithPressure(conditions).Only(name => name is "T" or "P");

    private static Observation Over(Observation row, double reference) =>
        row with
        {
            Observable = EvansDeclaration.Ratio,
            Value = row.Value / reference,
            Sigma = row.Sigma / reference,
        };
}

using Fitting.Models.Comparison;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>Records the models for comparison, and holds what they share with the density model.</summary>
internal static class SolubilityTerms
{
    private const string VolumeName = "V_fluid";

    public static void Manning(Draft draft)
    {
        Term density = InPureWater(draft);
        draft.SetMolality(Decadic(Sum(draft, () => Manning1994.Factors<Symbol>(T, density))));
    }

    public static void FournierPotter(Draft draft)
    {
        Term density = InPureWater(draft);
        draft.SetMolality(Decadic(Sum(draft, () => FournierPotter1982.Factors<Symbol>(T, density))));
    }

    public static void Fournier(Draft draft)
    {
        Term density = (Symbol.Number(Physical.WaterMass) * draft.WaterFraction / InMixedFluid(draft)).Named("rho_e");
        draft.SetMolality(Decadic(Sum(draft, () => FournierPotter1982.Factors<Symbol>(T, density))));
    }

    public static void VonDamm(Draft draft)
    {
        Term volume = InMixedFluid(draft);
        Term sum = Sum(draft, () => VonDamm1991.Factors<Symbol>(T, P, draft.WaterFraction, draft.Salt, volume));
        draft.SetMolality(new(TermKind.Exp, sum.Named("ln_m")));
    }

    public static void AkinfievDiamond(Draft draft)
    {
        Term volume = InMixedFluid(draft);
        draft.SetMolality(
            Tape.Record(() => AkinfievDiamond2009.Equation<Symbol>(T, draft.Salt, draft.Gas, volume, draft.Symbols))
        );
    }

    public static void DolejsManning(Draft draft, DolejsManning2010 model)
    {
        Term density = InPureWater(draft);
        Term sum = Sum(draft, () => DolejsManning2010.Factors<Symbol>(T, density));
        draft.SetMolality(new(TermKind.Exp, (-sum / DolejsManning2010.R).Named("ln_m")));
        foreach (string doubt in model.Doubts(draft.Values))
        {
            draft.Note(1, doubt);
        }
    }

    public static void DeepEarthWater(Draft draft)
    {
        draft.Refuse(P < 1000, Dew2014.BelowOneKilobar);
        draft.Refuse(T < Data.Display.ZeroCelsius, Water.TooCold);
        draft.NoteOnPhase(T, P, reached: 1, isPure: 0);
        string description = "the density of pure water; by default that of Zhang & Duan (2005), as the model requires";
        Term density = draft.Property("rho_ZD", "g/cm³", description, FluidRoutines.ZhangDuanDensity.Call(T, P));
        Term epsilon = FluidRoutines.DielectricConstant.Call(T, density.Named("rho")).Named("epsilon");
        draft.SetMolality(
            Tape.Record(() =>
            {
                var (quartz, rt) = Dew2014.Energies<Symbol>(T, P);
                return Dew2014.Equation<Symbol>(
                    Dew2014.Factors<Symbol>(T, P, epsilon),
                    quartz.Term,
                    rt.Term,
                    draft.Symbols
                );
            })
        );
    }

    /// <summary>The refusals and notes of every <see cref="SolubilityModel{TState}"/>.</summary>
    public static void Guard(Draft draft)
    {
        draft.RefuseWithoutWater();
        draft.Refuse(draft.WaterFraction <= 0, "the fluid holds no water");
        draft.NoteOnPhase(T, P, reached: 1, draft.IsPure);
        draft.NoteOnBrine();
    }

    /// <summary>The guards of the volume of a mixed fluid, unless the user gives it under a name.</summary>
    public static void GuardVolume(Draft draft, string name, Term volume, bool hasGas)
    {
        Term isComputed = draft.IsForPureWater ? 0 : !IsGiven(name);
        draft.Add(
            new(
                GuardKind.WorkbookRefusal,
                isComputed & (draft.Gas > 0) & (hasGas ? 1 : 0),
                $"with CO2, give {name}; the exported Python module computes it"
            )
        );
        draft.Refuse(isComputed & (draft.Dissolved > 0) & new Term(TermKind.IsNaN, volume), BrineRoutines.Uncovered);

        // A volume of the whole fluid is likely to come from the same equation, by way of the Python module.
        Term restsOnDriesner = name == VolumeName ? 1 : isComputed;
        draft.Note(
            restsOnDriesner & (draft.Salt > 0) & (P > BrineVolume.FittedPressure * (1 + 1e-12)),
            BrineVolume.ExtrapolationNote
        );
    }

    private static Term InPureWater(Draft draft)
    {
        Guard(draft);
        return draft.WaterDensity.Named("rho");
    }

    // The molar volume of the fluid.
    private static Term InMixedFluid(Draft draft)
    {
        Guard(draft);
        Term pure = Symbol.Number(Physical.WaterMass) / draft.WaterDensity;
        if (draft.IsForPureWater)
        {
            return pure.Named("V");
        }

        bool hasGas = draft.Gas.Kind == TermKind.Variable;
        Term computed = Term.If(draft.IsPure, pure, BrineRoutines.Volume(draft, isPartial: false, hasGas));
        string description =
            $"the molar volume of the fluid; by default that of Driesner (2007){(hasGas ? " and Gernert (2013)" : "")}";
        Term volume = draft.Property(VolumeName, "cm³/mol", description, computed).Named("V");
        GuardVolume(draft, VolumeName, volume, hasGas);
        return volume;
    }

    private static Term Decadic(Term logarithm) => new(TermKind.Power, 10, logarithm.Named("log_m"));

    private static Term Sum(Draft draft, Func<Known<Symbol>[]> factors) =>
        Tape.Record(() =>
            draft
                .Symbols.Zip(factors(), (coefficient, factor) => coefficient * factor)
                .Aggregate((sum, term) => sum + term)
        );
}

using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Models.VanLaar;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>Records the van Laar model.</summary>
internal static class VanLaarTerms
{
    public static void Record(Draft draft, VanLaarModel model)
    {
        draft.RefuseWithoutWater();
        draft.NoteOnPhase(T, P, reached: 1, isPure: 0);
        var (water, gas) = Volumes(draft, model.Volumes);
        string source = $"by default that of {model.Volumes.Description}";
        water = draft.Property("V_H2O", "cm³/mol", $"the molar volume of pure H₂O; {source}", water).Named("V1");
        gas = draft.Property("V_CO2", "cm³/mol", $"the molar volume of pure CO₂; {source}", gas).Named("V2");
        draft.Outputs["a_H2O"] = Activity(draft.WaterFraction.Named("x_H2O"), water, gas, draft.Coefficients)
            .Named("a_H2O");
        draft.Outputs["a_CO2"] = Activity(draft.Gas, gas, water, draft.Coefficients).Named("a_CO2");
    }

    /// <summary>The activity of the component with the mole fraction x1 and the volume v1.</summary>
    public static Term Activity(Term x1, Term v1, Term v2, IReadOnlyList<Term> coefficients) =>
        Tape.Record(() =>
            VanLaarModel.Activity<Symbol>(
                T,
                (P / 1000).Named("kbar"),
                x1,
                VanLaarModel.Shape<Symbol>(x1, v1, v2).Term.Named("volume_factor"),
                [.. coefficients.Select(term => (Symbol)term)]
            )
        );

    private static (Term Water, Term Gas) Volumes(Draft draft, PureVolumes volumes)
    {
        static (Term, Term) ByCork(CorkVersion version) =>
            (FluidRoutines.WaterVolume(version).Call(T, P), FluidRoutines.GasVolume(version).Call(T, P));

        if (!PureVolumes.All.Contains(volumes))
        {
            throw new InputException(
                null,
                $"The volumes '{Names.Shorten(volumes.Name)}' are code of your own, which cannot be exported.",
                "Use built-in ones."
            );
        }

        if (volumes.Name != "reference")
        {
            return ByCork(volumes.Name == "cork-1991" ? CorkVersion.HollandPowell1991 : CorkVersion.HollandPowell1998);
        }

        draft.Add(
            new(GuardKind.WorkbookRefusal, !IsGiven("V_CO2"), "give V_CO2; the exported Python module computes it")
        );
        Term water = Symbol.Number(Physical.WaterMass) / WaterRoutines.StableDensity.Call(T, P);
        return (water, BrineRoutines.Carbonic(isPartial: false).Call(T, P, 1));
    }
}

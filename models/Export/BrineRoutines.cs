using Fitting.Data;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>The volumes of mixed fluids, as in <see cref="FluidVolume"/>.</summary>
internal static class BrineRoutines
{
    public const string Uncovered =
        "the mixed fluid has no volume here; that of a brine ends at 10 kbar, and in steam and hot fluid below 390 bar";

    private static readonly Term X = Variable("x");
    private static readonly Term Salt = Variable("x_NaCl");
    private static readonly Term Gas = Variable("x_CO2");
    private static readonly Term WaterMass = Symbol.Number(Physical.WaterMass);
    private static readonly Term Celsius = (T - Display.ZeroCelsius).Named("celsius");

    private static readonly NumberTable[] MixtureTables =
    [
        .. WaterRoutines.Tables,
        .. Solvers.Tables("CO2", "Span & Wagner (1996)", HelmholtzTables.CarbonDioxide),
        Solvers.Tables("DEPARTURE", "Gernert (2013)", HelmholtzTables.Departure)[0],
    ];

    /// <summary>
    /// A region that holds all of two phases and of halite by <see cref="BrinePhases"/>, and a little more.
    /// </summary>
    public static Routine MayUnmix { get; } = BuildMayUnmix();

    /// <summary>The molar volume, or the partial molar volume of water, in cm³/mol.</summary>
    /// <param name="hasGas">False leaves out the equation of H2O-CO2, which is long.</param>
    public static Term Volume(Draft draft, bool isPartial, bool hasGas)
    {
        Term pure = (WaterMass / WaterRoutines.Density.Call(T, P)).Named("V_water");
        Routine brine = Brine(isPartial);
        if (!hasGas)
        {
            return brine.Call(T, P, draft.Salt);
        }

        Term ofBrine = Term.If(Salt > 0, brine.Call(T, P, Salt / (1 - Gas)), pure).Named("V_brine");
        Term ofGas = Term.If(Gas > 0, Carbonic(isPartial).Call(T, P, Gas / (1 - Salt)), pure).Named("V_carbonic");
        var mixed = new Routine(
            isPartial ? "partial_volume" : "fluid_volume",
            $"The {Quantity(isPartial)} H2O-CO2-NaCl in cm3/mol. Each solute keeps the apparent volume of its binary.",
            "T",
            "P",
            "x_NaCl",
            "x_CO2"
        )
        {
            Body = isPartial
                ? ofBrine + ofGas - pure
                : (1 - Gas) * ofBrine + (1 - Salt) * ofGas - (1 - Salt - Gas) * pure,
        };
        return mixed.Call(T, P, draft.Salt, draft.Gas);
    }

    private static string Quantity(bool isPartial) =>
        isPartial ? "partial molar volume of water in" : "molar volume of";

    // Unlike BrineVolume.Refusal this does not know the phases of a brine, so it also refuses salt-bearing steam.
    private static Routine Brine(bool isPartial)
    {
        Term scaled = Tape.Record(() => BrineVolume.ScaledCelsius<Symbol>(Celsius, P, X)).Named("t_star");
        Term kelvin = (scaled + Display.ZeroCelsius).Named("T_star");
        Term density = WaterRoutines.StableDensity.Call(kelvin, P).Named("rho");
        Term isSteam = (P < Iapws95.CriticalPressure) & (density < Iapws95.CriticalDensity);
        Term isUncovered = (P > 10_000 * (1 + 1e-12)) | ((P < 390) & ((Celsius > 600) | isSteam));
        Term volume = WaterMass / density;
        if (isPartial)
        {
            volume *= 1 - X * WaterRoutines.Expansivity.Call(kelvin, density) * Derivative.Of(scaled, X);
        }

        string name = isPartial ? "brine_partial_volume" : "brine_volume";
        return new(name, $"The {Quantity(isPartial)} H2O-NaCl in cm3/mol, by Driesner (2007).", "T", "P", "x")
        {
            Body = Term.If(isUncovered, double.NaN, volume),
        };
    }

    public static Routine Carbonic(bool isPartial)
    {
        double Evaluate(double[] given)
        {
            MixtureVolume volume = CarbonicVolume.At(given[0], given[1], given[2]);
            return isPartial ? volume.PartialOfWater : volume.Molar;
        }

        string name = isPartial ? "carbonic_partial_volume" : "carbonic_volume";
        return new(name, $"The {Quantity(isPartial)} H2O-CO2 in cm3/mol, by Gernert (2013).", "T", "P", "x")
        {
            Solver = new(Solvers.Source("carbonic"), (given, _) => Evaluate(given))
            {
                Routines = [Solvers.Bisection],
                Tables = MixtureTables,
            },
        };
    }

    private static Routine BuildMayUnmix()
    {
        Term critical = new Term(TermKind.Max, 221 + 2.87 * (Celsius - 374), 582 + 3.41 * (Celsius - 500));
        Term top = Term.If(T < Iapws95.CriticalTemperature, WaterRoutines.BoilingEstimate.Call(T), critical + 1);
        Term share = (Celsius / (800.7 + 0.024726 * P)).Named("share_of_melting");
        Term saturation = 0.09 + 0.6 * new Term(TermKind.Power, share, 3);
        return new(
            "brine_may_unmix",
            "Whether H2O-NaCl may be two fluids or hold halite. It errs towards yes.",
            "T",
            "P",
            "x"
        )
        {
            Body = (P < top.Named("P_top")) | ((share < 1) & (X > saturation)),
        };
    }
}

using Fitting.Data;
using Fitting.Models.Comparison;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>
/// CORK and what rests on it, and the water of the Deep Earth Water model, each recorded from its equation.
/// </summary>
internal static class FluidRoutines
{
    private const CorkVersion Latest = CorkVersion.HollandPowell1998;

    private static readonly Dictionary<CorkVersion, Routine> WaterVolumes = ByVersion("H2O", version =>
        Cork.WaterAt<Symbol>(T, P, version, liquid: false).Volume
    );

    private static readonly Dictionary<CorkVersion, Routine> GasVolumes = ByVersion("CO2", version =>
        Cork.CarbonDioxideAt<Symbol>(T, P, version).Volume
    );

    /// <summary>As in a formula, where water is liquid wherever it is by IAPWS-95.</summary>
    public static Routine LiquidOrVapourVolume { get; } =
        OfState("water_volume", "The molar volume of water in cm3/mol, by CORK (1998).", () => InPhaseOfIapws().Volume);

    public static Routine WaterFugacity { get; } =
        OfState("water_fugacity", "The fugacity of water in bar, by CORK (1998).", () =>
            Symbol.Exp(InPhaseOfIapws().LogFugacity)
        );

    public static Routine GasFugacity { get; } =
        OfState("CO2_fugacity", "The fugacity of CO2 in bar, by CORK (1998).", () =>
            Symbol.Exp(Cork.CarbonDioxideAt<Symbol>(T, P, Latest).LogFugacity)
        );

    public static Routine DielectricConstant { get; } =
        new("dielectric_constant", "The dielectric constant of water, by Sverjensky et al. (2014).", "T", "rho")
        {
            Body = Tape.Record(() => Dielectric.ConstantAt<Symbol>(T, Variable("rho"))),
        };

    public static Routine PublishedActivity { get; } = WaterActivity(null);

    public static Routine ZhangDuanDensity { get; } = BuildZhangDuan();

    public static Routine WaterVolume(CorkVersion version = Latest) => WaterVolumes[version];

    public static Routine GasVolume(CorkVersion version = Latest) => GasVolumes[version];

    /// <summary>That of Aranovich et al. (2010), by default with its published parameters.</summary>
    public static Routine WaterActivity(double[]? parameters)
    {
        Term water = WaterVolume().Call(T, P).Named("V_H2O");
        Term gas = GasVolume().Call(T, P).Named("V_CO2");
        string[] arguments = ["T", "P", "x_NaCl", "x_CO2"];
        return new("water_activity", "The activity of water in H2O-CO2-NaCl, by Aranovich et al. (2010).", arguments)
        {
            Body = Tape.Record(() =>
                Aranovich2010.WaterActivityFrom<Symbol>(
                    T,
                    P,
                    (water, gas),
                    Variable("x_CO2"),
                    Variable("x_NaCl"),
                    limited: true,
                    parameters
                )
            ),
        };
    }

    private static (Symbol Volume, Symbol LogFugacity) InPhaseOfIapws()
    {
        Term boiling = WaterRoutines.BoilingEstimate.Call(T);
        Term isLiquid = (T < Iapws95.CriticalTemperature) & (P > WaterRoutines.LeastShareOfBoiling * boiling);
        return Cork.WaterAt<Symbol>(T, P, Latest, Tape.Current.Decide(isLiquid));
    }

    private static Routine OfState(string name, string summary, Func<Symbol> equation) =>
        new(name, summary, "T", "P") { Body = Tape.Record(equation) };

    private static Dictionary<CorkVersion, Routine> ByVersion(string fluid, Func<CorkVersion, Symbol> volume) =>
        Enum.GetValues<CorkVersion>()
            .ToDictionary(
                version => version,
                version =>
                {
                    string year = version == Latest ? "1998" : "1991";
                    return OfState(
                        $"cork_{year}_{fluid}",
                        $"The molar volume of {fluid} in cm3/mol, by CORK (Holland & Powell {year}).",
                        () => volume(version)
                    );
                }
            );

    private static Routine BuildZhangDuan()
    {
        const int SecantStepCount = 20;
        const double Densest = 1.7;

        // In mol/cm³.
        Term molar = Variable("rho");
        Term energy = Tape.Record(() => ZhangDuan.Residual<Symbol>(T, molar));
        var pressure = new Routine(
            "zhang_duan_pressure",
            "The pressure of water in bar, at a density in mol/cm3.",
            "T",
            "rho"
        )
        {
            Body = Dew2014.WaterGasConstant * T * molar * (1 + molar * Derivative.Of(energy, molar)),
        };
        Term Excess(Term density)
        {
            Term reached = pressure.Call(T, density / ZhangDuan.MolarMass).Named("pressure");
            return (reached - P) / (P + 10_000);
        }

        double Evaluate(double[] given) =>
            ZhangDuan.MolarMass / ZhangDuan.Volume(given[0], given[1], Dew2014.WaterGasConstant);

        // Below the critical temperature there are spurious roots at lower densities.
        Term low = Term.If(T < 400 + Display.ZeroCelsius, 0.6, 0.01);
        return new("zhang_duan_density", "The density of water in g/cm3, by Zhang & Duan (2005).", "T", "P")
        {
            Solver = new(Solvers.Source("zhang_duan"), (given, _) => Evaluate(given))
            {
                Routines = [Solvers.Bisection, pressure],
            },
            Body = SecantSteps.Root("density", Excess, (low, Densest), (1.1, 1.05), SecantStepCount),
        };
    }
}

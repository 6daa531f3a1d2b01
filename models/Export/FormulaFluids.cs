using Fitting.Models.Fluids;
using Fitting.Models.Formulas;
using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>
/// The terms of a <see cref="FluidFunction"/>: its value, where it is refused and where it extrapolates.
/// </summary>
internal static class FormulaFluids
{
    private static readonly Dictionary<FluidFunction, Routine> Routines = FluidFunction.All.ToDictionary(
        fluid => fluid,
        Guarded
    );

    public static Term Value(FluidFunction fluid, Term[] arguments) => Routines[fluid].Call(arguments);

    public static bool IsOfWater(FluidFunction fluid) => fluid.Name is not ("V_CO2" or "f_CO2");

    public static string UnitOf(string property) =>
        property switch
        {
            Functions.WaterDensity => "g/cm³",
            ['V', ..] => "cm³/mol",
            ['f', ..] => "bar",
            _ => "",
        };

    public static Term IsRefused(FluidFunction fluid, Term[] arguments)
    {
        var (t, p) = (arguments[0], arguments[1]);
        Term state = IsOfWater(fluid) ? HasNoWater(t, p) : (t <= 0) | (p <= 0);
        return fluid.IsOfMixture
            ? state | (arguments[2] < 0) | (arguments[3] < 0) | (arguments[2] + arguments[3] > 1)
            : state;
    }

    public static Term HasNoWater(Term t, Term p) =>
        (t < Water.Coldest) | (p <= 0) | (p > WaterRoutines.HighestPressure.Call(t));

    public static (Term When, string Note) Extrapolation(FluidFunction fluid, Term[] arguments)
    {
        var (t, p) = (arguments[0], arguments[1]);
        Term beyondCork = (t < 373) | (t > 1873.15) | (p > 50_000);
        return fluid.Name == "eps_H2O"
            ? ((t < 373.15) | (t > 1473.15) | (p < 1000) | (p > 60_000), FluidFunction.DielectricNote)
            : (fluid.IsOfMixture ? (arguments[2] + arguments[3] > 0) & beyondCork : beyondCork, FluidFunction.CorkNote);
    }

    private static Routine Guarded(FluidFunction fluid)
    {
        Term[] arguments = [.. fluid.Arguments.Select(Draft.Variable)];
        Term value = fluid.Name switch
        {
            "V_H2O" => FluidRoutines.LiquidOrVapourVolume.Body!,
            "V_CO2" => FluidRoutines.GasVolume().Call(arguments),
            "f_H2O" => FluidRoutines.WaterFugacity.Body!,
            "f_CO2" => FluidRoutines.GasFugacity.Body!,
            "a_H2O" => FluidRoutines.PublishedActivity.Call(arguments),
            "eps_H2O" => FluidRoutines.DielectricConstant.Call(Draft.T, WaterRoutines.Density.Call(arguments)),
            _ => throw new ArgumentException($"{fluid.Name} has no routine.", nameof(fluid)),
        };
        return new($"{fluid.Name}_at", $"{fluid.Name} is {fluid.Description}.", [.. fluid.Arguments])
        {
            Body = Term.If(IsRefused(fluid, arguments), double.NaN, value),
        };
    }
}

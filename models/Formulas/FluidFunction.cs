using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Models.Fluids;

namespace Fitting.Models.Formulas;

/// <summary>
/// A property of a fluid that a formula can call. Its first two arguments are T in K and P in bar. It is NaN at a state
/// that it refuses.
/// </summary>
internal sealed class FluidFunction : StepFunction
{
    public const string DielectricNote = "the dielectric constant is extrapolated beyond 100-1200 °C and 1-60 kbar";
    public const string CorkNote = "CORK is extrapolated beyond 100-1600 °C and 50 kbar";

    private const CorkVersion Version = CorkVersion.HollandPowell1998;
    private const string ByCork = "by CORK (Holland & Powell 1998)";

    private readonly Property property;

    private FluidFunction(Property property, string name, string description) =>
        (this.property, Name, Description) = (property, name, description);

    private enum Property
    {
        WaterVolume,
        GasVolume,
        WaterFugacity,
        GasFugacity,
        WaterActivity,
        DielectricConstant,
    }

    /// <summary>The arguments of a property of a pure fluid.</summary>
    public static IReadOnlyList<string> State { get; } = ["T", "P"];

    public static IReadOnlyList<FluidFunction> All { get; } =
    [
        new(Property.WaterVolume, "V_H2O", $"the molar volume of pure H₂O in cm³/mol, {ByCork}"),
        new(Property.GasVolume, "V_CO2", $"the molar volume of pure CO₂ in cm³/mol, {ByCork}"),
        new(Property.WaterFugacity, "f_H2O", $"the fugacity of pure H₂O in bar, {ByCork}"),
        new(Property.GasFugacity, "f_CO2", $"the fugacity of pure CO₂ in bar, {ByCork}"),
        new(Property.WaterActivity, "a_H2O", "the activity of water in H₂O–NaCl–CO₂ (Aranovich et al. 2010)"),
        new(Property.DielectricConstant, "eps_H2O", "the dielectric constant of pure water (Sverjensky et al. 2014)"),
    ];

    public string Name { get; }

    public string Description { get; }

    /// <summary>The names that it reads when it is written bare.</summary>
    public IReadOnlyList<string> Arguments => IsOfMixture ? [.. State, "x_NaCl", "x_CO2"] : State;

    public bool IsOfMixture => property == Property.WaterActivity;

    private bool IsOfWater => property is not (Property.GasVolume or Property.GasFugacity);

    public static FluidFunction? Named(string name) => All.FirstOrDefault(fluid => fluid.Name == name);

    public override double Value(double[] arguments) => Evaluate<Real>(arguments, (value, _) => value).Value;

    public override void Differentiate(double[] arguments, double value)
    {
        Dual result = double.IsNaN(value) ? value : Evaluate(arguments, Dual.Variable);
        for (int k = 0; k < (IsOfMixture ? 4 : 2); k++)
        {
            arguments[k] = result[k];
        }
    }

    /// <summary>Why it has no value, or null. An argument that is NaN is not yet known, and is no reason.</summary>
    public string? Refusal(double[] arguments)
    {
        var (t, p) = (arguments[0], arguments[1]);
        if (IsOfMixture && (arguments[2] < 0 || arguments[3] < 0 || arguments[2] + arguments[3] > 1))
        {
            return $"the mole fractions of {Name} are negative, or add up to more than 1";
        }

        return double.IsNaN(t + p) ? null
            : IsOfWater ? Water.Refusal(t, p)
            : t > 0 && p > 0 && double.IsFinite(t + p) ? null
            : $"{Name} needs a temperature and a pressure above 0";
    }

    /// <summary>Where it extrapolates, or the phase of water may surprise.</summary>
    /// <param name="row">Tells whether the pressure was written as sat.</param>
    public IEnumerable<string> Notes(double[] arguments, Conditions row)
    {
        var (t, p) = (arguments[0], arguments[1]);
        if (Refusal(arguments) is { } refusal)
        {
            return [refusal];
        }

        if (double.IsNaN(t + p))
        {
            return [];
        }

        bool isBoiling = row.IsSaturated && row.Find("T") == t && Water.WithPressure(row).Find("P") == p;
        var state = new Conditions([new("T", t), new("P", p)], isBoiling);
        IEnumerable<string> phase =
            IsOfMixture ? WaterMelting.Notes(state)
            : IsOfWater ? Water.Notes(state)
            : [];
        return Extrapolation(arguments) is { } beyond ? phase.Append(beyond) : phase;
    }

    /// <summary>What stands in for the source's own sub-model, or null.</summary>
    public string? Substitute(double[] arguments) =>
        property switch
        {
            Property.WaterActivity when arguments[2] + arguments[3] != 0 =>
                $"{Name} is given by Aranovich et al. (2010), with its degree of dissociation limited to [0, 1].",
            Property.DielectricConstant =>
                $"{Name} rests on the density of IAPWS-95, where its source has that of Zhang & Duan (2005).",
            _ => null,
        };

    private string? Extrapolation(double[] arguments)
    {
        var (t, p) = (arguments[0], arguments[1]);
        return property switch
        {
            Property.DielectricConstant => t is < 373.15 or > 1473.15 || p is < 1000 or > 60_000
                ? DielectricNote
                : null,
            Property.WaterActivity when arguments[2] + arguments[3] == 0 => null,
            _ => t is < 373 or > 1873.15 || p > 50_000 ? CorkNote : null,
        };
    }

    private T Evaluate<T>(double[] arguments, Func<double, int, T> variable)
        where T : unmanaged, IScalar<T>
    {
        double sum = arguments[0] + arguments[1] + (IsOfMixture ? arguments[2] + arguments[3] : 0);
        if (!double.IsFinite(sum) || Refusal(arguments) is not null)
        {
            return double.NaN;
        }

        T t = variable(arguments[0], 0);
        T p = variable(arguments[1], 1);
        return property switch
        {
            Property.WaterVolume => PureWater(t, p).Volume,
            Property.WaterFugacity => T.Exp(PureWater(t, p).LogFugacity),
            Property.GasVolume => Cork.CarbonDioxideAt(t, p, Version).Volume,
            Property.GasFugacity => T.Exp(Cork.CarbonDioxideAt(t, p, Version).LogFugacity),
            Property.WaterActivity => Aranovich2010.WaterActivityAt(
                t,
                p,
                variable(arguments[3], 3),
                variable(arguments[2], 2)
            ),
            _ => Dielectric.ConstantAt(t, Density(t, p)),
        };
    }

    // CORK has a boiling curve of its own. Where rho_H2O is that of the liquid, so are the volume and the fugacity.
    private static (T Volume, T LogFugacity) PureWater<T>(T t, T p)
        where T : unmanaged, IScalar<T>
    {
        bool isLiquid =
            t.Value < Iapws95.CriticalTemperature
            && p.Value < 2 * Iapws95.CriticalPressure
            && Water.Density(t.Value, p.Value) > Iapws95.CriticalDensity;
        return Cork.WaterAt(t, p, Version, isLiquid);
    }

    // Exact to the first derivatives.
    private static T Density<T>(T t, T p)
        where T : unmanaged, IScalar<T>
    {
        double density = Water.Density(t.Value, p.Value);
        WaterState state = Iapws95.State(t.Value, density);
        return density * (1 - state.Expansivity * (t - t.Value) + state.Compressibility * (p - p.Value));
    }
}

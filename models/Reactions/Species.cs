using Fitting.Derivatives;
using Fitting.Models.Fluids;

namespace Fitting.Models.Reactions;

/// <summary>A component of the fluid.</summary>
internal sealed record Species(string Formula)
{
    public static Species H2O { get; } = new("H2O");

    public static Species CO2 { get; } = new("CO2");

    public static Species NaCl { get; } = new("NaCl");

    public static IReadOnlyList<Species> All { get; } = [H2O, CO2, NaCl];

    /// <summary>Those that a reaction can release.</summary>
    public static IReadOnlyList<Species> Volatiles { get; } = [H2O, CO2];

    /// <summary>The name of its mole fraction.</summary>
    public string Fraction { get; } = $"x_{Formula}";

    /// <summary>The name of its activity.</summary>
    public string Activity { get; } = $"a_{Formula}";

    /// <summary>The pure volatile by CORK 1998, at T in K and P in bar.</summary>
    public (T Volume, T LogFugacity) Pure<T>(T t, double p)
        where T : unmanaged, IScalar<T> =>
        this == H2O
            ? Cork.WaterAt<T>(t, p, CorkVersion.HollandPowell1998, liquid: false)
            : Cork.CarbonDioxideAt<T>(t, p, CorkVersion.HollandPowell1998);

    /// <summary>The other of the two volatiles.</summary>
    public Species Other() => this == H2O ? CO2 : H2O;
}

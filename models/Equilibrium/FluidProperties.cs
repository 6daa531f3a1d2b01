using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// What follows from the Gibbs energy of one homogeneous fluid. Derivatives by T and P are at fixed composition.
/// </summary>
internal static class FluidProperties
{
    private const string VolumeUnit = "cm³/mol";
    private const string EntropyUnit = "J/(mol K)";

    // ∂G/∂P is a volume in J/bar.
    private const double Cm3PerJoulePerBar = 10;
    private const double JoulePerBarPerCm3 = 0.1;

    // The bar per K of the oblique direction along which the mixed derivative of G is taken.
    private const double ObliqueSlope = 10;

    /// <summary>Those that the mixing model alone gives.</summary>
    public static ObservableInfo[] OfMixing { get; } =
        Declare(
            ("a_SiO2", ""),
            ("a_H2O", ""),
            ("dV_dissolution", VolumeUnit),
            ("dS_dissolution", EntropyUnit),
            ("dV_fluid", VolumeUnit),
            ("dS_fluid", EntropyUnit)
        );

    /// <summary>Those of a model with an oxygen exchange.</summary>
    public static ObservableInfo[] OfSpeciation { get; } =
        Declare(("hydration", ""), ("y_OH", ""), ("y_bridging", ""), ("y_H2O", ""));

    /// <summary>Those that need the pure liquids too.</summary>
    public static ObservableInfo[] OfPureLiquids { get; } =
        Declare(
            ("V_SiO2", VolumeUnit),
            ("S_SiO2", EntropyUnit),
            ("G", "J/mol"),
            ("V", VolumeUnit),
            ("rho", "g/cm³"),
            ("expansivity", "1/K"),
            ("compressibility", "1/bar"),
            ("Cp", EntropyUnit)
        );

    public static bool NeedsPureLiquids(string name) => OfPureLiquids.Any(observable => observable.Name == name);

    /// <summary>A property of the fluid of composition x, from V = ∂G/∂P, S = −∂G/∂T and their derivatives.</summary>
    public static T Of<T>(
        string name,
        BinaryFluidModel model,
        T x,
        double t,
        double p,
        in WaterState water,
        ReadOnlySpan<T> parameters
    )
        where T : unmanaged, IScalar<T>
    {
        if (name is "hydration" or "y_OH" or "y_bridging" or "y_H2O")
        {
            return Speciation(name, model, x, t, p, parameters);
        }

        Jet<T>[] constants = Array.ConvertAll(parameters.ToArray(), Scalar.Constant);
        Energies<T> byT = Along(model, x, t, p, water, constants, dt: 1, dp: 0);
        Energies<T> byP = Along(model, x, t, p, water, constants, dt: 0, dp: 1);
        T volume = byP.Total.D1;
        double rt = Physical.R * t;
        return name switch
        {
            "a_SiO2" => T.Exp(byT.Silica.F / rt),
            "a_H2O" => T.Exp((byT.Mixing.F - x * byT.Silica.F) / ((1 - x) * rt)),
            "dV_dissolution" => Cm3PerJoulePerBar * (byP.Silica + byP.Melting).D1,
            "dS_dissolution" => -(byT.Silica + byT.Melting).D1,
            "dV_fluid" => Cm3PerJoulePerBar * (byP.Mixing + x * byP.Melting).D1,
            "dS_fluid" => -(byT.Mixing + x * byT.Melting).D1,
            "V_SiO2" => Cm3PerJoulePerBar * (byP.Silica + byP.Liquid).D1,
            "S_SiO2" => -(byT.Silica + byT.Liquid).D1,
            "G" => byT.Total.F,
            "V" => Cm3PerJoulePerBar * volume,
            "rho" => (x * Physical.SilicaMass + (1 - x) * Physical.WaterMass) / (Cm3PerJoulePerBar * volume),
            "compressibility" => -byP.Total.D2 / volume,
            "Cp" => -t * byT.Total.D2,
            _ => Expansivity(byT, byP, Along(model, x, t, p, water, constants, dt: 1, dp: ObliqueSlope)),
        };
    }

    /// <summary>The density in g/cm³ of the quartz that goes with a model's melting energy.</summary>
    public static double QuartzDensity(BinaryFluidModel model, double t, double p)
    {
        Jet<Real> pressure = Scalar.Varying<Real>(p);
        Jet<Real> gQuartz = model.Melting.Liquid(t, pressure) - model.Melting.Energy(t, pressure);
        double volume = Cm3PerJoulePerBar * gQuartz.D1.Value;
        return Physical.SilicaMass / volume;
    }

    private static ObservableInfo[] Declare(params (string Name, string Unit)[] quantities) =>
        [.. quantities.Select(q => new ObservableInfo(q.Name, q.Unit) { Standard = false })];

    // A mole of fluid holds 1 + x oxygens: 2x from silica and 1 − x from water. Each OH takes half an oxygen from both.
    private static T Speciation<T>(
        string name,
        BinaryFluidModel model,
        T x,
        double t,
        double p,
        ReadOnlySpan<T> parameters
    )
        where T : unmanaged, IScalar<T>
    {
        var terms = new T[model.TermCount];
        model.Terms(t, p, parameters, terms);
        T xOH = Hydroxyl.Amount(Scalar.Constant(x), terms[model.HydroxylTerm!.Value]).F;
        T oxygens = 1 + x;
        return name switch
        {
            "hydration" => xOH / x,
            "y_OH" => xOH / oxygens,
            "y_bridging" => (2 * x - xOH / 2) / oxygens,
            _ => (1 - x - xOH / 2) / oxygens, // y_H2O
        };
    }

    // G_TP/V. Along the oblique direction (1, s), the second derivative of G is G_TT + 2s G_TP + s² G_PP.
    private static T Expansivity<T>(in Energies<T> byT, in Energies<T> byP, in Energies<T> oblique)
        where T : unmanaged, IScalar<T>
    {
        T mixedTerm = oblique.Total.D2 - byT.Total.D2 - ObliqueSlope * ObliqueSlope * byP.Total.D2;
        T volume = byP.Total.D1;
        return mixedTerm / (2 * ObliqueSlope * volume);
    }

    // The energies with their first two derivatives along the direction (dt, dp).
    private static Energies<T> Along<T>(
        BinaryFluidModel model,
        T x,
        double t,
        double p,
        in WaterState water,
        Jet<T>[] parameters,
        double dt,
        double dp
    )
        where T : unmanaged, IScalar<T>
    {
        Jet<T> temperature = new(t, dt, 0);
        Jet<T> pressure = new(p, dp, 0);
        Jet<T> rt = Physical.R * temperature;
        var terms = new Jet<T>[model.TermCount];
        model.Terms<Jet<T>>(temperature, pressure, parameters, terms);
        Jet<Jet<T>> excess = model.Excess<Jet<T>>(Scalar.Varying(Scalar.Constant(x)), terms);

        Jet<T> gMixing = rt * (x * T.Log(x) + (1 - x) * T.Log(1 - x)) + excess.F;
        Jet<T> gLiquid = model.Melting.Liquid(temperature, pressure);
        Jet<T> gWater = WaterAlong<T>(water, t, dt, dp);
        return new(
            Mixing: gMixing,
            Silica: rt * T.Log(x) + excess.F + (1 - x) * excess.D1,
            Melting: model.Melting.Energy(temperature, pressure),
            Liquid: gLiquid,
            Total: gMixing + x * gLiquid + (1 - x) * gWater
        );
    }

    // The molar G of pure water along (dt, dp), from its properties per gram. With the expansivity α and the
    // compressibility β, dG = V dP − S dT and d²G = V dP (2α dT − β dP) − Cp dT²/T.
    private static Jet<T> WaterAlong<T>(in WaterState water, double t, double dt, double dp)
        where T : unmanaged, IScalar<T>
    {
        double v = JoulePerBarPerCm3 / water.Density;
        double slope = v * dp - water.Entropy * dt;
        double curvature = v * dp * (2 * water.Expansivity * dt - water.Compressibility * dp) - water.Cp / t * dt * dt;
        return Physical.WaterMass * new Jet<T>(water.Gibbs, slope, curvature);
    }

    /// <param name="Mixing">G of mixing.</param>
    /// <param name="Silica">RT ln a of silica.</param>
    /// <param name="Melting">ΔG of the melting of quartz.</param>
    /// <param name="Liquid">G of liquid SiO2.</param>
    /// <param name="Total">G of the fluid.</param>
    private readonly record struct Energies<T>(
        Jet<T> Mixing,
        Jet<T> Silica,
        Jet<T> Melting,
        Jet<T> Liquid,
        Jet<T> Total
    )
        where T : unmanaged, IScalar<T>;
}

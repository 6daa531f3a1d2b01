using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// What follows from the Gibbs energy of one homogeneous fluid. Derivatives by T and P are at fixed composition.
/// </summary>
internal static class FluidProperties
{
    private const string Volume = "cm³/mol",
        Entropy = "J/(mol K)";

    /// <summary>Those that the mixing model alone gives.</summary>
    public static ObservableInfo[] OfMixing { get; } =
        Declare(
            ("a_SiO2", ""),
            ("a_H2O", ""),
            ("dV_dissolution", Volume),
            ("dS_dissolution", Entropy),
            ("dV_fluid", Volume),
            ("dS_fluid", Entropy)
        );

    /// <summary>Those of a model with an oxygen exchange.</summary>
    public static ObservableInfo[] OfSpeciation { get; } =
        Declare(("hydration", ""), ("y_OH", ""), ("y_bridging", ""), ("y_H2O", ""));

    /// <summary>Those that need the pure liquids too.</summary>
    public static ObservableInfo[] OfPureLiquids { get; } =
        Declare(
            ("V_SiO2", Volume),
            ("S_SiO2", Entropy),
            ("G", "J/mol"),
            ("V", Volume),
            ("rho", "g/cm³"),
            ("expansivity", "1/K"),
            ("compressibility", "1/bar"),
            ("Cp", Entropy)
        );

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
            var terms = new T[model.TermCount];
            model.Terms(t, p, parameters, terms);
            T oh = Hydroxyl.Amount(Scalar.Constant(x), terms[model.HydroxylTerm!.Value]).F;
            return name switch
            {
                "hydration" => oh / x,
                "y_OH" => oh / (1 + x),
                "y_bridging" => (2 * x - oh / 2) / (1 + x),
                _ => (1 - x - oh / 2) / (1 + x),
            };
        }

        Jet<T>[] held = [.. parameters.ToArray().Select(Scalar.Constant)];
        Energies<T> byT = Along(model, x, t, p, water, held, 1, 0),
            byP = Along(model, x, t, p, water, held, 0, 1);
        T volume = byP.Total.D1;
        return name switch
        {
            "a_SiO2" => T.Exp(byT.Silica.F / (Physical.R * t)),
            "a_H2O" => T.Exp((byT.Mixing.F - x * byT.Silica.F) / ((1 - x) * (Physical.R * t))),
            "dV_dissolution" => 10 * (byP.Silica + byP.Melting).D1,
            "dS_dissolution" => -(byT.Silica + byT.Melting).D1,
            "dV_fluid" => 10 * (byP.Mixing + x * byP.Melting).D1,
            "dS_fluid" => -(byT.Mixing + x * byT.Melting).D1,
            "V_SiO2" => 10 * (byP.Silica + byP.Liquid).D1,
            "S_SiO2" => -(byT.Silica + byT.Liquid).D1,
            "G" => byT.Total.F,
            "V" => 10 * volume,
            "rho" => (x * Physical.SilicaMass + (1 - x) * Physical.WaterMass) / (10 * volume),
            "compressibility" => -byP.Total.D2 / volume,
            "Cp" => -t * byT.Total.D2,

            // Along (1 K, 10 bar) the second derivative is G_TT + 20 G_TP + 100 G_PP.
            _ => (Along(model, x, t, p, water, held, 1, 10).Total.D2 - byT.Total.D2 - 100 * byP.Total.D2)
                / (20 * volume),
        };
    }

    /// <summary>The density in g/cm³ of the quartz that goes with a model's melting energy.</summary>
    public static double QuartzDensity(BinaryFluidModel model, double t, double p)
    {
        Jet<Real> pressure = Scalar.Varying<Real>(p);
        return Physical.SilicaMass
            / (10 * (model.Melting.Liquid(t, pressure) - model.Melting.Energy(t, pressure)).D1.Value);
    }

    private static ObservableInfo[] Declare(params (string Name, string Unit)[] quantities) =>
        [.. quantities.Select(q => new ObservableInfo(q.Name, q.Unit) { Standard = false })];

    // The energies with their first two derivatives along the direction (dt, dp).
    private static Energies<T> Along<T>(
        BinaryFluidModel model,
        T x,
        double t,
        double p,
        in WaterState w,
        Jet<T>[] parameters,
        double dt,
        double dp
    )
        where T : unmanaged, IScalar<T>
    {
        Jet<T> temperature = new(t, dt, 0),
            pressure = new(p, dp, 0),
            rt = Physical.R * temperature;
        var terms = new Jet<T>[model.TermCount];
        model.Terms<Jet<T>>(temperature, pressure, parameters, terms);
        Jet<Jet<T>> excess = model.Excess<Jet<T>>(Scalar.Varying(Scalar.Constant(x)), terms);
        Jet<T> mixing = rt * (x * T.Log(x) + (1 - x) * T.Log(1 - x)) + excess.F,
            liquid = model.Melting.Liquid(temperature, pressure);

        double v = 0.1 / w.Density;
        var water =
            Physical.WaterMass
            * new Jet<T>(
                w.Gibbs,
                v * dp - w.Entropy * dt,
                v * dp * (2 * w.Expansivity * dt - w.Compressibility * dp) - w.Cp / t * dt * dt
            );
        return new(
            mixing,
            rt * T.Log(x) + excess.F + (1 - x) * excess.D1,
            model.Melting.Energy(temperature, pressure),
            liquid,
            mixing + x * liquid + (1 - x) * water
        );
    }

    // G of mixing; RT ln a of silica; ΔG of melting; G of liquid SiO2; G of the fluid.
    private readonly record struct Energies<T>(
        Jet<T> Mixing,
        Jet<T> Silica,
        Jet<T> Melting,
        Jet<T> Liquid,
        Jet<T> Total
    )
        where T : unmanaged, IScalar<T>;
}

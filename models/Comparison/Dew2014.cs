using System.Runtime.InteropServices;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Minerals;
using Fitting.Models.Recording;
using static Fitting.Models.Physical;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Comparison;

/// <summary>
/// Quartz in pure water by the Deep Earth Water model (Sverjensky et al. 2014): a monomer and a dimer in the revised
/// HKF equation, with unit activity coefficients. The Gibbs energy of a species is linear in its nine coefficients; a
/// row's state holds their factors.
/// </summary>
internal sealed class Dew2014 : SolubilityModel<(double[] Factors, double Quartz, double Rt)>
{
    /// <summary>As the model rounds it in the equation of state of water, in cm³ bar/(mol K).</summary>
    public const double WaterGasConstant = 83.144;

    public const string BelowOneKilobar = "the water of Zhang & Duan (2005) is not defined below 1 kbar";

    private const double Calorie = 4.184,
        Theta = 228;

    private static readonly (string Name, string Unit, double Monomer, double Dimer)[] Species =
    [
        ("G", "cal/mol", -199557, -400751),
        ("S", "cal/(mol K)", 5.3, 18.0),
        ("a1", "cal/(mol bar)", 0.48998, 1.00724),
        ("a2", "cal/mol", 140.90, 269.31),
        ("a3", "cal K/(mol bar)", 4.4066, 0.6715),
        ("a4", "cal K/mol", -28372, -28903),
        ("c1", "cal/(mol K)", 25.7171, 35.8049),
        ("c2", "cal K/mol", 26079, 69467),
        ("omega", "cal/mol", 36000, 10000),
    ];

    public override ModelInfo Info { get; } =
        new(
            "dew-2014",
            [
                .. Species.Select(c => new ParameterInfo(c.Name + "_monomer", c.Unit, c.Monomer)
                {
                    Fixed = c.Name is not ("G" or "S"),
                }),
                .. Species.Select(c => new ParameterInfo(c.Name + "_dimer", c.Unit, c.Dimer)
                {
                    Fixed = c.Name is not ("G" or "S"),
                }),
            ],
            [Declared.Temperature(100, 1200), Declared.Pressure(1, 60)],
            Observables
        )
        {
            Title = "Deep Earth Water model of quartz in pure water (Sverjensky et al. 2014)",
            Citation = Works.Sverjensky2014,
            Notation = Written,
        };

    private static ModelNotation Written =>
        new([
            "$$m_SiO2 = exp(−(G_monomer(T, P) − G_quartz)/RT) + 2 exp(−(G_dimer(T, P) − 2 G_quartz)/RT)$$",
            "$$G(T, P) = G − S (T − T0) − c1 (T ln(T/T0) − T + T0) − c2 f(T) + a1 p + a2 L + (a3 p + a4 "
                + "L)/(T − θ) + omega (1/ε − 1/78.47 − 5.79865e-5 (T − T0))$$",
            "$$f(T) = (1/(T − θ) − 1/(T0 − θ))(θ − T)/θ − (T/θ²) ln(T0 (T − θ)/(T (T0 − θ)))$$,  $$p = P "
                + "− 1,  L = ln((2600 + P)/2601)$$,  $θ = 228$ K",
            "$ε$ is that of the paper at the density of Zhang & Duan (2005); $G_quartz$ is the extended α "
                + "quartz of Berman (1988)",
        ])
        {
            Legend =
            [
                "Here $m_SiO2$ is the solubility in mol per kg of water, and $ε$ the dielectric constant of "
                    + "water. The monomer and the dimer each have their own coefficients in $G(T, P)$.",
                "$T$ is in K and $P$ in bar, $T0$ is 298.15 K, and energies and the gas constant $R$ are in "
                    + "calories.",
            ],
        };

    public override string? Refusal(Conditions conditions) =>
        Silica.ForeignSolute(conditions, Info)
        ?? (conditions.IsSaturated || conditions["P"] < 1000 ? BelowOneKilobar : null)
        ?? (conditions["T"] < Display.ZeroCelsius ? "below 0 °C, outside the equation of state of water" : null);

    /// <summary>What multiplies each coefficient in the Gibbs energy of a species.</summary>
    public static Known<T>[] Factors<T>(Known<T> t, Known<T> pressure, Known<T> epsilon)
        where T : unmanaged, IScalar<T>
    {
        Known<T> p = pressure - 1;
        Known<T> l = ((2601 + p) / 2601).Log();
        Known<T> f =
            (1 / (t - Theta) - 1 / (T0 - Theta)) * (Theta - t) / Theta
            - t / (Theta * Theta) * (T0 * (t - Theta) / (t * (T0 - Theta))).Log();
        Known<T> solvation = 1 / epsilon - 1 / 78.47 - 5.79865e-5 * (t - T0);
        Label(l, "L");
        Label(f);
        Label(solvation);
        return [1, -(t - T0), p, l, p / (t - Theta), l / (t - Theta), -(t * (t / T0).Log() - t + T0), -f, solvation];
    }

    /// <summary>The Gibbs energy of quartz and RT, in cal/mol.</summary>
    public static (T Quartz, T Rt) Energies<T>(T t, T p)
        where T : unmanaged, IScalar<T>
    {
        T quartz = (BermanQuartz.Alpha(t, p) + BermanQuartz.ToFormationConvention) / Calorie;
        T rt = R * t / Calorie;
        Label(quartz, "G_quartz");
        Label(rt, "RT");
        return (quartz, rt);
    }

    /// <summary>The solubility in mol/kg.</summary>
    public static T Equation<T>(ReadOnlySpan<Known<T>> factors, Known<T> quartz, Known<T> rt, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T>
    {
        T monomer = (-quartz).Scalar,
            dimer = (-2 * quartz).Scalar;
        for (int k = 0; k < Species.Length; k++)
        {
            monomer += p[k] * factors[k];
            dimer += p[Species.Length + k] * factors[k];
        }

        Label(monomer, "dG_monomer");
        Label(dimer, "dG_dimer");
        return T.Exp(-monomer / rt) + 2 * T.Exp(-dimer / rt);
    }

    protected override (double[] Factors, double Quartz, double Rt) PrepareState(Conditions conditions)
    {
        double t = conditions["T"];
        double p = conditions["P"];
        double epsilon = Dielectric.Constant(t, ZhangDuan.MolarMass / ZhangDuan.Volume(t, p, WaterGasConstant));
        var (quartz, rt) = Energies<Real>(t, p);
        return (Array.ConvertAll(Factors<Real>(t, p, epsilon), factor => factor.Value), quartz.Value, rt.Value);
    }

    protected override T Molality<T>(in (double[] Factors, double Quartz, double Rt) state, ReadOnlySpan<T> p) =>
        Equation<T>(MemoryMarshal.Cast<double, Known<T>>(state.Factors), state.Quartz, state.Rt, p);
}

using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.EvansSalt;

/// <summary>
/// The predictors of equations 16 and 17: K, GPa and the density of pure water by CORK 1991 in g/cm³.
/// </summary>
internal readonly record struct EvansState(double T, double Gpa, double Density)
{
    public static EvansState Of(Conditions conditions)
    {
        double t = conditions["T"],
            p = Water.Pressure(conditions);
        return new(
            t,
            p / 1e4,
            Physical.WaterMass / Cork.Water(t, p, CorkVersion.HollandPowell1991, liquid: conditions.IsSaturated).Volume
        );
    }
}

/// <summary>The equations of Evans (2007), by their numbers in the paper.</summary>
internal static class EvansEquation
{
    public static ParameterInfo[] Regression { get; } =
    [
        new("c0", "", 37.17),
        new("cT", "1/K", -0.0141),
        new("cRho", "cm³/g", -24.45),
        new("d0", "", 2.75),
        new("dP", "1/GPa", -2.733),
        new("dRho", "cm³/g", 2.38),
    ];

    /// <summary>n, b, e, f and g: the last parameters of every form.</summary>
    public static ParameterInfo[] Stoichiometry { get; } =
    [
        new("n", "", 3) { Fixed = true, Search = new(2, 10) },
        new("b", "", 1) { Fixed = true, Search = new(0.5, 3) },
        new("e", "", 0) { Fixed = true, Search = new(0, 4) },
        new("f", "", 1)
        {
            Fixed = true,
            Min = 0,
            Max = 1,
        },
        new("g", "", 0) { Fixed = true, Search = new(0, 3) },
    ];

    public static T C<T>(in EvansState s, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T> => p[0] + p[1] * s.T + p[2] * s.Density; // (16)

    public static T D<T>(in EvansState s, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T> => p[3] + p[4] * s.Gpa + p[5] * s.Density; // (17)

    /// <summary>α, the dissociated share of a salt. <paramref name="k"/> is d or K3.</summary>
    public static T Dissociated<T>(EvansDissociation kind, T k, double x)
        where T : unmanaged, IScalar<T> =>
        kind switch
        {
            EvansDissociation.Erf => 1 - T.Erf(k * x), // (15)
            EvansDissociation.Equilibrium => 2 / (1 - x + T.Sqrt((1 + x) * (1 + x) + 4 * x / k)), // (14), without its cancellation at small x
            _ => 0,
        };

    /// <summary>
    /// X(SiO2)/X(SiO2, ref), given each salt's apparent mole fraction, α and c. With several salts this is equation 18.
    /// </summary>
    public static T Ratio<T>(
        ReadOnlySpan<double> x,
        ReadOnlySpan<T> alpha,
        ReadOnlySpan<T> c,
        T n,
        ReadOnlySpan<T> stoichiometry
    )
        where T : unmanaged, IScalar<T>
    {
        T b = stoichiometry[1],
            e = stoichiometry[2],
            f = stoichiometry[3],
            g = stoichiometry[4];
        T particles = 1,
            water = 1,
            solvated = 0,
            complexes = 0;
        for (int j = 0; j < x.Length; j++)
        {
            particles += alpha[j] * x[j];
            water -= x[j];
            solvated += g * x[j] * (1 + alpha[j]);
        }

        for (int j = 0; j < x.Length; j++)
        {
            complexes += c[j] * Scalar.Pow(alpha[j] * x[j] / particles, b); // (9)
        }

        T activity = (water - solvated) / (particles - solvated); // (20), which is (6) at g = 0
        return f * Scalar.Pow(activity, n)
            + (1 - f) * Scalar.Pow(activity, 2 * n - 1)
            + complexes * Scalar.Pow(activity, e); // (13)
    }
}

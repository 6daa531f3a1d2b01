using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.EvansSalt;

/// <summary>
/// The predictors of equations 16 and 17: K, GPa and the density of pure water by CORK 1991 in g/cm³.
/// </summary>
internal readonly record struct EvansState(double T, double Gpa, double Density)
{
    public const double BarPerGpa = 1e4;

    public static EvansState Of(Conditions conditions)
    {
        double t = conditions["T"];
        double p = Water.Pressure(conditions);
        double volume = Cork.Water(t, p, CorkVersion.HollandPowell1991, liquid: conditions.IsSaturated).Volume;
        return new(t, p / BarPerGpa, Physical.WaterMass / volume);
    }
}

/// <summary>The equations of Evans (2007), by their numbers in the paper.</summary>
internal static class EvansEquation
{
    /// <summary>The label of the activity of water in a recording of <see cref="Ratio"/>.</summary>
    public const string WaterActivity = "a_H2O";

    /// <summary>The coefficients of equations 16 and 17: the first parameters of the regressed form.</summary>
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

    /// <summary>c, the stability of the silica-salt species relative to the hydrous ones.</summary>
    public static T C<T>(in EvansState state, ReadOnlySpan<T> regression)
        where T : unmanaged, IScalar<T> => C<T>(state.T, state.Density, regression);

    public static T C<T>(Known<T> t, Known<T> density, ReadOnlySpan<T> regression)
        where T : unmanaged, IScalar<T>
    {
        T c0 = regression[0];
        T cT = regression[1];
        T cRho = regression[2];
        return c0 + cT * t + cRho * density; // (16)
    }

    /// <summary>d, how fast the salt associates as its concentration rises.</summary>
    public static T D<T>(in EvansState state, ReadOnlySpan<T> regression)
        where T : unmanaged, IScalar<T> => D<T>(state.Gpa, state.Density, regression);

    public static T D<T>(Known<T> gpa, Known<T> density, ReadOnlySpan<T> regression)
        where T : unmanaged, IScalar<T>
    {
        T d0 = regression[3];
        T dP = regression[4];
        T dRho = regression[5];
        return d0 + dP * gpa + dRho * density; // (17)
    }

    /// <summary>
    /// α, the dissociated share of a salt of apparent mole fraction x. Equation 14 is rationalised, since as printed it
    /// loses its digits by cancellation at small x. Equation 15 exceeds 1 if d is negative.
    /// </summary>
    public static T Alpha<T>(EvansDissociation dissociation, T dOrK3, Known<T> x)
        where T : unmanaged, IScalar<T> =>
        dissociation switch
        {
            EvansDissociation.Erf => 1 - T.Erf(dOrK3 * x), // (15)
            EvansDissociation.Equilibrium => 2 / (1 - x + T.Sqrt((1 + x) * (1 + x) + 4 * x / dOrK3)), // (14)
            _ => 0,
        };

    /// <summary>
    /// X(SiO2)/X(SiO2, ref) = f aⁿ + (1 − f) a²ⁿ⁻¹ + aᵉ Σ c a±ᵇ: a hydrous monomer, a hydrous dimer and a species with
    /// each salt. a and a± are the ideal activities of water and of a dissociated salt. With several salts this is
    /// equation 18. It is NaN where a is negative, as when the salts would bind more water than there is.
    /// </summary>
    /// <param name="x">The apparent mole fraction of each salt.</param>
    /// <param name="alpha">The dissociated share of each salt.</param>
    /// <param name="c">The c of each salt.</param>
    /// <param name="n">The water in the monomer. Table 2 can override the n among the parameters.</param>
    /// <param name="stoichiometry">The values of <see cref="Stoichiometry"/>.</param>
    public static T Ratio<T>(
        ReadOnlySpan<Known<T>> x,
        ReadOnlySpan<T> alpha,
        ReadOnlySpan<T> c,
        T n,
        ReadOnlySpan<T> stoichiometry
    )
        where T : unmanaged, IScalar<T>
    {
        T b = stoichiometry[1]; // The salt in the silica-salt species.
        T e = stoichiometry[2]; // The water in it.
        T f = stoichiometry[3]; // The monomer's share of the silica in pure water.
        T g = stoichiometry[4]; // The water bound to each particle of salt.

        // Moles in one mole of water and undissociated salt.
        T particles = 1;
        T water = 1;
        T boundWater = 0;
        for (int j = 0; j < x.Length; j++)
        {
            particles += alpha[j] * x[j];
            water -= x[j];
            boundWater += g * x[j] * (1 + alpha[j]);
        }

        Label(particles);
        Label(water, "x_H2O");
        Label(boundWater, "bound_water");
        T saltSpecies = 0;
        for (int j = 0; j < x.Length; j++)
        {
            T aSalt = alpha[j] * x[j] / particles; // (9)
            saltSpecies += c[j] * Pow(aSalt, b);
        }

        T aH2O = (water - boundWater) / (particles - boundWater); // (20), which is (6) at g = 0
        Label(saltSpecies, "salt_species");
        Label(aH2O, WaterActivity);
        T monomer = f * Pow(aH2O, n);
        T dimer = (1 - f) * Pow(aH2O, 2 * n - 1);
        Label(monomer);
        Label(dimer);
        return monomer + dimer + saltSpecies * Pow(aH2O, e); // (13)
    }
}

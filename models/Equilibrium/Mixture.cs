using Fitting.Derivatives;
using Fitting.Models.Lanes;

namespace Fitting.Models.Equilibrium;

/// <summary>The fluid at one composition, in units of RT.</summary>
/// <param name="U">ln(x/(1 − x)), the coordinate in which the solvers work.</param>
/// <param name="X">The mole fraction of SiO2.</param>
/// <param name="LnSilica">The logarithm of the activity of liquid SiO2.</param>
/// <param name="LnWater">The logarithm of the activity of water.</param>
/// <param name="Stability">x(1 − x) G″/RT: 1 in an ideal solution, negative inside the spinodal.</param>
internal readonly record struct MixturePoint(double U, double X, double LnSilica, double LnWater, double Stability);

/// <summary>A composition with the logarithms that go with it.</summary>
internal readonly record struct Composition(double U, double X, double LnX, double LnRest)
{
    public static Composition OfLogit(double u)
    {
        double small = Math.Exp(-Math.Abs(u)),
            lnLarge = -Math.Log(1 + small);
        return u < 0
            ? new(u, small / (1 + small), u + lnLarge, lnLarge)
            : new(u, 1 / (1 + small), lnLarge, lnLarge - u);
    }

    public static Composition Of(double x) => new(Math.Log(x / (1 - x)), x, Math.Log(x), Math.Log(1 - x));
}

/// <summary>A binary fluid at one temperature, pressure and set of parameters.</summary>
internal readonly ref struct Mixture(BinaryFluidModel model, ReadOnlySpan<Real> terms, double t)
{
    private readonly ReadOnlySpan<Real> terms = terms;
    private readonly double inverseRt = 1 / (Physical.R * t);

    /// <summary>
    /// The stable fluid at an activity of silica, and the metastable one that comes closest to replacing it.
    /// </summary>
    public (MixturePoint? Stable, MixturePoint? Rival) Saturated(double lnActivity)
    {
        Span<Wide> alike = stackalloc Wide[terms.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            alike[k] = terms[k].Value;
        }

        var (stable, rival) = SaturationSolver.Solve(model, alike, inverseRt, lnActivity);
        return (
            double.IsNaN(stable.Lanes[0]) ? null : At(stable.Lanes[0]),
            double.IsNaN(rival.Lanes[0]) ? null : At(rival.Lanes[0])
        );
    }

    public MixturePoint At(double u) => At(Composition.OfLogit(u));

    public MixturePoint At(in Composition c)
    {
        Jet<Real> excess = model.Excess(Scalar.Varying<Real>(c.X), terms);
        double g = excess.F.Value * inverseRt,
            slope = excess.D1.Value * inverseRt;
        return new(
            c.U,
            c.X,
            c.LnX + g + (1 - c.X) * slope,
            c.LnRest + g - c.X * slope,
            1 + c.X * (1 - c.X) * excess.D2.Value * inverseRt
        );
    }
}

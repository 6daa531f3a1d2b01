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

/// <summary>A composition with the logarithms that go with it: u = ln(x/(1 − x)), ln x and ln(1 − x).</summary>
internal readonly record struct Composition(double U, double X, double LnX, double LnOneMinusX)
{
    /// <summary>x = 1/(1 + e⁻ᵘ), by way of e^−|u|, which cannot overflow.</summary>
    public static Composition OfLogit(double u)
    {
        double minorOverMajor = Math.Exp(-Math.Abs(u));
        double lnMajor = -Math.Log(1 + minorOverMajor);
        return u < 0
            ? new(u, X: minorOverMajor / (1 + minorOverMajor), LnX: u + lnMajor, LnOneMinusX: lnMajor)
            : new(u, X: 1 / (1 + minorOverMajor), LnX: lnMajor, LnOneMinusX: lnMajor - u);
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
        // The solver takes eight states, so every lane gets this one.
        Span<Wide> wideTerms = stackalloc Wide[terms.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            wideTerms[k] = terms[k].Value;
        }

        Span<Jet<Wide>> work = stackalloc Jet<Wide>[SaturationSolver.NodeCount];
        SaturationRoots roots = SaturationSolver.Solve(model.InLanes, wideTerms, inverseRt, lnActivity, work);
        return (AtRoot(roots.Stable.Lanes[0]), AtRoot(roots.Rival.Lanes[0]));
    }

    public MixturePoint At(double u) => At(Composition.OfLogit(u));

    /// <summary>
    /// With g = G_ex/RT, the activity coefficients are the intercepts of its tangent: ln γ(SiO2) = g + (1 − x) g′ and
    /// ln γ(H2O) = g − x g′. These are equations 7 and 8 of Hunt and Manning, and 5 and 6 of Gao et al.
    /// </summary>
    public MixturePoint At(in Composition composition)
    {
        double x = composition.X;
        Jet<Real> excess = model.Excess(Scalar.Varying<Real>(x), terms);
        double g = excess.F.Value * inverseRt;
        double slope = excess.D1.Value * inverseRt;
        return new(
            composition.U,
            x,
            LnSilica: composition.LnX + g + (1 - x) * slope,
            LnWater: composition.LnOneMinusX + g - x * slope,
            Stability: 1 + x * (1 - x) * excess.D2.Value * inverseRt
        );
    }

    private MixturePoint? AtRoot(double u) => double.IsNaN(u) ? null : At(u);
}

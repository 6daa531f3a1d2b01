using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// One query of a <see cref="BinaryFluidModel"/>, and the way to each of its observables. A root is found on doubles
/// and then differentiated.
/// </summary>
public sealed class BinaryRow
{
    internal const string Bulk = "x_bulk",
        Margin = "phase_margin",
        Vapour = "x_SiO2_vapour",
        Melt = "x_SiO2_melt";

    private readonly BinaryFluidModel model;
    private readonly string observable;
    private readonly double t,
        p,
        melting;
    private readonly double? bulk;
    private readonly WaterState water;

    internal BinaryRow(BinaryFluidModel model, Query query)
    {
        (this.model, observable) = (model, query.Observable);
        if (!EndPoint.Contains(observable) && query.Conditions.Count > 0)
        {
            (t, p, bulk) = (query.Conditions["T"], Water.Pressure(query.Conditions), query.Conditions.Find(Bulk));
            melting = model.Melting.Energy<Real>(t, p).Value;
            water =
                !FluidProperties.OfPureLiquids.Any(o => o.Name == observable) ? default
                : model.UsesZhangDuanWater ? ZhangDuan.State(t, p)
                : Iapws95.State(t, Water.Density(t, p));
        }
    }

    /// <summary>In the order of <see cref="CriticalEndPoint.Differentiate"/>.</summary>
    internal static string[] EndPoint { get; } = ["x_SiO2_end", "T_end", "P_end"];

    internal T Evaluate<T>(ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        if (t == 0)
        {
            return OfEndPoint(parameters);
        }

        Span<T> terms = stackalloc T[model.TermCount];
        Span<Real> plain = stackalloc Real[terms.Length];
        model.Terms(t, p, parameters, terms);
        for (int k = 0; k < terms.Length; k++)
        {
            plain[k] = terms[k].Value;
        }

        var mixture = new Mixture(model, plain, t);
        if (observable is Vapour or Melt)
        {
            return OfGap<T>(mixture, terms);
        }

        if (bulk is { } given && !Silica.IsSolubility(observable))
        {
            return FluidProperties.Of<T>(observable, model, given, t, p, water, parameters);
        }

        double rt = Physical.R * t;
        if (mixture.Saturated(-melting / rt).Stable is not { } root)
        {
            return double.NaN;
        }

        Jet<T> excess = model.Excess(Scalar.Varying<T>(root.X), terms);
        T x = Scalar.Root(root.X, excess.F + (1 - root.X) * excess.D1, rt * root.Stability / root.X);
        return observable == Silica.MoleFraction.Name ? x
            : observable == Silica.Molality.Name ? Silica.ToMolality(x, 1)
            : FluidProperties.Of(observable, model, x, t, p, water, parameters);
    }

    private T OfEndPoint<T>(ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        int which = Array.IndexOf(EndPoint, observable);
        return which < 0 || model.EndPointAt([.. parameters.ToArray().Select(value => value.Value)]) is not { } point
                ? double.NaN
            : typeof(T) == typeof(Real) ? ((double[])[point.X, point.T, point.P])[which]
            : CriticalEndPoint.Differentiate(model, point, parameters)[which];
    }

    // The slope of the common tangent moves as that of the chord does, and each limb follows it at the rate 1/G″.
    private T OfGap<T>(Mixture mixture, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>
    {
        if (MiscibilityGap.Solve(mixture) is not var (vapour, melt))
        {
            return double.NaN;
        }

        Jet<T> low = model.Excess(Scalar.Varying<T>(vapour.X), terms),
            high = model.Excess(Scalar.Varying<T>(melt.X), terms);
        var (limb, own) = observable == Vapour ? (vapour, low) : (melt, high);
        return Scalar.Root(
            limb.X,
            own.D1 - (high.F - low.F) / (melt.X - vapour.X),
            Physical.R * t * limb.Stability / (limb.X * (1 - limb.X))
        );
    }
}

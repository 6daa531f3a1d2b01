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
    internal const string Bulk = "x_bulk";
    internal const string Margin = "phase_margin";
    internal const string Vapour = "x_SiO2_vapour";
    internal const string Melt = "x_SiO2_melt";
    internal const string EndPointX = "x_SiO2_end";
    internal const string EndPointT = "T_end";
    internal const string EndPointP = "P_end";

    private readonly BinaryFluidModel model;
    private readonly string observable;
    private readonly double t;
    private readonly double p;
    private readonly double lnQuartz;
    private readonly double? bulk;
    private readonly WaterState water;

    internal BinaryRow(BinaryFluidModel model, Query query)
    {
        this.model = model;
        observable = query.Observable;
        if (IsEndPoint || query.Conditions.Count == 0)
        {
            return;
        }

        t = query.Conditions["T"];
        p = Water.Pressure(query.Conditions);
        bulk = query.Conditions.Find(Bulk);
        lnQuartz = model.LnQuartz(t, p);
        if (FluidProperties.NeedsPureLiquids(observable))
        {
            water = model.UsesZhangDuanWater ? ZhangDuan.State(t, p) : Iapws95.State(t, Water.Density(t, p));
        }
    }

    private bool IsEndPoint => observable is EndPointX or EndPointT or EndPointP;

    // The end point belongs to the whole system, so its rows have no T and P.
    private bool HasState => t != 0;

    internal T Evaluate<T>(ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        if (!HasState)
        {
            return IsEndPoint ? OfEndPoint(parameters) : double.NaN;
        }

        Span<T> terms = stackalloc T[model.TermCount];
        Span<Real> termValues = stackalloc Real[terms.Length];
        model.Terms(t, p, parameters, terms);
        for (int k = 0; k < terms.Length; k++)
        {
            termValues[k] = terms[k].Value;
        }

        var mixture = new Mixture(model, termValues, t);
        if (observable is Vapour or Melt)
        {
            return OfGap<T>(mixture, terms);
        }

        if (bulk is { } given && !Silica.IsSolubility(observable))
        {
            return FluidProperties.Of<T>(observable, model, given, t, p, water, parameters);
        }

        if (mixture.Saturated(lnQuartz).Stable is not { } root)
        {
            return double.NaN;
        }

        T x = Solubility<T>(root, terms);
        if (observable == Silica.MoleFraction.Name)
        {
            return x;
        }

        if (observable == Silica.Molality.Name)
        {
            return Silica.ToMolality(x, waterFraction: 1);
        }

        return FluidProperties.Of(observable, model, x, t, p, water, parameters);
    }

    // At saturation RT ln x + RT ln γ + ΔG_melt = 0, and only γ depends on the parameters. The slope of that sum in x
    // vanishes at a critical point, where the derivatives of the solubility are infinite.
    private T Solubility<T>(MixturePoint root, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>
    {
        Jet<T> excess = model.Excess(Scalar.Varying<T>(root.X), terms);
        T rtLnGamma = excess.F + (1 - root.X) * excess.D1;
        double slope = Physical.R * t * root.Stability / root.X;
        return Scalar.Root(root.X, rtLnGamma, slope);
    }

    private T OfEndPoint<T>(ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        double[] values = Array.ConvertAll(parameters.ToArray(), parameter => parameter.Value);
        if (model.EndPointAt(values) is not { } point)
        {
            return double.NaN;
        }

        CriticalEndPoint.Coordinates<T> endPoint =
            typeof(T) == typeof(Real)
                ? new(point.X, point.T, point.P)
                : CriticalEndPoint.Differentiate(model, point, parameters);
        return observable switch
        {
            EndPointX => endPoint.X,
            EndPointT => endPoint.Temperature,
            _ => endPoint.Pressure,
        };
    }

    // The slope of the common tangent moves as that of the chord does, and each limb follows it at the rate 1/G″.
    private T OfGap<T>(Mixture mixture, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>
    {
        if (MiscibilityGap.Solve(mixture) is not var (vapour, melt))
        {
            return double.NaN;
        }

        Jet<T> vapourExcess = model.Excess(Scalar.Varying<T>(vapour.X), terms);
        Jet<T> meltExcess = model.Excess(Scalar.Varying<T>(melt.X), terms);
        T chordSlope = (meltExcess.F - vapourExcess.F) / (melt.X - vapour.X);

        bool wantsVapour = observable == Vapour;
        MixturePoint limb = wantsVapour ? vapour : melt;
        T tangentSlope = wantsVapour ? vapourExcess.D1 : meltExcess.D1;
        double curvature = Physical.R * t * limb.Stability / (limb.X * (1 - limb.X));
        return Scalar.Root(limb.X, tangentSlope - chordSlope, curvature);
    }
}

using Fitting.Derivatives;

namespace Fitting.Models.Equilibrium;

/// <summary>A point of a phase diagram: K, bar and the mole fraction of SiO2.</summary>
public readonly record struct PhasePoint(double T, double P, double X);

/// <summary>Two fluids in equilibrium with each other, as mole fractions of SiO2.</summary>
/// <param name="IsStable">False where quartz would crystallise from them.</param>
public readonly record struct Coexistence(double T, double P, double Vapour, double Melt, bool IsStable);

/// <summary>
/// The phase relations of SiO2-H2O for one model and one set of parameters. T is in K and P in bar. What does not exist
/// is null.
/// </summary>
public sealed class BinarySystem(BinaryFluidModel model, IReadOnlyList<double> parameters)
{
    /// <summary>The lowest temperature at which curves are looked for.</summary>
    public const double Coldest = 600;

    private const double Hottest = 3000;

    // The steps in which curves are scanned, in K and bar.
    private const double TemperatureStep = 25;
    private const double PressureStep = 1000;

    // A temperature is found when it is bracketed this closely, in K, or its condition is met this well.
    private const double TemperatureTolerance = 1e-8;
    private const double ResidualTolerance = 1e-14;

    // Fluids whose ln a(SiO2) exceeds that of quartz by no more than this still count as stable.
    private const double SaturationTolerance = 1e-10;

    // How far below its crest, in K, the gap is still wide enough to be solved.
    private const double BelowCrest = 1e-4;

    // The published end points lie near this one.
    private static readonly PhasePoint EndPointGuess = new(T: 1345, P: 10_000, X: 0.37);

    private readonly Real[] parameters = [.. parameters.Select(value => new Real(value))];

    /// <summary>The model.</summary>
    public BinaryFluidModel Model { get; } = model;

    /// <summary>The mole fraction of SiO2 in the stable fluid or melt that is saturated in quartz.</summary>
    public double? Solubility(double t, double p) => At(t, p).Saturated(LnQuartz(t, p)).Stable?.X;

    /// <summary>The miscibility gap, stable or not.</summary>
    public Coexistence? Gap(double t, double p)
    {
        if (MiscibilityGap.Solve(At(t, p)) is not var (vapour, melt))
        {
            return null;
        }

        bool isStable = vapour.LnSilica <= LnQuartz(t, p) + SaturationTolerance;
        return new(t, p, vapour.X, melt.X, isStable);
    }

    /// <summary>The crest of the gap: the lowest temperature at which heating closes it.</summary>
    public PhasePoint? Critical(double p)
    {
        MixturePoint LeastStable(double t) => MiscibilityGap.LeastStable(At(t, p));

        double? crest = FirstRise(t => LeastStable(t).Stability, Hottest);
        return crest is null ? null : new(crest.Value, p, LeastStable(crest.Value).X);
    }

    /// <summary>
    /// Where quartz, vapour and melt coexist. There is no such point above the pressure of the end point.
    /// </summary>
    public Coexistence? WetMelting(double p)
    {
        double Undersaturation(double t) =>
            MiscibilityGap.Solve(At(t, p)) is var (vapour, _) ? LnQuartz(t, p) - vapour.LnSilica : double.NaN;

        double hottest = Critical(p) is { } crest ? crest.T - BelowCrest : Hottest;
        if (FirstRise(Undersaturation, hottest) is not { } melting)
        {
            return null;
        }

        return Gap(melting, p) is { } gap ? gap with { IsStable = true } : null;
    }

    /// <summary>The temperature at which dry quartz melts.</summary>
    public double? DryMelting(double p) => FirstRise(t => LnQuartz(t, p), Hottest);

    /// <summary>
    /// The upper critical end point, where the crest of the gap is saturated in quartz. It is looked for between 1 and
    /// 40 kbar.
    /// </summary>
    public PhasePoint? EndPoint() => CriticalEndPoint.Refine(this, EndPointGuess) ?? EndPointAlongCriticalCurve();

    /// <summary>
    /// The stable phases of a bulk composition, given as its mole fraction of SiO2; none where the model has no value.
    /// </summary>
    public IReadOnlyList<Phase> Assemblage(double t, double p, double bulk)
    {
        Coexistence? gap = Gap(t, p);
        bool isAboveDryMelting = LnQuartz(t, p) >= 0;
        double? solubility = isAboveDryMelting ? 1 : Solubility(t, p);
        if (solubility is not { } saturated)
        {
            return [];
        }

        if (bulk > saturated)
        {
            return LeverRule(bulk, FluidName(saturated, gap), saturated, Phase.Quartz, 1);
        }

        if (gap is { IsStable: true } limbs && bulk > limbs.Vapour && bulk < limbs.Melt)
        {
            return LeverRule(bulk, Phase.Vapour, limbs.Vapour, Phase.Melt, limbs.Melt);
        }

        return [new(FluidName(bulk, gap), bulk, Amount: 1)];
    }

    internal ReadOnlySpan<Real> Parameters => parameters;

    internal Mixture At(double t, double p)
    {
        var terms = new Real[Model.TermCount];
        Model.Terms<Real>(t, p, parameters, terms);
        return new(Model, terms, t);
    }

    private static Phase[] LeverRule(double bulk, string first, double x1, string second, double x2) =>
        [new(first, x1, Amount: (x2 - bulk) / (x2 - x1)), new(second, x2, Amount: (bulk - x1) / (x2 - x1))];

    private static string FluidName(double x, Coexistence? gap)
    {
        if (gap is not { } limbs)
        {
            return Phase.Fluid;
        }

        return x < (limbs.Vapour + limbs.Melt) / 2 ? Phase.Vapour : Phase.Melt;
    }

    // The lowest temperature at which a function rises through zero: a scan for a change of sign, then false position.
    // A function that rises and falls again within one step goes unseen.
    private static double? FirstRise(Func<double, double> function, double hottest)
    {
        var below = new Roots.Sample(Coldest, function(Coldest));
        while (below.X < hottest)
        {
            double t = Math.Min(below.X + TemperatureStep, hottest);
            var above = new Roots.Sample(t, function(t));
            if (below.Value < 0 && above.Value >= 0)
            {
                double? root = Roots.FalsePosition(function, below, above, TemperatureTolerance, ResidualTolerance);
                if (root is not null)
                {
                    return root;
                }
            }

            below = above;
        }

        return null;
    }

    private double LnQuartz(double t, double p) => Model.LnQuartz(t, p);

    // Follows the crest of the gap up in pressure. Where it stops being undersaturated in quartz, or stops existing,
    // the last undersaturated crest is the guess for Newton's method.
    private PhasePoint? EndPointAlongCriticalCurve()
    {
        PhasePoint? lastUndersaturated = null;
        for (double p = CriticalEndPoint.Pressures.Min; p <= CriticalEndPoint.Pressures.Max; p += PressureStep)
        {
            if (Critical(p) is { } crest && Supersaturation(crest) < 0)
            {
                lastUndersaturated = crest;
                continue;
            }

            if (lastUndersaturated is { } guess && CriticalEndPoint.Refine(this, guess) is { } endPoint)
            {
                return endPoint;
            }

            lastUndersaturated = null;
        }

        return null;
    }

    private double Supersaturation(PhasePoint point)
    {
        MixturePoint fluid = At(point.T, point.P).At(Composition.Of(point.X));
        return fluid.LnSilica - LnQuartz(point.T, point.P);
    }
}

/// <summary>One phase of an assemblage.</summary>
/// <param name="Name">quartz; vapour or melt, beside a gap; fluid, where there is none.</param>
/// <param name="X">Its mole fraction of SiO2.</param>
/// <param name="Amount">Its share of all moles of SiO2 and H2O.</param>
public readonly record struct Phase(string Name, double X, double Amount)
{
    /// <summary>The names of phases.</summary>
    public const string Quartz = "quartz",
        Vapour = "vapour",
        Melt = "melt",
        Fluid = "fluid";

    /// <summary>Its mass in g per mole of the whole system.</summary>
    public double Mass => Amount * (X * Physical.SilicaMass + (1 - X) * Physical.WaterMass);
}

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

    private const double Hottest = 3000,
        ScanStep = 25;

    private readonly Real[] parameters = [.. parameters.Select(value => new Real(value))];

    /// <summary>The model.</summary>
    public BinaryFluidModel Model { get; } = model;

    /// <summary>The mole fraction of SiO2 in the stable fluid or melt that is saturated in quartz.</summary>
    public double? Solubility(double t, double p) => At(t, p).Saturated(LnQuartz(t, p)).Stable?.X;

    /// <summary>The miscibility gap, stable or not.</summary>
    public Coexistence? Gap(double t, double p) =>
        MiscibilityGap.Solve(At(t, p)) is var (vapour, melt)
            ? new(t, p, vapour.X, melt.X, vapour.LnSilica <= LnQuartz(t, p) + 1e-10)
            : null;

    /// <summary>The crest of the gap: the lowest temperature at which heating closes it.</summary>
    public PhasePoint? Critical(double p) =>
        FirstRise(t => MiscibilityGap.LeastStable(At(t, p)).Stability, Hottest) is { } crest
            ? new(crest, p, MiscibilityGap.LeastStable(At(crest, p)).X)
            : null;

    /// <summary>
    /// Where quartz, vapour and melt coexist. There is no such point above the pressure of the end point.
    /// </summary>
    public Coexistence? WetMelting(double p)
    {
        double Undersaturation(double t) =>
            MiscibilityGap.Solve(At(t, p)) is var (vapour, _) ? LnQuartz(t, p) - vapour.LnSilica : double.NaN;
        return
            FirstRise(Undersaturation, (Critical(p)?.T - 1e-4) ?? Hottest) is { } melting && Gap(melting, p) is { } gap
            ? gap with
            {
                IsStable = true,
            }
            : null;
    }

    /// <summary>The temperature at which dry quartz melts.</summary>
    public double? DryMelting(double p) => FirstRise(t => LnQuartz(t, p), Hottest);

    /// <summary>
    /// The upper critical end point, where the crest of the gap is saturated in quartz. It is looked for between 1 and
    /// 40 kbar.
    /// </summary>
    public PhasePoint? EndPoint()
    {
        // Published end points lie near this one. Only if it leads nowhere is the critical curve followed.
        if (CriticalEndPoint.Refine(this, new(1345, 10_000, 0.37)) is { } near)
        {
            return near;
        }

        double Supersaturation(PhasePoint crest) =>
            At(crest.T, crest.P).At(Composition.Of(crest.X)).LnSilica - LnQuartz(crest.T, crest.P);
        PhasePoint? last = null;
        for (double p = CriticalEndPoint.Pressures.Min; p <= CriticalEndPoint.Pressures.Max; p += 1000)
        {
            PhasePoint? crest = Critical(p);
            if (
                last is { } below
                && Supersaturation(below) < 0
                && !(crest is { } above && Supersaturation(above) < 0)
                && CriticalEndPoint.Refine(this, below) is { } found
            )
            {
                return found;
            }

            last = crest;
        }

        return null;
    }

    /// <summary>
    /// The stable phases of a bulk composition, given as its mole fraction of SiO2; none where the model has no value.
    /// </summary>
    public IReadOnlyList<Phase> Assemblage(double t, double p, double bulk)
    {
        Phase[] Lever(string first, double x1, string second, double x2) =>
            [new(first, x1, (x2 - bulk) / (x2 - x1)), new(second, x2, (bulk - x1) / (x2 - x1))];

        Coexistence? gap = Gap(t, p);
        string Fluid(double x) =>
            gap is not { } limbs ? Phase.Fluid
            : x < (limbs.Vapour + limbs.Melt) / 2 ? Phase.Vapour
            : Phase.Melt;
        double? saturation = LnQuartz(t, p) >= 0 ? 1 : Solubility(t, p);
        return saturation is not { } most ? []
            : bulk > most ? Lever(Fluid(most), most, Phase.Quartz, 1)
            : gap is { IsStable: true } two && bulk > two.Vapour && bulk < two.Melt
                ? Lever(Phase.Vapour, two.Vapour, Phase.Melt, two.Melt)
            : [new(Fluid(bulk), bulk, 1)];
    }

    internal ReadOnlySpan<Real> Parameters => parameters;

    internal Mixture At(double t, double p)
    {
        var terms = new Real[Model.TermCount];
        Model.Terms<Real>(t, p, parameters, terms);
        return new(Model, terms, t);
    }

    /// <summary>The logarithm of the activity of liquid SiO2 at saturation in quartz.</summary>
    internal double LnQuartz(double t, double p) => -Model.Melting.Energy<Real>(t, p).Value / (Physical.R * t);

    // The lowest temperature at which a function rises through zero.
    private static double? FirstRise(Func<double, double> function, double hottest)
    {
        double before = function(Coldest);
        for (double t = Coldest; t < hottest; t += ScanStep)
        {
            double next = Math.Min(t + ScanStep, hottest),
                value = function(next);
            if (before < 0 && value >= 0 && Rise(function, (t, before), (next, value)) is { } root)
            {
                return root;
            }

            before = value;
        }

        return null;
    }

    // False position, halving the value of an end that stays (the Illinois rule). Null if the function is undefined on
    // the way.
    private static double? Rise(
        Func<double, double> function,
        (double T, double Value) other,
        (double T, double Value) last
    )
    {
        for (
            int iteration = 0;
            iteration < 100 && Math.Abs(last.T - other.T) > 1e-8 && Math.Abs(last.Value) > 1e-14;
            iteration++
        )
        {
            double t = last.T + (other.T - last.T) * last.Value / (last.Value - other.Value),
                value = function(t);
            (other, last) = (value * last.Value < 0 ? last : (other.T, other.Value / 2), (t, value));
        }

        return double.IsNaN(last.Value) ? null : last.T;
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

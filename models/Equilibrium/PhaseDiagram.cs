using Fitting.Modelling;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Models.Equilibrium;

/// <summary>The 95 % limits of a quantity over draws of the parameters.</summary>
/// <param name="Missing">
/// The draws in which it does not exist. The limits rest on the others, and are NaN if those are fewer than ten.
/// </param>
public readonly record struct Spread(double Low, double High, int Missing);

/// <summary>A point on a curve of a phase diagram, in K, bar and mole fraction of SiO2.</summary>
/// <param name="Spread">
/// Of x in an isobaric section, and of T along a curve in the P-T projection; null without draws.
/// </param>
public sealed record CurvePoint(string Curve, double T, double P, double X, bool IsStable = true, Spread? Spread = null)
    : ICurvePoint
{
    Interval? ICurvePoint.Limits => Spread is { } spread ? new(spread.Low, spread.High) : null;
}

/// <summary>The curves of the phase diagram of a binary fluid.</summary>
public sealed class PhaseDiagram
{
    /// <summary>The names of the curves.</summary>
    public const string Saturation = PhaseCurves.Saturation,
        Vapour = PhaseCurves.Vapour,
        Melt = PhaseCurves.Melt,
        Critical = PhaseCurves.Critical,
        WetVapour = PhaseCurves.WetVapour,
        WetMelt = PhaseCurves.WetMelt,
        DryMelting = PhaseCurves.DryMelting;

    // How far from a melting temperature, in K, a section takes the states beside it.
    private const double BesideMelting = 1e-4;

    // A section has this many more temperatures on each side of the crest, within this many K of it.
    private const int PointsNearCrest = 24;
    private const double ReachNearCrest = 60;

    // A projection has this many more pressures below the end point, the nearest this many bar away.
    private const int PointsNearEndPoint = 8;
    private const double NearestToEndPoint = 10;

    private readonly FittedModel fitted;
    private readonly BinarySystem system;
    private readonly Propagation? propagation;
    private readonly BinarySystem[] draws;

    /// <param name="fitted">A <see cref="BinaryFluidModel"/> with its parameters.</param>
    /// <param name="propagation">Where draws of the parameters come from; null for no uncertainties.</param>
    /// <param name="samples">The most draws to take.</param>
    /// <exception cref="InputException">The model has no Gibbs energy of mixing.</exception>
    public PhaseDiagram(FittedModel fitted, Propagation? propagation = null, int samples = 200)
    {
        if (fitted.Result?.Splits is [var split, ..])
        {
            throw new InputException(
                null,
                $"The fit '{fitted.Result.Name}' has a {split.Parameter} for each {split.By}, and so no one "
                    + "phase diagram.",
                "Fit it without \"per\", or with \"groupBy\"."
            );
        }

        Model =
            fitted.Model as BinaryFluidModel
            ?? throw new InputException(
                null,
                $"Model '{fitted.Model.Info.Id}' has no Gibbs energy of mixing, so it has no phase relations.",
                "Use subregular, nrtl, or a plug-in derived from BinaryFluidModel."
            );
        this.fitted = fitted;
        Parameters = fitted.Parameters;
        system = new(Model, Parameters);
        this.propagation = propagation;
        Draws = propagation?.Draws(samples) ?? [];
        draws = [.. Draws.Select(draw => new BinarySystem(Model, draw))];
        EndPoint = system.EndPoint();
    }

    /// <summary>The model.</summary>
    public BinaryFluidModel Model { get; }

    /// <summary>Its parameters.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>The draws of the parameters behind every <see cref="Spread"/>.</summary>
    public IReadOnlyList<double[]> Draws { get; }

    /// <summary>The upper critical end point, if there is one.</summary>
    public PhasePoint? EndPoint { get; }

    /// <summary>The end point of each draw.</summary>
    public IReadOnlyList<PhasePoint?> EndPoints =>
        field ??= [.. draws.AsParallel().AsOrdered().Select(draw => draw.EndPoint())];

    /// <summary>The limits of a quantity from its value in each draw; null without draws.</summary>
    public Spread? SpreadOf(double estimate, IEnumerable<double?> values)
    {
        if (propagation is null)
        {
            return null;
        }

        double[] samples = [.. values.Select(value => value ?? double.NaN)];
        var limits = propagation.Limits(estimate, samples);
        int missing = samples.Count(value => !double.IsFinite(value));
        return new(limits.Min, limits.Max, missing);
    }

    /// <summary>
    /// An isobaric section: quartz saturation, which crosses from vapour to melt at wet melting; both limbs of the gap,
    /// metastable below that; and its crest. Each curve is in order of rising T.
    /// </summary>
    public IReadOnlyList<CurvePoint> Section(double p, Interval temperatures, int steps = 120)
    {
        IEnumerable<CurvePoint> curves = SectionTemperatures(p, temperatures, steps)
            .AsParallel()
            .AsOrdered()
            .SelectMany(t => SectionPoints(t, p))
            .AsSequential()
            .GroupBy(point => point.Curve)
            .SelectMany(curve => curve);
        IEnumerable<CurvePoint> univariant = Univariant(p, samples: []).Where(point => temperatures.Contains(point.T));
        return [.. curves, .. univariant];
    }

    /// <summary>
    /// The critical curve, stable up to the end point, and wet and dry melting. Each is in order of rising P.
    /// </summary>
    public IReadOnlyList<CurvePoint> Projection(Interval pressures, int steps = 50)
    {
        List<CurvePoint> points =
        [
            .. ProjectionPressures(pressures, steps).AsParallel().SelectMany(p => Univariant(p, draws)),
        ];
        if (EndPoint is { } end && pressures.Contains(end.P))
        {
            points.Add(new(Critical, end.T, end.P, end.X));
            points.Add(new(WetVapour, end.T, end.P, end.X));
            points.Add(new(WetMelt, end.T, end.P, end.X));
        }

        return [.. points.OrderBy(point => point.Curve, StringComparer.Ordinal).ThenBy(point => point.P)];
    }

    internal PhaseDiagram WithoutDraws() => Draws.Count == 0 ? this : new(fitted);

    internal static IEnumerable<double> EvenlySpaced(Interval range, int steps) =>
        Enumerable.Range(0, steps + 1).Select(i => range.Min + (range.Max - range.Min) * i / steps);

    // The curves turn sharply about the crest and at melting, so the points crowd there.
    private double[] SectionTemperatures(double p, Interval temperatures, int steps)
    {
        List<double> grid = [.. EvenlySpaced(temperatures, steps)];
        if (system.Critical(p) is { } crest)
        {
            for (int k = 1; k <= PointsNearCrest; k++)
            {
                double distance = Math.Pow((double)k / PointsNearCrest, 3) * ReachNearCrest;
                grid.Add(crest.T - distance);
                grid.Add(crest.T + distance);
            }
        }

        if (system.WetMelting(p) is { } wet)
        {
            grid.Add(wet.T - BesideMelting);
            grid.Add(wet.T + BesideMelting);
        }

        if (system.DryMelting(p) is { } dry)
        {
            grid.Add(dry - BesideMelting);
        }

        return [.. grid.Where(temperatures.Contains).Order()];
    }

    // The two limbs of wet melting close quickly at the end point, so the points crowd below it.
    private double[] ProjectionPressures(Interval pressures, int steps)
    {
        List<double> grid = [.. EvenlySpaced(pressures, steps)];
        if (EndPoint is { } end)
        {
            grid.AddRange(Enumerable.Range(1, PointsNearEndPoint).Select(k => end.P - NearestToEndPoint * k * k));
        }

        return [.. grid.Where(pressures.Contains)];
    }

    private IEnumerable<CurvePoint> SectionPoints(double t, double p)
    {
        if (system.Solubility(t, p) is { } x)
        {
            Spread? spread = SpreadOf(x, draws.Select(draw => draw.Solubility(t, p)));
            yield return new(Saturation, t, p, x, IsStable: true, spread);
        }

        if (system.Gap(t, p) is { } gap)
        {
            Coexistence?[] drawnGaps = Array.ConvertAll(draws, draw => draw.Gap(t, p));
            Spread? vapourSpread = SpreadOf(gap.Vapour, drawnGaps.Select(drawn => drawn?.Vapour));
            Spread? meltSpread = SpreadOf(gap.Melt, drawnGaps.Select(drawn => drawn?.Melt));
            yield return new(Vapour, t, p, gap.Vapour, gap.IsStable, vapourSpread);
            yield return new(Melt, t, p, gap.Melt, gap.IsStable, meltSpread);
        }
    }

    // The points at which the univariant curves cross an isobar, with the spread of T over the samples.
    private IEnumerable<CurvePoint> Univariant(double p, BinarySystem[] samples)
    {
        Spread? TemperatureSpread(double t, Func<BinarySystem, double?> temperatureOf) =>
            samples.Length == 0 ? null : SpreadOf(t, samples.Select(temperatureOf));

        if (system.Critical(p) is { } crest)
        {
            bool isSupersaturated = system.Solubility(crest.T, p) < crest.X;
            Spread? spread = TemperatureSpread(crest.T, draw => draw.Critical(p)?.T);
            yield return new(Critical, crest.T, p, crest.X, IsStable: !isSupersaturated, spread);
        }

        if (system.WetMelting(p) is { } wet)
        {
            Spread? spread = TemperatureSpread(wet.T, draw => draw.WetMelting(p)?.T);
            yield return new(WetVapour, wet.T, p, wet.Vapour, IsStable: true, spread);
            yield return new(WetMelt, wet.T, p, wet.Melt, IsStable: true, spread);
        }

        if (system.DryMelting(p) is { } dry)
        {
            yield return new(DryMelting, dry, p, X: 1);
        }
    }
}

using Fitting.Modelling;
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
public sealed record CurvePoint(
    string Curve,
    double T,
    double P,
    double X,
    bool IsStable = true,
    Spread? Spread = null
);

/// <summary>The curves of the phase diagram of a binary fluid.</summary>
public sealed class PhaseDiagram
{
    /// <summary>The names of the curves.</summary>
    public const string Saturation = "quartz saturation",
        Vapour = "gap, vapour",
        Melt = "gap, melt",
        Critical = "critical",
        WetVapour = "wet melting, vapour",
        WetMelt = "wet melting, melt",
        DryMelting = "dry melting";

    private readonly BinarySystem system;
    private readonly Propagation? propagation;
    private readonly BinarySystem[] draws;

    /// <param name="fitted">A <see cref="BinaryFluidModel"/> with its parameters.</param>
    /// <param name="propagation">Where draws of the parameters come from; null for no uncertainties.</param>
    /// <param name="samples">The most draws to take.</param>
    /// <exception cref="InputException">The model has no Gibbs energy of mixing.</exception>
    public PhaseDiagram(FittedModel fitted, Propagation? propagation = null, int samples = 200)
    {
        Model =
            fitted.Model as BinaryFluidModel
            ?? throw new InputException(
                null,
                $"Model '{fitted.Model.Info.Id}' has no Gibbs energy of mixing, so it has no phase relations.",
                "Use subregular, nrtl, or a plug-in derived from BinaryFluidModel."
            );
        (system, Parameters, this.propagation) = (new(Model, fitted.Parameters), fitted.Parameters, propagation);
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
    public Spread? SpreadOf(double estimate, IEnumerable<double?> values) =>
        propagation is not null
        && values.Select(value => value ?? double.NaN).ToArray() is var all
        && propagation.Limits(estimate, all) is var limits
            ? new(limits.Min, limits.Max, all.Count(value => !double.IsFinite(value)))
            : null;

    /// <summary>
    /// An isobaric section: quartz saturation, which crosses from vapour to melt at wet melting; both limbs of the gap,
    /// metastable below that; and its crest. Each curve is in order of rising T.
    /// </summary>
    public IReadOnlyList<CurvePoint> Section(double p, Interval temperatures, int steps = 120)
    {
        const double Beside = 1e-4;
        var (crest, wet, dry) = (system.Critical(p), system.WetMelting(p), system.DryMelting(p));

        // The curves turn sharply about the crest and at wet melting, so the points crowd there.
        double[] near = [.. Enumerable.Range(1, 24).Select(k => Math.Pow(k / 24.0, 3) * 60)];
        double[] grid =
        [
            .. Enumerable
                .Range(0, steps + 1)
                .Select(i => temperatures.Min + (temperatures.Max - temperatures.Min) * i / steps)
                .Concat(crest is { } top ? near.SelectMany(way => (double[])[top.T - way, top.T + way]) : [])
                .Concat(wet is { } melting ? [melting.T - Beside, melting.T + Beside] : [])
                .Concat(dry is { } end ? [end - Beside] : [])
                .Where(temperatures.Contains)
                .Order(),
        ];
        IEnumerable<CurvePoint> At(double t)
        {
            CurvePoint Point(string curve, double x, bool stable, Func<BinarySystem, double?> other) =>
                new(curve, t, p, x, stable, SpreadOf(x, draws.Select(other)));
            Coexistence? own = system.Gap(t, p);
            var gaps = own is null ? [] : draws.ToDictionary(draw => draw, draw => draw.Gap(t, p));
            return
            [
                .. system.Solubility(t, p) is { } x
                    ? [Point(Saturation, x, true, draw => draw.Solubility(t, p))]
                    : Array.Empty<CurvePoint>(),
                .. own is { } gap
                    ?
                    [
                        Point(Vapour, gap.Vapour, gap.IsStable, draw => gaps[draw]?.Vapour),
                        Point(Melt, gap.Melt, gap.IsStable, draw => gaps[draw]?.Melt),
                    ]
                    : Array.Empty<CurvePoint>(),
            ];
        }

        return
        [
            .. grid.AsParallel()
                .AsOrdered()
                .SelectMany(At)
                .AsSequential()
                .GroupBy(point => point.Curve)
                .SelectMany(curve => curve),
            .. Univariant(p, []).Where(point => temperatures.Contains(point.T)),
        ];
    }

    /// <summary>
    /// The critical curve, stable up to the end point, and wet and dry melting. Each is in order of rising P.
    /// </summary>
    public IReadOnlyList<CurvePoint> Projection(Interval pressures, int steps = 50)
    {
        double[] grid =
        [
            .. Enumerable
                .Range(0, steps + 1)
                .Select(i => pressures.Min + (pressures.Max - pressures.Min) * i / steps)
                .Concat(EndPoint is { } end ? Enumerable.Range(1, 8).Select(k => end.P - 10.0 * k * k) : [])
                .Where(pressures.Contains),
        ];
        IEnumerable<CurvePoint> last =
            EndPoint is { } point && pressures.Contains(point.P)
                ? ((string[])[Critical, WetVapour, WetMelt]).Select(curve => new CurvePoint(
                    curve,
                    point.T,
                    point.P,
                    point.X
                ))
                : [];
        return
        [
            .. grid.AsParallel()
                .SelectMany(p => Univariant(p, draws))
                .AsSequential()
                .Concat(last)
                .OrderBy(at => at.Curve, StringComparer.Ordinal)
                .ThenBy(at => at.P),
        ];
    }

    private IEnumerable<CurvePoint> Univariant(double p, BinarySystem[] others)
    {
        Spread? Of(double t, Func<BinarySystem, double?> other) =>
            others.Length == 0 ? null : SpreadOf(t, others.Select(other));
        if (system.Critical(p) is { } crest)
        {
            yield return new(
                Critical,
                crest.T,
                p,
                crest.X,
                !(system.Solubility(crest.T, p) < crest.X),
                Of(crest.T, draw => draw.Critical(p)?.T)
            );
        }

        if (
            system.WetMelting(p) is { } wet
            && new CurvePoint(WetVapour, wet.T, p, wet.Vapour, true, Of(wet.T, draw => draw.WetMelting(p)?.T))
                is var vapour
        )
        {
            yield return vapour;
            yield return vapour with
            {
                Curve = WetMelt,
                X = wet.Melt,
            };
        }

        if (system.DryMelting(p) is { } dry)
        {
            yield return new(DryMelting, dry, p, 1);
        }
    }
}

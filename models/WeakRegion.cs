using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Density;
using Fitting.Models.Fluids;
using Fitting.Portable;

namespace Fitting.Models;

/// <summary>
/// Where a shipped set is known to be the weaker choice. The set is recognised by its values, so that an exported copy
/// and a fit that keeps them say so too. A published set has no such region, since its notes decide where anchors lie.
/// </summary>
internal sealed class WeakRegion
{
    /// <summary>In g/cm³, just below that of the thinnest calibration row, at 400 °C and 33 bar.</summary>
    public const double ThinnestSteam = 0.011;

    // Above this pressure, in bar, steam is denser than that even at 3000 °C.
    private const double HighestSteamP = 200;

    private const double HotT = 900 + Display.ZeroCelsius;
    private const double MeltT = 1150 + Display.ZeroCelsius;
    private const double EndPointHighestP = 15_000;
    private const double SubregularLowestP = 5000;

    private const string Consensus = "consensus";
    private const string Recalibrated = "recalibrated";

    // A copy typed from a printed table is the same set.
    private const double Rounding = 1e-4;

    private static readonly WeakRegion[] Known =
    [
        NearEndPoint("subregular", "the set 'consensus' or 'published'"),
        NearEndPoint("nrtl", "the set 'consensus', or 'subregular:published'"),
        InThinSteam(Consensus),
        InThinSteam(Recalibrated),
        InHotDenseWater(Consensus),
        InHotDenseWater(Recalibrated),
    ];

    private readonly string model;
    private readonly string set;
    private readonly string note;
    private readonly Func<Conditions, bool> contains;
    private readonly Lazy<(string Name, double Value)[]> shipped;

    private WeakRegion(string model, string set, Func<Conditions, bool> contains, string weakness)
    {
        this.model = model;
        this.set = set;
        this.contains = contains;
        note = $"the set '{set}' {weakness}";
        shipped = new(() => ParameterSets.Values(model, set));
    }

    // Whether a parameter is among those by which the set is recognised.
    private Func<string, bool> Identifies { get; init; } = _ => true;

    // The region as a term, for an exported model.
    private Func<RecordedState, Term> RecordedRegion { get; init; } = _ => 0;

    /// <summary>Each note that these values can get, with the condition under which they do.</summary>
    public static IEnumerable<(Term When, string Note)> Guards(
        ModelInfo model,
        IReadOnlyList<double> parameters,
        RecordedState state
    ) =>
        Known
            .Where(region => region.model == model.Id && region.HasValues(parameters))
            .Select(region => (region.RecordedRegion(state), region.note));

    /// <summary>What is said of a set in its weak regions; null if it has none.</summary>
    public static string? NoteOf(string model, string set)
    {
        string[] notes = [.. Known.Where(r => r.model == model && r.set == set).Select(region => region.note)];
        return notes.Length > 0 ? string.Join("; ", notes) : null;
    }

    /// <summary>The note, if these are the values of such a set and the state lies in a weak region of it.</summary>
    public static IEnumerable<string> Notes(ModelInfo model, Conditions conditions, IReadOnlyList<double> parameters) =>
        Known
            .Where(region => region.model == model.Id && region.contains(conditions) && region.HasValues(parameters))
            .Select(region => region.note);

    // Below 15 kbar the recalibrated binary sets saw no solubility above 900 °C, and their polynomials sag there: on
    // the four measurements that they did not see, they are 25 and 23 % too low on average, where the published
    // subregular set is within 12.5 %. From 1150 °C up the fluid is a melt, on which the sets agree.
    private static WeakRegion NearEndPoint(string model, string alternatives) =>
        new(
            model,
            Recalibrated,
            state => state.Find("T") is > HotT and < MeltT && state.Find("P") < EndPointHighestP,
            "is the weaker choice near the end point (900-1150 °C, below 15 kbar), "
                + $"where its solubilities are too low; prefer {alternatives}"
        )
        {
            RecordedRegion = state => (state.T > HotT) & (state.T < MeltT) & (state.P < EndPointHighestP),
        };

    // Nothing holds the terms in log P there. At 500 °C and 1 bar the two sets are 4,800 and 23 times the published
    // one, and the first rises as the pressure falls. A refit of the terms of salt or CO2 changes none of that.
    private static WeakRegion InThinSteam(string set) =>
        new(
            "density",
            set,
            state =>
                IsPureWater(state) && Water.Pressure(state) < HighestSteamP && Water.Density(state) < ThinnestSteam,
            Invariant($"can be wrong by orders of magnitude in steam below {ThinnestSteam} g/cm³, ")
                + "which is thinner than any of its calibration rows; prefer the set 'published'"
        )
        {
            Identifies = DensityEquation.IsWaterTerm,
            RecordedRegion = state => state.IsPure & (state.P < HighestSteamP) & (state.Density < ThinnestSteam),
        };

    // The equation cannot follow the rise towards the critical end point: at 1000 °C and 20 kbar the two sets are 34
    // and 47 % below the middle of Hunt and Manning's bracket.
    private static WeakRegion InHotDenseWater(string set) =>
        new(
            "density",
            set,
            state => state.Find("T") > HotT && state.Find("P") >= SubregularLowestP && IsPureWater(state),
            "is the weaker choice in water above 900 °C from 5 kbar up, where its solubilities are too low, "
                + "by a third or more at 1000 °C and 20 kbar; prefer 'subregular:consensus'"
        )
        {
            RecordedRegion = state => (state.T > HotT) & (state.P >= SubregularLowestP) & state.IsPure,
        };

    private static bool IsPureWater(Conditions state) =>
        Silica.WaterFraction(state) == 1
        && (state.IsSaturated || state.Find("P") is not null)
        && Water.Refusal(state) is null;

    private bool HasValues(IReadOnlyList<double> parameters)
    {
        (string Name, double Value)[] own = shipped.Value;
        bool IsKept(int j) => Math.Abs(parameters[j] - own[j].Value) <= Rounding * Math.Abs(own[j].Value);

        return parameters.Count == own.Length
            && Enumerable.Range(0, own.Length).All(j => !Identifies(own[j].Name) || IsKept(j));
    }

    /// <param name="IsPure">Whether the fluid is pure water.</param>
    /// <param name="Density">That of pure water.</param>
    public sealed record RecordedState(Term T, Term P, Term IsPure, Term Density);
}

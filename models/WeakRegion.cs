using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Models;

/// <summary>
/// Where a shipped set is known to be the weaker choice. The set is recognised by its values, so that an exported copy
/// and a fit that keeps them say so too.
/// </summary>
/// <remarks>
/// Below 15 kbar the recalibrated binary sets saw no solubility above 900 °C, and their polynomials sag there: on the
/// four measurements that they did not see, they are 25 and 23 % too low on average, where the published subregular set
/// is within 12.5 %. From 1150 °C up the fluid is a melt, on which the sets agree.
/// </remarks>
internal sealed class WeakRegion
{
    private const string Set = "recalibrated";
    private const double LowestT = 900 + Display.ZeroCelsius;
    private const double HighestT = 1150 + Display.ZeroCelsius;
    private const double HighestP = 15_000;

    // A copy typed from a printed table is the same set.
    private const double Rounding = 1e-4;

    private static readonly WeakRegion[] Known =
    [
        new("subregular", "the set 'consensus' or 'published'"),
        new("nrtl", "the set 'consensus', or 'subregular:published'"),
    ];

    private readonly string model;
    private readonly string note;
    private readonly Lazy<IReadOnlyList<double>> values;

    private WeakRegion(string model, string alternatives)
    {
        this.model = model;
        note =
            $"the set '{Set}' is the weaker choice near the end point (900-1150 °C, below 15 kbar), "
            + $"where its solubilities are too low; prefer {alternatives}";
        values = new(() => ParameterSets.Load(model, Set).Parameters);
    }

    /// <summary>What is said of a set in its weak region; null if it has none.</summary>
    public static string? NoteOf(string model, string set) => set == Set ? Of(model)?.note : null;

    /// <summary>The note, if these are the values of such a set and the state lies in its weak region.</summary>
    public static IEnumerable<string> Notes(ModelInfo model, Conditions conditions, IReadOnlyList<double> parameters)
    {
        bool isInside = conditions.Find("T") is > LowestT and < HighestT && conditions.Find("P") < HighestP;
        return isInside && Of(model.Id) is { } region && region.HasValues(parameters) ? [region.note] : [];
    }

    private static WeakRegion? Of(string model) => Array.Find(Known, region => region.model == model);

    private bool HasValues(IReadOnlyList<double> parameters) =>
        parameters.Count == values.Value.Count
        && parameters.Zip(values.Value).All(p => Math.Abs(p.First - p.Second) <= Rounding * Math.Abs(p.Second));
}

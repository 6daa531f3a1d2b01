using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>
/// The runs of a fit of reactions, each as a whole state of T, P and composition, whichever of them was measured.
/// </summary>
internal sealed class ReactionRuns(FitResult result)
{
    public const string Temperature = "T";

    private const string Water = "x_H2O";

    private static readonly string[] Fractions = [Water, "x_CO2", "x_NaCl"];

    private readonly ILookup<string, RowResult> byReaction = result
        .Rows.Where(row => row.Observable == Temperature || Fractions.Contains(row.Observable))
        .ToLookup(row => LabelsOf(result, row.Conditions));

    /// <summary>The name of the mole fraction by which a state gives its fluid; null if it gives none.</summary>
    public static string? FractionIn(Conditions state) =>
        Fractions.Where(name => state.Find(name) is not null).OrderBy(name => state[name] == 0).FirstOrDefault();

    /// <summary>Whether the fit has runs, but none of the reaction that a state's labels choose.</summary>
    public bool Lacks(Conditions state) => byReaction.Count > 0 && !Of(state).Any();

    /// <summary>The mole fraction of the species that a state's reaction releases; null if that is not known.</summary>
    public string? ReleasedAt(Conditions state) =>
        Of(state).Select(row => FractionIn(row.Conditions.With(row.Observable, row.Measured))).Distinct().ToList()
            is [var only]
            ? only
            : null;

    /// <summary>How a state lies outside the calibration runs; null if there are none to hold it against.</summary>
    /// <param name="ofAll">Whether the runs of every reaction count, as they do for an activity.</param>
    public IEnumerable<string>? Extrapolations(Conditions state, bool ofAll)
    {
        // The fitted curve counts too: it passes beside the outermost run, and is no extrapolation there.
        Conditions[] runs =
        [
            .. from row in ofAll ? byReaction.SelectMany(rows => rows) : Of(state)
            where row.Role == Role.Calibration
            from value in (double[])[row.Measured, row.Calculated ?? row.Measured]
            select row.Conditions.With(row.Observable, value),
        ];
        if (runs.Length == 0 || result.CalibratedRange.Count == 0)
        {
            return null;
        }

        string? Beyond(string name)
        {
            double[] values = [.. runs.Select(run => ValueOf(name, run)).OfType<double>()];
            return values.Length == 0
                ? null
                : ModelExtensions.Extrapolation(state, name, new(values.Min(), values.Max()), "the calibration rows");
        }

        string?[] names = [Temperature, "P", FractionIn(state)];
        return names.OfType<string>().Select(Beyond).OfType<string>();
    }

    // The fluid is binary, so water makes up what the other component leaves.
    private static double? ValueOf(string name, Conditions run) =>
        Fractions.Contains(name) && FractionIn(run) is { } given
            ? ((given == Water) == (name == Water) ? run[given] : 1 - run[given])
            : run.Find(name);

    private static string LabelsOf(FitResult result, Conditions state) =>
        string.Join('\n', (result.Splits ?? []).Select(split => RowLabels.In(state, split.By)));

    private IEnumerable<RowResult> Of(Conditions state) => byReaction[LabelsOf(result, state)];
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Database;

/// <summary>Something about a row that deserves a second look.</summary>
/// <param name="Kind">duplicate, crossed-bracket, unit-slip or outlier.</param>
public sealed record DataFinding(string Kind, Observation Row, string Message);

/// <summary>Looks for the mistakes that transcription makes. It reports and changes nothing.</summary>
/// <param name="reference">A model's value for a row, in the row's own unit; null where no model applies.</param>
public sealed class DataChecker(Func<Observation, double?> reference)
{
    /// <summary>A row is an outlier when it differs from the reference by more than this factor.</summary>
    public const double OutlierFactor = 1.5;

    // A slip explains a row that is off by more than the first factor if undoing it brings the row within the second.
    private const double SlipFactor = 2.5,
        MendedFactor = 1.3;

    private static readonly (string Slip, Func<Observation, Observation> Undo)[] Slips =
    [
        ("the value is in mmol/kg", row => row with { Value = row.Value / 1000 }),
        ("the value is 1000 times too small", row => row with { Value = row.Value * 1000 }),
        ("the value is in per cent", row => row with { Value = row.Value / 100 }),
        ("the value is a fraction under a heading in per cent", row => row with { Value = row.Value * 100 }),
        ("the value is a mole fraction, not a molality", FromMoleFraction),
        ("the value is a molality, not a mole fraction", AsMolality),
        ("the value is in wt %", row => FromShareByMass(row, 100)),
        ("the value is in ppm", row => FromShareByMass(row, 1e6)),
        ("T is in K under a heading in °C", row => Moved(row, "T", t => t - Display.ZeroCelsius)),
        ("T is in °C under a heading in K", row => Moved(row, "T", t => t + Display.ZeroCelsius)),
        ("P is in kbar under a heading in bar", row => Moved(row, "P", p => p * 1000)),
        ("P is in bar under a heading in kbar", row => Moved(row, "P", p => p / 1000)),
        ("P is 10 times too small, as with MPa for bar or GPa for kbar", row => Moved(row, "P", p => p * 10)),
        ("P is 10 times too large, as with bar for MPa or kbar for GPa", row => Moved(row, "P", p => p / 10)),
    ];

    /// <summary>Checks rows in themselves and, for duplicates, against the rows of other studies.</summary>
    public IReadOnlyList<DataFinding> Check(IReadOnlyList<Observation> rows, IEnumerable<Observation> others)
    {
        Observation[] live = [.. rows.Where(row => row.Exclusion is null)];
        var crossed = Brackets
            .Find([.. live.Select(row => row with { Conditions = State(row) })])
            .Where(b => live[b.Lower].Value > live[b.Upper].Value)
            .Select(b => new DataFinding(
                "crossed-bracket",
                live[b.Lower],
                Invariant($">{live[b.Lower].Value:G6} lies above <{live[b.Upper].Value:G6} of run {live[b.Upper].Run}")
            ));
        return [.. Duplicates(live, others), .. crossed, .. live.Select(AgainstReference).OfType<DataFinding>()];
    }

    private static Conditions State(Observation row) =>
        row.Conditions.Only(name =>
            name == "T"
            || (name == "P" && !row.Conditions.IsSaturated)
            || (Solutes.IsCondition(name) && row.Conditions[name] > 0)
        );

    private static Observation AsMolality(Observation row) =>
        Solubility.Dissolved(row.Observable) is { } dissolved
            ? row with
            {
                Observable = Solubility.MolalityOf(dissolved),
            }
            : row;

    private static Observation FromMoleFraction(Observation row) =>
        Solubility.Dissolved(row.Observable) is { } dissolved
            ? AsMolality(row) with
            {
                Value = Solvent.Of(row.Conditions).Molality(dissolved, Dimension.MoleFraction, row.Value),
            }
            : row;

    private static Observation FromShareByMass(Observation row, double whole) =>
        Solubility.Dissolved(row.Observable) is { } dissolved
            ? AsMolality(row) with
            {
                Value = row.Value / (whole - row.Value) * 1000 / dissolved.MolarMass,
            }
            : row;

    private static Observation Moved(Observation row, string name, Func<double, double> change) =>
        row.Conditions.Find(name) is { } value && !row.Conditions.IsSaturated
            ? row with
            {
                Conditions = row.Conditions.With(name, change(value)),
            }
            : row;

    // The same state and the same value to four digits. Within one study that is a replicate, unless the run is the
    // same too.
    private static IEnumerable<DataFinding> Duplicates(Observation[] rows, IEnumerable<Observation> others)
    {
        static string Key(Observation given)
        {
            Observation row = Solubility.OnScale(given, AsMolality(given).Observable);
            var state = State(row)
                .OrderBy(c => c.Key, StringComparer.Ordinal)
                .Select(c => Invariant($"{c.Key}={c.Value:G4}"));
            return Invariant(
                $"{Solubility.SolidOf(row)} {row.Observable} {row.Kind} {row.Value:G4} {string.Join(' ', state)}"
            );
        }

        Dictionary<string, Observation> first = [];
        HashSet<(string Key, string Study, string Run)> runs = [];
        foreach (Observation other in others.Where(row => row.Exclusion is null))
        {
            first.TryAdd(Key(other), other);
        }

        foreach (Observation row in rows)
        {
            string key = Key(row);
            bool sameRun = !runs.Add((key, row.Study, row.Run));
            if (!first.TryAdd(key, row) && (first[key].Study != row.Study || sameRun))
            {
                yield return new(
                    "duplicate",
                    row,
                    $"the same conditions and value as {first[key].Study}, run {first[key].Run}"
                );
            }
        }
    }

    // How far a row is from the reference, as a factor of 1 or more.
    private double? Factor(Observation row) =>
        row.Value > 0 && reference(row) is > 0 and double expected
            ? Math.Max(row.Value / expected, expected / row.Value)
            : null;

    private DataFinding? AgainstReference(Observation row)
    {
        double? factor = Factor(row),
            expected = reference(row);
        bool satisfied =
            row.Kind == ObservationKind.LowerBound
                ? expected >= row.Value
                : row.Kind == ObservationKind.UpperBound && expected <= row.Value;
        bool absurd =
            factor is null && (row.Conditions.Find("P") > 1e5 || row.Conditions.Find("T") is < 273.15 or > 2500);
        if (satisfied || !(factor > OutlierFactor || absurd))
        {
            return null;
        }

        string misfit = absurd
            ? "no model reaches these conditions"
            : Invariant($"{row.Value:G4} where the reference model has {expected:G4}");
        var likely = Slips
            .Where(_ => !(factor < SlipFactor))
            .Select(slip => (slip.Slip, Factor: Factor(slip.Undo(row))))
            .Where(s => s.Factor < MendedFactor)
            .OrderBy(s => s.Factor)
            .ToList();
        return likely.Count > 0
            ? new(
                "unit-slip",
                row,
                $"{misfit}; it would agree if {string.Join(", or if ", likely.Select(s => s.Slip))}"
            )
            : new("outlier", row, misfit);
    }
}

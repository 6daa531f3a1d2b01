using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Models.Fluids;
using Fitting.Results;

namespace Fitting.Models.Comparison;

/// <summary>
/// Answers "which model do I trust here?": sets the candidates' predictions at a state beside their deviations from the
/// measurements nearest to it. All are judged on the same rows and on one scale. It is for one thread at a time.
/// </summary>
public sealed class LocalComparer
{
    // A model may err quite differently this many steps away, which is 150 K.
    private const double Far = 2 * NearestRows.Radius;

    private readonly string? solid;
    private readonly ScaledCandidate[] candidates;
    private readonly NearestRows rows;
    private readonly Dictionary<(ScaledCandidate, int), double?> valuesOnRows = [];
    private readonly Dictionary<ScaledCandidate, History> histories = [];

    /// <summary>A comparison on these rows, of which those of other solids and solubilities are passed over.</summary>
    /// <param name="observable">The common scale, such as m_SiO2, x_SiO2 or m_Al.</param>
    /// <param name="solid">In lower case; null if the rows name none.</param>
    /// <exception cref="InputException">The observable is no solubility.</exception>
    public LocalComparer(
        IEnumerable<Candidate> candidates,
        IEnumerable<Observation> rows,
        string observable,
        string? solid
    )
    {
        if (Solubility.Dissolved(observable) is null)
        {
            throw new InputException(
                null,
                $"At given conditions, models are compared on a solubility, and '{Names.Shorten(observable)}' is none.",
                "Choose one such as m_SiO2, x_SiO2 or m_Al."
            );
        }

        this.solid = solid;
        this.candidates = [.. candidates.Select(candidate => new ScaledCandidate(candidate, observable, solid))];
        this.rows = new(rows, observable, solid);
    }

    /// <summary>Whether a candidate outside its range is taken not to apply.</summary>
    public bool InRangeOnly { get; init; }

    /// <summary>The comparison at a temperature, a pressure and any solutes.</summary>
    /// <exception cref="InputException">The state lacks its temperature or its pressure.</exception>
    public LocalComparison At(Conditions conditions)
    {
        Conditions state = WithPressure(conditions);
        List<(ScaledCandidate Candidate, Assessment Assessment)> applicable = [];
        List<Inapplicable> others = [];
        foreach (ScaledCandidate candidate in candidates)
        {
            var (value, reason) = candidate.Predict(state);
            Assessment? assessment = value is null ? null : candidate.AssessAt(state, value.Value);
            if (assessment is null || (InRangeOnly && !assessment.IsInRange))
            {
                others.Add(new(candidate.Candidate, reason ?? "the state is outside its range"));
            }
            else
            {
                applicable.Add((candidate, assessment));
            }
        }

        if (applicable.Count == 0)
        {
            return new(state, [], [], others, ["None of the models applies."]);
        }

        var nearest = rows.To(state, row => applicable.Any(entry => ValueOn(entry.Candidate, row) is not null));
        NearRow[] near = [.. nearest.Select(entry => entry.Near)];
        var assessments = applicable
            .Select(entry => WithRecord(entry.Assessment, entry.Candidate, nearest))
            .OrderByDescending(assessment => assessment.IsInRange)
            .ThenBy(assessment => assessment.Record?.AardPercent ?? double.PositiveInfinity);
        return new(state, near, [.. assessments], others, [.. Warnings(state, near)]);
    }

    private static Conditions WithPressure(Conditions conditions)
    {
        Conditions state = Water.WithPressure(conditions);
        if (state.Find("T") is not null && state.Find("P") is not null)
        {
            return state;
        }

        string reason = (state.IsSaturated ? Water.Refusal(state) : null) ?? "both T and P are needed";
        throw new InputException(null, $"Nothing can be compared at {state}: {reason}.", "Give T and P a value each.");
    }

    private double? ValueOn(ScaledCandidate candidate, int row)
    {
        if (!valuesOnRows.TryGetValue((candidate, row), out double? value))
        {
            value = candidate.Predict(rows.Usable[row].Conditions).Value;
            valuesOnRows[(candidate, row)] = value;
        }

        return value;
    }

    private Assessment WithRecord(
        Assessment assessment,
        ScaledCandidate candidate,
        List<(int Index, NearRow Near)> nearest
    )
    {
        if (nearest.Count == 0)
        {
            return assessment;
        }

        // A record on fewer rows could not be ranked with the others, and might lack the hardest.
        double?[] deviations = [.. nearest.Select(row => ValueOn(candidate, row.Index) / row.Near.Row.Value - 1)];
        if (deviations.Count(deviation => deviation is null) is > 0 and int missing)
        {
            string why = $"no record: it has no value on {missing} of the {nearest.Count} nearest rows";
            return assessment with { Notes = [.. assessment.Notes, why] };
        }

        var record = new TrackRecord(
            AardPercent: 100 * deviations.Average(deviation => Math.Abs(deviation!.Value)),
            BiasPercent: 100 * deviations.Average(deviation => deviation!.Value),
            RowsFitted: null,
            HeldOut: null
        );
        return WithHistory(assessment with { Record = record }, candidate, [.. nearest.Select(row => row.Index)]);
    }

    private Assessment WithHistory(Assessment assessment, ScaledCandidate candidate, int[] nearest)
    {
        FittedModel fitted = candidate.Candidate.Fitted;
        if (fitted.Result is null)
        {
            return assessment;
        }

        if (!histories.TryGetValue(candidate, out History? history))
        {
            history = History.Of(fitted, rows.Usable);
            histories[candidate] = history;
        }

        IReadOnlyList<FitResult?> fits = history.Fits;
        string[] onParent = nearest.Count(row => history.IsSuperseded[row]) is > 0 and int count
            ? [$"it keeps values from a set that was fitted to {count} more of these rows, which may flatter its AARD"]
            : [];

        // Of a fit in stages, the stage that saw most of the rows speaks for them.
        int[] seen = Array.FindAll(nearest, row => fits[row] is not null);
        var stage = seen.GroupBy(row => fits[row]!, row => rows.Usable[row].Study).MaxBy(studies => studies.Count());
        HeldOutRecord? heldOut = stage is null ? null : HeldOutRecord.Of(stage.Key, [.. stage]);
        string[] onAnchor =
            stage?.Key.Anchor is { } anchor && heldOut is not null
                ? [$"its held-out figure leans on the anchor '{anchor.Set}', which may have seen the same studies"]
                : [];
        return assessment with
        {
            Record = assessment.Record! with { RowsFitted = seen.Length, HeldOut = heldOut },
            Notes = [.. assessment.Notes, .. onAnchor, .. onParent],
        };
    }

    private IEnumerable<string> Warnings(Conditions state, NearRow[] near)
    {
        if (near.Length == 0)
        {
            yield return $"No row of this solubility in {StatePoint.FluidOf(state)} can be set against the models, "
                + "so they have no record and are not ranked.";
            yield break;
        }

        int farRows = near.Count(row => row.Distance > Far);
        if (farRows == near.Length)
        {
            yield return Invariant($"Even the nearest row is far away: {near[0].Distance:F1} steps, at ")
                + $"{near[0].State}. The ranking says little about this state.";
        }
        else if (farRows > 0)
        {
            yield return Invariant($"Of the {near.Length} nearest rows, {farRows} lie far away, beyond {Far} steps.");
        }

        if (near.Length < NearestRows.LeastRows)
        {
            yield return $"The records rest on only {near.Length} {(near.Length == 1 ? "row" : "rows")}.";
        }

        if (near.All(row => row.Row.Study == near[0].Row.Study))
        {
            yield return $"The nearest rows are all from {near[0].Row.Study}, so the ranking shows agreement with "
                + "that one laboratory.";
        }

        if (solid is not null && near.Any(row => Solubility.SolidOf(row.Row) is null))
        {
            yield return $"Rows that name no solid are taken to be of {solid}.";
        }

        foreach (string caution in near.Select(row => row.Row.Caution).OfType<string>().Distinct())
        {
            yield return $"{caution}.";
        }
    }

    /// <param name="Fits">For each row, the stage whose record holds for it.</param>
    /// <param name="IsSuperseded">Whether it was fitted only by a stage whose prediction has since changed.</param>
    private sealed record History(IReadOnlyList<FitResult?> Fits, bool[] IsSuperseded)
    {
        public static History Of(FittedModel fitted, IReadOnlyList<Observation> rows)
        {
            IReadOnlyList<FitResult?> fits = fitted.FitsThatSaw(rows);
            if (fitted.Result?.Basis is not { } basis)
            {
                return new(fits, new bool[rows.Count]);
            }

            History earlier = Of(new(fitted.Model, basis), rows);
            bool WasSeen(int row) => earlier.Fits[row] is not null || earlier.IsSuperseded[row];
            return new(fits, [.. fits.Select((fit, row) => fit is null && WasSeen(row))]);
        }
    }
}

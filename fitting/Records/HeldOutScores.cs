using Fitting.Data;
using Fitting.Numerics;

namespace Fitting.Results;

/// <summary>Scores two sets of predictions row by row, and sums up the rows that both predict.</summary>
internal static class HeldOutScores
{
    // Two deviations that agree to this share differ only by rounding.
    private const double Tie = 1e-9;

    /// <param name="before">The earlier set's value for each of the result's rows.</param>
    /// <param name="known">Rows of which those for calibration made one of the two sets.</param>
    public static List<HeldOutComparison> OfValidation(
        FitResult result,
        IReadOnlyList<double?> before,
        IEnumerable<RowResult> known
    )
    {
        Observation[] rows = Observations(result.Rows);
        bool[] fitted = Replicates.AreAmong(rows, Observations(known.Where(row => row.Role == Role.Calibration)));
        var heldOut = Counted(rows, withBounds: true)
            .Where(entry => entry.Row.Role == Role.Validation)
            .Select(entry => new Predicted(
                entry.Row,
                before[entry.Index],
                [result.Rows[entry.Index].Calculated],
                result.Rows[entry.Index].Seen || fitted[entry.Index]
            ));
        return Compare(result, heldOut);
    }

    /// <param name="before">The earlier set's value for each of the result's rows.</param>
    public static IEnumerable<HeldOutComparison> OfFolds(
        FitResult result,
        IReadOnlyList<double?> before,
        CrossValidation validation
    )
    {
        var repeats = validation.AllPredictions;
        bool boundsWereFitted = result.Method?.Brackets != BracketTreatment.Midpoint;
        var heldOut = Counted(Observations(result.Rows), boundsWereFitted)
            .Select(entry => new Predicted(
                entry.Row,
                before[entry.Index],
                [.. repeats.Select(predictions => predictions[entry.Index])],
                result.Rows[entry.Index].Seen
            ));
        return Compare(result, heldOut).Select(comparison => comparison with { CrossValidation = validation.Method });
    }

    public static Observation[] Observations(IEnumerable<RowResult> rows) =>
        [
            .. rows.Select(row => new Observation(row.Conditions, row.Observable, row.Measured)
            {
                Kind = row.Kind,
                Study = row.Study,
                Run = row.Run,
                Role = row.Role,
            }),
        ];

    // Each point, each bracket at its midpoint, and then each half-bracket that has no partner.
    private static IEnumerable<(int Index, Observation Row)> Counted(Observation[] rows, bool withBounds)
    {
        var partners = Brackets.Partners(rows);
        var bounds = rows.Index()
            .Where(entry => entry.Item.Kind != ObservationKind.Point && !partners.ContainsKey(entry.Index));
        return Brackets.Fold(rows).Concat(withBounds ? bounds : []);
    }

    private static List<HeldOutComparison> Compare(FitResult result, IEnumerable<Predicted> heldOut) =>
        [
            .. heldOut
                .GroupBy(value => (value.Row.Observable, IsBound: value.Row.Kind != ObservationKind.Point))
                .OrderBy(group => group.Key.Observable != result.Statistics?.Observable)
                .Select(group => Compare([.. group])),
        ];

    private static HeldOutComparison Compare(List<Predicted> all)
    {
        bool isIndependent = all.Exists(value => !value.IsSeen);
        List<Predicted> candidates = isIndependent ? all.FindAll(value => !value.IsSeen) : all;
        List<Predicted> shared = candidates.FindAll(value => value.HasAfter && value.Before is not null);
        HeldOutMeasure measure =
            all[0].Row.Kind != ObservationKind.Point ? HeldOutMeasure.BoundsMissed
            : shared.Exists(value => value.Row.Value == 0) ? HeldOutMeasure.Aad
            : HeldOutMeasure.AardPercent;

        double[] before = [.. shared.Select(value => Score(measure, value.Row, value.Before!.Value))];
        double[] after =
        [
            .. shared.Select(value => value.After.Average(repeat => Score(measure, value.Row, repeat!.Value))),
        ];
        double? Figure(double[] scores) =>
            scores.Length == 0
                ? null
                : Finite.OrNull(measure == HeldOutMeasure.BoundsMissed ? scores.Sum() : scores.Average());

        int[] signs =
        [
            .. Replicates
                .ByState(shared.ConvertAll(value => value.Row))
                .Select(state => Sign(state.Sum(i => before[i]), state.Sum(i => after[i]))),
        ];
        int closer = signs.Count(sign => sign < 0);
        int further = signs.Count(sign => sign > 0);
        return new(all[0].Row.Observable, measure, shared.Count, Figure(before), Figure(after))
        {
            Studies = [.. shared.Select(value => value.Row.Study).Distinct()],
            Closer = closer,
            Further = further,
            PValue = SignTest.TwoSidedP(closer, further),
            LackingAfter = candidates.Count(value => !value.HasAfter),
            LackingBefore = candidates.Count(value => value.HasAfter && value.Before is null),
            Seen = all.Count - candidates.Count,
            IsIndependent = isIndependent,
        };
    }

    private static double Score(HeldOutMeasure measure, Observation row, double calculated) =>
        measure switch
        {
            HeldOutMeasure.AardPercent => 100 * Math.Abs((calculated - row.Value) / row.Value),
            HeldOutMeasure.Aad => Math.Abs(calculated - row.Value),
            _ when row.Kind == ObservationKind.LowerBound => calculated < row.Value ? 1 : 0,
            _ => calculated > row.Value ? 1 : 0,
        };

    private static int Sign(double before, double after) =>
        Math.Abs(after - before) <= Tie * Math.Max(before, after) ? 0 : after.CompareTo(before);

    // After has a value for each repeat of a cross-validation.
    private sealed record Predicted(Observation Row, double? Before, double?[] After, bool IsSeen)
    {
        public bool HasAfter => Array.TrueForAll(After, value => value is not null);
    }
}

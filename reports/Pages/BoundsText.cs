using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>How many half-brackets a fit meets, and which it misses most.</summary>
internal static class BoundsText
{
    /// <summary>As "meets 33 of 53 bounds, and is within one sigma of 41; the worst miss is …".</summary>
    public static string Of(BoundsSummary bounds)
    {
        string met = $"meets {bounds.Met} of {MethodText.Count(bounds.Count, "bound")}";
        string gaps = bounds.Unpredicted > 0 ? $" It has no value at {bounds.Unpredicted}." : "";
        return bounds.WorstMisses is [var worst, ..]
            ? $"{met}, and {bounds.WithinSigma} to within one sigma. The worst miss is "
                + $"{Significant(worst.Miss, 2).Text} in {worst.Observable}, at {Place(worst)}.{gaps}"
            : $"{met}.{gaps}";
    }

    public static IEnumerable<Table> Misses(FitResult result)
    {
        if (result.Statistics?.Bounds is not { WorstMisses.Count: > 0 } bounds)
        {
            yield break;
        }

        yield return new(
            "The worst misses of bounds",
            $"The model is on the wrong side of {bounds.Count - bounds.Met - bounds.Unpredicted} of "
                + $"{MethodText.Count(bounds.Count, "bound")}. A miss is in the unit of its bound.",
            ["Study", "Run", "At", "Bound", "Miss"],
            [
                .. bounds.WorstMisses.Select(miss => new TableRow([
                    miss.Study,
                    miss.Run,
                    State(miss),
                    $"{miss.Observable} {FitTables.Sign(miss.Kind)} {AsGiven(miss.Bound, 6)}",
                    Significant(miss.Miss, 2),
                ])),
            ]
        );
    }

    private static string State(BoundMiss miss) => FitTables.State(miss.Conditions);

    private static string Place(BoundMiss miss) =>
        miss.Run.Length > 0 ? $"run {miss.Run} ({State(miss)})" : State(miss);
}

using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Pages.MethodText;

namespace Fitting.Reports.Pages;

/// <summary>How a later set of parameters stands to an earlier one on held-out rows.</summary>
internal enum HeldOutOutcome
{
    Incomparable,
    Same,
    Better,
    Worse,
    Mixed,
}

/// <summary>Judges comparisons on held-out rows, and puts them into words.</summary>
/// <param name="later">What is judged, as "the refit".</param>
/// <param name="earlier">What it is held against, as "the published set".</param>
internal sealed class HeldOutText(IReadOnlyList<HeldOutComparison> comparisons, string later, string earlier)
{
    private const double Level = 0.05;

    // With fewer, not even a win at every state reaches the level.
    private const int LeastStates = 6;
    private const int MostStudies = 3;

    /// <summary>
    /// Those that decide: the independent ones if there are any, and for each observable either its values or its
    /// half-brackets, whichever are more.
    /// </summary>
    public IReadOnlyList<HeldOutComparison> Deciding { get; } =
    [
        .. comparisons
            .Where(comparison => comparison is { Before: not null, After: not null })
            .GroupBy(comparison => comparison.IsIndependent)
            .OrderByDescending(group => group.Key)
            .Take(1)
            .SelectMany(group => group.GroupBy(comparison => (comparison.CrossValidation, comparison.Observable)))
            .Select(observable => observable.MaxBy(comparison => comparison.Count)!),
    ];

    public HeldOutOutcome Outcome =>
        (Any(HeldOutOutcome.Better), Any(HeldOutOutcome.Worse)) switch
        {
            (true, true) => HeldOutOutcome.Mixed,
            (true, false) => HeldOutOutcome.Better,
            (false, true) => HeldOutOutcome.Worse,
            _ => Deciding.Count > 0 ? HeldOutOutcome.Same : HeldOutOutcome.Incomparable,
        };

    /// <summary>Whether it is better or worse by no more than luck could give.</summary>
    public bool IsUndecided => Outcome is HeldOutOutcome.Better or HeldOutOutcome.Worse && !Deciding.Any(IsEstablished);

    public bool IsIndependent => Deciding.All(comparison => comparison.IsIndependent);

    /// <summary>The outcome first, then the figures of each comparison.</summary>
    public IEnumerable<string> Sentences()
    {
        if (!IsIndependent)
        {
            yield return "The held-out rows are no independent test, since they had all been fitted already.";
        }

        yield return comparisons is [var only] && Deciding.Count > 0
            ? $"{Opening()}: on {Rows(only)}, {Figures(only)}."
            : $"{Opening()}.";
        foreach (HeldOutComparison comparison in comparisons)
        {
            if (comparisons.Count > 1 && OutcomeOf(comparison) != HeldOutOutcome.Incomparable)
            {
                string seen = IsIndependent && !comparison.IsIndependent ? ", which had been fitted already" : "";
                yield return $"On {Rows(comparison)}{seen}, the outcome {Judged(comparison)}: {Figures(comparison)}.";
            }

            foreach (string sentence in Test(comparison).Concat(LeftOut(comparison)))
            {
                yield return sentence;
            }
        }
    }

    public static string Word(HeldOutOutcome outcome) =>
        outcome switch
        {
            HeldOutOutcome.Better => "better",
            HeldOutOutcome.Worse => "worse",
            HeldOutOutcome.Same => "unchanged",
            HeldOutOutcome.Mixed => "mixed",
            _ => "incomparable",
        };

    private static HeldOutOutcome OutcomeOf(HeldOutComparison comparison) =>
        comparison is not { Before: { } before, After: { } after } ? HeldOutOutcome.Incomparable
        : Printed(comparison, before) == Printed(comparison, after) ? HeldOutOutcome.Same
        : after < before ? HeldOutOutcome.Better
        : HeldOutOutcome.Worse;

    private static bool IsEstablished(HeldOutComparison comparison) =>
        comparison.PValue < Level
        && OutcomeOf(comparison)
            == (comparison.Closer > comparison.Further ? HeldOutOutcome.Better : HeldOutOutcome.Worse);

    private static string Judged(HeldOutComparison comparison)
    {
        HeldOutOutcome outcome = OutcomeOf(comparison);
        return $"{(outcome == HeldOutOutcome.Same || IsEstablished(comparison) ? "is" : "leans")} {Word(outcome)}";
    }

    // Two digits would print 0.0501 and 0.0499 alike, as the level itself.
    private static string Chance(double p) =>
        p < 0.001 ? "p < 0.001" : $"p = {Numbers.Text(p, Math.Abs(p - Level) <= 0.0005 ? 4 : 2)}";

    private static string Printed(HeldOutComparison comparison, double figure) =>
        comparison.Measure switch
        {
            HeldOutMeasure.AardPercent => $"{Numbers.Decimals(figure).Text} %",
            HeldOutMeasure.Aad => Numbers.Text(figure, 3),
            _ => Invariant($"{comparison.Count - figure:0.#}"),
        };

    private static string Figures(HeldOutComparison comparison)
    {
        string figure = comparison.Measure switch
        {
            HeldOutMeasure.AardPercent => "the AARD",
            HeldOutMeasure.Aad => "the mean absolute deviation (a measured 0 has no relative one)",
            _ => "the number met",
        };
        return $"{figure} is {Printed(comparison, comparison.Before!.Value)} before and "
            + $"{Printed(comparison, comparison.After!.Value)} after";
    }

    private static string Noun(HeldOutComparison comparison) =>
        comparison.Measure == HeldOutMeasure.BoundsMissed ? "half-bracket" : "value";

    private static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private bool Any(HeldOutOutcome outcome) => Deciding.Any(comparison => OutcomeOf(comparison) == outcome);

    private string Opening()
    {
        string subject = comparisons[0].CrossValidation is null ? Capitalised(later) : $"In cross-validation {later}";
        string doubt =
            !IsUndecided ? ""
            : Deciding.All(comparison => comparison.Count < LeastStates)
                ? ", but they are too few to establish the difference"
            : ", but they do not establish the difference";
        string deed = $"{subject} {(IsIndependent ? "predicted the held-out rows" : "fits them")}";
        return Outcome switch
        {
            HeldOutOutcome.Incomparable => $"{subject} cannot be compared with {earlier} on any held-out row",
            HeldOutOutcome.Same => $"{deed} the same as {earlier}, to the digits given",
            HeldOutOutcome.Mixed => $"{deed} in part better and in part worse than {earlier}",
            _ => $"{deed} {Word(Outcome)} than {earlier}{doubt}",
        };
    }

    private static string Rows(HeldOutComparison comparison)
    {
        string kind = comparison.CrossValidation is null ? "validation " : "";
        string source =
            comparison.CrossValidation is { } method ? $" ({method})"
            : comparison.Studies.Count > MostStudies ? $" from {comparison.Studies.Count} studies"
            : comparison.Studies.Contains("") ? ""
            : $" from {string.Join(", ", comparison.Studies)}";
        return $"{Count(comparison.Count, kind + Noun(comparison))} of {comparison.Observable}{source}";
    }

    private IEnumerable<string> Test(HeldOutComparison comparison)
    {
        if (OutcomeOf(comparison) is not (HeldOutOutcome.Better or HeldOutOutcome.Worse))
        {
            yield break;
        }

        string conclusion =
            IsEstablished(comparison) ? ""
            : comparison.PValue < Level ? ", so the mean goes against most of the rows"
            : comparisons.Count > 1 ? ", which does not establish that difference"
            : "";
        yield return $"{Capitalised(later)} came closer at {Count(comparison.Closer, "state")} and was further off at "
            + $"{comparison.Further} (sign test, {Chance(comparison.PValue)}){conclusion}.";
    }

    private IEnumerable<string> LeftOut(HeldOutComparison comparison)
    {
        string Omitted(int count) =>
            $"The comparison leaves out {Count(count, Noun(comparison))} of {comparison.Observable}";

        if (comparison.LackingAfter > 0)
        {
            yield return $"{Omitted(comparison.LackingAfter)} that {later} could not predict.";
        }

        if (comparison.LackingBefore > 0)
        {
            yield return $"{Omitted(comparison.LackingBefore)} that {earlier} could not predict.";
        }

        if (comparison.Seen > 0)
        {
            yield return $"{Omitted(comparison.Seen)} that had been fitted already.";
        }
    }
}

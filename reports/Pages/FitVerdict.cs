using System.Text.Json;
using System.Text.Json.Nodes;
using Fitting.Data;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>Whether a fit predicted the rows that it did not see better or worse than the set before it.</summary>
public sealed class FitVerdict
{
    private const string Untested = "untested";

    private readonly FitResult result;
    private readonly IReadOnlyList<HeldOutComparison> comparisons;
    private readonly HeldOutText text;

    private FitVerdict(FitResult result)
    {
        this.result = result;
        comparisons = HeldOutComparison.Of(result);
        text = new(comparisons, IsPublished || StartsAtSet ? "the refit" : "the fit", Baseline);
    }

    /// <summary>
    /// The outcome: better, worse, unchanged, mixed, undecided, incomparable, untested or failed.
    /// </summary>
    public string Word =>
        result.Status == FitStatus.Failed ? "failed"
        : LacksItsRows ? HeldOutText.Word(HeldOutOutcome.Incomparable)
        : comparisons.Count == 0 || !text.IsIndependent ? Untested
        : text.IsUndecided ? "undecided"
        : HeldOutText.Word(text.Outcome);

    /// <summary>The word with what qualifies it, for a table: "better (cross-validation)".</summary>
    public string Label => string.Join(", ", Qualifiers()) is { Length: > 0 } notes ? $"{Word} ({notes})" : Word;

    /// <summary>The baseline's AARD on the held-out rows that decide; null if they are judged otherwise.</summary>
    public double? AardPercentBefore => Leading is { Measure: HeldOutMeasure.AardPercent } ? Leading.Before : null;

    /// <summary>The fit's AARD on the same rows.</summary>
    public double? AardPercentAfter => Leading is { Measure: HeldOutMeasure.AardPercent } ? Leading.After : null;

    /// <summary>The outcome, its figures and its limits, as a paragraph for the reader of a paper.</summary>
    public string Statement => string.Join(' ', Sentences());

    /// <summary>What the operator can do to get a verdict; null if there is nothing to do.</summary>
    public string? Advice =>
        Word != Untested ? null
        : comparisons.Count > 0 ? "To test it, hold out rows to which neither it nor its starting set was fitted."
        : "To test a fit, hold rows out with \"role\": \"validation\" in an entry of its \"data\", or add "
            + "\"crossValidation\": \"k-fold\".";

    private HeldOutComparison? Leading => text.Deciding is [var first, ..] ? first : null;

    // A model that has a published set is compared with it, whatever set the fit starts from.
    private bool IsPublished => result.Method?.Baseline == "published";

    private string Baseline =>
        IsPublished ? "the published set"
        : StartsAtSet ? $"its starting set ({Named(StartingSet!)})"
        : "its starting values";

    private bool IsPublishedWithSubstitutes =>
        IsPublished && result.Warnings.Any(warning => warning.StartsWith(FitPage.Substitute, StringComparison.Ordinal));

    private JsonObject Configuration => result.Provenance.Configuration as JsonObject ?? [];

    private string? StartingSet =>
        Configuration["parameterSet"]?.ToString() is { } set and not "published" ? set : null;

    // A start that the configuration gives takes the place of the set's value.
    private bool StartsAtSet =>
        StartingSet is not null
        && (Configuration["parameters"] as JsonObject ?? []).All(parameter =>
            parameter.Value is JsonObject settings
            && settings["start"] is null
            && settings["fixed"]?.GetValueKind() != JsonValueKind.Number
        );

    private bool LacksItsRows =>
        result.Rows.Count == 0
        && (result.CrossValidations.Count > 0 || result.Overall.Any(rows => rows.Role == Role.Validation));

    /// <summary>The verdict, from the result alone.</summary>
    public static FitVerdict Of(FitResult result) => new(result);

    // The path of a file means nothing to a reader.
    private static string Named(string set) =>
        set.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || set.AsSpan().ContainsAny('/', '\\')
            ? "an earlier result"
            : $"'{set}'";

    private IEnumerable<string> Qualifiers() =>
        result.Status == FitStatus.Failed
            ? []
            :
            [
                .. QualifiersOfTest(),
                .. FitTables.When(IsPublishedWithSubstitutes, "with substitutes"),
                .. FitTables.When(result.Status == FitStatus.NotConverged, "not converged"),
            ];

    private IEnumerable<string> QualifiersOfTest()
    {
        if (Leading is not { } leading)
        {
            return [];
        }

        bool isOwnObservable = text.Deciding.All(comparison => comparison.Observable == result.Statistics?.Observable);
        return
        [
            .. FitTables.When(!text.IsIndependent, "rows seen before"),
            .. FitTables.When(text.IsIndependent && text.IsUndecided, $"leans {HeldOutText.Word(text.Outcome)}"),
            .. FitTables.When(!IsPublished, "against the start"),
            .. FitTables.When(leading.CrossValidation is not null, "cross-validation"),
            .. FitTables.When(!isOwnObservable, $"figures for {leading.Observable}"),
            .. FitTables.When(leading.Measure == HeldOutMeasure.Aad, "by AAD"),
            .. FitTables.When(leading.Measure == HeldOutMeasure.BoundsMissed, "by bounds met"),
            .. FitTables.When(comparisons.Any(c => c.LackingAfter + c.LackingBefore + c.Seen > 0), "not all rows"),
            .. FitTables.When(result.Anchor is not null, "anchored"),
        ];
    }

    private IEnumerable<string> Sentences()
    {
        if (result.Status == FitStatus.Failed)
        {
            return ["The fit failed, so it has no predictions to test."];
        }

        if (LacksItsRows)
        {
            return [$"This result is stored without its rows, so it cannot be compared with {Baseline} row by row."];
        }

        if (comparisons.Count == 0)
        {
            return
            [
                "The fit is untested: it has no held-out rows, so it is not known whether it predicts other "
                    + $"measurements better or worse than {Baseline}.",
                .. Substitutes(),
            ];
        }

        return
        [
            .. FitTables.When(
                result.Status == FitStatus.NotConverged,
                "The fit did not converge, so this verdict is provisional."
            ),
            .. text.Sentences(),
            .. Substitutes(),
            .. Limits(),
        ];
    }

    private string[] Substitutes() =>
        FitTables.When(
            IsPublishedWithSubstitutes,
            "The published parameters are used here with substitute sub-models, with which they were not regressed, "
                + "so their figures need not be those of the published model."
        );

    private IEnumerable<string> Limits()
    {
        bool isCrossValidated = comparisons[0].CrossValidation is not null;
        if (!IsPublished && !StartsAtSet)
        {
            yield return "The starting values are not a published set, so the comparison with them says little.";
        }

        if (IsPublished && (isCrossValidated || HoldsOutLiterature()))
        {
            yield return "The published set may itself have been fitted to these rows, which would favour it.";
        }

        if (IsPublished && StartingSet is { } start)
        {
            yield return $"The refit started from {Named(start)}, but the figure before is that of the "
                + "published set.";
        }

        if (result.Anchor is { } anchor)
        {
            string set = anchor.Set == "published" ? "the published set" : Named(anchor.Set);
            yield return $"The fit was anchored to {set}, so it is not independent of any held-out row to which that "
                + "set was fitted.";
        }

        if (isCrossValidated && result.Provenance.Version.StartsWith("0.1.", StringComparison.Ordinal))
        {
            yield return "The folds of solfit 0.1 started from the whole fit, so its figure may be too good.";
        }
    }

    private bool HoldsOutLiterature() =>
        comparisons
            .SelectMany(comparison => comparison.Studies)
            .Intersect(result.Provenance.Inputs.Where(input => input.Kind == "study").Select(input => input.Name))
            .Any();
}

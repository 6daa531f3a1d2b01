using Fitting.Results;

namespace Fitting.Models.Comparison;

/// <summary>
/// What a fit's own cross-validation found. It covers whole studies or the whole fit, and not the nearest rows alone,
/// so it is to be read beside <paramref name="InSampleAardPercent"/>: the gap is how much the fit flatters itself.
/// </summary>
/// <param name="Method">Such as leave-one-study-out or 10-fold.</param>
/// <param name="Observable">The scale of both figures, which is that of the fit.</param>
/// <param name="AardPercent">With the rows left out of the fit.</param>
/// <param name="InSampleAardPercent">With the same rows in it.</param>
public sealed record HeldOutRecord(string Method, string Observable, double AardPercent, double? InSampleAardPercent)
{
    private const string ByStudy = "leave-one-study-out";

    /// <summary>Whether the figures are of whole studies left out in turn, and not of k folds of all rows.</summary>
    public bool IsByStudy => Method == ByStudy;

    /// <summary>The figures of these studies if the fit left each out in turn, else of its k folds; or null.</summary>
    /// <param name="studies">The study of each row, so that a study counts as often as it has rows.</param>
    internal static HeldOutRecord? Of(FitResult fit, IReadOnlyList<string> studies)
    {
        string observable = fit.Statistics?.Observable ?? "";
        IReadOnlyList<Fold> byStudy = fit.CrossValidations.FirstOrDefault(v => v.Method == ByStudy)?.Folds ?? [];
        Fold?[] folds = [.. studies.Select(study => byStudy.FirstOrDefault(fold => fold.Label == study))];
        if (folds.All(fold => fold?.AardPercent is not null))
        {
            return new(
                ByStudy,
                observable,
                folds.Average(fold => fold!.AardPercent!.Value),
                folds.Average(fold => fold!.AardPercentInSample)
            );
        }

        return fit.CrossValidations.FirstOrDefault(v => v.Method != ByStudy) is { Pooled.AardPercent: { } aard } kFold
            ? new(kFold.Method, observable, aard, kFold.Pooled.AardPercentInSample)
            : null;
    }
}

using Fitting.Estimation;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>What a reader must know about the anchor of a fit.</summary>
internal static class AnchorWarnings
{
    // In the anchor's sigmas, as a root mean square. A set as good as it claims seldom lies further.
    private const double FarFromAnchor = 2;

    public static IEnumerable<string> Of(Estimate estimate, FitResult result)
    {
        if (result.Anchor is not { } anchor)
        {
            yield break;
        }

        PreparedFit fit = estimate.Fit;
        const string Remedy = "Check the rows, give the anchor a larger sigma, or allow their studies an offset.";
        double[] distances = estimate.Uncertainty.Information.Residuals[estimate.NewObjective().PseudoRows];
        double sigmas = Math.Sqrt(distances.Sum(z => z * z) / fit.Anchor!.Weight);
        if (AnchorConflict.Inflation(estimate) is { } inflation)
        {
            yield return $"The rows conflict with the anchor '{anchor.Set}', and the fit does not follow them: it "
                + Invariant(
                    $"misses them by {inflation:F1} times their own scatter, and takes that for noise. {Remedy}"
                );
        }
        else if (estimate.IsConverged && sigmas > FarFromAnchor)
        {
            yield return $"The rows conflict with the anchor '{anchor.Set}': to follow them the fit lies, over the "
                + Invariant($"anchor's whole range, {sigmas:F1} times its sigma from it. {Remedy}");
        }

        foreach (string kind in fit.Anchor.RefusedKinds)
        {
            yield return $"The set '{anchor.Set}' has no predictions {kind}, so the anchor does not hold "
                + "the fit there.";
        }

        if (result.CrossValidations.Count > 0)
        {
            yield return $"Every fold of the cross-validation is anchored to the set '{anchor.Set}', which may have "
                + "been fitted to the rows that the fold leaves out. The figures are not independent of those rows, "
                + "and may be too good.";
        }

        bool[] seen = SeenRows.Of(fit.Model.Info, fit.Rows, fit.Problem.Anchor!.Set?.Result);
        var tested = fit.Rows.Where((row, i) => seen[i] && row.Role == Data.Role.Validation).ToList();
        if (tested.Count > 0)
        {
            yield return $"Of the validation rows, the anchor '{anchor.Set}' has already seen {tested.Count}, of "
                + $"{RowWarnings.List(tested.Select(row => row.Study))}. Their figures are no independent test.";
        }
    }
}

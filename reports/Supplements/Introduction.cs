using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>
/// What a supplement opens with: what it holds, the terms that it uses, and a summary of several fits.
/// </summary>
internal static class Introduction
{
    public static IEnumerable<Block> Of(IReadOnlyList<FitResult> results)
    {
        Table? summary = results.Count > 1 ? IndexPage.Summary(results, linked: false, forOperator: false) : null;
        string versions = MethodText.List(results.Select(result => result.Provenance.Version).Distinct());
        string seeds = MethodText.List(results.Select(result => Invariant($"{result.Provenance.Seed}")).Distinct());
        string contents =
            results.Count == 1
                ? "a fit of a model to measurements: its"
                : $"{results.Count} fits of models to measurements: their";
        string Text(Func<Block?, string?> labelOf) =>
            $"This supplement documents {contents} equations, methods, limits, parameters and data. "
            + (labelOf(summary) is { } label ? $"{label} sums them up. " : "")
            + "A row is one measurement. Calibration rows were fitted, and validation rows were held out to test the "
            + "fit. AARD is the average absolute relative deviation of calculated from measured values. "
            + $"The work was done with solfit {versions} (random seed {seeds}).";

        return [new Deferred(Text), .. summary is null ? [] : (Block[])[summary], .. GroupTable.Of(results)];
    }
}

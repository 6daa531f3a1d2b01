using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Pages;

/// <summary>
/// The parts of a report that test a fit: its search, its intervals, its parameters' significance and its hold on the
/// rows.
/// </summary>
internal static class AnalysisSections
{
    private const int MostMinima = 12,
        MostInfluential = 8;

    /// <param name="level">The level of the headings.</param>
    public static IEnumerable<Block> Of(FitResult result, int level)
    {
        IEnumerable<Block> Section(string title, IEnumerable<Block> blocks) =>
            blocks.ToList() is { Count: > 0 } some ? [new Heading(title, level), .. some] : [];
        return
        [
            .. Section("Uncertainty", Uncertainty(result)),
            .. Section("Model criticism", Criticism(result)),
            .. Section("Search", Search(result)),
        ];
    }

    private static IEnumerable<Block> Uncertainty(FitResult result)
    {
        string[] methods = [.. result.Parameters.SelectMany(p => p.Intervals.Keys).Distinct()];
        Cell End(ParameterEstimate p, string method, int side) =>
            !p.Intervals.TryGetValue(method, out var ends) ? None
            : ends[side] is { } end ? Significant(end, Math.Min(DigitsFor(end, p.StandardError), 10))
            : "open";
        if (methods.Any(method => method != "covariance"))
        {
            yield return new Table(
                "95 % intervals",
                "Where the methods disagree, the model is not linear over that range, and the covariance is the least "
                    + "reliable."
                    + (
                        result.Bootstrap is { } b
                            ? $" The bootstrap resampled {b.Resample.Word()}; {b.Failed} of its {b.Replicates} "
                                + "replicates failed."
                            : ""
                    )
                    + (result.Posterior is { Mixed: false } ? " The chains of the posterior have not mixed." : ""),
                [
                    "Parameter",
                    .. methods.SelectMany(method =>
                        (string[])[$"{char.ToUpperInvariant(method[0])}{method[1..]} from", "to"]
                    ),
                ],
                [
                    .. result.FreeParameters.Select(p => new TableRow([
                        p.Name,
                        .. methods.SelectMany(method => (Cell[])[End(p, method, 0), End(p, method, 1)]),
                    ])),
                ]
            );
        }

        if (result.Profiles.Any(p => result[p.Parameter].StandardError > 0))
        {
            yield return AnalysisFigures.Profiles(result);
        }

        if (result.Posterior is { } posterior)
        {
            yield return new Table(
                "Posterior",
                $"{posterior.Draws.Count} draws from {posterior.Chains} chains, of which {posterior.Divergent} "
                    + $"trajectories broke off. The chains have {(posterior.Mixed ? "" : "not ")}mixed: that takes a "
                    + "split R-hat of at most 1.01 and 400 effective draws."
                    + (posterior.Marginals.Any(PosteriorFigures.IsOffsetSd) ? " The offset sd is τ." : ""),
                ["Quantity", "Median", "Mean", "Standard deviation", "Split R-hat", "Effective draws"],
                [
                    .. posterior.Marginals.Select(m => new TableRow([
                        m.Name,
                        Significant(m.Median, DigitsFor(m.Median, m.Sd)),
                        Significant(m.Mean, DigitsFor(m.Mean, m.Sd)),
                        Significant(m.Sd, 2),
                        Decimals(m.RHat, 3),
                        Decimals(m.EffectiveSize, 0),
                    ])),
                ]
            );
            foreach (Figure figure in PosteriorFigures.Of(posterior))
            {
                yield return figure;
            }
        }
    }

    private static IEnumerable<Block> Criticism(FitResult result)
    {
        if (result.Statistics is { Bic: not null } statistics)
        {
            yield return new Paragraph(
                $"The Bayesian information criterion (BIC) is {Decimals(statistics.Bic, 1).Text}"
                    + (
                        statistics.Aicc is { } aicc
                            ? $", and the corrected Akaike criterion (AICc) {Decimals(aicc, 1).Text}"
                            : ""
                    )
                    + ". Lower is better, "
                    + "among fits of the same rows with the same kind of residual."
                    + (result.Anchor is null ? "" : " They count no parameter that the anchor holds.")
            );
        }
        else if (result.StudyEffects is not null)
        {
            yield return new Paragraph(
                "There is no AICc or BIC, since a fit with study effects does not maximise the likelihood on which "
                    + "they rest. Compare such fits by cross-validation."
            );
        }

        if (result.Elimination is { } trail)
        {
            yield return new Table(
                "Backward elimination",
                $"At each step the parameter with the largest p value above {AsGiven(trail.Level)} was set to 0 and "
                    + "the rest were refitted. A dash for p marks one that was not identifiable.",
                ["Parameter", "p", "Outcome", "Free", "RSS", "AICc", "BIC"],
                [
                    .. trail.Steps.Select(s => new TableRow([
                        s.Parameter,
                        s.Parameter is null ? "" : Significant(s.PValue, 2),
                        s.Outcome,
                        Given(s.FreeParameters),
                        Significant(s.Rss, 6),
                        Decimals(s.Aicc, 1),
                        Decimals(s.Bic, 1),
                    ])),
                ]
            );
        }

        foreach (var (i, validation) in result.CrossValidations.Index())
        {
            yield return FoldTable.Of(result, validation);
            if (validation.Predictions.Any(value => value is not null))
            {
                yield return AnalysisFigures.HeldOut(result, validation, i + 1);
            }
        }

        var influential = result
            .Rows.Where(row => row.Diagnostics is { Leverage: > 0 })
            .OrderByDescending(row => row.Diagnostics!.Influence ?? double.PositiveInfinity)
            .Take(MostInfluential)
            .ToList();
        if (influential.Count > 0)
        {
            bool conditions = influential.Any(row => row.Diagnostics!.FromConditions > 0);
            yield return new Table(
                "The most influential rows",
                "Influence is Cook's distance: near 1, leaving the row out would move the parameters across half of "
                    + "their joint confidence region. A dash marks a row that alone fixes a parameter. residuals.csv "
                    + "has every row."
                    + (NoiseMethodText.HasOffsets(result) ? " Residuals are here about their study's offset." : ""),
                [
                    "Study",
                    "Run",
                    "Conditions",
                    "Leverage",
                    "Studentised residual",
                    "Influence",
                    .. When(conditions, "Variance from errors in conditions (%)"),
                ],
                [
                    .. influential.Select(row => new TableRow([
                        row.Study,
                        row.Run,
                        row.Conditions.Count == 0 ? row.Observable : State(row.Conditions),
                        Decimals(row.Diagnostics!.Leverage),
                        Decimals(row.Diagnostics.Studentised),
                        Decimals(row.Diagnostics.Influence),
                        .. When(conditions, Decimals(100 * row.Diagnostics.FromConditions, 0)),
                    ])),
                ]
            );
            yield return AnalysisFigures.Influence(result);
        }
    }

    private static IEnumerable<Block> Search(FitResult result)
    {
        if (result.Search is { Starts: > 0 } search)
        {
            int shown = Math.Min(search.Parameters.Count, 5);
            yield return new Table(
                "Distinct minima",
                $"Of {search.Starts} starts, {search.Minima.Sum(m => m.Hits)} converged, at "
                    + $"{MethodText.Count(search.Minima.Count(m => m.Hits > 0), "distinct minimum", "distinct minima")}. A lowest "
                    + "minimum that was reached only once or twice may not be the global one."
                    + (
                        search.Minima is [{ Hits: 0 }, ..]
                            ? " The lowest here was found by evolving the starts' ends."
                            : ""
                    )
                    + (
                        search.Minima.Count > MostMinima || shown < search.Parameters.Count
                            ? " result.json has them all, with every parameter."
                            : ""
                    ),
                [search.CostIsRss ? "RSS" : "Cost", "Starts", .. search.Parameters.Take(shown)],
                [
                    .. search
                        .Minima.Take(MostMinima)
                        .Select(m => new TableRow([
                            Significant(m.Cost, 7),
                            Given(m.Hits),
                            .. m.Values.Take(shown).Select(value => Significant(value, 5)),
                        ])),
                ]
            );
        }

        if (result.Search is { Trace.Count: > 1 } traced)
        {
            yield return AnalysisFigures.Trace(traced) with
            {
                IsOptional = true,
            };
        }
    }
}

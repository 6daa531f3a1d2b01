using System.Text.Json.Nodes;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Cli.Verification;

/// <summary>A fault of solfit 0.1 whose correction changes results, as docs/upgrading.md lists them.</summary>
/// <param name="Name">What a fit must have to be touched by it, in the words of that page.</param>
/// <param name="Applies">Whether this fit has that, by its stored result and its rerun.</param>
/// <param name="Reaches">Whether it can change what stands at a place.</param>
internal sealed record Correction(
    string Name,
    string Why,
    Func<JsonObject, FitResult, bool> Applies,
    Func<Place, bool> Reaches
)
{
    /// <summary>For a result of 0.1 whose data or settings are now refused.</summary>
    public static Correction Refusal { get; } =
        new("a table or setting that is now refused", "0.1 accepted some that it misread", (_, _) => false, _ => true);

    /// <summary>
    /// For a fit that takes its start, its fixed values or its rows from one that a correction changed.
    /// </summary>
    public static Correction OfEarlierFit { get; } =
        new(
            "values from an earlier fit that changed",
            "the verdict on that fit names the correction",
            (_, _) => true,
            place => FollowsEstimates(place) || place.IsWithin("basis", "parameters", "rows", "calibratedRange")
        );

    public static IReadOnlyList<Correction> All { get; } =
    [
        new(
            "a table that was misread",
            "solutes, solids, error columns and summary rows that 0.1 passed over are now read",
            ReadsOtherRows,
            place => !place.IsWithin("name", "model") && place.Key != "sha256"
        ),
        new(
            "errors in the conditions",
            "they only set weights, and now enter by orthogonal distance",
            (_, rerun) => rerun.Method?.OrthogonalDistance == true,
            FollowsEstimates
        ),
        new(
            "sigmas with a prior, a robust loss or half-brackets",
            "the sigmas were relative for the errors but absolute for the optimum",
            (_, rerun) => HasRelativeSigmas(rerun) && HasScaleInItsCost(rerun),
            FollowsEstimates
        ),
        new(
            "a robust loss",
            "rejected rows still counted as information",
            (_, rerun) => IsRobust(rerun),
            FollowsEstimates
        ),
        new(
            "weights that differ between groups of rows",
            "the estimated noise level cancelled the weight",
            (_, rerun) => HasWeightedGroups(rerun),
            FollowsEstimates
        ),
        new("a formula for a solubility", "it had absolute residuals", HasOtherResiduals, place =>
            FollowsEstimates(place) || place.IsWithin("description", "provenance.configuration.residual")
        ),
        new(
            "a parameterSet from which it keeps fitted values",
            "the inherited error was missing from the standard errors, and overstated in the bands",
            (_, rerun) => rerun.Basis is not null,
            place => FollowsErrors(place) || place.IsWithin("basis")
        ),
        new(
            "a parameterSet that was fitted to another kind of fluid",
            "the prediction band in that fluid took the noise of the last stage, and not of the one fitted to it",
            (_, rerun) => InheritsAKindOfFluid(rerun),
            IsPredictionBand
        ),
        new(
            "a cross-validation",
            "replicates were split between folds, and the folds started from the whole fit",
            (stored, _) => stored["crossValidations"].Items().Any(),
            place => place.IsWithin("crossValidations")
        ),
        new(
            "a bootstrap of few studies",
            "the noise was widened along with the parameters",
            (_, rerun) => rerun.Bootstrap?.Resample == Uncertainty.Resampling.Studies,
            place => place.IsWithin("curves[].curves[].bands")
        ),
        new(
            "a bootstrap or a posterior",
            "the rows are now put in a fixed order, and replicates estimate their own noise",
            (_, rerun) => rerun.Bootstrap is not null || rerun.Posterior is not null,
            FollowsDraws
        ),
        new(
            "a bootstrap of subregular or nrtl",
            "replicates against a phase jump or in a flat valley were lost, and now reach their minima",
            (_, rerun) => rerun is { Bootstrap: not null, Model: "subregular" or "nrtl" },
            FollowsDraws
        ),
        new(
            "a poor start",
            "a search that ended on a plateau was called converged, and is now restarted",
            (_, rerun) => rerun.Search?.Restarts > 0 || rerun.Status != FitStatus.Converged,
            FollowsEstimates
        ),
        new(
            "a global optimiser",
            "the searches are now more thorough, and may end at a lower minimum or at another that is as low",
            SearchedAsWell,
            FollowsEstimates
        ),
    ];

    // A multistart with the same starts ends where it did, unless it then found a lower minimum.
    private static bool SearchedAsWell(JsonObject stored, FitResult rerun) =>
        (rerun.Method?.Optimizer is "differential-evolution" or "bayesian" || rerun.Search?.Minima is [{ Hits: 0 }, ..])
        && !(
            rerun.Search?.CostIsRss == true
            && rerun.Statistics?.Rss > (1 + 1e-6) * stored.At("statistics", "rss").Number()
        );

    private static bool FollowsDraws(Place place) =>
        place.IsWithin(
            "bootstrap",
            "posterior",
            "bands",
            "curves[].curves[].bands",
            "parameters[].intervals.bootstrap",
            "parameters[].intervals.posterior"
        );

    // The third and fourth of a curve's four lists.
    private static bool IsPredictionBand(Place place) =>
        place.IsWithin("curves[].curves[].bands") && place.Indices is [_, _, >= 2, ..];

    private static bool FollowsErrors(Place place) =>
        FollowsDraws(place)
        || place.IsWithin("covariance", "profiles", "parameters[].intervals", "combinations[].standardError")
        || place.Key is "standardError" or "tValue" or "pValue" or "degreesOfFreedom";

    // All but what the fit was given.
    private static bool FollowsEstimates(Place place)
    {
        if (place.IsWithin("rows"))
        {
            return place.IsWithin("rows[].diagnostics") || place.Key is "calculated" or "residual";
        }

        return !place.IsWithin("name", "model", "description", "provenance", "leftOut", "calibratedRange", "basis");
    }

    private static IEnumerable<RowResult> Fitted(FitResult fit) => fit.Rows.Where(row => row.Role == Role.Calibration);

    private static bool InheritsAKindOfFluid(FitResult fit)
    {
        bool IsOwn(CalibratedRegion region) =>
            fit.CalibratedRange.Any(own => own.Present.SequenceEqual(region.Present));
        bool Adds(FitResult? stage) => stage is not null && (!stage.CalibratedRange.All(IsOwn) || Adds(stage.Basis));

        return Adds(fit.Basis);
    }

    private static bool IsRobust(FitResult fit) => fit.Method is { Loss.Kind: not LossKind.Squared };

    private static bool HasRelativeSigmas(FitResult fit) =>
        fit.Method?.ScaleCovariance == true && Fitted(fit).Any(row => row.Sigma is not null);

    // Without one of these, a common factor on the sigmas does not move the optimum.
    private static bool HasScaleInItsCost(FitResult fit) =>
        IsRobust(fit)
        || fit.Parameters.Any(parameter => parameter.Prior is not null)
        || Fitted(fit).Any(row => row.Kind != ObservationKind.Point);

    // The rows with sigmas share one noise level, and the others have one for each observable.
    private static bool HasWeightedGroups(FitResult fit) =>
        Fitted(fit).DistinctBy(row => row.Sigma is null ? row.Observable : null).Count() > 1
        && Fitted(fit).DistinctBy(row => row.Weight).Count() > 1;

    private static bool HasOtherResiduals(JsonObject stored, FitResult rerun) =>
        rerun.Model == "formula"
        && rerun.Method is { } method
        && method.Residuals.Any(residual =>
            residual.Value == ResidualKind.Log && stored.At("method", "residuals", residual.Key).Text() == "absolute"
        );

    private static bool ReadsOtherRows(JsonObject stored, FitResult rerun)
    {
        List<JsonNode?> rows = [.. stored["rows"].Items()];
        bool GainedSigma(JsonNode? before, RowResult now) => (before.At("sigma") is null) != (now.Sigma is null);
        bool GainedCondition(JsonNode? before, RowResult now) =>
            now.Conditions.Names.Any(name => before.At("conditions", name) is null);

        return rows.Count > rerun.Rows.Count
            || rows.Zip(rerun.Rows, GainedSigma).Any(gained => gained)
            || rows.Zip(rerun.Rows, GainedCondition).Any(gained => gained)
            || rerun.Method?.RowsWithUncertainConditions > stored.At("method", "rowsWithUncertainConditions").Number();
    }
}

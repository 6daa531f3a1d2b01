using Fitting.Results;

namespace Fitting.Cli.Verification;

/// <summary>
/// How far each number of a stored result may lie from its rerun. A number without a rule is taken for an input, and
/// must agree to rounding.
/// </summary>
internal sealed class Tolerances
{
    /// <summary>
    /// The share of its standard error by which a number may differ. An estimate is quoted to the second digit of its
    /// error, which is ten to a hundred times as much.
    /// </summary>
    public const double Share = 1e-3;

    private readonly FitResult fit;
    private readonly FitScales scales;
    private readonly double share;

    // By pattern. A rule holds for all that lies within its place, unless a deeper one does.
    private readonly Dictionary<string, Rule> rules = [];

    public Tolerances(FitResult rerun, FitScales scales, SamplingErrors sampling, PrintedValues printed)
    {
        fit = rerun;
        this.scales = scales;
        share = Share + scales.RoundingShare;
        AddParameters();
        AddDerived(sampling);
        AddCovariance();
        AddStatistics();
        AddStudyEffects("studyEffects", _ => fit.StudyEffects!);
        AddStudyEffects("studyEffects.otherObservables[]", place => fit.StudyEffects!.All[1 + place.Indices[0]]);
        AddClusteringAndAnchor();
        AddRows();
        AddBounds();
        AddCurves("curves", fit.Curves, sampling);
        AddCurves("allCurves", fit.AllCurves ?? [], sampling);
        AddSearch();
        AddSamples(sampling);
        AddPrinting(printed);
    }

    private delegate double Rule(Place place, double value);

    /// <summary>The rules in words, a line each.</summary>
    public static IReadOnlyList<string> Statement { get; } =
    [
        Invariant(
            $"text, counts and hashes: exactly; measured values and conditions: to {FitScales.Rounding:0e0} of their size"
        ),
        Invariant($"estimates, limits, calculated values and statistics: to {Share} of their standard errors"),
        Invariant($"standard errors, covariances, and decimals within warnings: to {100 * Share} %"),
        Invariant(
            $"bootstrap and posterior: likewise if the draws agree, else to {SamplingErrors.Coverage} Monte Carlo errors"
        ),
        $"not compared: {Uncompared.Statement}",
    ];

    /// <param name="value">The rerun's.</param>
    public double At(Place place, double value)
    {
        double rounding = FitScales.Rounding * Math.Abs(value);
        for (Place? holder = place; holder is not null; holder = holder.Parent)
        {
            if (rules.TryGetValue(holder.Pattern, out Rule? rule))
            {
                return rounding + rule(place, value);
            }
        }

        return rounding;
    }

    /// <summary>
    /// Whether the rows lie on the model, and this is a figure that their rounding errors alone decide.
    /// </summary>
    public bool IsNoise(Place place) =>
        scales.RoundingShare >= 1
        && place.Key is "tValue" or "pValue" or "aicc" or "bic" or "studentised" or "influence";

    private void Add(Rule rule, params ReadOnlySpan<string> patterns)
    {
        foreach (string pattern in patterns)
        {
            rules.Add(pattern, rule);
        }
    }

    private double Relative(Place place, double value) => share * Math.Abs(value);

    // For a number that is in standard deviations, or between 0 and 1.
    private double Dimensionless(Place place, double value) => share * (1 + Math.Abs(value));

    private double OfStatistic(Place place, double value) => share * scales.RelativeError * Math.Abs(value);

    private double OfParameter(string name) => share * scales.OfParameter(name);

    private double OfInherited(string name) => Share * scales.Inherited(name);

    private ParameterEstimate ParameterAt(Place place) => fit.Parameters[place.Indices[0]];

    private void AddParameters()
    {
        // A limit moves with the estimate and with its error.
        double OfLimit(ParameterEstimate parameter, double limit) =>
            OfParameter(parameter.Name) + share * Math.Abs(limit - parameter.Value);

        double OfCombination(Place place, double value) =>
            share * (fit.Combinations[place.Indices[0]].StandardError ?? Math.Abs(value));

        Add((place, _) => OfParameter(ParameterAt(place).Name), "parameters[].value");
        Add((place, _) => OfInherited(ParameterAt(place).Name), "parameters[].start");
        Add(
            (place, limit) => OfLimit(ParameterAt(place), limit),
            "parameters[].intervals.covariance",
            "parameters[].intervals.profile"
        );
        Add((place, limit) => OfLimit(fit[fit.Profiles[place.Indices[0]].Parameter], limit), "profiles[].values");
        Add((place, limit) => OfLimit(fit.FreeParameters[place.Indices[0]], limit), "posterior.support");
        Add(Relative, "parameters[].standardError", "parameters[].degreesOfFreedom", "profiles[].critical");
        Add(Dimensionless, "parameters[].tValue", "profiles[].tau");
        Add((_, _) => ProfileCurves.Tolerance, $"profiles[].{ProfileCurves.Interpolated}");
        Add(OfProbability, "parameters[].pValue", "elimination.steps[].pValue");
        Add(OfCombination, "combinations[].value");
        Add(Relative, "combinations[].standardError");
    }

    private void AddDerived(SamplingErrors sampling)
    {
        DerivedEstimate At(Place place) => fit.Derived![place.Indices[0]];
        double Distance(Place place, double limit) => Math.Abs(limit - (At(place).Value ?? 0));
        double OfValue(Place place, double value) => share * (At(place).StandardError ?? Math.Abs(value));
        double OfLimit(Place place, double limit) => OfValue(place, limit) + share * Distance(place, limit);
        Rule OfDrawn(MonteCarloError error) =>
            (place, limit) =>
                OfLimit(place, limit)
                + (error.HasParted ? MonteCarloError.OfLimit(Distance(place, limit) / 2, error.LeastEffective) : 0);

        Add(OfValue, "derived[].value");
        Add(Relative, "derived[].standardError", "derived[].degreesOfFreedom");
        Add(OfLimit, "derived[].intervals.covariance", "derived[].intervals.profile");
        Add(OfDrawn(sampling.Bootstrap), "derived[].intervals.bootstrap");
        Add(OfDrawn(sampling.Posterior), "derived[].intervals.posterior");
    }

    // In the tail ln p is about −t²/2, so a relative change of t is multiplied by 2 |ln p|.
    private double OfProbability(Place place, double p) => p > 0 ? 2 * share * p * (1 - Math.Log(p)) : 1e-300;

    private void AddCovariance()
    {
        double OfEntry(IReadOnlyList<string> names, Place place) =>
            2 * share * scales.OfParameter(names[place.Indices[0]]) * scales.OfParameter(names[place.Indices[1]]);

        Add(
            (place, _) => OfEntry(fit.Covariance!.Parameters, place),
            "covariance.matrix",
            $"covariance.{CovarianceRoots.Product}"
        );
        Add((place, _) => OfEntry(fit.Inherited!.Parameters, place), $"inherited.{CovarianceRoots.Product}");
        Add((_, _) => share, "covariance.correlation", $"covariance.{CovarianceRoots.EstimatesAlongAxes}");
        Add((_, _) => 2 * share, $"covariance.{CovarianceRoots.ProductAlongAxes}");
        Add(Relative, "inherited.degreesOfFreedom", "inherited.ownDegreesOfFreedom", "statistics.conditionNumber");
    }

    private void AddStatistics()
    {
        double OfRss(Place place, double rss) =>
            OfStatistic(place, rss) + 2 * Math.Sqrt(rss * scales.RoundingOfRss) + scales.RoundingOfRss;

        Add(
            OfRss,
            "statistics.rss",
            "statistics.rssBefore",
            "statistics.reducedChiSquare",
            "elimination.steps[].rss",
            "search.minima[].cost"
        );
        Add(OfStatistic, "findings[].rows[].values");
        Add(OfNoiseLevel, "statistics.noiseLevels", "statistics.typicalScatter");

        // A criterion is n ln RSS, and so has a standard error of the order of √n.
        Add(
            (_, _) => share / scales.RelativeError,
            "statistics.aicc",
            "statistics.bic",
            "elimination.steps[].aicc",
            "elimination.steps[].bic"
        );

        string main = fit.Statistics?.Observable ?? "";
        CrossValidation ValidationAt(Place place) => fit.CrossValidations[place.Indices[0]];
        StudyDeviation StudyAt(Place place) => fit.Studies[place.Indices[0]];
        OverallDeviation OverallAt(Place place) => fit.Overall[place.Indices[0]];

        AddDeviations("statistics", _ => (main, fit.Statistics!.Count));
        AddDeviations("studies[]", place => (StudyAt(place).Observable, StudyAt(place).Count));
        AddDeviations("overall[]", place => (OverallAt(place).Observable, OverallAt(place).Count));
        AddDeviations("crossValidations[]", place => (main, ValidationAt(place).Pooled.Count));
        AddDeviations("crossValidations[].pooled", place => (main, ValidationAt(place).Pooled.Count));
        AddDeviations("crossValidations[].repeats[]", place => (main, ValidationAt(place).Pooled.Count));
        AddDeviations("crossValidations[].folds[]", place => (main, ValidationAt(place).Folds[place.Indices[1]].Count));
        foreach (string fold in (string[])["crossValidations[].pooled", "crossValidations[].folds[]"])
        {
            Add(Relative, $"{fold}.worstFactor", $"{fold}.halfWidth50", $"{fold}.halfWidth95");

            // A band that is wider by some share gains less than that share of the rows.
            Add((_, _) => share, $"{fold}.coverage50", $"{fold}.coverage95");
        }
    }

    // Where each study has its own scatter, a level is known as well as the studies tell it, and not the rows.
    private double OfNoiseLevel(Place place, double level) =>
        fit.StudyEffects?.All.FirstOrDefault(effects => effects.Observable == place.Key)
            is { CommonScatter: not null } own
            ? StudyTolerances.OfCommonScatter(own, level, share)
            : OfStatistic(place, level);

    private void AddStudyEffects(string holder, Func<Place, StudyEffectsSummary> effectsAt)
    {
        string study = $"{holder}.studies[]";
        StudyEffect StudyAt(Place place) => effectsAt(place).Studies[place.Indices[^1]];
        double OfTau(Place place) => StudyTolerances.OfOffsetSd(effectsAt(place), share);

        Add((place, _) => OfTau(place), $"{holder}.offsetSd");
        Add(
            (place, level) => StudyTolerances.OfCommonScatter(effectsAt(place), level, share),
            $"{holder}.commonScatter"
        );
        Add((place, _) => StudyTolerances.OfOffset(StudyAt(place), share), $"{study}.offset");
        Add(
            (place, scatter) => StudyTolerances.OfScatter(StudyAt(place), scatter, share),
            $"{study}.scatter",
            $"{study}.typicalSigma"
        );

        // The error of an offset is at most τ, and grows no faster than τ does.
        Add((place, error) => Relative(place, error) + OfTau(place), $"{study}.offsetStandardError");

        // A weight is an inverse variance.
        Add((place, weight) => 2 * Relative(place, weight), $"{study}.weightShare");
        Add(
            Relative,
            $"{holder}.offsetDegreesOfFreedom",
            $"{holder}.scatterDegreesOfFreedom",
            $"{study}.scatterDegreesOfFreedom"
        );
    }

    private void AddClusteringAndAnchor()
    {
        Add(OfProbability, "clustering.pValue");
        Add(
            Relative,
            "clustering.offsetSd",
            "clustering.factors",
            "clustering.largestFactor",
            "clustering.jackknifeFactors"
        );
        Add(Dimensionless, "anchor.parametersHeld");

        // A fit may lie on its anchor, so the distance is held to the rows' noise if that is larger.
        double noise = scales.MeanNoisePercent(fit.Statistics?.Observable ?? "");
        Add((_, distance) => share * Math.Max(distance, noise), "anchor.aardPercent");
    }

    // The standard error of a mean deviation is about its size, or the rows' noise, over the root of their number.
    private void AddDeviations(string holder, Func<Place, (string Observable, int Count)> rowsAt)
    {
        double OfMean(Place place, double mean, Func<string, double> noise)
        {
            var (observable, count) = rowsAt(place);
            return share * Math.Max(mean, noise(observable)) / Math.Sqrt(Math.Max(1, count));
        }

        Add((place, aad) => OfMean(place, aad, scales.MeanNoise), $"{holder}.aad", $"{holder}.aadBefore");
        Add(
            (place, aard) => OfMean(place, aard, scales.MeanNoisePercent),
            $"{holder}.aardPercent",
            $"{holder}.aardPercentBefore",
            $"{holder}.aardPercentInSample",
            $"{holder}.aardPercentSd"
        );
    }

    private void AddRows()
    {
        RowResult RowAt(Place place) => fit.Rows[place.Indices[^1]];

        Add(
            (place, value) => share * scales.OfPrediction(RowAt(place), value),
            "rows[].calculated",
            "rows[].calculatedBefore",
            "crossValidations[].predictions",
            "crossValidations[].repeats[].predictions"
        );
        Add((place, value) => share * Math.Max(scales.Sigma(RowAt(place)), Math.Abs(value)), "rows[].residual");
        Add(Relative, "rows[].diagnostics.effectiveSigma");
        Add(
            Dimensionless,
            "rows[].diagnostics.fromConditions",
            "rows[].diagnostics.leverage",
            "rows[].diagnostics.studentised",
            "rows[].diagnostics.influence"
        );

        // Rows may be made of the parameters of earlier fits, which then are measured values and conditions.
        Add((place, _) => OfInherited(RowAt(place).Observable), "rows[].measured", "rows[].sigma");
        Add(
            (place, _) => OfInherited(place.Key),
            "rows[].conditions",
            "curves[].curves[].held",
            "allCurves[].curves[].held",
            "printing.checkValues[].conditions",
            "crossValidations[].pooled.worstAt",
            "crossValidations[].folds[].worstAt"
        );
        Add((place, _) => OfInherited(place.Parent!.Key), "calibratedRange[].spans", "anchor.range");
    }

    // A miss is a calculated value less a measured one.
    private void AddBounds()
    {
        void AddMisses(string holder, Func<Place, BoundsSummary?> boundsAt)
        {
            BoundMiss MissAt(Place place) => boundsAt(place)!.WorstMisses[place.Indices[^1]];

            Add(
                (place, miss) => share * Math.Max(miss, scales.Noise(MissAt(place).Observable, MissAt(place).Bound)),
                $"{holder}.bounds.worstMisses[].miss"
            );
        }

        AddMisses("statistics", _ => fit.Statistics!.Bounds);
        AddMisses("crossValidations[].pooled", place => fit.CrossValidations[place.Indices[0]].Pooled.Bounds);
        AddMisses("crossValidations[].folds[]", place =>
            fit.CrossValidations[place.Indices[0]].Folds[place.Indices[1]].Bounds
        );
    }

    private void AddCurves(string field, IReadOnlyList<CurveSet> sets, SamplingErrors sampling)
    {
        CurveSet SetAt(Place place) => sets[place.Indices[0]];
        Curve CurveAt(Place place) => SetAt(place).Curves[place.Indices[1]];

        // A quarter of a 95 % band is about one standard error. The bands are pairs of lists, low and high.
        double BandError(Place place, int pair) =>
            CurveAt(place).Bands is { Count: > 0 } ends
                ? (ends[2 * pair + 1][place.Indices[^1]] - ends[2 * pair][place.Indices[^1]]) / 4 ?? 0
                : 0;

        double OfCurve(Place place, double value) =>
            share * Math.Max(scales.Noise(SetAt(place).Observable, value), BandError(place, pair: 0));

        double OfBand(Place place, double end)
        {
            double reach = Math.Abs(end - CurveAt(place).Fitted[place.Indices[^1]] ?? 0);
            double error = Math.Max(BandError(place, pair: place.Indices[2] / 2), reach / 2);
            return OfCurve(place, end) + share * reach + sampling.OfBand(error);
        }

        // A grid may pass through 0, where its rounding is that of its ends.
        double OfGrid(Place place, double value) =>
            OfInherited(SetAt(place).Axis) + FitScales.Rounding * CurveAt(place).X.Max(Math.Abs);

        Add(OfCurve, $"{field}[].curves[].fitted", $"{field}[].curves[].before");
        Add(OfBand, $"{field}[].curves[].bands");
        Add(OfGrid, $"{field}[].curves[].x");
    }

    private void AddSearch()
    {
        // Another minimum, or one of the model before an elimination, has no errors of its own.
        double OfSearched(string name, double value) =>
            Math.Max(OfParameter(name), share * Math.Abs(value - fit[name].Value));

        Add((place, value) => OfSearched(fit.Search!.Parameters[place.Indices[1]], value), "search.minima[].values");
        Add((place, _) => OfInherited(fit.Search!.Parameters[place.Indices[0]]), "search.box");
    }

    private void AddSamples(SamplingErrors sampling)
    {
        Add(Relative, "bootstrap.widening");
        Add((_, failed) => sampling.Bootstrap.OfCount(failed), "bootstrap.failed");
        Add((_, divergent) => sampling.Posterior.OfCount(divergent), "posterior.divergent");
        Add((place, rHat) => sampling.Posterior.OfRHat(place.Indices[0], rHat), "posterior.marginals[].rHat");
        Add(
            (place, size) => sampling.Posterior.OfEffectiveSize(place.Indices[0], size),
            "posterior.marginals[].effectiveSize"
        );
        foreach (string figure in DrawSummaries.Figures)
        {
            Add((place, _) => sampling.Posterior.Of(figure, place.Indices[0]), $"posterior.marginals[].{figure}");
        }

        AddDraws("bootstrap", sampling.Bootstrap, fit.Bootstrap?.Widening ?? 1);
        AddDraws("posterior", sampling.Posterior, widening: 1);
    }

    private void AddDraws(string method, MonteCarloError error, double widening)
    {
        double OfLimit(Place place, double limit)
        {
            int column = fit.Parameters.Take(place.Indices[0]).Count(parameter => !parameter.Fixed);
            return widening * error.Of(place.Indices[1] == 0 ? "low" : "high", column);
        }

        Add(OfLimit, $"parameters[].intervals.{method}");
        Add((_, _) => error.OfLength(), $"{method}.draws.attempted");
        Add((_, _) => error.OfCorrelation(), $"{method}.draws.columns[].correlations");
        foreach (string figure in DrawSummaries.Figures)
        {
            Add((place, _) => error.Of(figure, place.Indices[0]), $"{method}.draws.columns[].{figure}");
        }
    }

    // An estimate next to a rounding boundary may be printed either way, and each way keeps the predictions within
    // the tolerance of printing.
    private void AddPrinting(PrintedValues printed)
    {
        double OfCheckValue(Place place, double value)
        {
            double noise = scales.Noise(fit.Printing!.CheckValues[place.Indices[0]].Observable, value);
            return share * noise + (printed.AreAlike ? 0 : Rounding.Tolerance * Math.Abs(value));
        }

        double OfPrinted(Place place, double value) =>
            OfParameter(ParameterAt(place).Name) + Math.Abs(value) * printed.LastDigit;

        Add((_, _) => printed.DigitsTolerance, "printing.digits");
        Add(OfPrinted, "printing.values");
        Add(OfCheckValue, "printing.checkValues[].value");
        Add((_, _) => Rounding.Tolerance * (printed.AreAlike ? 0.01 : 0.5), "printing.worstChange");
    }
}

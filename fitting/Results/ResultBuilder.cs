using Fitting.Analyses;
using Fitting.Chemistry;
using Fitting.Estimation;
using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Prediction;
using Fitting.Problems;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>Assembles a <see cref="FitResult"/> from an estimate and what its analyses found.</summary>
internal static class ResultBuilder
{
    private const int MostTracePoints = 200;

    public static FitResult Failed(Estimate estimate) => Outline(estimate) with { Reason = FailureReason.Of(estimate) };

    public static FitResult Build(Estimate estimate, FittedRows rows, AnalysisOutcomes analyses)
    {
        PreparedFit fit = estimate.Fit;
        var table = new ParameterTable(estimate, analyses);
        var (studies, overall) = DeviationTables.Of(fit.Rows, rows.After, rows.Before);
        FitStatistics statistics = StatisticsTable.Of(estimate, rows);
        Findings findings = estimate.IsConverged
            ? fit.Model.Examine(new(fit.Rows, rows.Parameters, fit.Baseline))
            : new([], []);
        FitResult result = Outline(estimate) with
        {
            Parameters = table.Estimates(),
            Derived = new DerivedTable(estimate, analyses).Estimates(),
            Statistics = statistics,
            Studies = studies,
            Overall = overall,
            Covariance = table.Covariance(),
            Inherited = table.Inherited(),
            StudyEffects = StudySummary.Of(estimate),
            Clustering = analyses.Clustering,
            Anchor = AnchorOf(estimate),
            Combinations = table.Determined(),
            Findings = findings.Tables,
            Interrupted = fit.Context.Cancellation.IsCancellationRequested,
            Search = Search(estimate.Full ?? estimate),
            Elimination = estimate.Elimination,
            Profiles = [.. analyses.Profiles?.Take(fit.Free.Length).Select(profile => profile.Curve()) ?? []],
            Bootstrap = analyses.Bootstrap?.Summary,
            Posterior = analyses.Posterior?.Summary,
            CrossValidations = CrossValidationTable.Of(estimate, analyses.CrossValidations, statistics.Observable),
            Method = Method(estimate),
            CalibratedRange = rows.Range,
            Basis = KeepsFittedValues(estimate) ? fit.Problem.Basis?.WithoutRows() : null,
            Rows = rows.Results(),
        };
        return WithCurves(result, fit)
            .Warn([
                .. RowWarnings.OfPredictions(estimate, rows, result),
                .. EstimateWarnings.Of(estimate, result),
                .. StudyWarnings.Of(estimate, result),
                .. AnchorWarnings.Of(estimate, result),
                .. findings.Warnings,
                .. AnalysisWarnings.Of(estimate, analyses, result),
            ]);
    }

    private static FitResult Outline(Estimate estimate)
    {
        PreparedFit fit = estimate.Fit;
        ModelInfo info = fit.Model.Info;
        var quantities = info
            .Conditions.Select(c => (c.Name, c.Unit))
            .Concat(info.Observables.Select(o => (o.Name, o.Unit)));
        var units = quantities.DistinctBy(quantity => quantity.Name).ToDictionary();
        return new()
        {
            Name = fit.Problem.Name,
            Model = info.Id,
            Solid =
                info.Solid == ModelInfo.AnySolid
                    ? fit.Rows.Select(Solubility.SolidOf).FirstOrDefault(solid => solid is not null)
                    : null,
            Splits = (fit.Model as SplitModel)?.Splits,
            Status = estimate.Optimum.Status,
            Reason = estimate.Optimum.Reason,
            Warnings = [.. RowWarnings.OfInput(fit), .. NoiseWarnings.OfInput(estimate)],
            Description = new(
                info.Title,
                info.Citation,
                info.Equations,
                info.Corrections,
                fit.Substitutes,
                info.Options,
                units
            )
            {
                Notation = info.Notation,
            },
            Provenance = new() { Seed = fit.Context.Seed, SubModels = info.Options },
            LeftOut = [.. fit.LeftOut.Select(row => new LeftOutRow(row.Study, row.Run, row.Where, row.Exclusion!))],
        };
    }

    // The curves with their bands, and the digits to print, are read from the result as any user of it would.
    private static FitResult WithCurves(FitResult result, PreparedFit fit)
    {
        var fitted = new FittedModel(fit.Model, result);
        BandSource? source = result.Interrupted ? null : Propagation.Best(result);
        Propagation? propagation = source is null ? null : new Propagation(fitted, source);
        var (main, all) = new CurveBuilder(fitted, fit.Baseline, propagation).Build(fit.Rows);
        return result with
        {
            Curves = main,
            AllCurves = all,
            Bands = source,
            Printing = result.Interrupted ? null : PrintedDigits.Of(fit, fitted.Parameters),
        };
    }

    private static AnchorSummary? AnchorOf(Estimate estimate)
    {
        if (estimate.Fit is not { Anchor: { } pseudoRows, Problem.Anchor: { } anchor })
        {
            return null;
        }

        var values = new double[pseudoRows.Rows.Length];
        pseudoRows.Model.Evaluate(estimate.Fit.Expand(estimate.Optimum.X), values);
        var range = pseudoRows
            .Rows.SelectMany(row => row.Query.Conditions)
            .GroupBy(condition => condition.Key, condition => condition.Value)
            .Where(spread => spread.Any(value => value != 0) && ParameterSplit.Stem(spread.Key) == spread.Key)
            .ToDictionary(spread => spread.Key, spread => new Interval(spread.Min(), spread.Max()));
        return new(anchor.Name, anchor.Sigma, anchor.IsRelative, values.Length, range)
        {
            AardPercent = Deviation.Of(pseudoRows.Rows.Select(row => row.Value).Zip(values)).AardPercent,
            ParametersHeld = Finite.OrNull(estimate.Uncertainty.Information.AnchorLeverage),
        };
    }

    private static bool KeepsFittedValues(Estimate estimate)
    {
        PreparedFit fit = estimate.Fit;
        bool WasFitted(Parameter parameter) => fit.Problem.Basis?[parameter.Name].Fixed == false;

        return estimate.Uncertainty.Inherited.Columns.Length > 0 || fit.Parameters.Any(p => !p.IsFree && WasFitted(p));
    }

    private static FitMethod Method(Estimate estimate)
    {
        PreparedFit fit = estimate.Fit;
        FitProblem problem = fit.Problem;
        var residuals = fit.Rows.DistinctBy(row => row.Observable).ToDictionary(row => row.Observable, fit.ResidualOf);
        return new(
            problem.Optimizer.Name,
            residuals,
            problem.Loss,
            problem.Brackets,
            problem.ScaleCovariance,
            fit.IsPublished ? "published" : "starting"
        )
        {
            RowsWithUncertainConditions = estimate.Sample.Rows.Count(i => estimate.Noise.ConditionSigma(i) > 0),
            OrthogonalDistance = estimate.Noise.Conditions is not null,
        };
    }

    private static SearchSummary Search(Estimate estimate)
    {
        PreparedFit fit = estimate.Fit;
        Optimum optimum = estimate.Optimum;
        bool plain = fit.Problem.Loss.Kind == Objectives.LossKind.Squared && !fit.HasPriors;
        int stride = optimum.Trace.Count / MostTracePoints + 1;
        return new(
            CostIsRss: plain && !estimate.Noise.MovesOptimum,
            Trace: [.. optimum.Trace.Where((_, i) => i % stride == 0 || i == optimum.Trace.Count - 1)],
            Parameters: fit.FreeNames,
            Box: fit.Problem.Optimizer is LevenbergMarquardt ? [] : [.. fit.Free.Select(k => fit.Parameters[k].Box)],
            optimum.Starts,
            optimum.Minima
        )
        {
            Restarts = optimum.Restarts,
        };
    }
}

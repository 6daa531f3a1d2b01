using Fitting.Criticism;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Uncertainty;
using MathNet.Numerics.Statistics;

namespace Fitting.Results;

/// <summary>Assembles a <see cref="FitResult"/> from an estimate.</summary>
internal static class ResultBuilder
{
    public static FitResult Failed(Estimate estimate)
    {
        PreparedFit fit = estimate.Fit;
        double[] residuals = estimate.Objective.Standardised(fit.Start);
        var bad = fit.Calibration.Where((_, i) => !double.IsFinite(residuals[i])).ToList();
        string where =
            bad.Count > 0 ? $" on {Screening.Rows(bad.Count)}, first at {bad[0].Where} ({bad[0].Conditions})" : "";
        return Outline(estimate) with
        {
            Reason = $"{estimate.Optimum.Reason}{where}; change the starts or leave such rows out",
        };
    }

    public static FitResult Build(Estimate estimate)
    {
        var (fit, optimum, uncertainty) = (estimate.Fit, estimate.Optimum, estimate.Uncertainty);
        double[] fitted = fit.Expand(optimum.X),
            after = new double[fit.Rows.Count],
            before = new double[fit.Rows.Count];
        fit.RowModel.Evaluate(fitted, after);
        fit.RowModel.Evaluate(fit.Baseline, before);
        foreach (var (i, row) in fit.Rows.Index())
        {
            before[i] = fit.Model.Objection(row.Conditions, fit.Baseline) is null ? before[i] : double.NaN;
            after[i] = fit.Model.Objection(row.Conditions, fitted) is { } objection
                ? throw objection.At(row.Where)
                : after[i];
        }

        var table = new ParameterTable(estimate);
        var (parameters, combinations) = (table.Estimates(), table.Determined());
        var (studies, overall) = DeviationTables.Of(fit.Rows, after, before);
        var range = CalibratedRegion.Of(fit.Model.Info, fit.Free.Length > 0 ? fit.Calibration : []);
        var everRange = CalibratedRegion.WithBasis(range, fit.Problem.Basis);
        string[][] notes =
        [
            .. fit.Rows.Select(row =>
                fit.Model.AllNotes(row.Conditions, fitted)
                    .Concat(CalibratedRegion.Notes(everRange, fit.Model.Info, row.Conditions))
                    .Append(row.Caution)
                    .OfType<string>()
                    .ToArray()
            ),
        ];
        Findings findings =
            optimum.Status == FitStatus.Converged
                ? fit.Model.Examine(new(fit.Rows, fitted, fit.Baseline))
                : new([], []);

        FitResult result = Outline(estimate) with
        {
            Parameters = parameters,
            Statistics = Statistics(estimate, after, before),
            Studies = studies,
            Overall = overall,
            Covariance = table.Covariance(),
            Combinations = combinations,
            Findings = findings.Tables,
            Method = new(
                fit.Problem.Optimizer.Name,
                fit.Rows.DistinctBy(row => row.Observable).ToDictionary(row => row.Observable, fit.ResidualOf),
                fit.Problem.Loss,
                fit.Problem.Brackets,
                fit.Problem.ScaleCovariance,
                fit.IsPublished ? "published" : "starting"
            )
            {
                RowsWithUncertainConditions = estimate.Objective.Spreads.Count(spread => spread > 0),
            },
            CalibratedRange = range,
            Basis = fit.Parameters.Any(p =>
                !p.IsFree && fit.Problem.Basis?.Parameters.Any(b => b.Name == p.Name && !b.Fixed) == true
            )
                ? fit.Problem.Basis?.WithoutRows()
                : null,
            Rows = Rows(estimate, after, before, notes),
        };
        return result.Warn([
            .. FitWarnings.OfRows(notes, after),
            .. FitWarnings.OfEdge([.. optimum.EdgeRows.Select(i => fit.Calibration[i])]),
            .. FitWarnings.OfEstimates(parameters, combinations),
            .. uncertainty.Warnings,
            .. findings.Warnings,
            .. uncertainty.Obstacle is { } obstacle
                ? [$"There are no standard errors: {obstacle}."]
                : Array.Empty<string>(),
        ]);
    }

    /// <summary>Adds what depends on all the rest: the curves with their bands, and the digits to print.</summary>
    public static FitResult Finish(FitResult result, PreparedFit fit)
    {
        var fitted = new FittedModel(fit.Model, result);
        BandSource? source = result.Interrupted ? null : Propagation.Best(result);
        return result with
        {
            Curves = CurveBuilder.Build(
                fitted,
                fit.Rows,
                fit.Baseline,
                source is null ? null : new Propagation(fitted, source)
            ),
            Bands = source,
            Printing = result.Interrupted ? null : Rounding.Of(fit, fitted.Parameters),
        };
    }

    private static FitResult Outline(Estimate estimate)
    {
        PreparedFit fit = estimate.Fit;
        ModelInfo info = fit.Model.Info;
        var units = info
            .Conditions.Select(c => (c.Name, c.Unit))
            .Concat(info.Observables.Select(o => (o.Name, o.Unit)))
            .DistinctBy(q => q.Name)
            .ToDictionary();
        return new()
        {
            Name = fit.Problem.Name,
            Model = info.Id,
            Status = estimate.Optimum.Status,
            Reason = estimate.Optimum.Reason,
            Warnings = [.. FitWarnings.OfInput(fit)],
            Description = new(
                info.Title,
                info.Citation,
                info.Equations,
                info.Corrections,
                fit.Substitutes,
                info.Options,
                units
            ),
            Provenance = new() { Seed = fit.Context.Seed, SubModels = info.Options },
            LeftOut = [.. fit.LeftOut.Select(row => new LeftOutRow(row.Study, row.Run, row.Where, row.Exclusion!))],
        };
    }

    private static FitStatistics Statistics(Estimate estimate, double[] after, double[] before)
    {
        var (fit, objective, uncertainty) = (estimate.Fit, estimate.Objective, estimate.Uncertainty);
        var folded = Brackets.Fold(fit.Rows).Where(f => f.Row.Role == Role.Calibration).ToList();
        string main = fit.Calibration.CountBy(row => row.Observable).MaxBy(count => count.Value).Key;
        double? Rss(double[] values) =>
            Finite.OrNull(folded.Sum(f => Math.Pow(Misfit.Weighted(fit.ResidualOf(f.Row), values[f.Index], f.Row), 2)));
        double? Aard(double[] values) =>
            Deviation
                .Of(folded.Where(f => Comparable(f.Row.Observable)).Select(f => (f.Row.Value, values[f.Index])))
                .AardPercent;
        bool Comparable(string observable) =>
            observable == main
            || fit.Model.Info.Observables.First(o => o.Name == observable).Standard
                == fit.Model.Info.Observables.First(o => o.Name == main).Standard;

        bool scaled = uncertainty.ReducedChiSquare is not null && fit.ScalesStatedSigmas;
        var (aicc, bic) = InformationCriteria.Of(estimate);
        return new(
            folded.Count(f => Comparable(f.Row.Observable)),
            Rss(after),
            Aard(after),
            Deviation.Of(folded.Where(f => f.Row.Observable == main).Select(f => (f.Row.Value, after[f.Index]))).Aad
        )
        {
            Observable = main,
            RssBefore = Rss(before),
            AardPercentBefore = Aard(before),
            FreeParameters = fit.Free.Length,
            ReducedChiSquare = uncertainty.ReducedChiSquare,
            CovarianceScaled = scaled,
            ConditionNumber = uncertainty.Information.ConditionNumber,
            Evaluations = estimate.Optimum.Evaluations,
            Aicc = aicc,
            Bic = bic,
            NoiseLevels = objective
                .Groups.Zip(objective.Levels)
                .Where(g => g.First.IsEstimated && uncertainty.Obstacle is null)
                .ToDictionary(g => g.First.Observable!, g => g.Second),
            TypicalScatter = fit
                .Calibration.Index()
                .Where(_ => uncertainty.Obstacle is null)
                .GroupBy(row => row.Item.Observable, row => objective.Sigma(row.Index))
                .ToDictionary(
                    sigmas => sigmas.Key,
                    sigmas => sigmas.Median() * (scaled ? Math.Sqrt(uncertainty.ReducedChiSquare!.Value) : 1)
                ),
        };
    }

    private static RowResult[] Rows(Estimate estimate, double[] after, double[] before, string[][] notes)
    {
        PreparedFit fit = estimate.Fit;
        var partners = Brackets.Partners(fit.Rows);
        return
        [
            .. fit.Rows.Select(
                (row, i) =>
                    new RowResult(
                        row.Study,
                        row.Run,
                        row.Role,
                        row.Conditions,
                        row.Observable,
                        row.Kind,
                        row.Value,
                        Finite.OrNull(after[i])
                    )
                    {
                        CalculatedBefore = Finite.OrNull(before[i]),
                        Residual = Finite.OrNull(Misfit.Of(fit.ResidualOf(row), after[i], row.Value).Residual),
                        Sigma = row.Sigma,
                        Weight = row.Weight,
                        Partner = partners.GetValueOrDefault(i),
                        Origin = row.Origin == Origin.Unknown ? null : row.Origin,
                        Note =
                            row.Note is null && notes[i].Length == 0
                                ? null
                                : string.Join("; ", notes[i].Prepend(row.Note).OfType<string>()),
                        Diagnostics =
                            fit.Positions[i] is { } position
                            && estimate.Optimum.Status == FitStatus.Converged
                            && estimate.Uncertainty.Obstacle is null
                                ? RowDiagnostics.Of(estimate, position)
                                : null,
                    }
            ),
        ];
    }
}

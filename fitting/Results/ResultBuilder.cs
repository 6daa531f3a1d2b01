using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>Assembles a <see cref="FitResult"/> from an optimum.</summary>
internal static class ResultBuilder
{
    public static FitResult Failed(PreparedFit fit, Optimum optimum)
    {
        var values = new double[fit.Calibration.Count];
        fit.CalibrationModel.Evaluate(fit.Expand(fit.Start), values);
        var bad = fit.Calibration.Where((row, i) => !double.IsFinite(Misfit.Of(fit.ResidualOf(row), values[i], row.Value).Residual)).ToList();
        string where = bad.Count > 0 ? $" on {Screening.Rows(bad.Count)}, first at {bad[0].Where} ({bad[0].Conditions})" : "";
        return Outline(fit, optimum) with { Reason = $"{optimum.Reason}{where}; change the starts or leave such rows out" };
    }

    public static FitResult Build(Objective objective, Optimum optimum, IReadOnlyDictionary<int, string> assumedNoise)
    {
        PreparedFit fit = objective.Fit;
        bool published = fit.Parameters.All(p => p.Info.Published is not null);
        double[] fitted = fit.Expand(optimum.X), baseline = published ? fit.Model.Info.PublishedValues() : fit.Expand(fit.Start);
        double[] after = new double[fit.Rows.Count], before = new double[fit.Rows.Count];
        IPreparedModel everyRow = fit.Rows.SequenceEqual(fit.Calibration, ReferenceEqualityComparer.Instance)
            ? fit.CalibrationModel
            : fit.Model.Prepare(PreparedFit.Queries(fit.Rows));
        everyRow.Evaluate(fitted, after);
        everyRow.Evaluate(baseline, before);
        foreach (var (i, row) in fit.Rows.Index())
        {
            before[i] = fit.Model.Objection(row.Conditions, baseline) is null ? before[i] : double.NaN;
            after[i] = fit.Model.Objection(row.Conditions, fitted) is { } objection ? throw objection.At(row.Where) : after[i];
        }

        var uncertainty = new LinearUncertainty(objective, optimum.X, assumedNoise);
        var table = new ParameterTable(fit, optimum, uncertainty);
        var (parameters, combinations) = (table.Estimates(), table.Determined());
        var (studies, overall) = DeviationTables.Of(fit.Rows, after, before);
        var range = CalibratedRegion.Of(fit.Model.Info, fit.Free.Length > 0 ? fit.Calibration : []);
        var everRange = CalibratedRegion.WithBasis(range, fit.Problem.Basis);
        string[][] notes = [.. fit.Rows.Select(row => fit.Model.AllNotes(row.Conditions, fitted).Concat(CalibratedRegion.Notes(everRange, fit.Model.Info, row.Conditions)).Append(row.Caution).OfType<string>().ToArray())];
        Findings findings = optimum.Status == FitStatus.Converged ? fit.Model.Examine(new(fit.Rows, fitted, baseline)) : new([], []);

        FitResult outline = Outline(fit, optimum);
        return outline with
        {
            Parameters = parameters,
            Statistics = Statistics(objective, after, before) with
            {
                ReducedChiSquare = uncertainty.ReducedChiSquare,
                CovarianceScaled = uncertainty.ReducedChiSquare is not null && fit.ScalesStatedSigmas,
                ConditionNumber = uncertainty.Information.ConditionNumber,
                Evaluations = optimum.Evaluations,
                NoiseLevels = objective.Groups.Zip(objective.Levels)
                    .Where(g => g.First.IsEstimated && uncertainty.Obstacle is null)
                    .ToDictionary(g => g.First.Observable!, g => g.Second),
            },
            Studies = studies,
            Overall = overall,
            Warnings =
            [
                .. outline.Warnings, .. FitWarnings.OfRows(notes, after), .. FitWarnings.OfEdge([.. optimum.EdgeRows.Select(i => fit.Calibration[i])]),
                .. FitWarnings.OfEstimates(parameters, combinations), .. uncertainty.Warnings, .. findings.Warnings,
                .. uncertainty.Obstacle is { } obstacle ? [$"There are no standard errors: {obstacle}."] : Array.Empty<string>(),
            ],
            Covariance = table.Covariance(),
            Combinations = combinations,
            Findings = findings.Tables,
            Method = new(
                "levenberg-marquardt",
                fit.Rows.DistinctBy(row => row.Observable).ToDictionary(row => row.Observable, fit.ResidualOf),
                fit.Problem.Loss,
                fit.Problem.Brackets,
                fit.Problem.ScaleCovariance,
                published ? "published" : "starting"),
            CalibratedRange = range,
            Basis = fit.Parameters.Any(p => !p.IsFree && fit.Problem.Basis?.Parameters.Any(b => b.Name == p.Name && !b.Fixed) == true) ? fit.Problem.Basis?.WithoutRows() : null,
            Rows = Rows(fit, after, before, notes),
            Curves = CurveBuilder.Build(fit.Model, fit.Rows, fitted, baseline),
        };
    }

    private static FitResult Outline(PreparedFit fit, Optimum optimum)
    {
        ModelInfo info = fit.Model.Info;
        var units = info.Conditions.Select(c => (c.Name, c.Unit)).Concat(info.Observables.Select(o => (o.Name, o.Unit))).DistinctBy(q => q.Name).ToDictionary();
        return new()
        {
            Name = fit.Problem.Name,
            Model = info.Id,
            Status = optimum.Status,
            Reason = optimum.Reason,
            Warnings = [.. FitWarnings.OfInput(fit)],
            Description = new(info.Title, info.Citation, info.Equations, info.Corrections, fit.Substitutes, info.Options, units),
            Provenance = new() { SubModels = info.Options },
            LeftOut = [.. fit.LeftOut.Select(row => new LeftOutRow(row.Study, row.Run, row.Where, row.Exclusion!))],
        };
    }

    private static FitStatistics Statistics(Objective objective, double[] after, double[] before)
    {
        PreparedFit fit = objective.Fit;
        var folded = Brackets.Fold(fit.Rows).Where(f => f.Row.Role == Role.Calibration).ToList();
        string main = fit.Calibration.CountBy(row => row.Observable).MaxBy(count => count.Value).Key;
        double? Rss(double[] values) => Finite.OrNull(folded.Sum(f => Math.Pow(Misfit.Weighted(fit.ResidualOf(f.Row), values[f.Index], f.Row), 2)));
        double? Aard(double[] values) => Deviation.Of(folded.Select(f => (f.Row.Value, values[f.Index]))).AardPercent;

        double? aad = Deviation.Of(folded.Where(f => f.Row.Observable == main).Select(f => (f.Row.Value, after[f.Index]))).Aad;
        return new(folded.Count, Rss(after), Aard(after), aad)
        {
            Observable = main,
            RssBefore = Rss(before),
            AardPercentBefore = Aard(before),
            FreeParameters = fit.Free.Length,
        };
    }

    private static RowResult[] Rows(PreparedFit fit, double[] after, double[] before, string[][] notes)
    {
        var partners = Brackets.Partners(fit.Rows);
        return [.. fit.Rows.Select((row, i) => new RowResult(row.Study, row.Run, row.Role, row.Conditions, row.Observable, row.Kind, row.Value, Finite.OrNull(after[i]))
        {
            CalculatedBefore = Finite.OrNull(before[i]),
            Residual = Finite.OrNull(Misfit.Of(fit.ResidualOf(row), after[i], row.Value).Residual),
            Sigma = row.Sigma,
            Weight = row.Weight,
            Partner = partners.GetValueOrDefault(i),
            Origin = row.Origin == Origin.Unknown ? null : row.Origin,
            Note = row.Note is null && notes[i].Length == 0 ? null : string.Join("; ", notes[i].Prepend(row.Note).OfType<string>()),
        })];
    }
}

using Fitting.Data;
using Fitting.Estimation;
using Fitting.Modelling;
using Fitting.Noise;
using Fitting.Problems;
using MathNet.Numerics.Statistics;

namespace Fitting.Results;

/// <summary>The figures of a fit's calibration rows, pooled.</summary>
internal static class StatisticsTable
{
    public static FitStatistics Of(Estimate estimate, FittedRows rows)
    {
        PreparedFit fit = estimate.Fit;
        string main = fit.MainObservable;
        bool IsStandard(string observable) => fit.Model.Info.Observables.First(o => o.Name == observable).Standard;

        // An end point is no solubility, so its deviation does not enter theirs.
        var values = Brackets.Fold(fit.Rows).Where(entry => entry.Row.Role == Role.Calibration).ToList();
        var alike = fit
            .Model.Info.Observables.Where(o => o.Standard == IsStandard(main))
            .Select(o => o.Name)
            .ToHashSet();
        var comparable = values.FindAll(entry => alike.Contains(entry.Row.Observable));
        Deviation Deviate(IEnumerable<(int Index, Observation Row)> part, double[] calculated) =>
            Deviation.Of(part.Select(entry => (entry.Row.Value, calculated[entry.Index])));
        double? Rss(double[] calculated) =>
            values.Count == 0
                ? null
                : Finite.OrNull(
                    values.Sum(entry =>
                        Math.Pow(Misfit.Weighted(fit.ResidualOf(entry.Row), calculated[entry.Index], entry.Row), 2)
                    )
                );

        int[] loneBounds = LoneBounds(fit.Rows);
        int count = comparable.Count > 0 ? comparable.Count : loneBounds.Length;
        double? aad = Deviate(values.Where(entry => entry.Row.Observable == main), rows.After).Aad;
        var (aicc, bic) = InformationCriteria.Of(estimate);
        bool hasNoise = estimate.Uncertainty.Rows.Obstacle is null;
        return new(count, Rss(rows.After), Deviate(comparable, rows.After).AardPercent, aad)
        {
            Observable = main,
            HalfBrackets = loneBounds.Length,
            HalfBracketsMet = loneBounds.Count(i =>
                Sample.SideOf(fit.Rows[i].Kind) * (rows.After[i] - fit.Rows[i].Value) >= 0
            ),
            Bounds = BoundsTable.Of(estimate, BoundsTable.Fitted(fit), i => rows.After[i]),
            RssBefore = Rss(rows.Before),
            AardPercentBefore = Deviate(comparable, rows.Before).AardPercent,
            FreeParameters = fit.Free.Length,
            ReducedChiSquare = estimate.Uncertainty.Rows.ReducedChiSquare,
            CovarianceScaled = estimate.Noise.Groups.Any(group => group.Source == NoiseSource.Scaled),
            ConditionNumber = estimate.Uncertainty.Information.ConditionNumber,
            Evaluations = estimate.Optimum.Evaluations,
            Aicc = aicc,
            Bic = bic,
            NoiseLevels = hasNoise ? NoiseLevels(estimate.Noise) : [],
            TypicalScatter = hasNoise ? TypicalScatter(estimate) : [],
        };
    }

    // The half-brackets of the calibration that are no side of a bracket.
    private static int[] LoneBounds(IReadOnlyList<Observation> rows)
    {
        var partners = Brackets.Partners(rows);
        return
        [
            .. Enumerable
                .Range(0, rows.Count)
                .Where(i =>
                    rows[i] is { Role: Role.Calibration, Kind: not ObservationKind.Point } && !partners.ContainsKey(i)
                ),
        ];
    }

    private static Dictionary<string, double> NoiseLevels(NoiseModel noise) =>
        noise.Groups.Where(group => !group.StatesSigmas).ToDictionary(group => group.Observable!, group => group.Level);

    private static Dictionary<string, double> TypicalScatter(Estimate estimate) =>
        estimate
            .Sample.Rows.GroupBy(i => estimate.Fit.Calibration[i].Observable, estimate.Noise.Sigma)
            .ToDictionary(sigmas => sigmas.Key, sigmas => sigmas.Median());
}

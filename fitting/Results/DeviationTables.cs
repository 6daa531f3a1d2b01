using Fitting.Data;

namespace Fitting.Results;

/// <summary>AARD and AAD by study and overall.</summary>
internal static class DeviationTables
{
    /// <summary>
    /// The tables for rows and the model's values on them, after a fit and before. A bracket counts once, at its
    /// midpoint.
    /// </summary>
    public static (IReadOnlyList<StudyDeviation> Studies, IReadOnlyList<OverallDeviation> Overall) Of(
        IReadOnlyList<Observation> rows,
        IReadOnlyList<double> after,
        IReadOnlyList<double> before
    )
    {
        List<StudyDeviation> studies = [];
        List<OverallDeviation> overall = [];
        StudyDeviation Summarise(string study, IEnumerable<(int Index, Observation Row)> part)
        {
            Deviation now = Deviation.Of(part.Select(f => (f.Row.Value, after[f.Index])));
            Deviation then = Deviation.Of(part.Select(f => (f.Row.Value, before[f.Index])));
            return new(
                study,
                part.First().Row.Role,
                part.First().Row.Observable,
                now.Count,
                now.AardPercent,
                now.Aad,
                then.AardPercent,
                then.Aad
            );
        }

        foreach (
            var block in Brackets
                .Fold(rows)
                .GroupBy(f => (f.Row.Role, f.Row.Observable))
                .OrderBy(block => block.Key.Role)
        )
        {
            var each = block.GroupBy(f => f.Row.Study).Select(study => Summarise(study.Key, study)).ToList();
            StudyDeviation all = Summarise("", block);
            double? Mean(Func<StudyDeviation, double?> of) =>
                Finite.OrNull(each.Average(study => of(study) ?? double.NaN));

            studies.AddRange(each);
            overall.Add(
                new(
                    Averaging.Pooled,
                    all.Role,
                    all.Observable,
                    all.Count,
                    all.AardPercent,
                    all.Aad,
                    all.AardPercentBefore,
                    all.AadBefore
                )
            );
            overall.Add(
                new(
                    Averaging.MeanOfStudies,
                    all.Role,
                    all.Observable,
                    all.Count,
                    Mean(s => s.AardPercent),
                    Mean(s => s.Aad),
                    Mean(s => s.AardPercentBefore),
                    Mean(s => s.AadBefore)
                )
            );
        }

        return (studies, overall);
    }
}

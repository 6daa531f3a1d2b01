using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>The part of a report on how its studies differ, whether or not the fit allowed for that.</summary>
internal static class StudySections
{
    /// <param name="level">The level of the heading.</param>
    /// <param name="all">Whether a table has every study, however many they are.</param>
    public static IEnumerable<Block> Of(FitResult result, int level, bool all)
    {
        if (result.StudyEffects is null && result.Clustering is null)
        {
            yield break;
        }

        yield return new Heading("Differences between studies", level);
        foreach (var (k, effects) in (result.StudyEffects?.All ?? []).Index())
        {
            var shown = new ShownStudies(effects, ShownStudies.Most);
            yield return new Paragraph(StudyEffectsText.Of(result, effects));
            if (shown.HasOffsets || (shown.HasScatters && shown.Studies.Count > 1))
            {
                string name = k == 0 ? "studies" : Invariant($"studies-{k + 1}");
                yield return ForestFigure.Of(shown, ResidualUnits.Of(result, effects.Observable), name);
            }

            yield return StudyEffectsTable.Of(result, all ? new(effects, int.MaxValue) : shown);
        }

        if (result.Clustering is { } clustering)
        {
            yield return ClusteringTable(result, clustering);
        }
    }

    private static Table ClusteringTable(FitResult result, Clustering clustering)
    {
        var units = ResidualUnits.Of(result, clustering.Observable);
        TableRow Line(ParameterEstimate parameter) =>
            new([
                parameter.Name,
                Significant(parameter.StandardError, 2),
                Decimals(clustering.Factors[parameter.Name], 1),
                Significant(parameter.StandardError * clustering.Factors[parameter.Name], 2),
                Decimals(clustering.JackknifeFactors?[parameter.Name], 1),
            ]);

        string chance = clustering.PValue < 1e-6 ? "p < 1e-6" : $"p = {Text(clustering.PValue, 2)}";
        return new(
            "Clustering by study",
            $"The fit takes all rows as independent, but the residuals of its {clustering.Studies} studies cluster "
                + $"(F test, {chance}), as they would with offsets of the standard deviation "
                + $"{units.Spread(clustering.OffsetSd)} in {units.Name}. The factor says how many times too small "
                + "that makes each standard error. The last column is the factor that leaving out one study at a time "
                + "gives, with five studies or more; it is larger where one study alone holds part of the model. A fit "
                + "with study effects weighs the rows differently, and so has estimates and errors of its own.",
            ["Parameter", "Standard error", "Factor", "Error × factor", "Factor by jackknife"],
            [.. result.Parameters.Where(parameter => clustering.Factors.ContainsKey(parameter.Name)).Select(Line)]
        );
    }
}

using Fitting.Estimation;
using Fitting.Noise;

namespace Fitting.Results;

/// <summary>What a reader must know about the differences between a fit's studies.</summary>
internal static class StudyWarnings
{
    // Below this many degrees of freedom, τ is not known to within a factor of two or three.
    private const double RoughFreedom = 3.5;

    // A factor that exceeds the parameters' own by this much is the one to quote.
    private const double FarLarger = 1.5;

    private const string HowToState =
        "Add studies or, if you know it from elsewhere, state it as \"offsetSd\" in \"studyEffects\".";

    public static IEnumerable<string> Of(Estimate estimate, FitResult result) =>
        [
            .. result.Clustering is { } clustering ? [OfClustering(clustering)] : Array.Empty<string>(),
            .. estimate.Noise.Studies is { } studies ? OfEffects(estimate, studies, result.StudyEffects!) : [],
        ];

    private static string OfClustering(Clustering clustering)
    {
        var (parameter, most) = clustering.Factors.MaxBy(factor => factor.Value);
        string others =
            clustering.Factors.Values.Min() < 0.9 * most ? $" for {parameter}, and less for the others" : "";
        string size = Invariant($"a factor of about {most:F1}{others}");
        if (
            clustering.JackknifeFactors?.Values is { } jackknife
            && jackknife.Max() > FarLarger * clustering.LargestFactor
        )
        {
            size =
                Invariant($"a factor of {jackknife.Min():F1} to {jackknife.Max():F1}, to judge by leaving out one ")
                + Invariant($"study at a time; the offsets alone account for up to {most:F1}");
        }
        else if (clustering.LargestFactor > FarLarger * Math.Max(most, 1) || most < 1.2)
        {
            size =
                Invariant($"a factor of up to {clustering.LargestFactor:F1} for predictions, and up to {most:F1} for ")
                + "single parameters";
        }

        string chance = clustering.PValue < 1e-6 ? "p < 1e-6" : Invariant($"p = {clustering.PValue:0.#e0}");
        return Invariant($"The residuals of {clustering.Observable} cluster by study ({clustering.Studies} studies, ")
            + $"{chance}), but the fit takes all rows as independent. Its standard errors are too small by {size}. "
            + "Set \"studyEffects\": [\"offset\", \"scatter\"] to allow for the laboratories.";
    }

    private static IEnumerable<string> OfEffects(Estimate estimate, StudyNoise studies, StudyEffectsSummary summary)
    {
        const string Consequence =
            "The fit has no offsets, so its errors and bands leave out the differences between laboratories.";
        foreach (var (observable, found) in studies.Observables.Zip(summary.All))
        {
            string tau = $"τ, the standard deviation of the studies' offsets in {observable.Name}";
            string remedy = observable == studies.Observables[0] ? $" {HowToState}" : "";
            int count = observable.Units.Length;
            if (observable.Source == OffsetSource.TooFewStudies)
            {
                string why =
                    count == 1
                        ? "there is only one"
                        : $"the free parameters take up the differences between the {count}";
                yield return $"There are too few studies to tell {tau}: {why}. {Consequence}{remedy}";
            }
            else if (observable.Source == OffsetSource.NoReplicates)
            {
                yield return $"With hardly more than one row in each study and no stated sigmas, the rows cannot "
                    + $"tell {tau}, from their own noise. The noise of the fit holds both.";
            }
            else if (found.OffsetDegreesOfFreedom < RoughFreedom)
            {
                string consequence =
                    found.OffsetSd > 0
                        ? "The intervals allow for that in part."
                        : "It came out as 0, as it often does by chance with so few, and the "
                            + "intervals may be much too narrow.";
                yield return Invariant($"There are too few studies to tell {tau}, more than roughly: {count}, with ")
                    + Invariant($"{found.OffsetDegreesOfFreedom:0.#} degrees of freedom. {consequence}{remedy}");
            }

            if (estimate.Fit.Problem.StudyEffects!.Scatter && !observable.HasScatter)
            {
                yield return $"With one row of {observable.Name} in each study, a study's scatter cannot be told from "
                    + "its offset. The offsets hold both.";
            }

            var lighter = observable
                .Units.Select(s => studies.Units[s])
                .Where(unit => observable.HasScatter && estimate.Noise.Emphasis(unit.Rows[0]) < 1);
            if (lighter.Any())
            {
                yield return $"By their weights, {RowWarnings.List(lighter.Select(unit => unit.Study))} count less "
                    + "than their scatter alone would give them. The errors are those of the fit so weighted.";
            }
        }

        if (estimate.Fit.TakesRelativeAsLog)
        {
            yield return "Relative residuals were replaced by logarithmic ones, which are the same for small misfits. "
                + "Beside offsets, relative ones would reward a model that is too small.";
        }

        var without = estimate.Fit.Calibration.Select(row => row.Observable).Where(name => studies.Find(name) is null);
        if (without.Any())
        {
            yield return $"The rows of {RowWarnings.List(without)} are too few for study effects, and have none.";
        }
    }
}

using System.Text.Json.Nodes;
using Fitting.Results;

namespace Fitting.Cli.Verification;

/// <summary>Compares a stored result with its rerun, field by field.</summary>
/// <remarks>
/// The stored result is taken as it is written, since reading it into a <see cref="FitResult"/> would fill in defaults
/// for what is missing. Whatever two honest runs may write in different forms is first brought to one form.
/// </remarks>
/// <param name="reruns">The results of the bundle's configuration, by entry.</param>
internal sealed class ResultComparison(IReadOnlyDictionary<string, List<FitResult>> reruns)
{
    private readonly HashSet<string> corrected = [];

    public static JsonObject ToJson(FitResult result)
    {
        using var stream = new MemoryStream();
        ResultJson.Write(stream, result);
        stream.Position = 0;
        return JsonNode.Parse(stream)!.AsObject();
    }

    /// <summary>The verdict on one fit. A fit that others build on must come before them.</summary>
    /// <param name="stored">It is altered.</param>
    public Verdict Of(JsonObject stored, FitResult rerun)
    {
        if (!FirstRelease.Wrote(stored))
        {
            return Compare(stored, rerun, isFirstRelease: false);
        }

        List<Correction> applying = [.. Correction.All.Where(correction => correction.Applies(stored, rerun))];
        if (EarlierFits(rerun).Any(earlier => corrected.Contains(earlier.Name)))
        {
            applying.Add(Correction.OfEarlierFit);
        }

        Verdict verdict = Explained(Compare(stored, rerun, isFirstRelease: true), applying);
        if (verdict.Corrections.Count > 0)
        {
            corrected.Add(rerun.Name);
        }

        return verdict;
    }

    // What no correction accounts for comes first, so that it cannot hide behind what one does.
    private static Verdict Explained(Verdict verdict, List<Correction> applying)
    {
        bool IsReached(Difference difference) => applying.Exists(correction => correction.Reaches(difference.Place));
        bool BearsOnAny(Correction correction) => verdict.Differences.Any(found => correction.Reaches(found.Place));

        int unexplained = verdict.Differences.Count(difference => !IsReached(difference));
        string note = Invariant($"no correction since solfit 0.1 accounts for {unexplained} of the differences.");
        return verdict with
        {
            Differences = [.. verdict.Differences.OrderBy(IsReached)],
            Corrections = applying.FindAll(BearsOnAny),
            Notes = unexplained > 0 ? [.. verdict.Notes, note] : verdict.Notes,
        };
    }

    private Verdict Compare(JsonObject stored, FitResult rerun, bool isFirstRelease)
    {
        JsonObject fresh = ToJson(rerun with { Basis = null });
        if (rerun.Basis is not { } basis)
        {
            return CompareOwnFields(stored, fresh, rerun, isFirstRelease);
        }

        // A basis is a result too, with errors of its own.
        Verdict ofBasis = stored["basis"] is JsonObject storedBasis
            ? Compare(storedBasis, basis, isFirstRelease)
            : Verdict.Refuted(basis.Name, "it is missing from the stored result");
        stored["basis"] = null;
        Place place = Place.Root.Member("basis");
        Verdict own = CompareOwnFields(stored, fresh, rerun, isFirstRelease);
        return own with
        {
            Numbers = own.Numbers + ofBasis.Numbers,
            Differences =
            [
                .. own.Differences,
                .. ofBasis.Differences.Select(difference => new Difference(place, $"basis: {difference.Text}")),
            ],
        };
    }

    private Verdict CompareOwnFields(JsonObject stored, JsonObject fresh, FitResult rerun, bool isFirstRelease)
    {
        var scales = new FitScales(WithRows(rerun), [.. EarlierFits(rerun)]);
        var sampling = new SamplingErrors(stored, rerun, Tolerances.Share + scales.RoundingShare, isFirstRelease);
        var printed = new PrintedValues(stored, rerun);
        var walk = new JsonWalk(
            new Tolerances(rerun, scales, sampling, printed),
            new Wording(new BundledPaths(stored, fresh)),
            // Without allCurves, as older results are, the figures are drawn from the curves that are compared.
            mayLack: place => place.Pattern == "allCurves" || (isFirstRelease && FirstRelease.Lacks(place))
        );

        List<Difference> misstated = DrawnFigures.Misstated(stored, rerun);

        // 0.1 hashed less of a parameter set than later releases do.
        string[] unhashed =
        [
            .. isFirstRelease ? ParameterSources(rerun) : ParameterSources(rerun).Intersect(reruns.Keys),
        ];
        foreach (JsonObject result in (JsonObject[])[stored, fresh])
        {
            CovarianceRoots.Replace(result, rerun);
            DrawSummaries.Summarise(result);
            ProfileCurves.DropFlatEnds(result, rerun);
            Circumstances.Remove(result, sampling, unhashed);
        }

        ProfileCurves.Align(stored, fresh);
        if (isFirstRelease)
        {
            FirstRelease.ScaleEffectiveSigmas(stored);
        }

        walk.Compare(Place.Root, stored, fresh);
        var isReworded = walk.Differences.ToLookup(found =>
            isFirstRelease && FirstRelease.MayWordDifferently(found.Place)
        );
        return new(rerun.Name, walk.Numbers, [.. isReworded[false], .. printed.Misprints(), .. misstated])
        {
            Notes = [.. Notes(sampling, rerun, isReworded[true].Any())],
        };
    }

    private static IEnumerable<string> Notes(SamplingErrors sampling, FitResult rerun, bool isReworded)
    {
        if (sampling.Bootstrap.HasParted)
        {
            yield return "the bootstrap's draws differ, so its figures were compared within their Monte Carlo error.";
        }

        if (sampling.Posterior.HasParted)
        {
            yield return "the posterior's draws differ, so its figures were compared within their Monte Carlo error.";
        }

        if (isReworded)
        {
            yield return "the warnings or notes of solfit 0.1 differ from today's, which does not count against it.";
            foreach (string warning in rerun.Warnings)
            {
                yield return $"today's warning: {warning}";
            }
        }
    }

    private static IEnumerable<string> ParameterSources(FitResult result) =>
        result.Provenance.Inputs.Where(input => input.Kind == "parameters").Select(input => input.Name);

    private IEnumerable<FitResult> EarlierFits(FitResult result) =>
        ParameterSources(result).SelectMany(name => reruns.GetValueOrDefault(name) ?? []);

    // A basis is stored without the rows on which its tolerances rest. If it is a fit of the bundle, they are at hand.
    private FitResult WithRows(FitResult result) =>
        reruns.GetValueOrDefault(result.Name)?.Find(fit => ReferenceEquals(fit.Parameters, result.Parameters))
        ?? result;
}

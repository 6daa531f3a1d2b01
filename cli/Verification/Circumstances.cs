using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Fitting.Cli.Verification;

/// <summary>Takes out of a result what tells of the machine, or of the luck of the draws, and not of the fit.</summary>
internal static partial class Circumstances
{
    private const string NotMixed = "THE CHAINS HAVE NOT MIXED";

    /// <param name="rerunFits">The entries of the configuration that this fit takes values from.</param>
    public static void Remove(JsonObject result, SamplingErrors sampling, IReadOnlyCollection<string> rerunFits)
    {
        if (result["warnings"] is JsonArray warnings && warnings.All(warning => warning.Text() is not null))
        {
            var kept = warnings.Select(warning => Essence(warning.Text()!, sampling)).OfType<string>();
            result["warnings"] = new JsonArray([.. kept.Select(warning => (JsonNode)warning)]);
        }

        foreach (JsonObject input in result.At("provenance", "inputs").Items().OfType<JsonObject>())
        {
            // Such a hash covers the last bit of each estimate. The fit that it stands for has a verdict of its own.
            bool isRerun = input["kind"].Text() == "parameters" && rerunFits.Contains(input["name"].Text());
            if (isRerun && input["sha256"].Text() is not null)
            {
                input["sha256"] = "";
            }

            // A study that is partly built in gets that part's credit twice, from solfit and from the bundle's copy.
            if (input["credit"].Text() is { } credit)
            {
                input["credit"] = string.Join(' ', BetweenSentences().Split(credit).Distinct());
            }
        }
    }

    // Null for a warning that may come and go. The counts and figures of the samplers are compared in their own fields.
    private static string? Essence(string warning, SamplingErrors sampling)
    {
        bool isByChance =
            (sampling.Bootstrap.HasParted && FailedReplicates().IsMatch(warning))
            || (sampling.Posterior.HasParted && BrokenTrajectories().IsMatch(warning));
        if (isByChance || warning.StartsWith("'solfit data fetch' would add rows", StringComparison.Ordinal))
        {
            return null;
        }

        if (sampling.Posterior.HasParted && warning.StartsWith(NotMixed, StringComparison.Ordinal))
        {
            return NotMixed;
        }

        return PlaceInConfiguration().Replace(warning, "");
    }

    [GeneratedRegex(@"\A\d+ of \d+ bootstrap replicates did not converge")]
    private static partial Regex FailedReplicates();

    [GeneratedRegex(@"\A\d+ of \d+ trajectories of the sampler broke off")]
    private static partial Regex BrokenTrajectories();

    [GeneratedRegex(@"(?<=\.) ")]
    private static partial Regex BetweenSentences();

    // A bundle's configuration is written anew, under the usual name.
    [GeneratedRegex(@"(?<=\AThe data entry) at .*(?= selects none)")]
    private static partial Regex PlaceInConfiguration();
}

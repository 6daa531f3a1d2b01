using System.Text.Json.Nodes;

namespace Fitting.Cli.Verification;

/// <summary>How the results of solfit 0.1 are written differently, where their numbers are the same.</summary>
internal static class FirstRelease
{
    private static readonly HashSet<string> LaterFields =
    [
        "solid",
        "inherited",
        "clustering",
        "statistics.halfBrackets",
        "statistics.halfBracketsMet",
        "statistics.bounds",
        "combinations[].isLocal",
        "search.restarts",
        "crossValidations[].repeats",
        "crossValidations[].aardPercentSd",
        "crossValidations[].unpredicted",
        .. from holder in (string[])["pooled", "folds[]"]
        from figure in (string[])["coverage50", "coverage95", "halfWidth50", "halfWidth95", "bounds"]
        select $"crossValidations[].{holder}.{figure}",
        "method.orthogonalDistance",
        "provenance.group",
        "provenance.inputs[].columns",
        "rows[].seen",
    ];

    /// <summary>Whether a result says that it is of 0.1, and lacks what every later one has.</summary>
    public static bool Wrote(JsonObject result) =>
        result.At("provenance", "version").Text() == "0.1.0"
        && !result.ContainsKey("inherited")
        && result.At("method", "orthogonalDistance") is null;

    public static bool Lacks(Place place) => LaterFields.Contains(place.Pattern);

    /// <summary>Whether a later release may say this in other words, or say more.</summary>
    public static bool MayWordDifferently(Place place) => Wording.IsMessage(place);

    /// <summary>
    /// 0.1 gave a row's effective sigma before the scaling by the scatter; later releases give it after.
    /// </summary>
    public static void ScaleEffectiveSigmas(JsonObject result)
    {
        bool isScaled = JsonNode.DeepEquals(result.At("statistics", "covarianceScaled"), true);
        if (!isScaled || result.At("statistics", "reducedChiSquare").Number() is not { } chiSquare)
        {
            return;
        }

        foreach (JsonNode? diagnostics in result["rows"].Items().Select(row => row.At("diagnostics")))
        {
            if (diagnostics.At("effectiveSigma").Number() is { } sigma)
            {
                diagnostics!["effectiveSigma"] = sigma * Math.Sqrt(chiSquare);
            }
        }
    }
}

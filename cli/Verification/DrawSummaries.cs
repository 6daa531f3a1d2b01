using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace Fitting.Cli.Verification;

/// <summary>Nobody quotes a single draw, so draws are compared by the distribution that they stand for.</summary>
internal static class DrawSummaries
{
    /// <summary>What is compared of each column, under the names that a posterior's marginals have.</summary>
    public static IReadOnlyList<string> Figures { get; } = ["mean", "sd", "low", "median", "high"];

    public static double[][] Columns(IReadOnlyList<IReadOnlyList<double>> draws) =>
        draws.Count == 0 ? [] : [.. draws[0].Select((_, j) => draws.Select(draw => draw[j]).ToArray())];

    public static JsonObject FiguresOf(double[] values) =>
        new()
        {
            ["mean"] = values.Mean(),
            ["sd"] = values.StandardDeviation(),
            ["low"] = values.Quantile(0.025),
            ["median"] = values.Median(),
            ["high"] = values.Quantile(0.975),
        };

    /// <summary>Replaces the draws of a result's bootstrap and posterior by their summaries.</summary>
    public static void Summarise(JsonObject result)
    {
        Summarise(result["bootstrap"], failed: result.At("bootstrap", "failed").Number() ?? 0);
        Summarise(result["posterior"], failed: 0);
    }

    private static void Summarise(JsonNode? method, double failed)
    {
        if (method.At("draws").Table() is not { } draws)
        {
            return;
        }

        double[][] columns = Columns(draws);
        JsonNode Summary(double[] values, int j)
        {
            JsonObject figures = FiguresOf(values);
            figures["correlations"] = JsonValues.ListOf(columns.Take(j).Select(other => CorrelationOf(values, other)));
            return figures;
        }

        method!["draws"] = new JsonObject
        {
            ["attempted"] = draws.Length + failed,
            ["columns"] = new JsonArray([.. columns.Select(Summary)]),
        };
    }

    // A parameter that stays on its bound does not vary.
    private static double CorrelationOf(double[] a, double[] b) =>
        Correlation.Pearson(a, b) is var r && double.IsFinite(r) ? r : 0;
}

using System.Text.Json;
using Fitting.Criticism;
using Fitting.Optimizers;
using Fitting.Uncertainty;

namespace Fitting.Cli.Configuration;

/// <summary>
/// Reads a fit's optimiser, and the analyses that follow the fit. Each is a word, or an object with that word as its
/// "method".
/// </summary>
internal static class MethodSettings
{
    private const int MostSamples = 1_000_000;
    private const int MostRepeats = 1000;

    public static FitProblem Apply(FitProblem problem, ConfigNode fit)
    {
        problem = problem with
        {
            Optimizer = fit["optimizer"] is { } optimizer ? Optimizer(optimizer.Expanded("method")) : problem.Optimizer,
            CrossValidations =
            [
                .. (fit["crossValidation"]?.Items ?? []).Select(node => Folds(node.Expanded("method"))).Distinct(),
            ],
            Elimination = fit["eliminate"] is { Kind: not JsonValueKind.False } elimination
                ? Elimination(elimination)
                : null,
        };
        HashSet<string> seen = [];
        foreach (ConfigNode node in (fit["uncertainty"]?.Items ?? []).Select(item => item.Expanded("method")))
        {
            string method = node.Require("method").Choice("covariance", "profile", "bootstrap", "posterior");
            problem = !seen.Add(method)
                ? throw new InputException(
                    node.Where,
                    $"'{method}' is asked for twice.",
                    "Keep one, or sweep over \"uncertainty\"."
                )
                : method switch
                {
                    "bootstrap" => problem with
                    {
                        Bootstrap = Bootstrap(node.Allow("method", "samples", "resample"), new()),
                    },
                    "posterior" => problem with
                    {
                        Posterior = Posterior(node.Allow("method", "samples", "chains", "warmup"), new()),
                    },
                    _ => problem with
                    {
                        Profile = problem.Profile | node.Allow("method").Require("method").Text == "profile",
                    },
                };
        }

        return problem;
    }

    private static BootstrapOptions Bootstrap(ConfigNode node, BootstrapOptions usual) =>
        new(
            node["samples"]?.Integer(10, MostSamples) ?? usual.Samples,
            node["resample"]?.Choice<Resampling>() ?? usual.Resample
        );

    private static PosteriorOptions Posterior(ConfigNode node, PosteriorOptions usual) =>
        new(
            node["samples"]?.Integer(10, MostSamples) ?? usual.Samples,
            node["chains"]?.Integer(1, 64) ?? usual.Chains,
            node["warmup"]?.Integer(0, MostSamples) ?? usual.Warmup
        );

    private static IOptimizer Optimizer(ConfigNode node)
    {
        string method = node["method"]
            ?.Choice("levenberg-marquardt", "multistart", "differential-evolution", "bayesian")
            ?? "levenberg-marquardt";
        return method == "levenberg-marquardt" ? Local(node) : Global(node, method);
    }

    private static LevenbergMarquardt Local(ConfigNode node) =>
        node.Allow("method", "evaluations")["evaluations"] is { } budget
            ? new() { Evaluations = budget.Integer(1) }
            : new();

    private static GlobalOptimizer Global(ConfigNode node, string method)
    {
        int? Size(string key, int least) =>
            node.Allow("method", "evaluations", "useStart", key)[key]?.Integer(least, MostSamples);
        GlobalOptimizer global = method switch
        {
            "multistart" => Size("starts", 1) is { } starts
                ? new Multistart { Starts = starts, Evaluations = 2000 + 1000 * starts }
                : new(),
            "bayesian" => new BayesianOptimizer { Trials = Size("trials", 4) },
            _ => new DifferentialEvolution { Population = Size("population", 4) },
        };
        return global with
        {
            Evaluations = node["evaluations"]?.Integer(1) ?? global.Evaluations,
            UseStart = node["useStart"]?.Flag ?? true,
        };
    }

    private static CrossValidationOptions Folds(ConfigNode node)
    {
        string method = node.Require("method").Choice("leave-one-study-out", "k-fold", "leave-one-out");
        if (method == "leave-one-out")
        {
            return node.Allow("method", "by")["by"]?.Text switch
            {
                null => new(Folds: int.MaxValue),
                "study" => new(),
                var name => new() { By = name },
            };
        }

        bool byStudy = method != "k-fold";
        node.Allow(byStudy ? ["method"] : ["method", "folds", "repeats"]);
        var options = new CrossValidationOptions(byStudy ? null : node["folds"]?.Integer(2) ?? 10);
        return options with { Repeats = node["repeats"]?.Integer(1, MostRepeats) ?? options.Repeats };
    }

    private static EliminationOptions Elimination(ConfigNode node) =>
        node.Kind == JsonValueKind.True
            ? new()
            : new(
                node.Allow("level", "keep")["level"] is not { } level ? new EliminationOptions().Level
                : level.Positive() < 1 ? level.Number
                : throw level.Wrong("a probability between 0 and 1")
            )
            {
                Keep = [.. (node["keep"]?.Items ?? []).Select(name => name.Text)],
            };
}

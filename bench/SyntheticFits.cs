using System.Text.Json;
using System.Text.Json.Serialization;
using Fitting.Data;
using Fitting.Models.Formulas;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Bench;

/// <summary>
/// Fits the synthetic problems that peers/solfit.py sends as JSON on standard input, and writes the solutions to
/// standard output in the same order.
/// </summary>
internal static class SyntheticFits
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    public static void Run()
    {
        using Stream input = Console.OpenStandardInput();
        Problem[] problems = JsonSerializer.Deserialize<Problem[]>(input, Json)!;
        Solution[] solutions = [.. problems.Select(Solve)];
        Console.WriteLine(JsonSerializer.Serialize(solutions, Json));
    }

    private static Solution Solve(Problem problem)
    {
        var model = new FormulaModel(problem.Formula, problem.Start.Keys);
        Observation[] rows = [.. Enumerable.Range(0, problem.Y.Length).Select(problem.Row)];
        var fit = new FitProblem(problem.Name, model, rows)
        {
            Parameters = problem.Start.ToDictionary(
                start => start.Key,
                start => new ParameterSetting { Start = start.Value }
            ),
            ScaleCovariance = !problem.AbsoluteSigmas,
            StudyEffects = problem.Studies is null ? null : new(Offset: true, Scatter: false),
        };
        TimeSpan before = Environment.CpuUsage.TotalTime;
        FitResult result = Fitter.Fit(fit, new() { Threads = 1 });
        TimeSpan used = Environment.CpuUsage.TotalTime - before;
        return new(
            result.Status,
            result.Reason,
            result.Statistics?.Evaluations,
            result.Parameters.ToDictionary(p => p.Name, p => p.Value),
            result.Parameters.ToDictionary(p => p.Name, p => p.StandardError),
            result.StudyEffects,
            used.TotalSeconds
        );
    }

    /// <summary>The rows are given as columns: <c>X</c> and <c>SigmaX</c> hold one for each condition.</summary>
    /// <param name="Studies">If given, each study has an offset.</param>
    private sealed record Problem(
        string Name,
        string Formula,
        Dictionary<string, double> Start,
        Dictionary<string, double[]> X,
        double[] Y,
        Dictionary<string, double[]>? SigmaX,
        double[]? SigmaY,
        bool AbsoluteSigmas,
        string[]? Studies
    )
    {
        public Observation Row(int i) =>
            new(RowOf(X, i), "y", Y[i])
            {
                Study = Studies?[i] ?? "synthetic",
                Sigma = SigmaY?[i],
                ConditionSigmas = SigmaX is null ? null : RowOf(SigmaX, i),
            };

        private static Conditions RowOf(Dictionary<string, double[]> columns, int i) =>
            new(columns.Select(column => KeyValuePair.Create(column.Key, column.Value[i])));
    }

    private sealed record Solution(
        FitStatus Status,
        string Reason,
        int? Evaluations,
        Dictionary<string, double> Values,
        Dictionary<string, double?> StandardErrors,
        StudyEffectsSummary? StudyEffects,
        double CpuSeconds
    );
}

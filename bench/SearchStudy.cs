using System.Diagnostics;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Running;

namespace Fitting.Bench;

/// <summary>
/// How often each optimiser finds the sixty-point subregular minimum in a box of ±200 %, with no use of the published
/// values as a start.
/// </summary>
internal static class SearchStudy
{
    private const double Target = 0.16656;
    private const int Seeds = 20;

    public static void Run(string eightStates)
    {
        Model model = ModelCatalog.Create("subregular");
        Observation[] rows =
        [
            .. new StudyDatabase(StudyDatabase.DefaultHome).Select("manning-1994").Single().Rows,
            .. TableReader.ReadFile(eightStates, new()).Rows,
        ];
        var box = model.Info.Parameters.ToDictionary(
            p => p.Name,
            p => new ParameterSetting { Search = new(p.Start - 2 * Math.Abs(p.Start), p.Start + 2 * Math.Abs(p.Start)) }
        );
        Console.WriteLine(
            $"Optimiser\tSeeds of {Seeds} at RSS <= {Target}\tLowest RSS\tMean evaluations\tMean seconds"
        );
        foreach (
            GlobalOptimizer optimizer in (GlobalOptimizer[])
                [new Multistart(), new DifferentialEvolution(), new BayesianOptimizer(), new RandomSearch()]
        )
        {
            var clock = Stopwatch.StartNew();
            Optimum[] ends =
            [
                .. Enumerable
                    .Range(1, Seeds)
                    .Select(seed =>
                        Fitter.Minimize(
                            new("sixty", model, rows)
                            {
                                Parameters = box,
                                Optimizer = optimizer with { UseStart = false },
                            },
                            new() { Seed = seed }
                        )
                    ),
            ];
            Console.WriteLine(
                Invariant(
                    $"{optimizer.Name}\t{ends.Count(end => end.Cost <= Target)}\t{ends.Min(end => end.Cost):F5}\t{ends.Average(end => end.Evaluations):F0}\t{clock.Elapsed.TotalSeconds / Seeds:F2}"
                )
            );
        }
    }

    private sealed record RandomSearch : GlobalOptimizer
    {
        public override string Name => "random search, then the same polish";

        protected override void Search(SearchProblem problem, SearchRecord record, int budget)
        {
            var (random, objective) = (new RandomSequence(problem.Context.Seed, "random"), problem.NewObjective());
            var residuals = new double[objective.ResidualCount];
            while (record.Evaluations < budget)
            {
                double[] x = problem.FromUnit([.. problem.Box.Select(_ => random.Uniform())]);
                record.Add(x, objective.Evaluate(x, residuals));
            }
        }
    }
}

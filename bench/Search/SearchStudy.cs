using System.Diagnostics;
using System.Globalization;
using Fitting.Optimizers;

namespace Fitting.Bench.Search;

/// <summary>How often each optimiser finds the lowest minimum, with no use of a start.</summary>
internal static class SearchStudy
{
    /// <param name="options">
    /// --evaluations COUNT, in place of each optimiser's own budget; --seeds COUNT; --methods A,B; --problems A,B.
    /// </param>
    public static void Run(string benchFolder, string[] options)
    {
        var given = options.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
        int? Count(string option) =>
            given.TryGetValue(option, out string? text) ? int.Parse(text, CultureInfo.InvariantCulture) : null;
        bool IsChosen(string option, string name) => given.GetValueOrDefault(option)?.Split(',').Contains(name) ?? true;

        using Process python = Process.Start(
            new ProcessStartInfo("/usr/bin/python3", [Path.Combine(benchFolder, "peers", "search.py")])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        GlobalOptimizer[] all =
        [
            new Multistart(),
            new DifferentialEvolution(),
            new BayesianOptimizer(),
            new SciPySearch("scipy-de", 0, python),
            new SciPySearch("scipy-annealing", 1, python),
            new RandomSearch(),
        ];
        GlobalOptimizer[] optimizers =
        [
            .. all.Where(optimizer => IsChosen("--methods", optimizer.Name))
                .Select(optimizer =>
                    optimizer with
                    {
                        UseStart = false,
                        Evaluations = Count("--evaluations") ?? optimizer.Evaluations,
                    }
                ),
        ];
        SearchCase[] cases =
        [
            SearchCase.Subregular(Path.Combine(benchFolder, "eight-states.csv")),
            .. SearchSuite.Development,
            .. SearchSuite.Unseen,
        ];
        Print([.. cases.Where(each => IsChosen("--problems", each.Problem.Name))], optimizers, Count("--seeds") ?? 20);
        python.StandardInput.Close();
    }

    private static void Print(SearchCase[] cases, GlobalOptimizer[] optimizers, int seeds)
    {
        Console.WriteLine(
            $"Seeds of {seeds} (mean evaluations)\t{string.Join('\t', optimizers.Select(optimizer => optimizer.Name))}"
        );
        var totals = new int[optimizers.Length];
        var seconds = new double[optimizers.Length];
        foreach (var (problem, target) in cases)
        {
            Console.Write(problem.Name);
            foreach (var (k, optimizer) in optimizers.Index())
            {
                var clock = Stopwatch.StartNew();
                Optimum[] ends =
                [
                    .. Enumerable
                        .Range(1, seeds)
                        .Select(seed =>
                            Fitter.Minimize(problem with { Optimizer = optimizer }, new() { Seed = seed, Threads = 1 })
                        ),
                ];
                int successes = ends.Count(end => end.Cost <= target);
                totals[k] += successes;
                seconds[k] += clock.Elapsed.TotalSeconds / seeds / cases.Length;
                Console.Write(Invariant($"\t{successes} ({ends.Average(end => end.Evaluations):F0})"));
            }

            Console.WriteLine();
        }

        Console.WriteLine($"All, of {seeds * cases.Length}\t{string.Join('\t', totals)}");
        Console.WriteLine($"Mean seconds\t{string.Join('\t', seconds.Select(time => Invariant($"{time:F2}")))}");
    }
}

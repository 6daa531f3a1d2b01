using System.Collections.Concurrent;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class SearchTests
{
    public static TheoryData<string> Methods => ["multistart", "differential-evolution", "bayesian"];

    // The frequency has a minimum about every 0.6; the lowest is at 3.
    private static FitProblem Wave(double start) =>
        Problem(
            "y = a*sin(w*x)",
            Points(
                Enumerable.Range(1, 40).Select(i => (i / 4.0, 2 * Math.Sin(0.75 * i) + 0.01 * Math.Cos(7.0 * i * i)))
            ),
            ("a", At(1, 0.5, 4)),
            ("w", At(start, 0.2, 5))
        );

    private static GlobalOptimizer Make(string method) =>
        method switch
        {
            "multistart" => new Multistart(),
            "bayesian" => new BayesianOptimizer(),
            _ => new DifferentialEvolution { Evaluations = 6000 },
        };

    [Theory]
    [MemberData(nameof(Methods))]
    public void Global_ManyMinima_FindsTheLowestWhereALocalFitDoesNot(string method)
    {
        FitResult result = Fitter.Fit(Wave(1) with { Optimizer = Make(method) });

        Assert.True(Math.Abs(Fitter.Fit(Wave(1))["w"].Value - 3) > 0.5);
        Assert.Equal(FitStatus.Converged, result.Status);
        Close.Absolute(3, result["w"].Value, 1e-3);
        Assert.All(result.Search!.Trace.Zip(result.Search.Trace.Skip(1)), pair =>
            Assert.True(pair.Second.Cost <= pair.First.Cost * (1 + 1e-9))
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Global_StartedAtTheOptimum_IsNeverWorse(string method) => Assert.All([5, 20, 60], budget =>
        {
            FitResult best = Fitter.Fit(Wave(3));
            FitProblem problem = Wave(3) with
            {
                Parameters = best.Parameters.ToDictionary(p => p.Name, p => At(p.Value, p.Min, p.Max)),
                Optimizer = Make(method) with { Evaluations = budget },
            };
            FitResult result = Fitter.Fit(problem);

            Assert.True(result.Statistics!.Rss <= best.Statistics!.Rss * (1 + 1e-10));
            Assert.InRange(result.Statistics.Evaluations, 1, budget);
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void Global_ModelFailsOverHalfTheBox_KeepsTheBoundsAndSucceeds(string method)
    {
        var seen = new ConcurrentBag<double>();
        var model = new SyntheticModel(
            (x, b) =>
            {
                seen.Add(b);
                return Math.Sqrt(b) * x;
            },
            new("b", "", null)
            {
                Start = -5,
                Min = -10,
                Max = 10,
            }
        );

        Close.Relative(3.9601, Fitter.Fit(new("synthetic", model, D) { Optimizer = Make(method) })["b"].Value);
        Assert.All(seen, b => Assert.InRange(b, -10, 10));
    }

    [Fact]
    public void Bayesian_OneParameterAndSixtyEvaluations_TriesNoPointTwice()
    {
        var trials = new List<double>();
        var model = new SyntheticModel(
            (x, b) =>
            {
                trials.AddRange(x == 1 ? [b] : []);
                return b * x;
            },
            new("b", "", null)
            {
                Start = 5,
                Min = 0,
                Max = 10,
            }
        );
        FitResult result = Fitter.Fit(
            new("synthetic", model, D) { Optimizer = new BayesianOptimizer { Evaluations = 60 } },
            new() { Threads = 1 }
        );

        // The search has 40 of the 60; the polish then returns to its best point.
        Assert.Equal(40, trials.Take(40).Distinct().Count());
        Assert.InRange(result.Statistics!.Evaluations, 41, 60);
        Close.Relative(1.99, result["b"].Value);
    }

    // No start within the box leads to all three frequencies at once, but for one in thousands.
    private static FitProblem ThreeWaves()
    {
        var random = new Random(3);
        double Truth(double x) => 2 * Math.Sin(2.3 * x + 1) + Math.Sin(9.4 * x) + 0.6 * Math.Sin(17.9 * x - 2);
        var xs = Enumerable.Range(0, 80).Select(_ => 10 * random.NextDouble()).ToList();
        static (string, ParameterSetting)[] Wave(int k) =>
            [($"a{k}", At(1, 0, 4)), ($"w{k}", At(k, 0.1, 25)), ($"p{k}", At(0, -4, 4))];
        return Problem(
            "y = a1*sin(w1*x + p1) + a2*sin(w2*x + p2) + a3*sin(w3*x + p3)",
            Points(xs.Select(x => (x, Truth(x) + 0.02 * random.Gaussian())).ToList()),
            [.. Wave(1), .. Wave(2), .. Wave(3)]
        );
    }

    [Theory]
    [InlineData("multistart")]
    [InlineData("differential-evolution")]
    public void Global_SumOfWavesInAWideBox_FindsEveryFrequency(string method)
    {
        FitResult result = Fitter.Fit(ThreeWaves() with { Optimizer = Make(method) with { Evaluations = 20_000 } });

        Assert.Equal(
            [2.3, 9.4, 17.9],
            ((string[])["w1", "w2", "w3"]).Select(name => Math.Round(result[name].Value, 1)).Order()
        );
        Assert.Equal(method == "multistart", result.Search!.Minima is [{ Hits: 0 }, ..]);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Global_OneWaveInAWideBox_UsesAStatedBudget(string method) => Assert.All([1, 2, 3], seed =>
        {
            var random = new Random(5);
            var rows = Enumerable
                .Range(0, 40)
                .Select(_ => 10 * random.NextDouble())
                .ToList()
                .ConvertAll(x => (x, 2 * Math.Sin(13.7 * x) + 0.05 * random.Gaussian()));
            FitProblem problem = Problem("y = a*sin(w*x)", Points(rows), ("a", At(1, 0.1, 5)), ("w", At(1, 0, 30)));

            Optimum end = Fitter.Minimize(
                problem with
                {
                    Optimizer = Make(method) with { Evaluations = 3000 },
                },
                new() { Seed = seed }
            );

            Close.Absolute(13.7, end.X[1], 0.01);
        });

    [Fact]
    public void Bayesian_AmongManyMinima_FindsTheLowestOrWarns() => Assert.All(Enumerable.Range(1, 10), seed =>
        {
            FitResult result = Fitter.Fit(ThreeWaves() with { Optimizer = Make("bayesian") }, new() { Seed = seed });

            bool warns = result.Warnings.Any(text => text.Contains("a lower one may exist", StringComparison.Ordinal));
            Assert.True(warns || result.Statistics!.Rss < 0.05, $"seed {seed}");
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void Global_TooFewEvaluationsToFindAMinimumTwice_Warns(string method)
    {
        static bool Warns(FitProblem problem) =>
            Fitter.Fit(problem).Warnings.Any(text => text.Contains("a lower one may exist", StringComparison.Ordinal));

        Assert.True(Warns(ThreeWaves() with { Optimizer = Make(method) with { Evaluations = 300 } }));
        Assert.False(Warns(Problem("y = b*x", D, ("b", At(1, -5, 5))) with { Optimizer = Make(method) }));
    }

    [Fact]
    public void Multistart_WithItsStartsGiven_DoesNoMoreThanThose()
    {
        FitResult result = Fitter.Fit(ThreeWaves() with { Optimizer = new Multistart { Starts = 8 } });

        Assert.True(result.Statistics!.Rss > 1);
        Assert.DoesNotContain(result.Search!.Minima, minimum => minimum.Hits == 0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Global_OnAnyThreadsOrResumed_EndsAtTheSamePoint(string method)
    {
        FitProblem problem = ThreeWaves() with { Optimizer = Make(method) with { Evaluations = 1500 } };
        var first = new Fitting.Running.FitContext { Threads = 1 };
        Optimum alone = Fitter.Minimize(problem, first);
        var half = first.Finished.Where(task => task.Key[^1] % 2 == 0);

        Assert.All([new(), new ConcurrentDictionary<string, double[]>(half)], finished =>
        {
            Optimum again = Fitter.Minimize(problem, new() { Threads = 3, Finished = finished });
            Assert.Equal(alone.X, again.X);
            Assert.Equal(alone.Evaluations, again.Evaluations);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Global_CountsEveryPassOverTheRows_AndKeepsItsBudget(string method) =>
        Assert.All([7, 30, 95, 250, 700], budget =>
        {
            var context = new Fitting.Running.FitContext();
            Optimum end = Fitter.Minimize(
                ThreeWaves() with
                {
                    Optimizer = Make(method) with { Evaluations = budget },
                },
                context
            );

            Assert.InRange(end.Evaluations, 1, budget);
            Assert.InRange(context.Progress.Evaluations, 1, end.Evaluations + 1);
        });

    [Fact]
    public void Multistart_TwoEqualMinima_ReportsBothWithTheirHits()
    {
        SearchSummary search = Fitter
            .Fit(
                Problem("y = b^2*x", D, ("b", At(1, -3, 3))) with
                {
                    Optimizer = new Multistart { Starts = 20, UseStart = false },
                }
            )
            .Search!;

        Assert.Equal(
            [(-1.4107, 10), (1.4107, 10)],
            search.Minima.Select(m => (Math.Round(m.Values[0], 4), m.Hits)).Order()
        );
    }

    [SkippableTheory]
    [MemberData(nameof(Methods))]
    public void Global_SixtyPointsWithoutThePublishedStart_ReachesTheReferenceMinimum(string method)
    {
        Model model = ModelCatalog.Create("subregular");
        var box = model.Info.Parameters.ToDictionary(
            p => p.Name,
            p => new ParameterSetting { Search = new(p.Start - 2 * Math.Abs(p.Start), p.Start + 2 * Math.Abs(p.Start)) }
        );

        Assert.InRange(
            Fitter
                .Fit(
                    new("sixty", model, Literature.SixtyPoints)
                    {
                        Parameters = box,
                        Optimizer = Make(method) with { UseStart = false },
                    }
                )
                .Statistics!.Rss!.Value,
            0.1,
            0.16656
        );
    }
}

using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Running;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class RunningTests
{
    private static readonly FitProblem Decay = Problem(
        "y = a*exp(-k*x)",
        Points(Enumerable.Range(0, 15).Select(i => ((double)i, 5 * Math.Exp(-0.3 * i) + 0.05 * Math.Sin(3.0 * i * i)))),
        ("a", At(1, 0, 20)),
        ("k", At(1, 0, 3))
    );

    private static string Json(FitResult result)
    {
        using var stream = new MemoryStream();
        ResultJson.Write(stream, result);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    [Fact]
    public void Seed_GivesTheSameNumbersOnAnyThreadCount() =>
        Assert.All<IOptimizer>(
            [
                new Multistart(),
                new DifferentialEvolution { Evaluations = 2000 },
                new BayesianOptimizer { Evaluations = 120 },
            ],
            optimizer =>
            {
                FitProblem problem = Decay with
                {
                    Optimizer = optimizer,
                    Profile = true,
                    Bootstrap = new(50),
                    Posterior = new(200, 4, 50),
                    CrossValidations = [new(3)],
                };
                string once = Json(Fitter.Fit(problem, new() { Threads = 1, Seed = 7 }));

                Assert.Equal(once, Json(Fitter.Fit(problem, new() { Threads = 5, Seed = 7 })));
                Assert.NotEqual(
                    Fitter.Fit(problem, new() { Seed = 7 }).Bootstrap!.Draws[0],
                    Fitter.Fit(problem, new() { Seed = 8 }).Bootstrap!.Draws[0]
                );
            }
        );

    [Fact]
    public void Sampler_HundredStepsAndHundredResumed_EqualsTwoHundred()
    {
        FitContext whole = new(),
            first = new();
        string expected = Json(Fitter.Fit(Decay with { Posterior = new(200, 1, 60) }, whole));
        Fitter.Fit(Decay with { Posterior = new(100, 1, 60) }, first);
        var resumed = new FitContext { Finished = first.Finished };

        Assert.Equal(expected, Json(Fitter.Fit(Decay with { Posterior = new(200, 1, 60) }, resumed)));
        Assert.True(resumed.Progress.Evaluations < 0.6 * whole.Progress.Evaluations);
    }

    [Theory]
    [InlineData("multistart")]
    [InlineData("differential-evolution")]
    [InlineData("bayesian")]
    public void Search_InterruptedAndResumed_KeepsItsBestPointAndThenEqualsAnUnbrokenOne(string method)
    {
        using var interruption = new CancellationTokenSource();
        int calls = 0;
        FitProblem Counted(int stopAt) =>
            new(
                "synthetic",
                new SyntheticModel(
                    (x, b) =>
                    {
                        if (Interlocked.Increment(ref calls) == stopAt)
                        {
                            interruption.Cancel();
                        }

                        return b * b * x;
                    },
                    new("b", "", null)
                    {
                        Start = 9,
                        Min = 0,
                        Max = 10,
                    }
                ),
                D
            )
            {
                Optimizer =
                    method == "multistart" ? new Multistart()
                    : method == "bayesian" ? new BayesianOptimizer { Evaluations = 200, Trials = 100 }
                    : new DifferentialEvolution { Evaluations = 900 },
            };

        var context = new FitContext { Cancellation = interruption.Token, Threads = 1 };
        FitResult cut = Fitter.Fit(Counted(300), context);

        Assert.True(cut.Interrupted);
        Assert.InRange(cut["b"].Value, 1, 2);
        Assert.NotEmpty(context.Finished);
        Assert.Equal(Json(Fitter.Fit(Counted(0))), Json(Fitter.Fit(Counted(0), new() { Finished = context.Finished })));
    }
}

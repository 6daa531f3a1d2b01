using Fitting.Analyses;
using Fitting.Estimation;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Problems;
using Fitting.Running;
using Fitting.Uncertainty;

namespace Fitting.Tests.Engine;

/// <summary>Replicates of the sixty points, a third of which have their minimum against a phase jump.</summary>
public class JumpReplicateTests
{
    private static FitProblem Sixty(string model) => new("sixty", ModelCatalog.Create(model), Literature.SixtyPoints);

    [SkippableFact]
    public void Replicate_RowsOfSubregular_SeldomFailsAndTakesFewEvaluations()
    {
        Optimum[] ends = [.. Replicates(Sixty("subregular"), 300).Select(replicate => replicate.End)];

        Assert.InRange(ends.Count(end => end.Status != FitStatus.Converged), 0, 3);
        Assert.InRange(ends.Count(end => end.EdgeRows.Count > 0), 60, 140);
        Assert.InRange(ends.Average(end => end.Evaluations), 10, 70);
    }

    [SkippableTheory]
    [InlineData("subregular", 120)]
    [InlineData("nrtl", 20)]
    public void Replicate_ThatCounts_IsAMinimumForTheOtherMethodToo(string model, int count) =>
        AssertMinima([.. Replicates(Sixty(model), count)]);

    [SkippableFact]
    public void Replicate_WithABound_StaysWithinItAndIsAMinimum()
    {
        const int Wh0 = 10;
        const double Least = 60_000;
        FitProblem bounded = Sixty("subregular") with
        {
            Parameters = new Dictionary<string, ParameterSetting> { ["wh0"] = new() { Min = Least } },
        };

        var replicates = Replicates(bounded, 100).ToList();

        Assert.All(replicates, replicate => Assert.True(replicate.End.X[Wh0] >= Least));
        Assert.Contains(replicates, replicate => replicate.End.X[Wh0] < Least + 1e-3 && replicate.End.EdgeRows.Any());
        AssertMinima(replicates);
    }

    [SkippableFact]
    public void Replicate_WhoseParametersRunOff_DoesNotCount()
    {
        // As alpha falls to 0 the two τ grow without end, and the cost keeps falling.
        var ranOff = Replicates(Sixty("nrtl"), 30).Where(replicate => Math.Abs(replicate.End.X[0]) < 1e-5).ToList();

        Assert.NotEmpty(ranOff);
        Assert.All(ranOff, replicate => Assert.Equal(FitStatus.NotConverged, replicate.End.Status));
    }

    [SkippableFact]
    public void Bootstrap_OnThreadsResumedOrInShards_GivesTheSameBits()
    {
        FitProblem problem = Sixty("subregular") with { Bootstrap = new(40, Resampling.Rows) };
        double[] Draws(FitContext context) => [.. Fitter.Fit(problem, context).Bootstrap!.Draws.SelectMany(d => d)];

        var whole = new FitContext { Threads = 1 };
        double[] expected = Draws(whole);
        var resumed = new FitContext { Threads = 1, Finished = new(whole.Finished.Where((_, i) => i % 3 == 0)) };
        var merged = new FitContext();
        Fitter.FitShare(problem, new() { Finished = merged.Finished }, new(2, 2));
        Fitter.FitShare(problem, new() { Finished = merged.Finished }, new(1, 2));

        Assert.Equal(expected, Draws(new() { Threads = 3 }));
        Assert.Equal(expected, Draws(resumed));
        Assert.Equal(whole.Finished.Count, merged.Finished.Count);
        Assert.Equal(expected, Draws(merged));
    }

    // The search of a whole fit, which follows an edge by penalties, finds nothing lower from there.
    private static void AssertMinima(List<(Objective Objective, Optimum End)> replicates)
    {
        var counted = replicates.FindAll(replicate => replicate.End.Status == FitStatus.Converged);
        Assert.True(counted.Count > replicates.Count / 2);
        Assert.Contains(counted, replicate => replicate.End.EdgeRows.Count > 0);
        foreach (var (objective, end) in counted)
        {
            Optimum again = LocalSearch.Run(objective, end.X, new(2000, default), SearchSettings.Thorough);

            Close.Relative(objective.Evaluate([.. end.X], new double[objective.ResidualCount]), end.Cost, 1e-12);
            Assert.InRange(again.Cost, end.Cost * (1 - 1e-5), double.PositiveInfinity);
        }
    }

    private static IEnumerable<(Objective Objective, Optimum End)> Replicates(FitProblem problem, int count)
    {
        var fit = new PreparedFit(problem, new());
        Estimate whole = Estimator.Run(fit, Sample.All(fit));
        var resampler = new Resampler(whole, Resampling.Rows);
        for (int number = 0; number < count; number++)
        {
            Sample sample = resampler.Draw(new RandomSequence(1, Bootstrap.Stage, number));
            yield return (new Objective(fit, sample, whole.Noise), Estimator.Replicate(whole, sample));
        }
    }
}

using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;
using Fitting.Running;
using Fitting.Uncertainty;

namespace Fitting.Bench.Coverage;

/// <summary>
/// How often a prediction band holds a run from a laboratory that the fit has not seen: runs drawn from the truth, and
/// the rows of each study when it is left out.
/// </summary>
internal static class NewLaboratoryStudy
{
    private const int NewRuns = 20;

    public static void Run(int sets)
    {
        Console.WriteLine("Problem\tFit\tNew runs in the 95 % band (%)\tLeft-out rows in it (%)\tIn the 50 % band (%)");
        foreach (StudyScenario scenario in StudyScenario.All)
        {
            Print(scenario, "study effects", scenario.Simulate, sets);
            Print(scenario, "plain", scenario.SimulatePlain, sets);
        }
    }

    private static void Print(StudyScenario scenario, string fit, Func<RandomSequence, SyntheticSet> simulate, int sets)
    {
        Shares[] trials = [.. ParallelEnumerable.Range(1, sets).Select(seed => RunTrial(scenario, simulate, seed))];
        string Mean(Func<Shares, double> share) => Invariant($"{100 * trials.Average(share):F1}");

        Console.WriteLine(
            $"{scenario.Name}\t{fit}\t{Mean(t => t.NewRuns)}\t{Mean(t => t.LeftOut95)}\t{Mean(t => t.LeftOut50)}"
        );
    }

    // A missing band holds nothing.
    private static Shares RunTrial(StudyScenario scenario, Func<RandomSequence, SyntheticSet> simulate, int seed)
    {
        FitProblem problem = simulate(new(seed, "coverage")).Problem with { CrossValidations = [new()] };
        FitResult result = Fitter.Fit(problem, new() { Seed = seed, Threads = 1 });
        if (Propagation.Best(result) is null)
        {
            return new(0, 0, 0);
        }

        var random = new RandomSequence(seed, "new runs");
        Observation[] runs = [.. Enumerable.Range(0, NewRuns).Select(_ => scenario.NewRun(random))];
        IReadOnlyList<Band> bands = new Propagation(new FittedModel(problem.Model, result)).Bands([
            .. runs.Select(run => new Query(run.Conditions, run.Observable)),
        ]);
        bool Holds(Band band, int k) => band.PredictionLow <= runs[k].Value && runs[k].Value <= band.PredictionHigh;

        Fold leftOut = result.CrossValidations[0].Pooled;
        return new((double)bands.Where(Holds).Count() / NewRuns, leftOut.Coverage95 ?? 0, leftOut.Coverage50 ?? 0);
    }

    private sealed record Shares(double NewRuns, double LeftOut95, double LeftOut50);
}

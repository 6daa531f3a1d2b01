using Fitting.Results;
using Fitting.Running;
using MathNet.Numerics.Statistics;

namespace Fitting.Bench.Coverage;

/// <summary>
/// How often a plain fit warns that its residuals cluster by study, and whether the factor that it gives for the
/// standard error of b is right. The true factor is the root mean square of b's real error over that of its standard
/// error, in the sets that warn.
/// </summary>
internal static class ClusteringStudy
{
    public static void Run(int sets)
    {
        Console.WriteLine("Problem\tWarns without offsets (%)\tWith them (%)\tStated factor\tTrue factor");
        foreach (StudyScenario scenario in StudyScenario.All)
        {
            double falseAlarms = 100.0 * Warnings(scenario.WithoutOffsets(), sets).Length / sets;
            Warning[] warnings = Warnings(scenario, sets);
            double claimed = warnings.Select(warning => warning.StandardError).RootMeanSquare();
            double corrected = warnings.Select(warning => warning.Factor * warning.StandardError).RootMeanSquare();
            double real = warnings.Select(warning => warning.Error).RootMeanSquare();
            Console.WriteLine(
                Invariant($"{scenario.Name}\t{falseAlarms:F1}\t{100.0 * warnings.Length / sets:F1}\t")
                    + Invariant($"{corrected / claimed:F2}\t{real / claimed:F2}")
            );
        }
    }

    private static Warning[] Warnings(StudyScenario scenario, int sets) =>
        [.. ParallelEnumerable.Range(1, sets).Select(seed => RunTrial(scenario, seed)).OfType<Warning>()];

    private static Warning? RunTrial(StudyScenario scenario, int seed)
    {
        SyntheticSet set = scenario.SimulatePlain(new RandomSequence(seed, "coverage"));
        FitResult result = Fitter.Fit(set.Problem, new() { Seed = seed, Threads = 1 });
        ParameterEstimate b = result.Parameters.Single(parameter => parameter.Name == "b");
        return result.Clustering is { } clustering
            ? new(b.Value - set.TrueB, b.StandardError!.Value, clustering.Factors["b"])
            : null;
    }

    private sealed record Warning(double Error, double StandardError, double Factor);
}

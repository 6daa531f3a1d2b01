using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;
using Fitting.Running;
using Fitting.Uncertainty;

namespace Fitting.Bench.Coverage;

/// <summary>
/// How often each kind of 95 % interval covers the truth, over many synthetic data sets. A missing interval does not
/// cover it; an open end does.
/// </summary>
internal static class CoverageStudy
{
    private enum Verdict
    {
        Covers,
        Misses,
        NoInterval,
        NotMeasured,
    }

    /// <summary>Prints the table, and returns the exit code.</summary>
    public static int Run(IReadOnlyList<Scenario> scenarios, string[] arguments)
    {
        if (CoverageOptions.Parse(arguments) is not { } options)
        {
            Console.Error.WriteLine(CoverageOptions.Usage);
            return 2;
        }

        var selected = (
            from scenario in scenarios.Where(options.Selects)
            from method in IntervalMethod.All.Where(options.Selects)
            where scenario.ResamplesStudies || !method.NeedsStudies
            select (scenario, method)
        ).ToList();
        if (selected.Count == 0)
        {
            Console.Error.WriteLine("The filters select nothing.");
            Console.Error.WriteLine($"Scenarios: {string.Join("; ", scenarios.Select(s => s.Name))}");
            Console.Error.WriteLine($"Methods: {string.Join("; ", IntervalMethod.All.Select(m => m.Name))}");
            return 2;
        }

        Console.WriteLine("Problem\tInterval\tCoverage of a (%)\tof b (%)\tSets without an interval\tBand (%)");
        foreach (var (scenario, method) in selected)
        {
            Trial[] trials =
            [
                .. ParallelEnumerable.Range(1, options.Sets).Select(seed => RunTrial(scenario, method, seed)),
            ];
            string a = Percentage(trials, trial => trial.A);
            string b = Percentage(trials, trial => trial.B);
            string band = Percentage(trials, trial => trial.Band);
            int missing = trials.Count(trial => trial.LacksInterval);
            Console.WriteLine(Invariant($"{scenario.Name}\t{method.Name}\t{a}\t{b}\t{missing}\t{band}"));
        }

        return 0;
    }

    private static Trial RunTrial(Scenario scenario, IntervalMethod method, int seed)
    {
        FitResult Fit(FitProblem problem) => Fitter.Fit(method.Request(problem), new() { Seed = seed, Threads = 1 });

        SyntheticSet set = scenario.Simulate(new RandomSequence(seed, "coverage"));
        FitResult? basis = set.FirstStage is null ? null : Fit(set.FirstStage);
        FitResult result = Fit(set.Problem with { Basis = basis });
        return new(
            JudgeParameter(basis ?? result, "a", set.TrueA, method),
            JudgeParameter(result, "b", set.TrueB, method),
            JudgeBand(result, set, method)
        );
    }

    private static Verdict JudgeParameter(FitResult result, string name, double truth, IntervalMethod method)
    {
        ParameterEstimate? estimate = result.Parameters.FirstOrDefault(p => p.Name == name);
        if (estimate?.Intervals.GetValueOrDefault(method.Key) is not [var low, var high])
        {
            return Verdict.NoInterval;
        }

        return Judge(low ?? double.NegativeInfinity, high ?? double.PositiveInfinity, truth);
    }

    private static Verdict JudgeBand(FitResult result, SyntheticSet set, IntervalMethod method)
    {
        if (set.TruePoint is not Observation point || method.Bands is not { } source)
        {
            return Verdict.NotMeasured;
        }

        try
        {
            var propagation = new Propagation(new FittedModel(set.Problem.Model, result), source);
            Band band = propagation.Bands([new Query(point.Conditions, point.Observable)])[0];
            return Judge(band.Low, band.High, point.Value);
        }
        catch (InputException)
        {
            // The result does not have this source of bands.
            return Verdict.NoInterval;
        }
    }

    private static Verdict Judge(double low, double high, double truth)
    {
        if (double.IsNaN(low) || double.IsNaN(high))
        {
            return Verdict.NoInterval;
        }

        return low <= truth && truth <= high ? Verdict.Covers : Verdict.Misses;
    }

    private static string Percentage(Trial[] trials, Func<Trial, Verdict> verdictOf)
    {
        if (verdictOf(trials[0]) == Verdict.NotMeasured)
        {
            return "-";
        }

        int covered = trials.Count(trial => verdictOf(trial) == Verdict.Covers);
        return Invariant($"{100.0 * covered / trials.Length:F1}");
    }

    private sealed record Trial(Verdict A, Verdict B, Verdict Band)
    {
        public bool LacksInterval => A == Verdict.NoInterval || B == Verdict.NoInterval || Band == Verdict.NoInterval;
    }
}

using Fitting.Data;
using Fitting.Models.Formulas;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Running;
using Fitting.Uncertainty;

namespace Fitting.Bench;

/// <summary>How often each kind of 95 % interval covers the truth, over 500 synthetic data sets.</summary>
internal static class CoverageStudy
{
    private const int Sets = 500;

    public static void Run()
    {
        Console.WriteLine("Problem\tInterval\tCoverage of a (%)\tof b (%)\tSets without an interval");
        Study("line, 30 points", "y = a + b*x", [1, 2], random =>
            [.. Enumerable.Range(0, 30).Select(i => Row(i, 1 + 2 * i + 0.5 * random.Normal(), i))]
        );

        // Every other state is only known to lie between two loads that are 0.3 apart.
        Study("saturation curve, 10 points and 10 brackets", "y = a*(1 - exp(-b*x))", [5, 0.3], random => [
                .. Enumerable
                    .Range(1, 20)
                    .SelectMany(i =>
                    {
                        double x = i / 2.0,
                            y = 5 * (1 - Math.Exp(-0.3 * x)) + 0.15 * random.Normal(),
                            low = y - 0.3 * random.Uniform();
                        return i % 2 == 1
                            ? [Row(x, y, i)]
                            : (Observation[])
                                [
                                    Row(x, low, i) with
                                    {
                                        Kind = ObservationKind.LowerBound,
                                    },
                                    Row(x, low + 0.3, i) with
                                    {
                                        Kind = ObservationKind.UpperBound,
                                    },
                                ];
                    }),
            ]);
    }

    private static Observation Row(double x, double y, int index) =>
        new(Conditions.Of(("x", x)), "y", y) { Study = Invariant($"synthetic-{index % 15}") };

    private static void Study(
        string title,
        string formula,
        double[] truth,
        Func<RandomSequence, Observation[]> simulate
    )
    {
        var model = new FormulaModel(formula, ["a", "b"]);
        var sets = Enumerable
            .Range(1, Sets)
            .AsParallel()
            .Select(seed =>
            {
                var problem = new FitProblem("synthetic", model, simulate(new(seed, "coverage")))
                {
                    Parameters = new Dictionary<string, ParameterSetting>
                    {
                        ["a"] = new() { Start = 3 },
                        ["b"] = new() { Start = 0.5 },
                    },
                };
                FitResult Fit(FitProblem with) => Fitter.Fit(with, new() { Seed = seed, Threads = 1 });
                FitResult result = Fit(problem with { Profile = true, Posterior = new(2000, 2, 200) });
                return ((string[])["covariance", "profile", "posterior"])
                    .Select(method => (Name: method, Method: method, Result: result))
                    .Concat(
                        Enum.GetValues<Resampling>()
                            .Select(kind =>
                                (
                                    Name: $"bootstrap of {kind.Word()}",
                                    Method: "bootstrap",
                                    Result: Fit(problem with { Bootstrap = new(999, kind) })
                                )
                            )
                    )
                    .Select(kind =>
                        (
                            kind.Name,
                            Ends: kind.Result.Parameters.Select(p => p.Intervals.GetValueOrDefault(kind.Method))
                                .ToArray()
                        )
                    )
                    .ToArray();
            })
            .ToList();
        foreach (var kind in sets.SelectMany(set => set).GroupBy(kind => kind.Name, kind => kind.Ends))
        {
            double Coverage(int j) =>
                100.0
                * kind.Count(ends =>
                    ends.Length > j && ends[j] is [var low, var high] && !(low > truth[j]) && !(high < truth[j])
                )
                / Sets;
            Console.WriteLine(
                Invariant(
                    $"{title}\t{kind.Key}\t{Coverage(0):F1}\t{Coverage(1):F1}\t{kind.Count(ends => ends.Length == 0 || ends[0] is null)}"
                )
            );
        }
    }
}

using System.Diagnostics;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Formulas;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Running;
using MathNet.Numerics.Statistics;

namespace Fitting.Bench.Laboratories;

/// <summary>What study effects add to the time of <see cref="Fitter.Fit"/>, on 1,000 synthetic studies.</summary>
internal static class CostStudy
{
    private const int Studies = 1000;
    private const int RowsInStudy = 100;
    private const int Repeats = 5;

    private static readonly Population Laboratories = new(OffsetSd: 0.05, Scatter: 0.06)
    {
        ScatterRatio = 4,
        HasTails = true,
    };

    private static readonly (string Name, StudyEffects? Effects, Loss Loss)[] Variants =
    [
        ("plain", null, Loss.Squared),
        ("offset", new(Offset: true, Scatter: false), Loss.Squared),
        ("offset, scatter", StudyEffects.Both, Loss.Squared),
        ("offset, scatter, student", StudyEffects.Both, new(LossKind.Student)),
    ];

    /// <summary>Prints the table, and leaves the rows in a folder for the command line to fit.</summary>
    public static void Run(string folder)
    {
        Console.WriteLine("Model\tFit\tStatus\tEvaluations\tSeconds\tCPU seconds\tOver plain");
        Measure(Saturation(), "x,y", folder);
        Measure(Density(), "T (K),P (bar),m_SiO2", folder);
    }

    private static void Measure(FitProblem problem, string columns, string folder)
    {
        Export(problem, columns, Path.Combine(folder, $"synthetic-{problem.Name}.csv"));
        Timing[] Round() =>
            Array.ConvertAll(Variants, each => Time(problem with { StudyEffects = each.Effects, Loss = each.Loss }));

        // The first round compiles the code.
        Round();
        Timing[][] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => Round())];
        double Cpu(int k) => rounds.Select(round => round[k].CpuSeconds).Median();

        foreach (var (k, variant) in Variants.Index())
        {
            double seconds = rounds.Select(round => round[k].Seconds).Median();
            Console.WriteLine(
                Invariant($"{problem.Name}\t{variant.Name}\t{rounds[0][k].Status}\t{rounds[0][k].Evaluations}\t")
                    + Invariant($"{seconds:F2}\t{Cpu(k):F2}\t{Cpu(k) / Cpu(0):F1}")
            );
        }
    }

    private static Timing Time(FitProblem problem)
    {
        GC.Collect();
        TimeSpan cpu = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        FitResult result = Fitter.Fit(problem, new() { Threads = 1 });
        double cpuSeconds = (Environment.CpuUsage.TotalTime - cpu).TotalSeconds;
        return new(result.Status.ToString(), result.Statistics?.Evaluations, clock.Elapsed.TotalSeconds, cpuSeconds);
    }

    // So cheap a model leaves the study effects nothing to hide behind.
    private static FitProblem Saturation()
    {
        var model = new FormulaModel("y = a*(1 - exp(-b*x))", "a", "b");
        Observation[] rows = Simulate(model, "y", [5, 0.3], random => Conditions.Of(("x", 1 + 9 * random.Uniform())));
        return new("saturation", model, rows)
        {
            Residual = ResidualKind.Log,
            Parameters = new Dictionary<string, ParameterSetting>
            {
                ["a"] = new() { Start = 3 },
                ["b"] = new() { Start = 0.5 },
            },
        };
    }

    private static FitProblem Density()
    {
        static Conditions State(RandomSequence random) =>
            Conditions.Of(("T", 773 + 400 * random.Uniform()), ("P", 5000 + 15_000 * random.Uniform()));

        Model model = ModelCatalog.Create("density");
        return new("density", model, Simulate(model, "m_SiO2", model.Info.PublishedValues(), State))
        {
            Free = ["A*", "B*"],
        };
    }

    private static Observation[] Simulate(
        Model model,
        string observable,
        double[] truth,
        Func<RandomSequence, Conditions> draw
    )
    {
        var random = new RandomSequence(1, "cost");
        Laboratory[] laboratories = [.. Enumerable.Range(0, Studies).Select(s => Laboratories.Draw(s, random))];
        Conditions[] states = [.. Enumerable.Range(0, Studies * RowsInStudy).Select(_ => draw(random))];
        double[] values = model.Predict(
            [.. states.Select(state => new Query(model.OwnConditions(state), observable))],
            truth
        );
        Observation Row(Conditions state, int i)
        {
            Laboratory laboratory = laboratories[i / RowsInStudy];
            return new(state, observable, values[i] * Math.Exp(laboratory.Error(random))) { Study = laboratory.Name };
        }

        return [.. states.Select(Row)];
    }

    private static void Export(FitProblem problem, string columns, string path)
    {
        string[] conditions = [.. columns.Split(',').SkipLast(1).Select(column => column.Split(' ')[0])];
        string Line(Observation row) =>
            Invariant($"{string.Join(',', conditions.Select(name => row.Conditions[name]))},{row.Value},{row.Study}");

        File.WriteAllLines(path, problem.Observations.Select(Line).Prepend($"{columns},study"));
    }

    private sealed record Timing(string Status, int? Evaluations, double Seconds, double CpuSeconds);
}

using System.Diagnostics;
using System.Text.Json;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Fitting.Bench;

/// <summary>NIST's 54 nonlinear runs by solfit and by Math.NET, as lines of name, runs solved, mean digits and milliseconds. It also writes the problems out for the other peers.</summary>
internal static class NistBench
{
    public static void Run(string folder, string export)
    {
        var runs = Nist.Load(folder).SelectMany(nist => ((int[])[0, 1]).Select(start => (Nist: nist, Start: start, Problem: nist.Problem(start)))).ToList();
        File.WriteAllText(export, JsonSerializer.Serialize(runs.Select(run => new
        {
            name = run.Nist.Name,
            formula = run.Nist.Formula,
            logarithmic = run.Nist.Logarithmic,
            start = run.Nist.Parameters.Select(p => p.Starts[run.Start]),
            certified = run.Nist.Parameters.Select(p => p.Value),
            columns = run.Nist.Rows[0].Conditions.Names.ToDictionary(name => name, name => run.Nist.Rows.Select(row => row.Conditions[name])),
            y = run.Nist.Rows.Select(row => row.Value),
        })));

        void Time(string name, Func<FitProblem, IReadOnlyList<double>> solve)
        {
            // The first three seconds warm the compiler; the figure is the median pass of the next two.
            List<double> passes = [];
            IReadOnlyList<double>[] found = [];
            for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 5 || passes.Count < 3;)
            {
                TimeSpan began = clock.Elapsed;
                found = [.. runs.Select(run => solve(run.Problem))];
                passes.AddRange(began.TotalSeconds > 3 ? [(clock.Elapsed - began).TotalMilliseconds] : []);
            }

            double[] digits = [.. runs.Zip(found, (run, x) => run.Nist.Parameters.Min(p =>
                x[run.Problem.Model.Info.Parameters.Index().First(own => own.Item.Name == p.Name).Index] is var value && double.IsFinite(value) ? Nist.Digits(p.Value, value) : 0))];
            Console.WriteLine(Invariant($"{name}\t{digits.Count(d => d >= 4)}\t{digits.Average():F2}\t{passes.Order().ElementAt(passes.Count / 2):F2}"));
        }

        Time("solfit", problem => Fitter.Minimize(problem).X);
        Time("solfit, with the whole result", problem => [.. Fitter.Fit(problem, new() { Threads = 1 }).Parameters.Select(p => p.Value)]);
        Time("Math.NET", ByMathNet);
    }

    // It gets the same compiled formula and exact derivatives, and tight tolerances.
    private static double[] ByMathNet(FitProblem problem)
    {
        var (rows, names) = (problem.Observations, problem.Model.Info.Parameters);
        IPreparedModel model = problem.Model.Prepare([.. rows.Select(row => new Query(row.Conditions, row.Observable))]);
        var (values, jacobian, free, log) = (new double[rows.Count], new ColumnMatrix(rows.Count, names.Count), Enumerable.Range(0, names.Count).ToArray(), problem.Residual == ResidualKind.Log);
        Vector<double> Value(Vector<double> p, Vector<double> _)
        {
            model.Evaluate(p.AsArray(), values);
            return Vector<double>.Build.Dense(rows.Count, i => log ? Math.Log(values[i]) : values[i]);
        }

        Matrix<double> Slopes(Vector<double> p, Vector<double> _)
        {
            model.Differentiate(p.AsArray(), free, values, jacobian);
            return Matrix<double>.Build.Dense(rows.Count, names.Count, (i, j) => jacobian[i, j] / (log ? values[i] : 1));
        }

        Vector<double> y = Vector<double>.Build.Dense(rows.Count, i => log ? Math.Log(rows[i].Value) : rows[i].Value);
        return new LevenbergMarquardtMinimizer(gradientTolerance: 1e-18, stepTolerance: 1e-15, functionTolerance: 1e-30, maximumIterations: 10_000)
            .FindMinimum(ObjectiveFunction.NonlinearModel(Value, Slopes, y, y), [.. names.Select(p => problem.Parameters[p.Name].Start!.Value)]).MinimizingPoint.ToArray();
    }
}

using System.Diagnostics;
using System.Text.Json;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Fitting.Bench;

/// <summary>
/// NIST's 54 nonlinear runs by solfit and by Math.NET, as lines of name, runs solved, mean digits and milliseconds. It
/// also writes the problems out for the other peers.
/// </summary>
internal static class NistBench
{
    private const int Passes = 41;

    public static void Run(string folder, string export)
    {
        var runs = Nist.Load(folder)
            .SelectMany(nist =>
                ((int[])[0, 1]).Select(start => (Nist: nist, Start: start, Problem: nist.Problem(start)))
            )
            .ToList();
        File.WriteAllText(
            export,
            JsonSerializer.Serialize(
                runs.Select(run => new
                {
                    name = run.Nist.Name,
                    formula = run.Nist.Formula,
                    logarithmic = run.Nist.Logarithmic,
                    start = run.Nist.Parameters.Select(p => p.Starts[run.Start]),
                    certified = run.Nist.Parameters.Select(p => p.Value),
                    columns = run
                        .Nist.Rows[0]
                        .Conditions.Names.ToDictionary(
                            name => name,
                            name => run.Nist.Rows.Select(row => row.Conditions[name])
                        ),
                    y = run.Nist.Rows.Select(row => row.Value),
                })
            )
        );

        (string Name, Func<FitProblem, IReadOnlyList<double>> Solve)[] solvers =
        [
            ("solfit", problem => Fitter.Minimize(problem).X),
            ("solfit, with the whole result", problem =>
                [.. Fitter.Fit(problem, new() { Threads = 1 }).Parameters.Select(p => p.Value)]
            ),
            ("Math.NET", ByMathNet),
        ];

        // The solvers take turns, so that a busy machine slows all alike. The first half of the passes warms the
        // compiler.
        var passes = Enumerable
            .Range(0, 2 * Passes)
            .SelectMany(_ => solvers)
            .Select(solver =>
            {
                var clock = Stopwatch.StartNew();
                IReadOnlyList<double>[] found = [.. runs.Select(run => solver.Solve(run.Problem))];
                return (solver.Name, clock.Elapsed.TotalMilliseconds, Found: found);
            })
            .ToList();
        foreach (var solver in passes.GroupBy(pass => pass.Name))
        {
            double[] digits = [.. runs.Zip(solver.Last().Found, (run, x) => WorstDigits(run.Nist, run.Problem, x))];
            int solved = digits.Count(d => d >= 4);
            double median = solver.Skip(Passes).Select(pass => pass.TotalMilliseconds).Order().ElementAt(Passes / 2);
            Console.WriteLine(Invariant($"{solver.Key}\t{solved}\t{digits.Average():F2}\t{median:F2}"));
        }
    }

    private static double WorstDigits(Nist certified, FitProblem problem, IReadOnlyList<double> estimates)
    {
        var found = problem.Model.Info.Parameters.Select(p => p.Name).Zip(estimates).ToDictionary();
        return certified.Parameters.Min(p => double.IsFinite(found[p.Name]) ? Nist.Digits(p.Value, found[p.Name]) : 0);
    }

    // It gets the same compiled formula and exact derivatives, and tight tolerances.
    private static double[] ByMathNet(FitProblem problem)
    {
        var (rows, names) = (problem.Observations, problem.Model.Info.Parameters);
        IPreparedModel model = problem.Model.Prepare([
            .. rows.Select(row => new Query(row.Conditions, row.Observable)),
        ]);
        var (values, jacobian, free, log) = (
            new double[rows.Count],
            new ColumnMatrix(rows.Count, names.Count),
            Enumerable.Range(0, names.Count).ToArray(),
            problem.Residual == ResidualKind.Log
        );
        Vector<double> Value(Vector<double> p, Vector<double> _)
        {
            model.Evaluate(p.AsArray(), values);
            return Vector<double>.Build.Dense(rows.Count, i => log ? Math.Log(values[i]) : values[i]);
        }

        Matrix<double> Slopes(Vector<double> p, Vector<double> _)
        {
            model.Differentiate(p.AsArray(), free, values, jacobian);
            return Matrix<double>.Build.Dense(rows.Count, names.Count, (i, j) =>
                jacobian[i, j] / (log ? values[i] : 1)
            );
        }

        Vector<double> y = Vector<double>.Build.Dense(rows.Count, i => log ? Math.Log(rows[i].Value) : rows[i].Value);
        return new LevenbergMarquardtMinimizer(
            gradientTolerance: 1e-18,
            stepTolerance: 1e-15,
            functionTolerance: 1e-30,
            maximumIterations: 10_000
        )
            .FindMinimum(
                ObjectiveFunction.NonlinearModel(Value, Slopes, y, y),
                [.. names.Select(p => problem.Parameters[p.Name].Start!.Value)]
            )
            .MinimizingPoint.ToArray();
    }
}

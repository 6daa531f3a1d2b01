using System.Diagnostics;
using Fitting.LinearAlgebra;
using Fitting.Optimizers;
using Fitting.Running;

namespace Fitting.Bench.Search;

/// <summary>Points at random, and then the polish that every search gets.</summary>
internal sealed record RandomSearch : GlobalOptimizer
{
    public override string Name => "random";

    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        var random = new RandomSequence(problem.Context.Seed, Name);
        ILeastSquares objective = problem.NewObjective();
        var residuals = new double[objective.ResidualCount];
        while (record.Evaluations < budget)
        {
            double[] x = problem.FromUnit([.. problem.Box.Select(_ => random.Uniform())]);
            record.Add(x, objective.Evaluate(x, residuals));
        }
    }
}

/// <summary>
/// One of SciPy's searches on solfit's own objective, which it calls through a pipe, and then the same polish. A cost
/// with its exact gradient counts as one evaluation, as a Jacobian does for solfit.
/// </summary>
/// <param name="Method">Its place in the list of bench/peers/search.py.</param>
internal sealed record SciPySearch(string Title, int Method, Process Python) : GlobalOptimizer
{
    public override string Name => Title;

    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        const double Done = 0;
        const double WantsGradient = 2;
        int n = problem.Box.Count;
        ILeastSquares objective = problem.NewObjective();
        var residuals = new double[objective.ResidualCount];
        var jacobian = new ColumnMatrix(residuals.Length, n);
        double Slope(int j)
        {
            double sum = 0;
            for (int i = 0; i < residuals.Length; i++)
            {
                sum += residuals[i] * jacobian[i, j];
            }

            return 2 * sum * (problem.Box[j].Max - problem.Box[j].Min);
        }

        Send([Method, n, budget, problem.Context.Seed]);
        for (double[] request = Receive(n + 1); request[0] != Done; request = Receive(n + 1))
        {
            double[] x = problem.FromUnit(request[1..]);
            bool wantsGradient = request[0] == WantsGradient;
            double cost = wantsGradient
                ? objective.Differentiate(x, residuals, jacobian)
                : objective.Evaluate(x, residuals);
            record.Add(x, cost);
            Send([cost, .. Enumerable.Range(0, n).Select(j => wantsGradient ? Slope(j) : 0)]);
        }
    }

    private void Send(double[] numbers)
    {
        Python.StandardInput.BaseStream.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(numbers.AsSpan()));
        Python.StandardInput.BaseStream.Flush();
    }

    private double[] Receive(int count)
    {
        var numbers = new double[count];
        Python.StandardOutput.BaseStream.ReadExactly(
            System.Runtime.InteropServices.MemoryMarshal.AsBytes(numbers.AsSpan())
        );
        return numbers;
    }
}

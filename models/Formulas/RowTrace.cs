using Fitting.Data;

namespace Fitting.Models.Formulas;

/// <summary>Follows a formula on one row, to find the calls that its values rest on.</summary>
internal static class RowTrace
{
    /// <summary>
    /// The fluid properties and equations, each with its arguments; but none in a branch of an if that is not taken.
    /// </summary>
    /// <param name="parameter">NaN for one that is not known, and null for any other name.</param>
    /// <param name="results">The steps whose values are wanted.</param>
    /// <param name="followsOpenBranches">Whether an undecided if counts with both branches, or none.</param>
    public static List<(Step Step, double[] Arguments)> Calls(
        FormulaSteps formula,
        IEnumerable<int> results,
        Conditions row,
        Func<string, double?> parameter,
        bool followsOpenBranches
    )
    {
        Func<string, double> column = PreparedFormula.Columns(row);
        var values = new double[formula.Steps.Count];
        foreach (var (i, step) in formula.Steps.Index())
        {
            values[i] = step.Evaluate(values, name => parameter(name) ?? column(name));
        }

        SortedSet<int> reached = [];
        var pending = new Stack<int>(results);
        while (pending.TryPop(out int i))
        {
            if (!reached.Add(i))
            {
                continue;
            }

            int[] operands = formula.Steps[i].Operands;
            if (formula.Steps[i].Operation == Operation.If)
            {
                operands = values[operands[0]] switch
                {
                    1 => [operands[0], operands[1]],
                    0 => [operands[0], operands[2]],
                    _ => followsOpenBranches ? operands : [operands[0]],
                };
            }
            else if (formula.Residuals.TryGetValue(i, out int residual))
            {
                // What the equation is given is reached through it, so that its own branches count.
                operands = [operands[0], operands[1], residual];
            }

            Array.ForEach(operands, pending.Push);
        }

        return
        [
            .. reached
                .Select(i => formula.Steps[i])
                .Where(step => step.Operation is Operation.Call or Operation.WaterDensity)
                .Select(step => (step, step.Arguments(values))),
        ];
    }
}

using System.Linq.Expressions;

namespace Fitting.Models.Formulas;

/// <summary>
/// A formula as machine code: one routine for the value, and one that also sweeps backwards for the exact gradient.
/// Steps that involve no parameter are not compiled; they are computed once per row and passed in.
/// </summary>
internal sealed class CompiledFormula
{
    private readonly Formula formula;
    private readonly Dictionary<string, int> parameters;
    private readonly bool[] varies;
    private readonly int[] inputs;
    private readonly (int Index, Step Step)[] constants;

    public CompiledFormula(Formula formula, IReadOnlyList<string> parameterNames)
    {
        this.formula = formula;
        parameters = parameterNames.Index().ToDictionary(p => p.Item, p => p.Index);
        varies = new bool[formula.Steps.Count];
        foreach (var (i, step) in formula.Steps.Index())
        {
            varies[i] = step.Name is { } name
                ? parameters.ContainsKey(name)
                : Operands(step).Any(operand => varies[operand]);
        }

        constants = [.. formula.Steps.Index().Where(entry => !varies[entry.Index])];
        inputs =
        [
            .. formula
                .Steps.Where((_, i) => varies[i])
                .SelectMany(Operands)
                .Append(formula.Result)
                .Where(i => !varies[i])
                .Distinct(),
        ];
    }

    /// <summary>The value on the row whose inputs begin at <paramref name="offset"/>.</summary>
    public delegate double Routine(double[] parameters, double[] inputs, int offset, double[] gradient);

    public int InputCount => inputs.Length;

    public Routine Value => field ??= Compile(withGradient: false);

    public Routine ValueAndGradient => field ??= Compile(withGradient: true);

    /// <summary>Computes a row's inputs from its variables.</summary>
    public void PrepareRow(Func<string, double> variable, Span<double> row)
    {
        Span<double> values = varies.Length <= 512 ? stackalloc double[varies.Length] : new double[varies.Length];
        foreach (var (i, step) in constants)
        {
            values[i] =
                step.Name is { } name ? variable(name)
                : step.A is { } a ? Arithmetic.Value(step.Operation, values[a], values[step.B ?? a])
                : step.Number;
        }

        for (int k = 0; k < inputs.Length; k++)
        {
            row[k] = values[inputs[k]];
        }
    }

    private static IEnumerable<int> Operands(Step step) => ((int?[])[step.A, step.B]).OfType<int>();

    private static MethodCallExpression Call(string method, params Expression[] arguments) =>
        Expression.Call(typeof(Arithmetic), method, null, arguments);

    private Routine Compile(bool withGradient)
    {
        ParameterExpression p = Expression.Parameter(typeof(double[])),
            row = Expression.Parameter(typeof(double[]));
        ParameterExpression offset = Expression.Parameter(typeof(int)),
            gradient = Expression.Parameter(typeof(double[]));
        ParameterExpression[] values = [.. varies.Select(_ => Expression.Variable(typeof(double)))];
        ParameterExpression[] adjoints = [.. varies.Select(_ => Expression.Variable(typeof(double)))];
        List<Expression> body =
        [
            .. inputs.Select(
                (i, k) =>
                    Expression.Assign(
                        values[i],
                        Expression.ArrayIndex(row, Expression.Add(offset, Expression.Constant(k)))
                    )
            ),
        ];
        var active = formula.Steps.Index().Where(entry => varies[entry.Index]).ToList();
        Expression[] Arguments(Step step) =>
            [Expression.Constant(step.Operation), values[step.A!.Value], values[step.B ?? step.A.Value]];

        foreach (var (i, step) in active)
        {
            body.Add(
                Expression.Assign(
                    values[i],
                    step.Name is { } name
                        ? Expression.ArrayIndex(p, Expression.Constant(parameters[name]))
                        : Call(nameof(Arithmetic.Value), Arguments(step))
                )
            );
        }

        if (withGradient)
        {
            body.AddRange(
                active.Select(entry =>
                    Expression.Assign(
                        adjoints[entry.Index],
                        Expression.Constant(entry.Index == formula.Result ? 1.0 : 0.0)
                    )
                )
            );
            foreach (var (i, step) in Enumerable.Reverse(active))
            {
                if (step.Name is { } name)
                {
                    body.Add(
                        Expression.Assign(
                            Expression.ArrayAccess(gradient, Expression.Constant(parameters[name])),
                            adjoints[i]
                        )
                    );
                }

                foreach (
                    var (operand, partial) in Operands(step)
                        .Zip([nameof(Arithmetic.ByFirst), nameof(Arithmetic.BySecond)])
                        .Where(pair => varies[pair.First])
                )
                {
                    body.Add(
                        Expression.AddAssign(
                            adjoints[operand],
                            Call(nameof(Arithmetic.Times), adjoints[i], Call(partial, [.. Arguments(step), values[i]]))
                        )
                    );
                }
            }
        }

        return Expression
            .Lambda<Routine>(
                Expression.Block([.. values, .. adjoints], [.. body, values[formula.Result]]),
                p,
                row,
                offset,
                gradient
            )
            .Compile();
    }
}

using System.Linq.Expressions;

namespace Fitting.Models.Formulas;

/// <summary>
/// One value of a formula as machine code: a routine for the value, and one that also sweeps backwards for the exact
/// gradient. Steps that involve no parameter are not compiled; they are computed once per row and passed in.
/// </summary>
internal sealed class CompiledFormula
{
    private readonly int stepCount;
    private readonly int result;
    private readonly Dictionary<string, int> parameters;
    private readonly bool[] varies;
    private readonly int[] inputs;
    private readonly (int Index, Step Step)[] constants;
    private readonly (int Index, Step Step)[] active;

    public CompiledFormula(IReadOnlyList<Step> steps, int result, IReadOnlyList<string> parameterNames)
    {
        (stepCount, this.result) = (steps.Count, result);
        parameters = parameterNames.Index().ToDictionary(p => p.Item, p => p.Index);
        varies = new bool[steps.Count];
        bool[] needed = Step.NeededFor(result, steps);
        (int Index, Step Step)[] own = [.. steps.Index().Where(entry => needed[entry.Index])];
        foreach (var (i, step) in own)
        {
            varies[i] = step.Name is { } name
                ? parameters.ContainsKey(name)
                : step.Operands.Any(operand => varies[operand]);
        }

        constants = Array.FindAll(own, entry => !varies[entry.Index]);
        active = Array.FindAll(own, entry => varies[entry.Index]);
        inputs = [.. active.SelectMany(entry => entry.Step.Operands).Append(result).Where(i => !varies[i]).Distinct()];
        ScratchLength = own.Max(entry => entry.Step.Function is null ? 0 : entry.Step.Operands.Length);
    }

    /// <summary>The value on the row whose inputs begin at <paramref name="offset"/>.</summary>
    /// <param name="gradient">The places of parameters that the value does not depend on are left as they are.</param>
    /// <param name="scratch">Room for <see cref="ScratchLength"/> numbers.</param>
    public delegate double Routine(
        double[] parameters,
        double[] inputs,
        int offset,
        double[] gradient,
        double[] scratch
    );

    public int InputCount => inputs.Length;

    public int ScratchLength { get; }

    public Routine Value => field ??= new Compiler(this).Compile(withGradient: false);

    public Routine ValueAndGradient => field ??= new Compiler(this).Compile(withGradient: true);

    /// <summary>Computes a row's inputs from its variables.</summary>
    public void PrepareRow(Func<string, double> variable, Span<double> row)
    {
        Span<double> values = stepCount <= 512 ? stackalloc double[stepCount] : new double[stepCount];
        foreach (var (i, step) in constants)
        {
            values[i] = step.Evaluate(values, variable);
        }

        for (int k = 0; k < inputs.Length; k++)
        {
            row[k] = values[inputs[k]];
        }
    }

    private sealed class Compiler(CompiledFormula formula)
    {
        private readonly ParameterExpression p = Expression.Parameter(typeof(double[]));
        private readonly ParameterExpression row = Expression.Parameter(typeof(double[]));
        private readonly ParameterExpression offset = Expression.Parameter(typeof(int));
        private readonly ParameterExpression gradient = Expression.Parameter(typeof(double[]));
        private readonly ParameterExpression scratch = Expression.Parameter(typeof(double[]));
        private readonly Dictionary<int, ParameterExpression> values = Variables(
            formula.inputs.Concat(formula.active.Select(entry => entry.Index))
        );
        private readonly Dictionary<int, ParameterExpression> adjoints = Variables(
            formula.active.Select(entry => entry.Index)
        );
        private readonly List<Expression> body = [];

        public Routine Compile(bool withGradient)
        {
            foreach (var (k, i) in formula.inputs.Index())
            {
                Assign(values[i], Expression.ArrayIndex(row, Expression.Add(offset, Expression.Constant(k))));
            }

            foreach (var (i, step) in formula.active)
            {
                Assign(values[i], Forward(step));
            }

            if (withGradient)
            {
                foreach (var (i, adjoint) in adjoints)
                {
                    Assign(adjoint, Expression.Constant(i == formula.result ? 1.0 : 0.0));
                }

                foreach (var (i, step) in Enumerable.Reverse(formula.active))
                {
                    Backward(i, step);
                }
            }

            var block = Expression.Block([.. values.Values, .. adjoints.Values], [.. body, values[formula.result]]);
            return Expression.Lambda<Routine>(block, p, row, offset, gradient, scratch).Compile();
        }

        private static Dictionary<int, ParameterExpression> Variables(IEnumerable<int> steps) =>
            steps.ToDictionary(i => i, _ => Expression.Variable(typeof(double)));

        private static MethodCallExpression Call(string method, params Expression[] arguments) =>
            Expression.Call(typeof(Arithmetic), method, null, arguments);

        private static IndexExpression Element(Expression array, int index) =>
            Expression.ArrayAccess(array, Expression.Constant(index));

        private Expression Forward(Step step) =>
            step.Operation switch
            {
                Operation.Name => Element(p, formula.parameters[step.Name!]),
                Operation.Call => CallFunction(step, nameof(StepFunction.Value)),
                Operation.If => Call(nameof(Arithmetic.If), [.. step.Operands.Select(operand => values[operand])]),
                _ => Call(nameof(Arithmetic.Value), Arguments(step)),
            };

        private void Backward(int i, Step step)
        {
            if (step.Operation == Operation.Name)
            {
                Assign(Element(gradient, formula.parameters[step.Name!]), adjoints[i]);
            }
            else if (step.Operation == Operation.Call)
            {
                body.Add(CallFunction(step, nameof(StepFunction.Differentiate), values[i]));
            }

            foreach (var (k, operand) in step.Operands.Index().Where(entry => formula.varies[entry.Item]))
            {
                Expression share = Call(nameof(Arithmetic.Times), adjoints[i], Partial(i, step, k));
                body.Add(Expression.AddAssign(adjoints[operand], share));
            }
        }

        private Expression Partial(int i, Step step, int k) =>
            step.Operation switch
            {
                Operation.Call => Element(scratch, k),
                Operation.If => Call(nameof(Arithmetic.IfBy), Expression.Constant(k), values[step.Operands[0]]),
                _ => Call(
                    k == 0 ? nameof(Arithmetic.ByFirst) : nameof(Arithmetic.BySecond),
                    [.. Arguments(step), values[i]]
                ),
            };

        private MethodCallExpression CallFunction(Step step, string method, params Expression[] more)
        {
            foreach (var (k, operand) in step.Operands.Index())
            {
                Assign(Element(scratch, k), values[operand]);
            }

            return Expression.Call(
                Expression.Constant(step.Function, typeof(StepFunction)),
                method,
                null,
                [scratch, .. more]
            );
        }

        private Expression[] Arguments(Step step) =>
            [Expression.Constant(step.Operation), values[step.Operands[0]], values[step.Operands[^1]]];

        private void Assign(Expression target, Expression value) => body.Add(Expression.Assign(target, value));
    }
}

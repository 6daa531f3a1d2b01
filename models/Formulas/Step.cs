namespace Fitting.Models.Formulas;

internal enum Operation
{
    Number,
    Name,

    /// <summary>An unknown while it is sought. Only its <see cref="ImplicitEquation"/> gives it a value.</summary>
    Trial,

    /// <summary>A <see cref="StepFunction"/>.</summary>
    Call,

    /// <summary>The second operand if the first is 1, the third if it is 0, and otherwise NaN.</summary>
    If,

    /// <summary>1, or 0 for NaN, which is the value of a column that a row lacks.</summary>
    IsGiven,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    WaterDensity,
    Min,
    Max,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Negate,
    Exp,
    Ln,
    Log10,
    Sqrt,
    Abs,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Erf,
}

/// <summary>One step in the evaluation of a formula. Its operands are the indices of earlier steps.</summary>
internal sealed record Step(Operation Operation, params int[] Operands)
{
    public double Number { get; init; }

    public string? Name { get; init; }

    public StepFunction? Function { get; init; }

    /// <summary>Which steps the value of one depends on, itself included.</summary>
    public static bool[] NeededFor(int result, IReadOnlyList<Step> steps)
    {
        var needed = new bool[steps.Count];
        needed[result] = true;
        for (int i = result; i >= 0; i--)
        {
            foreach (int operand in needed[i] ? steps[i].Operands : [])
            {
                needed[operand] = true;
            }
        }

        return needed;
    }

    /// <summary>Its value without compiling, given those of the earlier steps.</summary>
    public double Evaluate(ReadOnlySpan<double> values, Func<string, double> valueOfName) =>
        Operation switch
        {
            Operation.Number => Number,
            Operation.Name => valueOfName(Name!),
            Operation.Trial => double.NaN,
            Operation.Call => Function!.Value(Arguments(values)),
            Operation.If => Arithmetic.If(values[Operands[0]], values[Operands[1]], values[Operands[2]]),
            _ => Arithmetic.Value(Operation, values[Operands[0]], values[Operands[^1]]),
        };

    public double[] Arguments(ReadOnlySpan<double> values)
    {
        var arguments = new double[Operands.Length];
        for (int k = 0; k < arguments.Length; k++)
        {
            arguments[k] = values[Operands[k]];
        }

        return arguments;
    }

    public bool Equals(Step? other) =>
        other is not null
        && (Operation, Number, Name, Function) == (other.Operation, other.Number, other.Name, other.Function)
        && Operands.SequenceEqual(other.Operands);

    public override int GetHashCode() =>
        Operands.Aggregate(HashCode.Combine(Operation, Number, Name), HashCode.Combine);
}

/// <summary>An operation that compiled code calls and does not inline. It keeps no state.</summary>
internal abstract class StepFunction
{
    /// <param name="arguments">It may be longer than the function needs.</param>
    public abstract double Value(double[] arguments);

    /// <summary>Replaces each argument with the derivative by it.</summary>
    public abstract void Differentiate(double[] arguments, double value);
}

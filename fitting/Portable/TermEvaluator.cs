using MathNet.Numerics;

namespace Fitting.Portable;

/// <summary>Computes terms at one state, and remembers the named ones.</summary>
/// <param name="valueOf">
/// The value of a variable, a coefficient or a test for a label. An input that is not given is NaN.
/// </param>
public sealed class TermEvaluator(Func<Term, double> valueOf)
{
    private readonly Dictionary<Term, double> known = [];
    private int row;

    /// <summary>The value; NaN where there is none.</summary>
    public double Evaluate(Term term)
    {
        // From the bottom up, so that a long chain of lines does not exhaust the stack.
        foreach (Term step in Term.Steps([term], term.Unknown))
        {
            Compute(step);
        }

        return Compute(term);
    }

    internal static double Apply(TermKind kind, double a, double b) =>
        kind switch
        {
            >= TermKind.Less and <= TermKind.NotEqual when double.IsNaN(a) || double.IsNaN(b) => double.NaN,
            TermKind.Less => Truth(a < b),
            TermKind.LessOrEqual => Truth(a <= b),
            TermKind.Greater => Truth(a > b),
            TermKind.GreaterOrEqual => Truth(a >= b),
            TermKind.Equal => Truth(a == b),
            TermKind.NotEqual => Truth(a != b),
            TermKind.IsGiven => Truth(!double.IsNaN(a)),
            TermKind.IsNaN => Truth(double.IsNaN(a)),
            TermKind.And => a == 1 ? b : a,
            TermKind.Or => a == 1 ? a : b,
            TermKind.Not => 1 - a,
            TermKind.Add => a + b,
            TermKind.Subtract => a - b,
            TermKind.Multiply => a * b,
            TermKind.Divide => a / b,
            TermKind.Power => Math.Pow(a, b),
            TermKind.Negate => -a,
            TermKind.Min => Math.Min(a, b),
            TermKind.Max => Math.Max(a, b),
            TermKind.Abs => Math.Abs(a),
            TermKind.Exp => Math.Exp(a),
            TermKind.Ln => Math.Log(a),
            TermKind.Log10 => Math.Log10(a),
            TermKind.Sqrt => Math.Sqrt(a),
            TermKind.Erf => SpecialFunctions.Erf(a),
            TermKind.Sin => Math.Sin(a),
            TermKind.Cos => Math.Cos(a),
            TermKind.Tan => Math.Tan(a),
            TermKind.Asin => Math.Asin(a),
            TermKind.Acos => Math.Acos(a),
            TermKind.Atan => Math.Atan(a),
            TermKind.Sinh => Math.Sinh(a),
            TermKind.Cosh => Math.Cosh(a),
            TermKind.Tanh => Math.Tanh(a),
            _ => throw new ArgumentException($"{kind} is no operation on numbers.", nameof(kind)),
        };

    private static double Truth(bool holds) => holds ? 1 : 0;

    private double Compute(Term term) =>
        term.Kind switch
        {
            TermKind.Number => term.Number,
            TermKind.Variable or TermKind.Coefficient or TermKind.Unknown or TermKind.HasLabel => valueOf(term),
            TermKind.Column => term.Table!.Rows[row][term.Table.IndexOf(term.Name!)],
            TermKind.Named => known.TryGetValue(term, out double value)
                ? value
                : known[term] = Compute(term.Operands[0]),
            TermKind.Function => double.NaN,
            TermKind.Call => Call(term),
            TermKind.Sum => Sum(term),
            TermKind.If => Compute(term.Operands[0]) switch
            {
                1 => Compute(term.Operands[1]),
                0 => Compute(term.Operands[2]),
                _ => double.NaN,
            },
            _ => Apply(term.Kind, Compute(term.Operands[0]), term.Operands is [_, var b] ? Compute(b) : 0),
        };

    private double Sum(Term term)
    {
        double sum = 0;
        for (row = 0; row < term.Table!.Rows.Count; row++)
        {
            sum += Compute(term.Operands[0]);
        }

        return sum;
    }

    private double Call(Term call)
    {
        Routine routine = call.Routine!;
        double[] arguments = [.. call.Operands.Select(Compute)];
        if (routine.Solver is { } solver)
        {
            return solver.Evaluate(arguments, x => FunctionAt(call.Operands[0].Operands[0], x));
        }

        var byName = routine.Arguments.Zip(arguments).ToDictionary();
        return new TermEvaluator(variable => byName[variable.Name!]).Evaluate(routine.Body!);
    }

    private double FunctionAt(Term function, double x)
    {
        var inner = new TermEvaluator(leaf => leaf.Equals(function.Operands[0]) ? x : valueOf(leaf));
        foreach (var (step, value) in known.Where(entry => entry.Key.Unknown is null))
        {
            inner.known[step] = value;
        }

        return inner.Evaluate(function.Operands[1]);
    }
}

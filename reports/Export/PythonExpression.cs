using Fitting.Portable;
using static Fitting.Reports.Export.PythonText;

namespace Fitting.Reports.Export;

/// <summary>Writes a term as Python, with the parentheses that keep its order of operations.</summary>
internal sealed class PythonExpression(PythonNames names, PythonArithmetic arithmetic)
{
    // From the loosest binding to the tightest.
    private enum Binding
    {
        Conditional,
        Or,
        And,
        Not,
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
        Atom,
    }

    /// <summary>The function of Python's module math that an operation is, or null.</summary>
    public static string? MathFunction(TermKind kind) =>
        kind == TermKind.Ln ? "log"
        : kind >= TermKind.Exp ? kind.ToString().ToLowerInvariant()
        : null;

    public string Of(Term term) => Written(term).Text;

    private static (string Sign, Binding Binding)? Infix(TermKind kind) =>
        kind switch
        {
            TermKind.Or => ($"{Break}or ", Binding.Or),
            TermKind.And => ($"{Break}and ", Binding.And),
            TermKind.Less => (" < ", Binding.Comparison),
            TermKind.LessOrEqual => (" <= ", Binding.Comparison),
            TermKind.Greater => (" > ", Binding.Comparison),
            TermKind.GreaterOrEqual => (" >= ", Binding.Comparison),
            TermKind.Equal => (" == ", Binding.Comparison),
            TermKind.NotEqual => (" != ", Binding.Comparison),
            TermKind.Add => ($"{Break}+ ", Binding.Sum),
            TermKind.Subtract => ($"{Break}- ", Binding.Sum),
            TermKind.Multiply => ("*", Binding.Product),
            TermKind.Divide => ("/", Binding.Product),
            _ => null,
        };

    private (string Text, Binding Binding) Written(Term term)
    {
        IReadOnlyList<Term> operands = term.Operands;
        if (Infix(term.Kind) is var (sign, binding))
        {
            bool isLogical = binding is Binding.Or or Binding.And;
            Binding left =
                binding == Binding.Comparison ? Binding.Sum
                : binding == Binding.Or ? Binding.Or
                : binding;
            return (
                AtLeast(left, operands[0]) + sign + AtLeast(isLogical ? binding : binding + 1, operands[1]),
                binding
            );
        }

        return term.Kind switch
        {
            TermKind.Number when term.Name is { } constant => (constant, Binding.Atom),
            TermKind.Number => (Number(term.Number), Number(term.Number)[0] == '-' ? Binding.Sign : Binding.Atom),
            TermKind.Variable or TermKind.Coefficient or TermKind.Unknown or TermKind.Column or TermKind.Named => (
                names[term],
                Binding.Atom
            ),
            TermKind.Negate => ("-" + AtLeast(Binding.Power, operands[0]), Binding.Sign),
            TermKind.Power => Power(operands[0], operands[1]),
            TermKind.Sqrt when arithmetic == PythonArithmetic.Complex => Power(operands[0], 0.5),
            TermKind.If => Conditional(operands[0], operands[1], operands[2]),
            TermKind.Not when operands[0].Kind == TermKind.IsGiven => (
                $"{Of(operands[0].Operands[0])} is None",
                Binding.Comparison
            ),
            TermKind.Not => ("not " + AtLeast(Binding.Not, operands[0]), Binding.Not),
            TermKind.IsGiven => ($"{Of(operands[0])} is not None", Binding.Comparison),
            TermKind.HasLabel => ($"{Of(operands[0])} == {Quoted(term.Name!)}", Binding.Comparison),
            TermKind.Sum => (Sum(term.Table!, operands[0]), Binding.Atom),
            _ => ($"{FunctionOf(term)}({Joined(operands.Select(Of))})", Binding.Atom),
        };
    }

    private string FunctionOf(Term term) =>
        term.Kind switch
        {
            TermKind.Call => term.Routine!.Name,
            TermKind.IsNaN => "math.isnan",
            TermKind.Abs => "abs",
            TermKind.Min => arithmetic == PythonArithmetic.Tolerant ? "minimum" : "min",
            TermKind.Max => arithmetic == PythonArithmetic.Tolerant ? "maximum" : "max",
            _ => MathFunction(term.Kind)!,
        };

    private string AtLeast(Binding binding, Term term) =>
        Written(term) is var (text, own) && own >= binding ? text : $"({text})";

    // A negative float to a fractional power is complex with **, and an error with math.pow.
    private (string, Binding) Power(Term x, Term power)
    {
        bool staysReal =
            (power.Kind == TermKind.Number && double.IsInteger(power.Number))
            || x is { Kind: TermKind.Number, Number: > 0 };
        return staysReal || arithmetic != PythonArithmetic.Plain
            ? ($"{AtLeast(Binding.Atom, x)}**{AtLeast(Binding.Atom, power)}", Binding.Power)
            : ($"pow({Of(x)},{Break}{Of(power)})", Binding.Atom);
    }

    private (string, Binding) Conditional(Term condition, Term whenTrue, Term whenFalse)
    {
        bool isComparison = condition.Kind is >= TermKind.Less and <= TermKind.NotEqual;
        return arithmetic == PythonArithmetic.Tolerant && isComparison
            ? ($"when({Joined([Of(condition), Of(whenTrue), Of(whenFalse)])})", Binding.Atom)
            : (
                $"{AtLeast(Binding.Or, whenTrue)} if {AtLeast(Binding.Or, condition)}{Break}else {Of(whenFalse)}",
                Binding.Conditional
            );
    }

    private string Sum(NumberTable table, Term term)
    {
        string columns = string.Join(", ", table.Columns.Select(column => names[table.Column(column)]));
        return $"sum({Of(term)}{Break}for {columns} in {table.Name})";
    }
}

/// <summary>The kind of number that a piece of Python computes with.</summary>
internal enum PythonArithmetic
{
    /// <summary>Floats, which raise where they have no value.</summary>
    Plain,

    /// <summary>The module's class Real, which gives inf and nan.</summary>
    Tolerant,

    /// <summary>Complex numbers, by which a function is differentiated.</summary>
    Complex,
}

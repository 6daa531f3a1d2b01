using System.Globalization;
using Fitting.Portable;

namespace Fitting.Reports.Export;

/// <summary>
/// Writes a term without calls as the formula of a cell. A stored formula is always in English with decimal points,
/// whatever the reader's locale. No name or text of a user's is ever part of one.
/// </summary>
/// <param name="address">The cell or range of a variable, coefficient, column or named term, or of a label.</param>
/// <param name="guardsPowers">Whether a power must be undefined exactly where it is in solfit.</param>
internal sealed class SheetFormula(Func<Term, string> address, bool guardsPowers)
{
    // From the loosest binding to the tightest. A sign binds tighter than ^ in a spreadsheet, so that -x^2 is x²,
    // and ^ groups from the left. Neither is relied on: all but atoms get parentheses there.
    private enum Binding
    {
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

    /// <summary>Whether a power is one on which a spreadsheet may differ: it has (−8)^(1/3) = −2, and no 0^0.</summary>
    public static bool MayBeUndefined(Term power) =>
        power.Operands[0] is not { Kind: TermKind.Number, Number: > 0 }
        && !(power.Operands[1] is { Kind: TermKind.Number, Number: not 0 and var n } && double.IsInteger(n));

    public string Of(Term term) => Written(term).Text;

    private static (string Sign, Binding Binding)? Infix(TermKind kind) =>
        kind switch
        {
            TermKind.Less => ("<", Binding.Comparison),
            TermKind.LessOrEqual => ("<=", Binding.Comparison),
            TermKind.Greater => (">", Binding.Comparison),
            TermKind.GreaterOrEqual => (">=", Binding.Comparison),
            TermKind.Equal => ("=", Binding.Comparison),
            TermKind.NotEqual => ("<>", Binding.Comparison),
            TermKind.Add => ("+", Binding.Sum),
            TermKind.Subtract => ("-", Binding.Sum),
            TermKind.Multiply => ("*", Binding.Product),
            TermKind.Divide => ("/", Binding.Product),
            _ => null,
        };

    private (string Text, Binding Binding) Written(Term term)
    {
        IReadOnlyList<Term> operands = term.Operands;
        if (Infix(term.Kind) is var (sign, binding))
        {
            Binding left = binding == Binding.Comparison ? Binding.Sum : binding;
            return (AtLeast(left, operands[0]) + sign + AtLeast(binding + 1, operands[1]), binding);
        }

        return term.Kind switch
        {
            TermKind.Number when !double.IsFinite(term.Number) => ("NA()", Binding.Atom),
            TermKind.Number => (
                term.Number.ToString("R", CultureInfo.InvariantCulture),
                double.IsNegative(term.Number) ? Binding.Product : Binding.Atom
            ),
            TermKind.Negate => ("-" + AtLeast(Binding.Atom, operands[0]), Binding.Product),
            TermKind.Power => Power(term),
            _ => (Atom(term), Binding.Atom),
        };
    }

    // AND and OR would fail on an error in an operand that does not count.
    private string Atom(Term term)
    {
        string Operand(int k) => Of(term.Operands[k]);
        return term.Kind switch
        {
            TermKind.Variable or TermKind.Coefficient or TermKind.Column or TermKind.Named => address(term),
            TermKind.And => $"IF({Operand(0)},{Operand(1)},FALSE)",
            TermKind.Or => $"IF({Operand(0)},TRUE,{Operand(1)})",
            TermKind.IsGiven => $"NOT(ISBLANK({Operand(0)}))",
            TermKind.IsNaN => $"NOT(ISNUMBER({Operand(0)}))",
            TermKind.HasLabel => $"EXACT({Operand(0)},{address(term)})",
            TermKind.Sum => $"SUMPRODUCT({Operand(0)})",
            _ => $"{term.Kind.ToString().ToUpperInvariant()}({string.Join(',', term.Operands.Select(Of))})",
        };
    }

    private (string, Binding) Power(Term term)
    {
        string x = AtLeast(Binding.Atom, term.Operands[0]);
        string n = AtLeast(Binding.Atom, term.Operands[1]);
        bool areCells = term.Operands.All(operand =>
            operand.Kind is TermKind.Number or TermKind.Variable or TermKind.Coefficient or TermKind.Named
        );
        return guardsPowers && areCells && MayBeUndefined(term)
            ? ($"IF({n}=0,1,IF(AND({x}<0,{n}<>INT({n})),NA(),{x}^{n}))", Binding.Atom)
            : ($"{x}^{n}", Binding.Power);
    }

    private string AtLeast(Binding binding, Term term) =>
        Written(term) is var (text, own) && own >= binding ? text : $"({text})";
}

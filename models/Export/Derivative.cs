using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>The derivative of a recorded term by one variable. Each named part gets a named derivative.</summary>
internal static class Derivative
{
    public static Term Of(Term term, Term variable)
    {
        Dictionary<Term, Term> slopes = [];
        foreach (Term part in Term.Parts([term]))
        {
            Term[] inner = [.. part.Operands.Select(operand => slopes[operand])];
            slopes[part] =
                part.Equals(variable) ? 1
                : inner.All(IsZero) ? 0
                : part.Kind == TermKind.Named ? inner[0].Named($"d{part.Name}_d{variable.Name}")
                : ByChainRule(part, inner[0], inner[^1]);
        }

        return slopes[term];
    }

    private static bool IsZero(Term term) => term is { Kind: TermKind.Number, Number: 0 };

    private static Term ByChainRule(Term term, Term da, Term db)
    {
        Term a = term.Operands[0];
        Term b = term.Operands[^1];
        return term.Kind switch
        {
            TermKind.Add => da + db,
            TermKind.Subtract => da - db,
            TermKind.Negate => -da,
            TermKind.Multiply => da * b + a * db,
            TermKind.Divide => (da - term * db) / b,
            TermKind.Power when IsZero(db) => b * Term.Simplified(TermKind.Power, a, b - 1) * da,
            TermKind.Exp => term * da,
            TermKind.Sqrt => da / (2 * term),
            _ => throw new ArgumentException($"No recorded equation needs the slope of {term.Kind}.", nameof(term)),
        };
    }
}

namespace Fitting.Portable;

/// <summary>
/// The rules that keep a recorded equation as short as a person would write it. They may change its last digit, and
/// they take 0 x for 0, so a user's formula does not go through them.
/// </summary>
internal static class Simplification
{
    /// <summary>Null where no rule applies.</summary>
    public static Term? Of(TermKind kind, Term[] operands)
    {
        Term a = operands[0];
        Term b = operands[^1];
        if (kind == TermKind.If)
        {
            return Plain(a) is { } truth ? operands[truth == 1 ? 1 : 2]
                : b.Equals(operands[1]) ? b
                : null;
        }

        if (Plain(a) is { } first && Plain(b) is { } second)
        {
            return TermEvaluator.Apply(kind, first, second);
        }

        return (kind, Plain(a), Plain(b)) switch
        {
            (TermKind.Add, 0, _) or (TermKind.Multiply, 1, _) or (TermKind.And, 1, _) or (TermKind.Or, 0, _) => b,
            (TermKind.Add or TermKind.Subtract or TermKind.Or, _, 0) => a,
            (TermKind.Multiply or TermKind.Divide or TermKind.Power or TermKind.And, _, 1) => a,
            (TermKind.Multiply or TermKind.And, 0, _) or (TermKind.Multiply or TermKind.And, _, 0) => 0,
            (TermKind.Or, 1, _) or (TermKind.Or, _, 1) => 1,
            (TermKind.Divide, 0, _) => 0,
            (TermKind.Subtract, 0, _) => -b,
            (TermKind.Add, _, _) when WithoutMinus(b) is { } positive => a - positive,
            (TermKind.Subtract, _, _) when WithoutMinus(b) is { } positive => a + positive,
            (TermKind.Multiply, _, _) => OfProduct(a, b),
            (TermKind.Not, _, _) when a.Kind == TermKind.Not => a.Operands[0],
            _ => null,
        };
    }

    // The negative of a term that starts with a minus sign.
    private static Term? WithoutMinus(Term term) =>
        term.Kind switch
        {
            TermKind.Number when Plain(term) < 0 => -term.Number,
            TermKind.Negate => term.Operands[0],
            TermKind.Multiply or TermKind.Divide when WithoutMinus(term.Operands[0]) is { } first => term.With([
                first,
                term.Operands[1],
            ]),
            _ => null,
        };

    private static Term? OfProduct(Term a, Term b)
    {
        if (IsReciprocal(a) && IsReciprocal(b))
        {
            return 1 / (a.Operands[1] * b.Operands[1]);
        }

        if (a.Equals(b))
        {
            return new(TermKind.Power, a, 2);
        }

        if (IsReciprocal(b))
        {
            return a / b.Operands[1];
        }

        if (IsReciprocal(a))
        {
            return b / a.Operands[1];
        }

        if (a.Kind == TermKind.Power && a.Operands[0].Equals(b) && Plain(a.Operands[1]) is { } power)
        {
            return new(TermKind.Power, b, power + 1);
        }

        // (k x) x is k x², and (k x²) x is k x³.
        if (a.Kind == TermKind.Multiply && a.Operands[1] * b is { Kind: TermKind.Power } raised)
        {
            return a.Operands[0] * raised;
        }

        return Plain(b) is not null && a.Kind != TermKind.Number ? b * a : null;
    }

    private static bool IsReciprocal(Term term) => term.Kind == TermKind.Divide && Plain(term.Operands[0]) == 1;

    private static double? Plain(Term term) => term is { Kind: TermKind.Number, Name: null } ? term.Number : null;
}

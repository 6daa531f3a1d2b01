namespace Fitting.Portable;

/// <summary>
/// An immutable expression, from which a model is written out in another language. Terms of the same shape are equal.
/// The operators simplify what they build, such as x + 0; the constructor does not.
/// </summary>
public sealed class Term : IEquatable<Term>
{
    // A longer term is cut into named parts, so that no line or cell outgrows what Python or a spreadsheet can parse.
    private const int LargestSize = 160;

    private readonly int hash;
    private readonly int size;
    private readonly bool readsRow;

    /// <summary>An operation on operands.</summary>
    public Term(TermKind kind, params Term[] operands)
        : this(kind, operands, name: null) { }

    private Term(TermKind kind, Term[] operands, string? name, double number = 0, object? source = null)
    {
        Unknown =
            kind == TermKind.Unknown ? name
            : kind == TermKind.Function ? null
            : operands.Select(operand => operand.Unknown).FirstOrDefault(unknown => unknown is not null);
        if (kind is not (TermKind.Named or TermKind.Function) && operands.Sum(operand => operand.size) > LargestSize)
        {
            operands = Array.ConvertAll(operands, operand =>
                operand.size > LargestSize / 4 && !operand.IsTruth && !operand.readsRow
                    ? operand.Named("part")
                    : operand
            );
        }

        (Kind, Operands, Name, Number) = (kind, operands, name, number);
        (Routine, Table) = (source as Routine, source as NumberTable);
        size = kind == TermKind.Named ? 1 : 1 + operands.Sum(operand => operand.size);
        readsRow = kind == TermKind.Column || (kind != TermKind.Sum && operands.Any(operand => operand.readsRow));
        hash = operands.Aggregate(HashCode.Combine(kind, name, number, source), HashCode.Combine);
    }

    /// <summary>What it is.</summary>
    public TermKind Kind { get; }

    /// <summary>What it is computed from.</summary>
    public IReadOnlyList<Term> Operands { get; }

    /// <summary>Its name, for the kinds that have one. It may be any text.</summary>
    public string? Name { get; }

    /// <summary>The value of a number.</summary>
    public double Number { get; }

    /// <summary>What a call calls.</summary>
    public Routine? Routine { get; }

    /// <summary>The table of a column or a sum.</summary>
    public NumberTable? Table { get; }

    /// <summary>The unknown on which it depends, if it is part of a function.</summary>
    public string? Unknown { get; }

    /// <summary>Whether its value is a truth.</summary>
    public bool IsTruth => Kind is >= TermKind.IsGiven and <= TermKind.NotEqual;

    /// <summary>A number.</summary>
    public static implicit operator Term(double number) => new(TermKind.Number, [], null, number);

    /// <summary>The negative.</summary>
    public static Term operator -(Term a) => Simplified(TermKind.Negate, a);

    /// <summary>The opposite.</summary>
    public static Term operator !(Term a) => Simplified(TermKind.Not, a);

    /// <summary>The sum.</summary>
    public static Term operator +(Term a, Term b) => Simplified(TermKind.Add, a, b);

    /// <summary>The difference.</summary>
    public static Term operator -(Term a, Term b) => Simplified(TermKind.Subtract, a, b);

    /// <summary>The product.</summary>
    public static Term operator *(Term a, Term b) => Simplified(TermKind.Multiply, a, b);

    /// <summary>The quotient.</summary>
    public static Term operator /(Term a, Term b) => Simplified(TermKind.Divide, a, b);

    /// <summary>A comparison.</summary>
    public static Term operator <(Term a, Term b) => Simplified(TermKind.Less, a, b);

    /// <summary>A comparison.</summary>
    public static Term operator <=(Term a, Term b) => Simplified(TermKind.LessOrEqual, a, b);

    /// <summary>A comparison.</summary>
    public static Term operator >(Term a, Term b) => Simplified(TermKind.Greater, a, b);

    /// <summary>A comparison.</summary>
    public static Term operator >=(Term a, Term b) => Simplified(TermKind.GreaterOrEqual, a, b);

    /// <summary>Both.</summary>
    public static Term operator &(Term a, Term b) => Simplified(TermKind.And, a, b);

    /// <summary>Either.</summary>
    public static Term operator |(Term a, Term b) => Simplified(TermKind.Or, a, b);

    /// <summary>A number with a name, which is the same wherever it is used.</summary>
    public static Term Constant(string name, double number) => new(TermKind.Number, [], name, number);

    /// <summary>A variable, a coefficient or an unknown.</summary>
    public static Term Leaf(TermKind kind, string name) => new(kind, [], name);

    /// <summary>An operation, with what is constant or neutral in it worked out.</summary>
    public static Term Simplified(TermKind kind, params Term[] operands) =>
        Simplification.Of(kind, operands) ?? new(kind, operands);

    /// <summary>One of two values.</summary>
    public static Term If(Term condition, Term whenTrue, Term whenFalse) =>
        Simplified(TermKind.If, condition, whenTrue, whenFalse);

    /// <summary>
    /// The named terms that the results rest on, each after those that it needs, without those inside a function.
    /// </summary>
    /// <param name="unknown">For the body of a function: its unknown. Then only the terms inside it count.</param>
    public static IReadOnlyList<Term> Steps(IEnumerable<Term> results, string? unknown = null) =>
        [.. Parts(results).Where(part => part.Kind == TermKind.Named && part.Unknown == unknown)];

    /// <summary>Each distinct part of the results, after its operands.</summary>
    public static IEnumerable<Term> Parts(IEnumerable<Term> results)
    {
        HashSet<Term> seen = [];
        var pending = new Stack<(Term Term, bool IsOpen)>(results.Reverse().Select(result => (result, false)));
        while (pending.TryPop(out var next))
        {
            if (next.IsOpen)
            {
                yield return next.Term;
            }
            else if (seen.Add(next.Term))
            {
                pending.Push((next.Term, true));
                foreach (Term operand in next.Term.Operands.Reverse())
                {
                    pending.Push((operand, false));
                }
            }
        }
    }

    /// <summary>The same value under a name.</summary>
    public Term Named(string name) => new(TermKind.Named, [this], name);

    /// <summary>Whether this input has a label.</summary>
    public Term HasLabel(string label) => new(TermKind.HasLabel, [this], label);

    /// <summary>The same operation on other operands.</summary>
    public Term With(IEnumerable<Term> operands) => new(Kind, [.. operands], Name, Number, (object?)Routine ?? Table);

    /// <inheritdoc/>
    public bool Equals(Term? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && (hash, Kind, Name, Routine, Table) == (other.hash, other.Kind, other.Name, other.Routine, other.Table)
            && Number.Equals(other.Number)
            && Operands.SequenceEqual(other.Operands)
        );

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Term);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    internal static Term From(object source, TermKind kind, Term[] operands, string? name = null) =>
        new(kind, operands, name, source: source);
}

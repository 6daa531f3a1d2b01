using Fitting.Portable;

namespace Fitting.Models.Recording;

/// <summary>
/// One run of an equation on <see cref="Symbol"/>: its terms, and the way that it takes at each branch.
/// </summary>
/// <remarks>
/// An equation is run once for each way through its branches. The outcomes are then laid over one another, and become
/// an "if" in the innermost labelled terms that differ. So "q = sqrt(…) if T &lt; Tc else 0" appears once, and what
/// follows from q is not written twice.
/// </remarks>
internal sealed class Tape
{
    [ThreadStatic]
    private static Tape? current;

    private readonly List<Term> terms = [0];
    private readonly Dictionary<Term, bool> decided;
    private Term? firstOpen;

    private Tape(Dictionary<Term, bool> decided) => this.decided = decided;

    public static Tape Current => current ?? throw new InvalidOperationException("No equation is being recorded.");

    public Term this[int place] => terms[place];

    /// <summary>The term of an equation.</summary>
    public static Term Record(Func<Symbol> equation) => RecordAll(() => [equation()])[0];

    /// <summary>The terms of an equation with several results.</summary>
    public static Term[] RecordAll(Func<Symbol[]> equation) => Explore(equation, []);

    public int Add(Term term)
    {
        terms.Add(term);
        return terms.Count - 1;
    }

    public void Label(int place, string name)
    {
        if (place > 0)
        {
            terms[place] = terms[place].Named(name);
        }
    }

    /// <summary>
    /// The way to take in this run. A condition that is met for the first time is left to further runs.
    /// </summary>
    public bool Decide(Term condition)
    {
        if (condition.Kind == TermKind.Number)
        {
            return condition.Number == 1;
        }

        if (!decided.TryGetValue(condition, out bool holds))
        {
            firstOpen ??= condition;
        }

        return holds;
    }

    private static Term[] Explore(Func<Symbol[]> equation, Dictionary<Term, bool> decided)
    {
        Tape? outer = current;
        var tape = new Tape(decided);
        Term[] results;
        try
        {
            current = tape;
            results = Array.ConvertAll(equation(), result => result.Term);
        }
        finally
        {
            current = outer;
        }

        if (tape.firstOpen is not { } condition)
        {
            return results;
        }

        Term[] whenTrue = Explore(equation, new(decided) { [condition] = true });
        Term[] whenFalse = Explore(equation, new(decided) { [condition] = false });
        Dictionary<(Term, Term), Term> merged = [];
        return [.. whenTrue.Zip(whenFalse, (a, b) => Merge(condition, a, b, merged))];
    }

    private static Term Merge(Term condition, Term a, Term b, Dictionary<(Term, Term), Term> merged)
    {
        if (a.Equals(b))
        {
            return a;
        }

        if (!merged.TryGetValue((a, b), out Term? both))
        {
            both = HaveOneShape(a, b)
                ? a.With(a.Operands.Zip(b.Operands, (x, y) => Merge(condition, x, y, merged)))
                : Term.If(condition, a, b);
            merged[(a, b)] = both;
        }

        return both;
    }

    // Whether they differ only inside terms of the same label.
    private static bool HaveOneShape(Term a, Term b) =>
        (a.Kind, a.Name, a.Number, a.Routine) == (b.Kind, b.Name, b.Number, b.Routine)
        && (a.Kind == TermKind.Named || a.Operands.Zip(b.Operands).All(pair => HaveOneShape(pair.First, pair.Second)));
}

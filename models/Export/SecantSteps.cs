using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>A search for a root that is written out step by step, since a spreadsheet has no loops.</summary>
/// <remarks>
/// It is the secant method inside a bracket, which is halved whenever a step would leave it. Once a step is as small as
/// rounding, the rest repeat it. If that does not happen within the steps, the root is NaN and never a near miss.
/// </remarks>
internal static class SecantSteps
{
    private const double SettledStep = 1e-11;
    private const double LargestExcess = 1e-9;

    /// <param name="excess">It rises through 0 at the root, and is of order 1 away from it.</param>
    /// <param name="starts">Two different points within the bracket.</param>
    public static Term Root(
        string name,
        Func<Term, Term> excess,
        (Term Low, Term High) bracket,
        (Term First, Term Second) starts,
        int steps
    )
    {
        var (low, high) = bracket;
        Term before = starts.First.Named(name);
        Term excessBefore = excess(before).Named("excess");
        Term x = starts.Second.Named(name);
        Term Settled() => new Term(TermKind.Abs, x - before) <= SettledStep * x;
        for (int step = 0; step < steps; step++)
        {
            Term here = excess(x).Named("excess");
            low = Term.If(here < 0, x, low).Named("low");
            high = Term.If(here < 0, high, x).Named("high");
            Term isFlat = new(TermKind.Equal, here, excessBefore);
            Term secant = Term.If(isFlat, x, x - here * (x - before) / (here - excessBefore)).Named("secant");
            Term next = Term.If(Settled(), x, Term.If((secant >= low) & (secant <= high), secant, (low + high) / 2));
            (before, excessBefore, x) = (x, here, next.Named(name));
        }

        return Term.If(Settled() & (new Term(TermKind.Abs, excessBefore) < LargestExcess), x, double.NaN);
    }
}

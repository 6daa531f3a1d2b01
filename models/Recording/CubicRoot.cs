using Fitting.Portable;

namespace Fitting.Models.Recording;

/// <summary>
/// A root of v³ + c2 v² + c1 v + c0 by Cardano's formula, or by the cosine formula where there are three. The
/// operations are those of Math.NET, whose rounding at low pressure is thereby reproduced.
/// </summary>
internal static class CubicRoot
{
    private static readonly Routine Greatest = Build(isLeast: false);
    private static readonly Routine Least = Build(isLeast: true);

    /// <summary>The least or the greatest of the real roots above b; NaN if there is none.</summary>
    public static Term Of(Term c0, Term c1, Term c2, double b, bool isLeast) =>
        (isLeast ? Least : Greatest).Call(c0, c1, c2, b);

    private static Routine Build(bool isLeast)
    {
        string[] arguments = ["c0", "c1", "c2", "b"];
        Term[] given = Array.ConvertAll(arguments, name => Term.Leaf(TermKind.Variable, name));
        var (c0, c1, c2, b) = (given[0], given[1], given[2], given[3]);
        static Term Times(Term x, Term y) => new(TermKind.Multiply, x, y);
        static Term CubeRoot(Term x) =>
            Term.If(x < 0, -1, 1) * new Term(TermKind.Power, new(TermKind.Abs, x), new Term(TermKind.Divide, 1, 3));

        Term q = ((3 * c1 - Times(c2, c2)) / 9).Named("q");
        Term r = ((9 * c2 * c1 - 27 * c0 - Times(Times(2 * c2, c2), c2)) / 54).Named("r");
        Term q3 = Times(Times(q, q), q);
        Term discriminant = (q3 + Times(r, r)).Named("discriminant");
        Term root = new Term(TermKind.Sqrt, new Term(TermKind.Abs, discriminant)).Named("s");
        Term single = CubeRoot(r + root) + CubeRoot(r - root) - c2 / 3;

        Term angle = new(TermKind.Acos, r / new Term(TermKind.Sqrt, -q3));
        Term theta = Term.If(discriminant < 0, angle, 0).Named("theta");
        Term OfThree(Term turned) => 2 * new Term(TermKind.Sqrt, -q) * new Term(TermKind.Cos, turned / 3) - c2 / 3;
        Term Root(Term turned, string name) => Term.If(discriminant < 0, OfThree(turned), single).Named(name);
        Term AboveB(Term candidate, Term otherwise) => Term.If(candidate > b, candidate, otherwise);

        Term greatest = Root(theta, "greatest");
        Term value = AboveB(greatest, double.NaN);
        if (isLeast)
        {
            Term turn = 2 * Symbol.Number(Math.PI);
            Term Lower(Term turned, string name) => Term.If(discriminant < 0, OfThree(turned), greatest).Named(name);
            value = AboveB(Lower(theta + turn, "least"), AboveB(Lower(theta - turn, "middle"), value));
        }

        string which = isLeast ? "least" : "greatest";
        return new($"{which}_root", $"The {which} root above b of v**3 + c2*v**2 + c1*v + c0.", arguments)
        {
            Body = value,
        };
    }
}

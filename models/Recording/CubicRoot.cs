using Fitting.Portable;

namespace Fitting.Models.Recording;

/// <summary>
/// A root of v³ + c2 v² + c1 v + c0 by Cardano's formula, or by the cosine formula where there are three. The
/// operations are those of Math.NET, whose rounding at low pressure is thereby reproduced.
/// </summary>
internal static class CubicRoot
{
    private static readonly Routine Routine = Build();

    /// <summary>The least or the greatest of the real roots above b; NaN if there is none.</summary>
    public static Term Of(Term c0, Term c1, Term c2, double b, bool isLeast) =>
        Routine.Call(c0, c1, c2, b, ((Term)(isLeast ? 1 : 0)).Named("densest"));

    private static Routine Build()
    {
        string[] arguments = ["c0", "c1", "c2", "b", "densest"];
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
        Term AboveB(Term candidate, Term otherwise) => Term.If(candidate > b, candidate, otherwise);

        Term turn = 2 * Symbol.Number(Math.PI);
        Term greatest = Term.If(discriminant < 0, OfThree(theta), single).Named("greatest");
        Term hasChoice = given[4] & (discriminant < 0);
        Term least = Term.If(hasChoice, OfThree(theta + turn), greatest).Named("least");
        Term middle = Term.If(hasChoice, OfThree(theta - turn), greatest).Named("middle");
        return new(
            "cubic_root",
            "The greatest root above b of v**3 + c2*v**2 + c1*v + c0; if densest, the least.",
            arguments
        )
        {
            Body = AboveB(least, AboveB(middle, AboveB(greatest, double.NaN))),
        };
    }
}

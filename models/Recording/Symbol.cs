using Fitting.Derivatives;
using Fitting.Portable;

namespace Fitting.Models.Recording;

/// <summary>
/// A scalar that records the operations done on it, so that an equation writes itself out. A scalar holds no
/// references, so this is a place on the thread's <see cref="Tape"/>.
/// </summary>
internal readonly struct Symbol(int place) : IScalar<Symbol>
{
    private static readonly Term[] Constants =
    [
        Term.Constant("R", Physical.R),
        Term.Constant("M_H2O", Physical.WaterMass),
        Term.Constant("T0", Physical.T0),
        Term.Constant("LN10", Math.Log(10)),
        Term.Constant("pi", Math.PI),
    ];

    /// <summary>The default is the place of 0.</summary>
    public int Place { get; } = place;

    public Term Term => Tape.Current[Place];

    /// <summary>A branch on a value would record only one way. <see cref="Recorded.IsLess"/> records both.</summary>
    public double Value => throw new NotSupportedException("A recorded term has no value.");

    public static implicit operator Symbol(double value) => Number(value);

    public static implicit operator Symbol(Term term) => new(Tape.Current.Add(term));

    public static Symbol operator -(Symbol a) => -a.Term;

    public static Symbol operator +(Symbol a, Symbol b) => a.Term + b.Term;

    public static Symbol operator +(Symbol a, double b) => a + (Symbol)b;

    public static Symbol operator +(double a, Symbol b) => (Symbol)a + b;

    public static Symbol operator -(Symbol a, Symbol b) => a.Term - b.Term;

    public static Symbol operator -(Symbol a, double b) => a - (Symbol)b;

    public static Symbol operator -(double a, Symbol b) => (Symbol)a - b;

    public static Symbol operator *(Symbol a, Symbol b) => a.Term * b.Term;

    public static Symbol operator *(Symbol a, double b) => a * (Symbol)b;

    public static Symbol operator *(double a, Symbol b) => (Symbol)a * b;

    public static Symbol operator /(Symbol a, Symbol b) => a.Term / b.Term;

    public static Symbol operator /(Symbol a, double b) => a / (Symbol)b;

    public static Symbol operator /(double a, Symbol b) => (Symbol)a / b;

    /// <summary>A number, by its name if it is a physical constant.</summary>
    public static Term Number(double value) => Array.Find(Constants, constant => constant.Number == value) ?? value;

    public static Symbol Exp(Symbol x) =>
        x.Term is { Kind: TermKind.Multiply, Operands: [var exponent, { Kind: TermKind.Number, Name: "LN10" }] }
            ? Term.Simplified(TermKind.Power, 10, exponent)
            : Term.Simplified(TermKind.Exp, x.Term);

    public static Symbol Log(Symbol x) => Term.Simplified(TermKind.Ln, x.Term);

    public static Symbol Sqrt(Symbol x) => Term.Simplified(TermKind.Sqrt, x.Term);

    public static Symbol Erf(Symbol x) => Term.Simplified(TermKind.Erf, x.Term);

    public static Symbol Pow(Symbol x, double power) => Term.Simplified(TermKind.Power, x.Term, power);
}

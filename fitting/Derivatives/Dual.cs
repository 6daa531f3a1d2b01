using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Fitting.Derivatives;

/// <summary>
/// A value with its first derivatives in up to <see cref="Lanes"/> directions (forward-mode differentiation).
/// </summary>
public readonly struct Dual : IScalar<Dual>
{
    /// <summary>The number of directions carried at once.</summary>
    public const int Lanes = 16;

    private readonly Vector256<double> s0;
    private readonly Vector256<double> s1;
    private readonly Vector256<double> s2;
    private readonly Vector256<double> s3;

    private Dual(double value, Vector256<double> s0, Vector256<double> s1, Vector256<double> s2, Vector256<double> s3)
    {
        Value = value;
        (this.s0, this.s1, this.s2, this.s3) = (s0, s1, s2, s3);
    }

    /// <inheritdoc/>
    public double Value { get; }

    /// <summary>The derivative in one direction.</summary>
    public double this[int lane] =>
        (lane / 4) switch
        {
            0 => s0[lane],
            1 => s1[lane - 4],
            2 => s2[lane - 8],
            _ => s3[lane - 12],
        };

    /// <summary>The independent variable of one direction.</summary>
    public static Dual Variable(double value, int lane)
    {
        Span<double> s = stackalloc double[Lanes];
        s[lane] = 1;
        return new(
            value,
            Vector256.Create<double>(s),
            Vector256.Create<double>(s[4..]),
            Vector256.Create<double>(s[8..]),
            Vector256.Create<double>(s[12..])
        );
    }

    /// <inheritdoc/>
    public static implicit operator Dual(double value) => new(value, default, default, default, default);

    /// <inheritdoc/>
    public static Dual operator -(Dual a) => Chain(-a.Value, -1, a);

    /// <inheritdoc/>
    public static Dual operator +(Dual a, Dual b) =>
        new(a.Value + b.Value, a.s0 + b.s0, a.s1 + b.s1, a.s2 + b.s2, a.s3 + b.s3);

    /// <inheritdoc/>
    public static Dual operator +(Dual a, double b) => new(a.Value + b, a.s0, a.s1, a.s2, a.s3);

    /// <inheritdoc/>
    public static Dual operator +(double a, Dual b) => b + a;

    /// <inheritdoc/>
    public static Dual operator -(Dual a, Dual b) =>
        new(a.Value - b.Value, a.s0 - b.s0, a.s1 - b.s1, a.s2 - b.s2, a.s3 - b.s3);

    /// <inheritdoc/>
    public static Dual operator -(Dual a, double b) => a + -b;

    /// <inheritdoc/>
    public static Dual operator -(double a, Dual b) => Chain(a - b.Value, -1, b);

    /// <inheritdoc/>
    public static Dual operator *(Dual a, Dual b) => Chain(a.Value * b.Value, b.Value, a, a.Value, b);

    /// <inheritdoc/>
    public static Dual operator *(Dual a, double b) => Chain(a.Value * b, b, a);

    /// <inheritdoc/>
    public static Dual operator *(double a, Dual b) => Chain(a * b.Value, a, b);

    /// <inheritdoc/>
    public static Dual operator /(Dual a, Dual b)
    {
        double quotient = a.Value / b.Value;
        return Chain(quotient, 1 / b.Value, a, -quotient / b.Value, b);
    }

    /// <inheritdoc/>
    public static Dual operator /(Dual a, double b) => Chain(a.Value / b, 1 / b, a);

    /// <inheritdoc/>
    public static Dual operator /(double a, Dual b) => Chain(a / b.Value, -a / b.Value / b.Value, b);

    /// <inheritdoc/>
    public static Dual Exp(Dual x)
    {
        double value = Math.Exp(x.Value);
        return Chain(value, value, x);
    }

    /// <inheritdoc/>
    public static Dual Log(Dual x) => Chain(Math.Log(x.Value), 1 / x.Value, x);

    /// <inheritdoc/>
    public static Dual Sqrt(Dual x)
    {
        double value = Math.Sqrt(x.Value);
        return SteepChain(value, 0.5 / value, x);
    }

    /// <inheritdoc/>
    public static Dual Erf(Dual x) =>
        Chain(SpecialFunctions.Erf(x.Value), Scalar.ErfSlope * Math.Exp(-x.Value * x.Value), x);

    /// <inheritdoc/>
    public static Dual Pow(Dual x, double power) =>
        power == 0 ? 1 : SteepChain(Math.Pow(x.Value, power), power * Math.Pow(x.Value, power - 1), x);

    private static Dual Chain(double value, double slope, in Dual a) =>
        new(value, a.s0 * slope, a.s1 * slope, a.s2 * slope, a.s3 * slope);

    private static Dual Chain(double value, double da, in Dual a, double db, in Dual b) =>
        new(value, a.s0 * da + b.s0 * db, a.s1 * da + b.s1 * db, a.s2 * da + b.s2 * db, a.s3 * da + b.s3 * db);

    // A root has an infinite slope at 0. In a direction where its argument does not move, its derivative is 0 all the
    // same.
    private static Dual SteepChain(double value, double slope, in Dual a)
    {
        return new(value, Times(a.s0), Times(a.s1), Times(a.s2), Times(a.s3));

        Vector256<double> Times(Vector256<double> s) => Vector256.AndNot(s * slope, Vector256.IsZero(s));
    }
}

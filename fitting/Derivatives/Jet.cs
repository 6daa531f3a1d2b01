using System.Runtime.CompilerServices;

namespace Fitting.Derivatives;

/// <summary>
/// A value with its first and second derivative along one direction. Jets nest:
/// a jet of jets holds derivatives up to the fourth, and a jet of duals holds how each depends on the parameters.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1000",
    Justification = "IScalar requires the static members."
)]
public readonly struct Jet<T>(T f, T d1, T d2) : IScalar<Jet<T>>
    where T : unmanaged, IScalar<T>
{
    /// <summary>The function.</summary>
    public T F { get; } = f;

    /// <summary>Its first derivative.</summary>
    public T D1 { get; } = d1;

    /// <summary>Its second derivative.</summary>
    public T D2 { get; } = d2;

    /// <inheritdoc/>
    public double Value => F.Value;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Jet<T>(double value) => new(value, default, default);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator -(Jet<T> a) => new(-a.F, -a.D1, -a.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator +(Jet<T> a, Jet<T> b) => new(a.F + b.F, a.D1 + b.D1, a.D2 + b.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator +(Jet<T> a, double b) => new(a.F + b, a.D1, a.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator +(double a, Jet<T> b) => new(a + b.F, b.D1, b.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator -(Jet<T> a, Jet<T> b) => new(a.F - b.F, a.D1 - b.D1, a.D2 - b.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator -(Jet<T> a, double b) => new(a.F - b, a.D1, a.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator -(double a, Jet<T> b) => new(a - b.F, -b.D1, -b.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator *(Jet<T> a, Jet<T> b) =>
        new(a.F * b.F, a.D1 * b.F + a.F * b.D1, a.D2 * b.F + 2 * a.D1 * b.D1 + a.F * b.D2);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator *(Jet<T> a, double b) => new(a.F * b, a.D1 * b, a.D2 * b);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator *(double a, Jet<T> b) => b * a;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator /(Jet<T> a, Jet<T> b)
    {
        T inverse = 1 / b.F;
        T f = a.F * inverse;
        T d1 = (a.D1 - f * b.D1) * inverse;
        return new(f, d1, (a.D2 - 2 * d1 * b.D1 - f * b.D2) * inverse);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator /(Jet<T> a, double b) => a * (1 / b);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator /(double a, Jet<T> b) => (Jet<T>)a / b;

    /// <summary>The sum with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator +(Jet<T> a, T b) => new(a.F + b, a.D1, a.D2);

    /// <summary>The sum with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator +(T a, Jet<T> b) => b + a;

    /// <summary>The difference with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator -(Jet<T> a, T b) => new(a.F - b, a.D1, a.D2);

    /// <summary>The difference with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator -(T a, Jet<T> b) => new(a - b.F, -b.D1, -b.D2);

    /// <summary>The product with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator *(Jet<T> a, T b) => new(a.F * b, a.D1 * b, a.D2 * b);

    /// <summary>The product with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator *(T a, Jet<T> b) => b * a;

    /// <summary>The quotient with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator /(Jet<T> a, T b) => a * (1 / b);

    /// <summary>The quotient with a scalar that does not vary along the jet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> operator /(T a, Jet<T> b) => Scalar.Constant(a) / b;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> Exp(Jet<T> x)
    {
        T f = T.Exp(x.F);
        return x.Chain(f, f, f);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> Log(Jet<T> x)
    {
        T inverse = 1 / x.F;
        return x.Chain(T.Log(x.F), inverse, -inverse * inverse);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> Sqrt(Jet<T> x)
    {
        T f = T.Sqrt(x.F);
        T slope = 0.5 / f;
        T d1 = x.D1 * slope;
        return new(f, d1, (x.D2 - 2 * d1 * d1) * slope);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> Erf(Jet<T> x)
    {
        T slope = Scalar.ErfSlope * T.Exp(-x.F * x.F);
        return x.Chain(T.Erf(x.F), slope, -2 * x.F * slope);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> Pow(Jet<T> x, double power) =>
        power switch
        {
            0 => 1,
            1 => x,
            _ => x.Chain(T.Pow(x.F, power), power * T.Pow(x.F, power - 1), power * (power - 1) * T.Pow(x.F, power - 2)),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Jet<T> Chain(T f, T slope, T curvature) => new(f, slope * D1, curvature * D1 * D1 + slope * D2);
}

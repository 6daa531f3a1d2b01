using System.Runtime.CompilerServices;
using Fitting.Derivatives;
using Fitting.Portable;

namespace Fitting.Models.Recording;

/// <summary>
/// A quantity that does not depend on the parameters, such as a temperature, in an equation on the scalar T. It is a
/// plain double, and costs no derivatives. Only in an equation on <see cref="Symbol"/> is it recorded too.
/// </summary>
/// <remarks>
/// Each operator spells out its test of T, which the compiler then settles before it inlines anything. Behind a
/// property, the recording branch would use up the room for inlining, and derivatives would take up to twice as long.
/// </remarks>
internal readonly struct Known<T>
    where T : unmanaged, IScalar<T>
{
    // The value, or the place of a symbol.
    private readonly double number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Known(double number) => this.number = number;

    public double Value => typeof(T) == typeof(Symbol) ? Scalar.Value : number;

    public T Scalar
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(Symbol) ? (T)(object)new Symbol((int)number) : number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Known<T>(double value) => typeof(T) == typeof(Symbol) ? Of(value) : new(value);

    /// <summary>For an equation that is being recorded.</summary>
    public static implicit operator Known<T>(Term term) => Of((T)(object)(Symbol)term);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(Known<T> a) => typeof(T) == typeof(Symbol) ? Of(-a.Scalar) : new(-a.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator +(Known<T> a, Known<T> b) =>
        typeof(T) == typeof(Symbol) ? Of(a.Scalar + b.Scalar) : new(a.number + b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator +(Known<T> a, double b) => a + (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator +(double a, Known<T> b) => (Known<T>)a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator +(Known<T> a, T b) => typeof(T) == typeof(Symbol) ? a.Scalar + b : a.number + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator +(T a, Known<T> b) => typeof(T) == typeof(Symbol) ? a + b.Scalar : a + b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(Known<T> a, Known<T> b) =>
        typeof(T) == typeof(Symbol) ? Of(a.Scalar - b.Scalar) : new(a.number - b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(Known<T> a, double b) => a - (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(double a, Known<T> b) => (Known<T>)a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator -(Known<T> a, T b) => typeof(T) == typeof(Symbol) ? a.Scalar - b : a.number - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator -(T a, Known<T> b) => typeof(T) == typeof(Symbol) ? a - b.Scalar : a - b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator *(Known<T> a, Known<T> b) =>
        typeof(T) == typeof(Symbol) ? Of(a.Scalar * b.Scalar) : new(a.number * b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator *(Known<T> a, double b) => a * (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator *(double a, Known<T> b) => (Known<T>)a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator *(Known<T> a, T b) => typeof(T) == typeof(Symbol) ? a.Scalar * b : a.number * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator *(T a, Known<T> b) => typeof(T) == typeof(Symbol) ? a * b.Scalar : a * b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator /(Known<T> a, Known<T> b) =>
        typeof(T) == typeof(Symbol) ? Of(a.Scalar / b.Scalar) : new(a.number / b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator /(Known<T> a, double b) => a / (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator /(double a, Known<T> b) => (Known<T>)a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator /(Known<T> a, T b) => typeof(T) == typeof(Symbol) ? a.Scalar / b : a.number / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator /(T a, Known<T> b) => typeof(T) == typeof(Symbol) ? a / b.Scalar : a / b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Exp() => typeof(T) == typeof(Symbol) ? Of(T.Exp(Scalar)) : new(Math.Exp(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Log() => typeof(T) == typeof(Symbol) ? Of(T.Log(Scalar)) : new(Math.Log(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Sqrt() => typeof(T) == typeof(Symbol) ? Of(T.Sqrt(Scalar)) : new(Math.Sqrt(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Log10() =>
        typeof(T) == typeof(Symbol)
            ? Term.Simplified(TermKind.Log10, Recorded.TermOf(Scalar))
            : new Known<T>(Math.Log10(number));

    private static Known<T> Of(T symbol) => new(((Symbol)(object)symbol).Place);
}

using System.Runtime.CompilerServices;
using Fitting.Derivatives;
using Fitting.Portable;

namespace Fitting.Models.Recording;

/// <summary>
/// A quantity that does not depend on the parameters, such as a temperature, in an equation on the scalar T. It is a
/// plain double, and costs no derivatives. Only in an equation on <see cref="Symbol"/> is it recorded too.
/// </summary>
internal readonly struct Known<T>
    where T : unmanaged, IScalar<T>
{
    // The value, or the place of a symbol.
    private readonly double number;

    private Known(double number) => this.number = number;

    public double Value => IsRecorded ? Scalar.Value : number;

    public T Scalar => IsRecorded ? (T)(object)new Symbol((int)number) : number;

    // The compiler settles this for each T, and leaves no trace of the other branch.
    private static bool IsRecorded
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(Symbol);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Known<T>(double value) => IsRecorded ? Of(value) : new(value);

    /// <summary>For an equation that is being recorded.</summary>
    public static implicit operator Known<T>(Term term) => Of((T)(object)(Symbol)term);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(Known<T> a) => IsRecorded ? Of(-a.Scalar) : new(-a.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator +(Known<T> a, Known<T> b) =>
        IsRecorded ? Of(a.Scalar + b.Scalar) : new(a.number + b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator +(Known<T> a, double b) => a + (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator +(double a, Known<T> b) => (Known<T>)a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator +(Known<T> a, T b) => IsRecorded ? a.Scalar + b : a.number + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator +(T a, Known<T> b) => IsRecorded ? a + b.Scalar : a + b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(Known<T> a, Known<T> b) =>
        IsRecorded ? Of(a.Scalar - b.Scalar) : new(a.number - b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(Known<T> a, double b) => a - (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator -(double a, Known<T> b) => (Known<T>)a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator -(Known<T> a, T b) => IsRecorded ? a.Scalar - b : a.number - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator -(T a, Known<T> b) => IsRecorded ? a - b.Scalar : a - b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator *(Known<T> a, Known<T> b) =>
        IsRecorded ? Of(a.Scalar * b.Scalar) : new(a.number * b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator *(Known<T> a, double b) => a * (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator *(double a, Known<T> b) => (Known<T>)a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator *(Known<T> a, T b) => IsRecorded ? a.Scalar * b : a.number * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator *(T a, Known<T> b) => IsRecorded ? a * b.Scalar : a * b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator /(Known<T> a, Known<T> b) =>
        IsRecorded ? Of(a.Scalar / b.Scalar) : new(a.number / b.number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator /(Known<T> a, double b) => a / (Known<T>)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Known<T> operator /(double a, Known<T> b) => (Known<T>)a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator /(Known<T> a, T b) => IsRecorded ? a.Scalar / b : a.number / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator /(T a, Known<T> b) => IsRecorded ? a / b.Scalar : a / b.number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Exp() => IsRecorded ? Of(T.Exp(Scalar)) : new(Math.Exp(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Log() => IsRecorded ? Of(T.Log(Scalar)) : new(Math.Log(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Sqrt() => IsRecorded ? Of(T.Sqrt(Scalar)) : new(Math.Sqrt(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known<T> Log10() =>
        IsRecorded ? Term.Simplified(TermKind.Log10, Recorded.TermOf(Scalar)) : new Known<T>(Math.Log10(number));

    private static Known<T> Of(T symbol) => new(((Symbol)(object)symbol).Place);
}

using System.Runtime.CompilerServices;
using Fitting.Derivatives;

namespace Fitting.Models.Lanes;

/// <summary>A <see cref="Wide"/> with its derivative in one direction.</summary>
internal readonly struct WideDual(Wide f, Wide d) : IScalar<WideDual>
{
    public readonly Wide F = f,
        D = d;

    public double Value => F.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator WideDual(double value) => new(value, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(WideDual a) => new(-a.F, -a.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator +(WideDual a, WideDual b) => new(a.F + b.F, a.D + b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator +(WideDual a, double b) => new(a.F + b, a.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator +(double a, WideDual b) => new(a + b.F, b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(WideDual a, WideDual b) => new(a.F - b.F, a.D - b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(WideDual a, double b) => new(a.F - b, a.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(double a, WideDual b) => new(a - b.F, -b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator *(WideDual a, WideDual b) => new(a.F * b.F, a.D * b.F + a.F * b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator *(WideDual a, double b) => new(a.F * b, a.D * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator *(double a, WideDual b) => new(a * b.F, a * b.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator /(WideDual a, WideDual b) => new(a.F / b.F, (a.D - a.F / b.F * b.D) / b.F);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator /(WideDual a, double b) => new(a.F / b, a.D / b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator /(double a, WideDual b) => (WideDual)a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual Sqrt(WideDual x) => Wide.Sqrt(x.F) is var root ? new(root, 0.5 * x.D / root) : default;

    public static WideDual Exp(WideDual x) => Wide.Exp(x.F) is var power ? new(power, power * x.D) : default;

    public static WideDual Log(WideDual x) => new(Wide.Log(x.F), x.D / x.F);

    public static WideDual Erf(WideDual x) => new(Wide.Erf(x.F), 2 / Math.Sqrt(Math.PI) * Wide.Exp(-x.F * x.F) * x.D);

    public static WideDual Pow(WideDual x, double power) =>
        power == 0 ? 1 : new WideDual(Wide.Pow(x.F, power), power * Wide.Pow(x.F, power - 1) * x.D);
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fitting.Derivatives;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace Fitting.Models.Lanes;

/// <summary>A <see cref="Wide"/> with its derivative in one direction.</summary>
/// <remarks>
/// The arithmetic is on the vectors themselves. By way of <see cref="Wide"/>, a jet of these takes more temporaries
/// than the compiler will inline.
/// </remarks>
internal readonly struct WideDual : IScalar<WideDual>
{
    private readonly Lane f;
    private readonly Lane d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideDual(Wide f, Wide d)
    {
        this.f = f.Lanes;
        this.d = d.Lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WideDual(Lane f, Lane d)
    {
        this.f = f;
        this.d = d;
    }

    public Wide F => new(f);

    public Wide D => new(d);

    public double Value => F.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator WideDual(double value) => new(Vector512.Create(value), Lane.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(WideDual a) => new(-a.f, -a.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator +(WideDual a, WideDual b) => new(a.f + b.f, a.d + b.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator +(WideDual a, double b) => new(a.f + Vector512.Create(b), a.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator +(double a, WideDual b) => new(Vector512.Create(a) + b.f, b.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(WideDual a, WideDual b) => new(a.f - b.f, a.d - b.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(WideDual a, double b) => new(a.f - Vector512.Create(b), a.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator -(double a, WideDual b) => new(Vector512.Create(a) - b.f, -b.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator *(WideDual a, WideDual b) => new(a.f * b.f, a.d * b.f + a.f * b.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator *(WideDual a, double b) => new(a.f * b, a.d * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator *(double a, WideDual b) => new(a * b.f, a * b.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator /(WideDual a, WideDual b) => new(a.f / b.f, (a.d - a.f / b.f * b.d) / b.f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator /(WideDual a, double b) => new(a.f / b, a.d / b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual operator /(double a, WideDual b) => (WideDual)a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual Sqrt(WideDual x)
    {
        Lane root = Vector512.Sqrt(x.f);
        return new(root, 0.5 * x.d / root);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual Exp(WideDual x)
    {
        Lane power = Wide.Exp(x.F).Lanes;
        return new(power, power * x.d);
    }

    public static WideDual Log(WideDual x) => new(Wide.Log(x.F), x.D / x.F);

    public static WideDual Erf(WideDual x) => new(Wide.Erf(x.F), 2 / Math.Sqrt(Math.PI) * Wide.Exp(-x.F * x.F) * x.D);

    public static WideDual Pow(WideDual x, double power) =>
        power == 0 ? 1 : new WideDual(Wide.Pow(x.F, power), power * Wide.Pow(x.F, power - 1) * x.D);
}

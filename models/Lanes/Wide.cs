using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fitting.Derivatives;
using MathNet.Numerics;

namespace Fitting.Models.Lanes;

/// <summary>
/// Eight plain numbers as one scalar, so that an equation runs on eight rows at once. No lane affects another.
/// </summary>
internal readonly struct Wide(Vector512<double> lanes) : IScalar<Wide>
{
    public const int Count = 8;

    // Within this, eˣ is a normal number.
    private const double LargestExponent = 700;

    public readonly Vector512<double> Lanes = lanes;

    /// <summary>An equation that branches on a value cannot take all lanes one way.</summary>
    public double Value => throw new NotSupportedException("Eight rows have no single value.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(Wide a) => new(-a.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide a, Wide b) => new(a.Lanes + b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide a, double b) => a + (Wide)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(double a, Wide b) => (Wide)a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(Wide a, Wide b) => new(a.Lanes - b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(Wide a, double b) => a - (Wide)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(double a, Wide b) => (Wide)a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide a, Wide b) => new(a.Lanes * b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide a, double b) => a * (Wide)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(double a, Wide b) => (Wide)a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator /(Wide a, Wide b) => new(a.Lanes / b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator /(Wide a, double b) => a / (Wide)b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator /(double a, Wide b) => (Wide)a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Sqrt(Wide x) => new(Vector512.Sqrt(x.Lanes));

    /// <remarks>
    /// Given one lane that is NaN or out of range, the library may take all of them by a routine that rounds otherwise,
    /// and whether it does depends on how far the runtime has optimised it. So it is never given such a lane.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Exp(Wide x)
    {
        Vector512<double> ordinary = Vector512.LessThan(Vector512.Abs(x.Lanes), Vector512.Create(LargestExponent));
        Vector512<double> power = Vector512.Exp(x.Lanes & ordinary);
        bool allAreOrdinary = ordinary.ExtractMostSignificantBits() == (1 << Count) - 1;
        return new(allAreOrdinary ? power : Vector512.ConditionalSelect(ordinary, power, ExpOfEach(x).Lanes));
    }

    public static Wide Log(Wide x) => new(Vector512.Log(x.Lanes));

    public static Wide Erf(Wide x) => Of(lane => SpecialFunctions.Erf(x.Lanes[lane]));

    public static Wide Pow(Wide x, double power) => Of(lane => Math.Pow(x.Lanes[lane], power));

    public static Wide Of(Func<int, double> lane) =>
        new(Vector512.Create(lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)));

    private static Wide ExpOfEach(Wide x) => Of(lane => Math.Exp(x.Lanes[lane]));
}

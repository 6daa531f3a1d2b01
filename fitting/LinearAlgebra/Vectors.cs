using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fitting.LinearAlgebra;

/// <summary>Operations on spans of doubles, with vector instructions and without allocation.</summary>
/// <remarks>
/// Only operations that treat each entry by itself may use <see cref="Vector{T}"/>, whose width follows the processor.
/// </remarks>
internal static class Vectors
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>
    /// The order of a sum decides its rounding. So this one always runs in four lanes, which are added in a stated
    /// order, and gives the same bits whatever the width of the processor's vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var wideA = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var wideB = MemoryMarshal.Cast<double, Vector256<double>>(b);
        var lanes = Vector256<double>.Zero;
        for (int i = 0; i < wideA.Length; i++)
        {
            lanes += wideA[i] * wideB[i];
        }

        double sum = Vector128.Sum(lanes.GetLower()) + Vector128.Sum(lanes.GetUpper());
        for (int i = wideA.Length * Vector256<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double SumOfSquares(ReadOnlySpan<double> a) => Dot(a, a);

    /// <summary>The dot product as if in twice the precision, for a sum that cancels (Ogita, Rump and Oishi).</summary>
    public static double PreciseDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        double lost = 0;
        for (int i = 0; i < a.Length; i++)
        {
            double product = a[i] * b[i];
            double next = sum + product;
            double taken = next - sum;
            lost += Math.FusedMultiplyAdd(a[i], b[i], -product) + (sum - (next - taken) + (product - taken));
            sum = next;
        }

        return sum + lost;
    }

    /// <summary>The Euclidean length, also of entries whose squares would overflow or vanish.</summary>
    public static double Norm(ReadOnlySpan<double> a)
    {
        double squares = Dot(a, a);
        if (squares is > 1e-280 and < 1e280 || double.IsNaN(squares))
        {
            return Math.Sqrt(squares);
        }

        double largest = 0;
        double sum = 0;
        foreach (double value in a)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        if (largest == 0 || double.IsInfinity(largest))
        {
            return largest;
        }

        foreach (double value in a)
        {
            sum += value / largest * (value / largest);
        }

        return largest * Math.Sqrt(sum);
    }

    /// <summary>target += factor × a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> a)
    {
        var wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target);
        var wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        for (int i = 0; i < wideTarget.Length; i++)
        {
            wideTarget[i] += wideA[i] * factor;
        }

        for (int i = wideTarget.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += a[i] * factor;
        }
    }

    /// <summary>target[i] *= factors[i].</summary>
    public static void Multiply(Span<double> target, ReadOnlySpan<double> factors)
    {
        var wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target);
        var wideFactors = MemoryMarshal.Cast<double, Vector<double>>(factors);
        for (int i = 0; i < wideTarget.Length; i++)
        {
            wideTarget[i] *= wideFactors[i];
        }

        for (int i = wideTarget.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] *= factors[i];
        }
    }

    /// <summary>target *= factor.</summary>
    public static void Scale(Span<double> target, double factor)
    {
        var wide = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (int i = 0; i < wide.Length; i++)
        {
            wide[i] *= factor;
        }

        for (int i = wide.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] *= factor;
        }
    }

    /// <summary>(a, b) = (cos a − sin b, sin a + cos b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(Span<double> a, Span<double> b, double cos, double sin)
    {
        var wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        var wideB = MemoryMarshal.Cast<double, Vector<double>>(b);
        for (int i = 0; i < wideA.Length; i++)
        {
            (wideA[i], wideB[i]) = (wideA[i] * cos - wideB[i] * sin, wideA[i] * sin + wideB[i] * cos);
        }

        for (int i = wideA.Length * Vector<double>.Count; i < a.Length; i++)
        {
            (a[i], b[i]) = (a[i] * cos - b[i] * sin, a[i] * sin + b[i] * cos);
        }
    }
}

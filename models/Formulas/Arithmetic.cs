using System.Runtime.CompilerServices;
using Fitting.Models.Fluids;
using MathNet.Numerics;

namespace Fitting.Models.Formulas;

/// <summary>
/// The value and the partial derivatives of each operation. Compiled code calls these with a constant operation,
/// so that after inlining only the one case remains.
/// </summary>
internal static class Arithmetic
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value(Operation operation, double a, double b) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Power => Math.Pow(a, b),
            Operation.WaterDensity => Water.Density(a, b),
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            Operation.Less => Truth(a < b, a, b),
            Operation.LessOrEqual => Truth(a <= b, a, b),
            Operation.Greater => Truth(a > b, a, b),
            Operation.GreaterOrEqual => Truth(a >= b, a, b),
            Operation.Equal => Truth(a == b, a, b),
            Operation.NotEqual => Truth(a != b, a, b),
            Operation.IsGiven => double.IsNaN(a) ? 0 : 1,
            Operation.Negate => -a,
            Operation.Exp => Math.Exp(a),
            Operation.Ln => Math.Log(a),
            Operation.Log10 => Math.Log10(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Abs => Math.Abs(a),
            Operation.Sin => Math.Sin(a),
            Operation.Cos => Math.Cos(a),
            Operation.Tan => Math.Tan(a),
            Operation.Asin => Math.Asin(a),
            Operation.Acos => Math.Acos(a),
            Operation.Atan => Math.Atan(a),
            Operation.Sinh => Math.Sinh(a),
            Operation.Cosh => Math.Cosh(a),
            Operation.Tanh => Math.Tanh(a),
            _ => SpecialFunctions.Erf(a),
        };

    /// <summary>The derivative by the first operand, given the operation's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ByFirst(Operation operation, double a, double b, double value) =>
        operation switch
        {
            Operation.Add or Operation.Subtract => 1,
            Operation.Multiply => b,
            Operation.Divide => 1 / b,
            Operation.Power => value != 0 && a != 0 ? b * value / a : Times(b, Math.Pow(a, b - 1)),
            Operation.WaterDensity => -value * Iapws95.State(a, value).Expansivity,
            Operation.Min => a <= b ? 1 : 0,
            Operation.Max => a >= b ? 1 : 0,
            Operation.Negate => -1,
            Operation.Exp => value,
            Operation.Ln => 1 / a,
            Operation.Log10 => 1 / (a * Constants.Ln10),
            Operation.Sqrt => 0.5 / value,
            Operation.Abs => Math.CopySign(1, a),
            Operation.Sin => Math.Cos(a),
            Operation.Cos => -Math.Sin(a),
            Operation.Tan => 1 + value * value,
            Operation.Asin => 1 / Math.Sqrt((1 - a) * (1 + a)),
            Operation.Acos => -1 / Math.Sqrt((1 - a) * (1 + a)),
            Operation.Atan => 1 / (1 + a * a),
            Operation.Sinh => Math.Cosh(a),
            Operation.Cosh => Math.Sinh(a),
            Operation.Tanh => 1 / Math.Pow(Math.Cosh(a), 2),
            Operation.Erf => 2 / Constants.SqrtPi * Math.Exp(-a * a),
            _ => 0,
        };

    /// <summary>The derivative by the second operand, given the operation's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double BySecond(Operation operation, double a, double b, double value) =>
        operation switch
        {
            Operation.Add => 1,
            Operation.Subtract => -1,
            Operation.Multiply => a,
            Operation.Divide => -value / b,
            Operation.Power => Times(value, Math.Log(a)),
            Operation.WaterDensity => value * Iapws95.State(a, value).Compressibility,
            Operation.Min => a <= b ? 0 : 1,
            Operation.Max => a >= b ? 0 : 1,
            _ => 0,
        };

    /// <summary>Both branches are computed. One that is not taken has no effect, even if it is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double If(double condition, double then, double otherwise) =>
        condition == 1 ? then
        : condition == 0 ? otherwise
        : double.NaN;

    /// <summary>The derivative of <see cref="If"/> by an operand, counted from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double IfBy(int operand, double condition) => operand == (condition == 1 ? 1 : 2) ? 1 : 0;

    /// <summary>A product in which 0 beats infinity: at x = 0, neither x^b nor sqrt(b*x) depends on b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Times(double a, double b)
    {
        double product = a * b;
        return double.IsNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    // A comparison with NaN is neither true nor false, so that it chooses no branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Truth(bool holds, double a, double b) =>
        double.IsNaN(a) || double.IsNaN(b) ? double.NaN
        : holds ? 1
        : 0;
}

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
            Operation.Negate => -a,
            Operation.Exp => Math.Exp(a),
            Operation.Ln => Math.Log(a),
            Operation.Log10 => Math.Log10(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Abs => Math.Abs(a),
            Operation.Sin => Math.Sin(a),
            Operation.Cos => Math.Cos(a),
            Operation.Tan => Math.Tan(a),
            Operation.Atan => Math.Atan(a),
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
            Operation.Negate => -1,
            Operation.Exp => value,
            Operation.Ln => 1 / a,
            Operation.Log10 => 1 / (a * Constants.Ln10),
            Operation.Sqrt => 0.5 / value,
            Operation.Abs => Math.CopySign(1, a),
            Operation.Sin => Math.Cos(a),
            Operation.Cos => -Math.Sin(a),
            Operation.Tan => 1 + value * value,
            Operation.Atan => 1 / (1 + a * a),
            Operation.Tanh => 1 / Math.Pow(Math.Cosh(a), 2),
            _ => 2 / Constants.SqrtPi * Math.Exp(-a * a),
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
            _ => value * Iapws95.State(a, value).Compressibility,
        };

    /// <summary>A product in which 0 beats infinity: at x = 0, neither x^b nor sqrt(b*x) depends on b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Times(double a, double b)
    {
        double product = a * b;
        return double.IsNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }
}

namespace Fitting.Derivatives;

/// <summary>Functions that work on every kind of scalar.</summary>
public static class Scalar
{
    /// <summary>The slope of the error function at 0: 2/√π.</summary>
    internal const double ErfSlope = 1.1283791670955126;

    /// <summary>x to a power that may itself vary, for x ≥ 0.</summary>
    public static T Pow<T>(T x, T power)
        where T : unmanaged, IScalar<T> => x.Value == 0 ? T.Pow(x, power.Value) : T.Exp(power * T.Log(x));

    /// <summary>Ten to the power x.</summary>
    public static T Exp10<T>(T x)
        where T : unmanaged, IScalar<T> => T.Exp(x * Math.Log(10));

    /// <summary>x as the variable along which a jet differentiates.</summary>
    public static Jet<T> Varying<T>(T x)
        where T : unmanaged, IScalar<T> => new(x, 1, default);

    /// <summary>x as a jet that does not vary.</summary>
    public static Jet<T> Constant<T>(T x)
        where T : unmanaged, IScalar<T> => new(x, default, default);

    /// <summary>
    /// A root of g(x) = 0 with its first derivatives, by the implicit function theorem: dx = −dg/(∂g/∂x).
    /// </summary>
    /// <param name="root">The root, found on plain doubles.</param>
    /// <param name="residual">g at the root, with x held constant.</param>
    /// <param name="slope">∂g/∂x at the root.</param>
    public static T Root<T>(double root, T residual, double slope)
        where T : unmanaged, IScalar<T> =>
        typeof(T) == typeof(Real) ? root : root - (residual - residual.Value) / slope;
}

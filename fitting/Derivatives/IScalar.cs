namespace Fitting.Derivatives;

/// <summary>
/// A number that may carry derivatives. An equation written once for any <typeparamref name="T"/>
/// gives values on <see cref="Real"/> and exact derivatives on <see cref="Dual"/> and <see cref="Jet{T}"/>.
/// </summary>
public interface IScalar<T>
    where T : unmanaged, IScalar<T>
{
    /// <summary>The number without its derivatives: for branches and for root finding.</summary>
    double Value { get; }

    /// <summary>A constant.</summary>
    static abstract implicit operator T(double value);

    /// <summary>The negative.</summary>
    static abstract T operator -(T a);

    /// <summary>The sum.</summary>
    static abstract T operator +(T a, T b);

    /// <summary>The sum.</summary>
    static abstract T operator +(T a, double b);

    /// <summary>The sum.</summary>
    static abstract T operator +(double a, T b);

    /// <summary>The difference.</summary>
    static abstract T operator -(T a, T b);

    /// <summary>The difference.</summary>
    static abstract T operator -(T a, double b);

    /// <summary>The difference.</summary>
    static abstract T operator -(double a, T b);

    /// <summary>The product.</summary>
    static abstract T operator *(T a, T b);

    /// <summary>The product.</summary>
    static abstract T operator *(T a, double b);

    /// <summary>The product.</summary>
    static abstract T operator *(double a, T b);

    /// <summary>The quotient.</summary>
    static abstract T operator /(T a, T b);

    /// <summary>The quotient.</summary>
    static abstract T operator /(T a, double b);

    /// <summary>The quotient.</summary>
    static abstract T operator /(double a, T b);

    /// <summary>e to the power x.</summary>
    static abstract T Exp(T x);

    /// <summary>The natural logarithm.</summary>
    static abstract T Log(T x);

    /// <summary>The square root.</summary>
    static abstract T Sqrt(T x);

    /// <summary>The error function.</summary>
    static abstract T Erf(T x);

    /// <summary>x to a constant power.</summary>
    static abstract T Pow(T x, double power);
}

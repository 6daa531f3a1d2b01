using Fitting.Derivatives;

namespace Fitting.Models.Reactions;

/// <summary>ln a of one species against its own mole fraction x, at one T and P.</summary>
internal abstract class ActivityCurve
{
    /// <summary>
    /// The greatest x at which the equation is evaluated. It exceeds 1 if the equation stays sound there.
    /// </summary>
    public virtual double Reach => 1;

    public abstract double LogActivity(double x, ReadOnlySpan<double> parameters);

    /// <summary>Writes the derivatives of ln a by the parameters, and returns that by x.</summary>
    public abstract double Differentiate(double x, ReadOnlySpan<double> parameters, Span<double> gradient);

    /// <summary>The derivative of ln a by T.</summary>
    public abstract double ByTemperature(double x, ReadOnlySpan<double> parameters);
}

/// <summary>
/// T in K, and the molar volumes of the pure species whose activity is wanted and of the other volatile.
/// </summary>
internal readonly record struct PureFluids<T>(T Temperature, T V1, T V2);

/// <summary>A curve whose equation is written once, for any scalar, at T in K and P in bar.</summary>
internal abstract class ActivityEquation(double t, double p, Species species) : ActivityCurve
{
    private readonly PureFluids<Real> fluids = At<Real>(t, p, species);

    protected double Kbar => p / 1000;

    public sealed override double LogActivity(double x, ReadOnlySpan<double> parameters) =>
        Evaluate<Real>(fluids, x, System.Runtime.InteropServices.MemoryMarshal.Cast<double, Real>(parameters)).Value;

    public sealed override double Differentiate(double x, ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        Span<Dual> variables = stackalloc Dual[parameters.Length];
        for (int k = 0; k < parameters.Length; k++)
        {
            variables[k] = Dual.Variable(parameters[k], k);
        }

        PureFluids<Dual> constant = new(t, fluids.V1.Value, fluids.V2.Value);
        Dual logActivity = Evaluate<Dual>(constant, Dual.Variable(x, parameters.Length), variables);
        for (int k = 0; k < parameters.Length; k++)
        {
            gradient[k] = logActivity[k];
        }

        return logActivity[parameters.Length];
    }

    public sealed override double ByTemperature(double x, ReadOnlySpan<double> parameters) =>
        Evaluate<Dual>(
            At(Dual.Variable(t, 0), p, species),
            x,
            Array.ConvertAll(parameters.ToArray(), value => (Dual)value)
        )[0];

    protected abstract T Evaluate<T>(PureFluids<T> fluids, T x, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>;

    private static PureFluids<T> At<T>(T t, double p, Species species)
        where T : unmanaged, IScalar<T> => new(t, species.Pure(t, p).Volume, species.Other().Pure(t, p).Volume);
}

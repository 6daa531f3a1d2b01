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
}

/// <summary>A curve whose equation is written once, for any scalar.</summary>
internal abstract class ActivityEquation : ActivityCurve
{
    public sealed override double LogActivity(double x, ReadOnlySpan<double> parameters) =>
        Evaluate<Real>(x, System.Runtime.InteropServices.MemoryMarshal.Cast<double, Real>(parameters)).Value;

    public sealed override double Differentiate(double x, ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        Span<Dual> variables = stackalloc Dual[parameters.Length];
        for (int k = 0; k < parameters.Length; k++)
        {
            variables[k] = Dual.Variable(parameters[k], k);
        }

        Dual logActivity = Evaluate<Dual>(Dual.Variable(x, parameters.Length), variables);
        for (int k = 0; k < parameters.Length; k++)
        {
            gradient[k] = logActivity[k];
        }

        return logActivity[parameters.Length];
    }

    protected abstract T Evaluate<T>(T x, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>;
}

using Fitting.Derivatives;

namespace Fitting.Models.Reactions;

/// <summary>
/// A reaction that releases one mole of a species, at one T and P. Its Gibbs energy is
/// <c>ΔG = dH − T dS + P dV + RT ln(f a(x))</c>, where f is the fugacity of the pure species in bar.
/// </summary>
/// <remarks>The parameters are dH, dS and dV, and then those of the activity.</remarks>
internal sealed class ReactionState(ActivityModel activity, Species released, Species? diluent, double t, double p)
{
    /// <summary>How many parameters belong to the reaction.</summary>
    public const int OwnParameters = 3;

    private readonly double logFugacity = released.Pure<Real>(t, p).LogFugacity.Value;
    private readonly ActivityCurve curve = activity.At(t, p, released, diluent);
    private readonly double rt = Physical.R * t;

    // Most fits hold the activity fixed, so that one solver serves them throughout. Threads may share it.
    private CompositionSolver? lastSolver;

    /// <summary>ΔG in J/mol in a fluid of mole fraction x. The products grow where it is negative.</summary>
    public double DeltaG(double x, ReadOnlySpan<double> parameters) =>
        DeltaGInPureFluid(parameters) + rt * curve.LogActivity(x, parameters[OwnParameters..]);

    /// <summary>The x at which ΔG = 0, with its derivatives unless <paramref name="gradient"/> is empty.</summary>
    public double Composition(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        CompositionSolver solver = SolverFor(parameters[OwnParameters..]);
        double x = solver.Solve(-DeltaGInPureFluid(parameters) / rt);
        if (!gradient.IsEmpty)
        {
            double slope = rt * solver.Differentiate(x, gradient[OwnParameters..]);
            ToRootGradient(gradient, slope);
        }

        return x;
    }

    /// <summary>The activity at x, likewise.</summary>
    public double Activity(double x, ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        double a = Math.Exp(curve.LogActivity(x, parameters[OwnParameters..]));
        gradient.Clear();
        if (!gradient.IsEmpty && a != 0)
        {
            curve.Differentiate(x, parameters[OwnParameters..], gradient[OwnParameters..]);
            foreach (ref double derivative in gradient)
            {
                derivative *= a;
            }
        }

        return a;
    }

    /// <summary>The derivatives of this T, if it is the one at which ΔG = 0 in a fluid of mole fraction x.</summary>
    public void DifferentiateTemperature(double x, ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        double dS = parameters[1];
        ReadOnlySpan<double> ofActivity = parameters[OwnParameters..];
        double logProduct = logFugacity + curve.LogActivity(x, ofActivity);
        double logSlope = released.Pure(Dual.Variable(t, 0), p).LogFugacity[0] + curve.ByTemperature(x, ofActivity);
        curve.Differentiate(x, ofActivity, gradient[OwnParameters..]);
        ToRootGradient(gradient, slope: -dS + Physical.R * logProduct + rt * logSlope);
    }

    public bool Unmixes(IEnumerable<double> parameters) => SolverFor([.. parameters.Skip(OwnParameters)]).Unmixes();

    private CompositionSolver SolverFor(ReadOnlySpan<double> ofActivity)
    {
        CompositionSolver? solver = lastSolver;
        if (solver is null || !solver.HasParameters(ofActivity))
        {
            solver = new(curve, [.. ofActivity]);
            lastSolver = solver;
        }

        return solver;
    }

    private double DeltaGInPureFluid(ReadOnlySpan<double> parameters)
    {
        double dH = parameters[0];
        double dS = parameters[1];
        double dV = parameters[2];
        return dH - t * dS + p * dV + rt * logFugacity;
    }

    // From the derivatives of ln a to those of a root of ΔG, by the implicit function theorem: −(∂ΔG/∂θ)/slope.
    private void ToRootGradient(Span<double> gradient, double slope)
    {
        gradient[0] = -1 / slope;
        gradient[1] = t / slope;
        gradient[2] = -p / slope;
        foreach (ref double derivative in gradient[OwnParameters..])
        {
            derivative *= -rt / slope;
        }
    }
}

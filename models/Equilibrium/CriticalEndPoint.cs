using Fitting.Derivatives;
using Fitting.Modelling;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// The three conditions of a critical end point, G″ = G‴ = 0 and saturation in quartz, solved for x, T and P.
/// </summary>
internal static class CriticalEndPoint
{
    private const int MostIterations = 40;

    // A Newton step is shortened until it changes x, T (K) and P (bar) by no more than these.
    private const double LongestStepInX = 0.05;
    private const double LongestStepInT = 60;
    private const double LongestStepInP = 1500;

    // As shares of the longest step: the step of a forward difference, and the step at which the search has converged.
    private const double DifferenceStep = 1e-6;
    private const double StepTolerance = 1e-10;

    // How far the solubility may lie from a root's x, and the least stability below 0, for the root to be accepted.
    private const double SolubilityTolerance = 2e-3;
    private const double StabilityTolerance = 1e-6;

    public static Interval Pressures { get; } = new(1000, 40_000);

    /// <summary>
    /// Damped Newton's method from a guess: the step is −J⁻¹r, with the Jacobian J of the three residuals r by forward
    /// differences. Null if it leaves the range of x, T or P, does not converge, or reaches a critical point that is
    /// not the stable fluid there.
    /// </summary>
    public static PhasePoint? Refine(BinarySystem system, PhasePoint guess)
    {
        PhasePoint point = guess;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Coordinates<Real> correction = NewtonCorrection(system, point);
            double stepInX = -correction.X.Value;
            double stepInT = -correction.Temperature.Value;
            double stepInP = -correction.Pressure.Value;

            double length = Math.Abs(stepInX) / LongestStepInX;
            length = Math.Max(length, Math.Abs(stepInT) / LongestStepInT);
            length = Math.Max(length, Math.Abs(stepInP) / LongestStepInP);
            double damping = Math.Max(1, length);
            point = new(T: point.T + stepInT / damping, P: point.P + stepInP / damping, X: point.X + stepInX / damping);
            if (!IsInRange(point))
            {
                return null;
            }

            if (length < StepTolerance)
            {
                return IsStable(system, point) ? point : null;
            }
        }

        return null;
    }

    /// <summary>
    /// x, T and P of an end point with their derivatives by the parameters, by the implicit function theorem:
    /// d(x, T, P) = −J⁻¹ dr. They are not finite where J is singular.
    /// </summary>
    public static Coordinates<T> Differentiate<T>(BinaryFluidModel model, PhasePoint point, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        Dual[] constants = Array.ConvertAll(parameters.ToArray(), parameter => (Dual)parameter.Value);
        Dual x = Dual.Variable(point.X, 0);
        Dual t = Dual.Variable(point.T, 1);
        Dual p = Dual.Variable(point.P, 2);
        Residuals<Dual> byState = ResidualsAt<Dual>(model, x, t, p, constants);
        double[] Column(int lane) => [byState.Spinodal[lane], byState.Critical[lane], byState.Saturation[lane]];

        // Only the derivatives of the residuals count: what is left of their values must not move the point.
        Residuals<T> byParameters = ResidualsAt<T>(model, point.X, point.T, point.P, parameters);
        var change = new Residuals<T>(
            byParameters.Spinodal - byParameters.Spinodal.Value,
            byParameters.Critical - byParameters.Critical.Value,
            byParameters.Saturation - byParameters.Saturation.Value
        );
        Coordinates<T> correction = SolveLinear([Column(0), Column(1), Column(2)], change);
        return new(point.X - correction.X, point.T - correction.Temperature, point.P - correction.Pressure);
    }

    // J⁻¹r.
    private static Coordinates<Real> NewtonCorrection(BinarySystem system, PhasePoint point)
    {
        const double Dx = DifferenceStep * LongestStepInX;
        const double Dt = DifferenceStep * LongestStepInT;
        const double Dp = DifferenceStep * LongestStepInP;

        Residuals<Real> At(PhasePoint at) => ResidualsAt<Real>(system.Model, at.X, at.T, at.P, system.Parameters);

        Residuals<Real> here = At(point);
        double[] Slopes(Residuals<Real> there, double distance) =>
            [
                (there.Spinodal - here.Spinodal).Value / distance,
                (there.Critical - here.Critical).Value / distance,
                (there.Saturation - here.Saturation).Value / distance,
            ];

        double[] byX = Slopes(At(point with { X = point.X + Dx }), Dx);
        double[] byT = Slopes(At(point with { T = point.T + Dt }), Dt);
        double[] byP = Slopes(At(point with { P = point.P + Dp }), Dp);
        return SolveLinear([byX, byT, byP], here);
    }

    private static bool IsInRange(PhasePoint point) =>
        point.X is > 0 and < 1 && point.T > BinarySystem.Coldest && Pressures.Contains(point.P);

    // The three conditions are local. They also hold at critical points that another fluid, or a gap, makes metastable.
    private static bool IsStable(BinarySystem system, PhasePoint point)
    {
        bool isSaturatedFluid =
            system.Solubility(point.T, point.P) is { } x && Math.Abs(x - point.X) < SolubilityTolerance;
        if (!isSaturatedFluid)
        {
            return false;
        }

        return MiscibilityGap.LeastStable(system.At(point.T, point.P)).Stability > -StabilityTolerance;
    }

    private static Residuals<T> ResidualsAt<T>(BinaryFluidModel model, T x, T t, T p, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        var terms = new T[model.TermCount];
        model.Terms(t, p, parameters, terms);

        // A jet of jets reaches the third derivative: D2.F is the second, and D2.D1 the third.
        Jet<Jet<T>> excess = model.Excess<Jet<T>>(
            Scalar.Varying(Scalar.Varying(x)),
            Array.ConvertAll(terms, Scalar.Constant)
        );
        T rt = Physical.R * t;
        T idealCurvature = 1 / (x * (1 - x));
        T rtLnGamma = excess.F.F + (1 - x) * excess.D1.F;
        return new(
            Spinodal: idealCurvature + excess.D2.F / rt,
            Critical: (2 * x - 1) * idealCurvature * idealCurvature + excess.D2.D1 / rt,
            Saturation: T.Log(x) + (rtLnGamma + model.Melting.Energy(t, p)) / rt
        );
    }

    // J⁻¹r by Cramer's rule, for the 3 × 3 Jacobian with the given columns.
    private static Coordinates<T> SolveLinear<T>(double[][] columns, Residuals<T> residuals)
        where T : unmanaged, IScalar<T>
    {
        double Entry(int row, int column) => columns[column % 3][row % 3];
        double Cofactor(int i, int k) =>
            Entry(i + 1, k + 1) * Entry(i + 2, k + 2) - Entry(i + 1, k + 2) * Entry(i + 2, k + 1);

        double determinant = Entry(0, 0) * Cofactor(0, 0) + Entry(0, 1) * Cofactor(0, 1) + Entry(0, 2) * Cofactor(0, 2);
        T Unknown(int k) =>
            Cofactor(0, k) / determinant * residuals.Spinodal
            + Cofactor(1, k) / determinant * residuals.Critical
            + Cofactor(2, k) / determinant * residuals.Saturation;

        return new(X: Unknown(0), Temperature: Unknown(1), Pressure: Unknown(2));
    }

    /// <summary>The three unknowns, or changes in them: the mole fraction of SiO2, K and bar.</summary>
    public readonly record struct Coordinates<T>(T X, T Temperature, T Pressure);

    /// <param name="Spinodal">G″/RT.</param>
    /// <param name="Critical">G‴/RT.</param>
    /// <param name="Saturation">ln a(SiO2) less its value at saturation in quartz.</param>
    private readonly record struct Residuals<T>(T Spinodal, T Critical, T Saturation);
}

namespace Fitting.Models.Fluids;

/// <summary>Pure water at one state. Energies are per gram.</summary>
/// <param name="Density">g/cm³.</param>
/// <param name="Pressure">bar.</param>
/// <param name="Gibbs">J/g.</param>
/// <param name="Enthalpy">J/g.</param>
/// <param name="Entropy">J/(g K).</param>
/// <param name="Cv">J/(g K).</param>
/// <param name="Cp">J/(g K).</param>
/// <param name="SoundSpeed">m/s.</param>
/// <param name="Compressibility">1/bar.</param>
/// <param name="Expansivity">1/K.</param>
public readonly record struct WaterState(
    double Density,
    double Pressure,
    double Gibbs,
    double Enthalpy,
    double Entropy,
    double Cv,
    double Cp,
    double SoundSpeed,
    double Compressibility,
    double Expansivity
);

/// <summary>
/// The reference equation of state of water (Wagner and Pruß 2002), with T in K, P in bar and density in g/cm³.
/// It was fitted up to 1273 K and 10 kbar and extrapolates smoothly well beyond.
/// </summary>
public static class Iapws95
{
    /// <summary>The critical temperature, K.</summary>
    public const double CriticalTemperature = 647.096;

    /// <summary>The critical pressure, bar.</summary>
    public const double CriticalPressure = 220.64;

    /// <summary>The critical density, g/cm³.</summary>
    public const double CriticalDensity = 0.322;

    /// <summary>The specific gas constant, J/(g K).</summary>
    internal const double R = 0.46151805;

    private static readonly (double N, double Gamma)[] Vibrations =
    [
        (0.012436, 1.28728967),
        (0.97315, 3.53734222),
        (1.2795, 7.74073708),
        (0.96956, 9.24437796),
        (0.24873, 27.5075105),
    ];

    /// <summary>The properties at a temperature and density.</summary>
    public static WaterState State(double t, double density) => State(t, density, Residual(t, density), R);

    /// <summary>
    /// The density of the stable fluid; on the boiling curve, that of the liquid. NaN beyond the equation's reach.
    /// </summary>
    public static double Density(double t, double p)
    {
        // Below the critical temperature the equation has spurious roots between the two phases, so the search stays on
        // one side.
        double low = 0,
            high = Densest(t),
            start = Math.Min(p / (10 * R * t), 0.9);
        if (t < CriticalTemperature)
        {
            SaturationState boiling = WaterSaturation.Estimate(t);
            boiling = Math.Abs(p / boiling.Pressure - 1) < 0.01 ? WaterSaturation.At(t) : boiling;
            (low, high, start) =
                p >= boiling.Pressure
                    ? (0.999 * boiling.LiquidDensity, high, boiling.LiquidDensity)
                    : (0, 1.001 * boiling.VapourDensity, start);
        }

        return Covers(t, p) ? Roots.Rising(density => Excess(t, density, p), low, high, start) : double.NaN;
    }

    /// <summary>
    /// The liquid a little below its boiling pressure; so near the critical point that none exists there, the boiling
    /// liquid.
    /// </summary>
    internal static double SuperheatedDensity(double t, double p)
    {
        double boiling = WaterSaturation.At(t).LiquidDensity,
            low = 0.97 * boiling;
        return Excess(t, low, p) is { Value: < 0, Slope: > 0 }
            ? Roots.Rising(density => Excess(t, density, p), low, boiling, boiling)
            : boiling;
    }

    /// <summary>Whether there is a density at this state. Supercooled water is admitted down to 250 K.</summary>
    internal static bool Covers(double t, double p) =>
        t >= 250 && t < 1e4 && p > 0 && (p < 1e4 || Excess(t, Densest(t), p).Value > 0);

    /// <summary>The properties that follow from any residual energy on top of this ideal gas.</summary>
    internal static WaterState State(double t, double density, Helmholtz residual, double gasConstant)
    {
        Helmholtz sum = Ideal(t, density) + residual;
        double x = residual.Stiffness,
            y = 1 + residual.D - residual.DT,
            cv = -gasConstant * sum.TT,
            rt = gasConstant * t;
        return new(
            density,
            Pressure: 10 * density * rt * (1 + residual.D),
            Gibbs: rt * (1 + sum.F + residual.D),
            Enthalpy: rt * (1 + sum.T + residual.D),
            Entropy: gasConstant * (sum.T - sum.F),
            Cv: cv,
            Cp: cv + gasConstant * y * y / x,
            SoundSpeed: Math.Sqrt(1000 * rt * (x + gasConstant * y * y / cv)),
            Compressibility: 1 / (10 * density * rt * x),
            Expansivity: y / (t * x)
        );
    }

    internal static Helmholtz Residual(double t, double density) =>
        HelmholtzTables.Water.At(density / CriticalDensity, CriticalTemperature / t);

    internal static Helmholtz Ideal(double t, double density)
    {
        const double N1 = -8.3204464837497,
            N2 = 6.6832105275932,
            N3 = 3.00632;
        double tau = CriticalTemperature / t;
        var sum = new Helmholtz(
            Math.Log(density / CriticalDensity) + N1 + N2 * tau + N3 * Math.Log(tau),
            1,
            -1,
            N2 * tau + N3,
            -N3,
            0
        );
        foreach (var (n, gamma) in Vibrations)
        {
            double decay = Math.Exp(-gamma * tau),
                ratio = gamma * tau / (1 - decay);
            sum += n * new Helmholtz(Math.Log(1 - decay), 0, 0, ratio * decay, -ratio * ratio * decay, 0);
        }

        return sum;
    }

    private static double Densest(double t) => t < 400 ? 1.4 : 1.7;

    private static (double Value, double Slope) Excess(double t, double density, double p)
    {
        Helmholtz r = Residual(t, density);
        return (10 * density * R * t * (1 + r.D) - p, 10 * R * t * r.Stiffness);
    }
}

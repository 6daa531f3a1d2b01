using Fitting.Derivatives;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Fluids;

/// <summary>Boiling water: its pressure in bar and the two densities in g/cm³.</summary>
internal readonly record struct SaturationState(double Pressure, double LiquidDensity, double VapourDensity);

/// <summary>The boiling curve of IAPWS-95.</summary>
internal static class WaterSaturation
{
    private static readonly (double Coefficient, double Exponent)[] PressureSeries =
        [(-7.85951783, 1), (1.84408259, 1.5), (-11.7866497, 3), (22.6807411, 3.5), (-15.9618719, 4), (1.80122502, 7.5)],
        LiquidSeries =

        [
            (1.99274064, 1 / 3.0),
            (1.09965342, 2 / 3.0),
            (-0.510839303, 5 / 3.0),
            (-1.75493479, 16 / 3.0),
            (-45.5170352, 43 / 3.0),
            (-674694.45, 110 / 3.0),
        ],
        VapourSeries =

        [
            (-2.0315024, 2 / 6.0),
            (-2.6830294, 4 / 6.0),
            (-5.38626492, 8 / 6.0),
            (-17.2991605, 3),
            (-44.7586581, 37 / 6.0),
            (-63.9201063, 71 / 6.0),
        ];

    /// <summary>
    /// The state in which both phases have equal pressure and Gibbs energy, at a temperature in K up to the critical
    /// one.
    /// </summary>
    public static SaturationState At(double t)
    {
        SaturationState estimate = Estimate(t);
        double liquid = estimate.LiquidDensity,
            vapour = estimate.VapourDensity;

        // Newton's method on P/RT and g/RT. Within a millikelvin of the critical point it is singular, and the estimate
        // is as good.
        for (int iteration = 0; iteration < 50 && t < Iapws95.CriticalTemperature - 1e-3; iteration++)
        {
            Helmholtz l = Iapws95.Residual(t, liquid),
                v = Iapws95.Residual(t, vapour);
            double pressureGap = vapour * (1 + v.D) - liquid * (1 + l.D);
            double gibbsGap = v.F + v.D - l.F - l.D + Math.Log(vapour / liquid);
            double spread = 1 / liquid - 1 / vapour;
            double liquidStep = (gibbsGap - pressureGap / vapour) / (spread * l.Stiffness);
            double vapourStep = (gibbsGap - pressureGap / liquid) / (spread * v.Stiffness);
            (liquid, vapour) = (liquid + liquidStep, vapour + vapourStep);
            if (Math.Abs(liquidStep / liquid) + Math.Abs(vapourStep / vapour) < 1e-7 && iteration > 1)
            {
                return new(Iapws95.State(t, vapour).Pressure, liquid, vapour);
            }
        }

        return estimate;
    }

    /// <summary>
    /// The auxiliary equations of the release: good to about 1e-4 in pressure, and the start of <see cref="At"/>.
    /// </summary>
    internal static SaturationState Estimate(double t)
    {
        var (pressure, liquid, vapour) = EstimateAt<Real>(t);
        return new(pressure.Value, liquid.Value, vapour.Value);
    }

    /// <summary>The same for any scalar.</summary>
    internal static (T Pressure, T LiquidDensity, T VapourDensity) EstimateAt<T>(T t)
        where T : unmanaged, IScalar<T>
    {
        T theta = 1 - t / Iapws95.CriticalTemperature;
        Label(theta);
        T Sum((double Coefficient, double Exponent)[] series)
        {
            T sum = 0;
            foreach (var (coefficient, exponent) in series)
            {
                sum += coefficient * T.Pow(theta, exponent);
            }

            return sum;
        }

        return (
            Iapws95.CriticalPressure * T.Exp(Iapws95.CriticalTemperature / t * Sum(PressureSeries)),
            Iapws95.CriticalDensity * (1 + Sum(LiquidSeries)),
            Iapws95.CriticalDensity * T.Exp(Sum(VapourSeries))
        );
    }
}

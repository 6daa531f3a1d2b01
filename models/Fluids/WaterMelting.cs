using Fitting.Data;
using Fitting.Derivatives;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Fluids;

/// <summary>
/// Where pure water is ice, by IAPWS R14-08(2011), the Revised Release on the Pressure along the Melting and
/// Sublimation Curves of Ordinary Water Substance. T is in K and P in bar.
/// </summary>
/// <remarks>
/// The liquid lies above the melting pressure of ice Ih, which falls with T, and below that of the dense ices III, V,
/// VI and VII, which rises. The release ends at 715 K and 206 kbar; nothing hotter is called ice.
/// </remarks>
internal static class WaterMelting
{
    public const string Note =
        "pure water is ice here: equations of state of the fluid, such as IAPWS-95, end at the melting curve";

    public const double HighestTemperature = 715;

    private const double BarPerMegapascal = 10;

    // Each curve starts at a triple point with the liquid. The pressures are in MPa, as in the release.
    private static readonly (double T, double P) IceIh = (273.16, 611.657e-6);
    private static readonly (double T, double P) IceIII = (251.165, 208.566);
    private static readonly (double T, double P) IceV = (256.164, 350.1);
    private static readonly (double T, double P) IceVI = (273.31, 632.4);
    private static readonly (double T, double P) IceVII = (355, 2216);

    /// <summary>
    /// The note, if pure water is ice at the row's T and P. Solutes do not lift it: models start from pure water.
    /// </summary>
    public static IEnumerable<string> Notes(Conditions conditions) =>
        !conditions.IsSaturated && conditions.Find("T") is { } t && conditions.Find("P") is { } p && IsIce(t, p)
            ? [Note]
            : [];

    /// <summary>The melting pressure of ice Ih, from 251.165 to 273.16 K.</summary>
    public static double OrdinaryIcePressure(double t)
    {
        double theta = t / IceIh.T;
        double ratio =
            1
            + 0.119539337e7 * (1 - Math.Pow(theta, 3))
            + 0.808183159e5 * (1 - Math.Pow(theta, 25.75))
            + 0.333826860e4 * (1 - Math.Pow(theta, 103.75));
        return BarPerMegapascal * IceIh.P * ratio;
    }

    /// <summary>The melting pressure of ice III, V, VI or VII, from 251.165 to 715 K.</summary>
    public static double DenseIcePressure(double t) => DenseIcePressureAt<Real>(t).Value;

    /// <summary>The same for any scalar.</summary>
    public static T DenseIcePressureAt<T>(T t)
        where T : unmanaged, IScalar<T> =>
        !IsLess(IceV.T, t) ? SimonEquation(t, IceIII, 0.299948, 60)
        : !IsLess(IceVI.T, t) ? SimonEquation(t, IceV, 1.18721, 8)
        : !IsLess(IceVII.T, t) ? SimonEquation(t, IceVI, 1.07476, 4.6)
        : IceVIIPressure(t);

    private static bool IsIce(double t, double p)
    {
        if (t > HighestTemperature)
        {
            return false;
        }

        // Water at 0 °C and 1 bar is a few millikelvin below its melting point, and is meant as the liquid.
        bool isBelowZeroCelsius = t < Display.ZeroCelsius - 1e-9;
        return t < IceIII.T || p > DenseIcePressure(t) || (isBelowZeroCelsius && p < OrdinaryIcePressure(t));
    }

    private static T SimonEquation<T>(T t, (double T, double P) start, double factor, double exponent)
        where T : unmanaged, IScalar<T> =>
        BarPerMegapascal * start.P * (1 - factor * (1 - T.Pow(t / start.T, exponent)));

    private static T IceVIIPressure<T>(T t)
        where T : unmanaged, IScalar<T>
    {
        T theta = t / IceVII.T;
        T logRatio =
            1.73683 * (1 - 1 / theta) - 0.544606e-1 * (1 - T.Pow(theta, 5)) + 0.806106e-7 * (1 - T.Pow(theta, 22));
        return BarPerMegapascal * IceVII.P * T.Exp(logRatio);
    }
}

using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Fluids;

/// <summary>The molar volume of a fluid and the partial molar volume of its water, V − x ∂V/∂x, in cm³/mol.</summary>
internal readonly record struct MixtureVolume(double Molar, double PartialOfWater);

/// <summary>
/// H2O-NaCl after Driesner (2007): the solution has the molar volume of pure water at a scaled temperature.
/// </summary>
internal static class BrineVolume
{
    /// <summary>The pressure in bar up to which the equation was fitted.</summary>
    public const double FittedPressure = 5000;

    public const string ExtrapolationNote = "the brine volume is extrapolated above 5 kbar";

    /// <summary>At T in K, P in bar and a mole fraction of undissociated NaCl.</summary>
    public static MixtureVolume At(double t, double p, double x)
    {
        Jet<Real> scaled = ScaledCelsius<Jet<Real>>(t - Display.ZeroCelsius, p, Scalar.Varying<Real>(x));
        double kelvin = x == 0 ? t : scaled.Value + Display.ZeroCelsius,
            density = Iapws95.Density(kelvin, p);
        double volume = Physical.WaterMass / density;
        return new(volume, volume * (1 - x * Iapws95.State(kelvin, density).Expansivity * scaled.D1.Value));
    }

    /// <summary>Why the equation has no trustworthy value here, or null.</summary>
    public static string? Refusal(double t, double p, double x)
    {
        if (x == 0)
        {
            return null;
        }

        double celsius = t - Display.ZeroCelsius,
            scaled = ScaledCelsius<Real>(celsius, p, x).Value + Display.ZeroCelsius;
        bool liquid = p < 390 && !BrinePhases.IsVapour(celsius, p, x);
        return p > 10_000 * (1 + 1e-12) ? "the brine volume of Driesner (2007) is unphysical above 10 kbar"
            : !Iapws95.Covers(scaled, p) ? "the brine volume of Driesner (2007) has no value here"
            : liquid
            && (celsius > 600 || (p < Iapws95.CriticalPressure && Iapws95.Density(scaled, p) < Iapws95.CriticalDensity))
                ? "the brine volume of Driesner (2007) does not cover a liquid this hot at so low a pressure"
            : null;
    }

    /// <summary>The warning that goes with a volume beyond the fitted pressure.</summary>
    public static IEnumerable<string> Notes(Conditions conditions) =>
        conditions.Find("x_NaCl") > 0 && Water.Pressure(conditions) > FittedPressure * (1 + 1e-12)
            ? [ExtrapolationNote]
            : [];

    /// <summary>t*, in °C.</summary>
    public static T ScaledCelsius<T>(Known<T> t, Known<T> p, T x)
        where T : unmanaged, IScalar<T>
    {
        Known<T> n10 = 330.47 + 0.942876 * p.Sqrt() + 0.0817193 * p - 2.47556e-8 * p * p + 3.45052e-10 * p * p * p;
        Known<T> n11 = -54.2958 - 45.7623 * (-9.44785e-4 * p).Exp();
        Label(n10);
        Label(n11);
        T n1 = n10 + n11 * (1 - x) - (n10 + n11) * (1 - x) * (1 - x);

        Known<T> n21 = -2.6142 - 2.39092e-4 * p;
        Known<T> n22 = 0.0356828 + 4.37235e-6 * p + 2.0566e-9 * p * p;
        Label(n21);
        Label(n22);
        Known<T> n20 = 1 - n21 * n22.Sqrt();
        Known<T> salt =
            -0.0370751 + 0.00237723 * p.Sqrt() + 5.42049e-5 * p + 5.84709e-9 * p * p - 5.99373e-13 * p * p * p;
        Label(n20);
        Label(salt, "n2_salt");
        T n2 = n20 + n21 * T.Sqrt(x + n22) + (salt - n20 - n21 * (1 + n22).Sqrt()) * x;

        T n30 =
            7.60664e6 / ((p + 472.051) * (p + 472.051)) * (T.Exp(x * (-50 - 86.1446 * (-6.21128e-4 * p).Exp())) - 1)
            + 294.318 * (-5.66735e-3 * p).Exp() * x;
        T n31 =
            (-0.0732761 * (-2.3772e-3 * p).Exp() - 5.2948e-5 * p)
                * T.Exp(x * (-47.2747 + 24.3653 * (-1.25533e-3 * p).Exp()))
            + (-0.278529 - 8.1381e-4 * p) * x;
        Label(n1);
        Label(n2);
        Label(n30);
        Label(n31);
        return n1 + n2 * t + n30 * T.Exp(n31 * t);
    }
}

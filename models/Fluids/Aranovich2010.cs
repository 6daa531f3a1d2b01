namespace Fitting.Models.Fluids;

/// <summary>
/// The activity of water in H2O-CO2-NaCl after Aranovich et al. (2010). 1 is H2O, 2 is CO2 and 3 is undissociated NaCl.
/// </summary>
internal static class Aranovich2010
{
    /// <summary>At T in K and P in bar.</summary>
    /// <param name="limited">
    /// Keeps the degree of dissociation within [0, 1], which its formula leaves at low pressure and at low temperature.
    /// </param>
    public static double WaterActivity(double t, double p, double x2, double x3, bool limited = true)
    {
        double x1 = 1 - x2 - x3,
            y = x2 + x3,
            kbar = p / 1000;
        if (y == 0)
        {
            return 1;
        }

        double v1 = Cork.Water(t, p, CorkVersion.HollandPowell1998).Volume,
            v2 = Cork.CarbonDioxide(t, p, CorkVersion.HollandPowell1998).Volume;
        double alpha = Math.Exp(4.04 - 0.1611 * v1) - 134.2 * kbar / t;
        alpha = limited ? Math.Clamp(alpha, 0, 1) : alpha;
        double w2 = 906.12 - 57.277 * kbar,
            w3 = 101788 - 29.16 * kbar,
            w4 = 38007 + 24.45 * kbar,
            w5 = -37371 + 9.16 * kbar;
        double u = (w3 * x2 + w4 * x3) / y,
            d = v1 * x1 + v2 * x2;
        double excess =
            202046.4 * x2 * (v1 * x1 * x1 * x3 + v2 * x2 * (x1 + x2 + x1 * x3)) / (d * d)
            + w2 * x3 * y
            - u * x2 * x3
            + w5 * x2 * x3 * (1 - 2 * x1);
        return x1 * (x1 + x3) / (x1 + (1 + alpha) * x3) * Math.Exp(excess / (Physical.R * t));
    }
}

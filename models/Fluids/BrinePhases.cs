using Fitting.Chemistry;
using Fitting.Data;
using MathNet.Numerics;

namespace Fitting.Models.Fluids;

/// <summary>What an H2O-NaCl bulk composition consists of.</summary>
internal enum BrineState
{
    OneFluid,
    VapourAndLiquid,
    VapourAndHalite,
    LiquidAndHalite,
}

/// <summary>
/// The phase boundaries of H2O-NaCl (Driesner and Heinrich 2007), with t in °C, P in bar and x the mole fraction of
/// NaCl. Range: to 1000 °C and 5 kbar.
/// </summary>
internal static class BrinePhases
{
    public const string UnknownBoundaryNote = "no phase boundary is known for this mixed fluid: one phase is assumed";

    // The critical point of the water that the correlations were built on, and the triple point of NaCl.
    private const double Tc = 373.976,
        Pc = 220.54915,
        TripleT = 800.7,
        TripleP = 5e-4;

    /// <summary>A note if the row's H2O-NaCl fluid is not a single phase.</summary>
    public static IEnumerable<string> Notes(Conditions conditions)
    {
        if (conditions.Find("x_NaCl") is not > 0)
        {
            return [];
        }

        return Solutes.In(conditions).Count() > 1
            ? [UnknownBoundaryNote]
            : State(conditions) switch
            {
                BrineState.VapourAndLiquid =>
                [
                    "the H2O-NaCl fluid is two-phase (vapour + liquid) here, and the model describes one phase",
                ],
                BrineState.OneFluid => [],
                _ => ["the H2O-NaCl fluid is halite-saturated here, and the model takes all salt as dissolved"],
            };
    }

    /// <summary>The state of the H2O-NaCl binary at a row's conditions.</summary>
    public static BrineState State(Conditions conditions) =>
        conditions.Find("x_NaCl") is > 0 and double x
            ? State(conditions["T"] - Display.ZeroCelsius, Water.Pressure(conditions), x)
            : BrineState.OneFluid;

    public static BrineState State(double t, double p, double x) =>
        t < TripleT && p < ThreePhasePressure(t)
            ? (x <= Vapour(t, p) ? BrineState.OneFluid : BrineState.VapourAndHalite)
        : p < TopPressure(t) && x > Vapour(t, p) && x < Liquid(t, p) ? BrineState.VapourAndLiquid
        : t < HaliteMelting(p) && x > HaliteLiquidus(t, p) ? BrineState.LiquidAndHalite
        : BrineState.OneFluid;

    /// <summary>Whether the bulk is a single vapour, below the two-phase region's top.</summary>
    public static bool IsVapour(double t, double p, double x) => p < TopPressure(t) && x <= Vapour(t, p);

    /// <summary>The pressure above which vapour and liquid never coexist.</summary>
    public static double TopPressure(double t) =>
        IsSubcritical(t) ? WaterSaturation.Estimate(t + Display.ZeroCelsius).Pressure : CriticalPressure(t);

    public static double CriticalPressure(double t)
    {
        double u = Math.Abs(t - Tc);
        return t < Tc
                ? Pc
                    + Polynomial.Evaluate(
                        Math.Sqrt(u),
                        0,
                        0,
                        -2.36,
                        0.128534,
                        -0.023707,
                        0.00320089,
                        -1.38917e-4,
                        0,
                        1.02789e-7,
                        0,
                        -4.8376e-11
                    )
            : t <= 500 ? Pc + Polynomial.Evaluate(Math.Sqrt(u), 0, 0, 2.36, 0, -0.0131417, 0.00298491, -1.30114e-4)
            : Polynomial.Evaluate(t - 500, 581.010149862, 3.405488304672, -4.88336e-4);
    }

    public static double CriticalComposition(double t) =>
        t < Tc ? 0
        : t <= 600
            ? Polynomial.Evaluate(
                t - Tc,
                0,
                8e-5,
                1e-5,
                -1.37125e-7,
                9.46822e-10,
                -3.50549e-12,
                6.57369e-15,
                -4.89423e-18
            )
        : Polynomial.Evaluate(t - 600, 0.0777761, 2.7042e-4, -4.244821e-7, 2.580872e-10);

    public static double HaliteLiquidus(double t, double p)
    {
        double[] e =
        [
            Polynomial.Evaluate(p, 0.0989944, 3.30796e-6, -4.71759e-10),
            Polynomial.Evaluate(p, 0.00947257, -8.66460e-6, 1.69417e-9),
            Polynomial.Evaluate(p, 0.610863, -1.51716e-5, 1.19290e-8),
            Polynomial.Evaluate(p, -1.64994, 2.03441e-4, -6.46015e-8),
            Polynomial.Evaluate(p, 3.36474, -1.54023e-4, 8.17048e-8),
        ];
        return Polynomial.Evaluate(t / HaliteMelting(p), (double[])[.. e, 1 - e.Sum()]);
    }

    /// <summary>Of vapour + liquid + halite.</summary>
    public static double ThreePhasePressure(double t)
    {
        double[] f = [4.64e-3, 5e-7, 16.9078, -269.148, 7632.04, -49563.6, 233119, -513556, 549708, -284628];
        return Polynomial.Evaluate(t / TripleT, (double[])[.. f, TripleP - f.Sum()]);
    }

    /// <summary>The liquid that coexists with vapour.</summary>
    public static double Liquid(double t, double p)
    {
        double g1 =
            2.19379e-4 + (1.68486e-3 - 2.19379e-4) / (1 + Math.Exp((t - 438.58) / 18.4508)) - 5.6765e-10 * t * t;
        double g2 =
            1.44951e-7
            + (6.73704e-6 - 1.44951e-7) / (1 + Math.Exp((t - 384.904) / 7.07477))
            + 6.06896e-5 * Math.Exp(-7.62859e-3 * t);
        double critical = CriticalPressure(t);
        double S(double at) => Math.Sqrt(Math.Max(critical - at, 0));
        double Q(double at) => (g1 + g2 * (critical - at)) * (critical - at);

        var (pa, xa) =
            t < TripleT
                ? (ThreePhasePressure(t), HaliteLiquidus(t, ThreePhasePressure(t)))
                : (SaltPressure(t, 9418.12), 1);
        var (pb, xb) = (TopPressure(t), CriticalComposition(t));
        double g0 = (xa - xb - Q(pa) + Q(pb)) / (S(pa) - S(pb));
        return xb + g0 * (S(p) - S(pb)) + Q(p) - Q(pb);
    }

    /// <summary>The vapour that coexists with liquid or halite.</summary>
    public static double Vapour(double t, double p)
    {
        double j0 = -0.235694 - 0.188838 * Math.Exp(-0.004 * t);
        double j1 =
            0.66918
            + (0.0552466 - 0.66918) / (1 + Math.Exp((t - 396.848) / 45))
            - 3.2719e-7 * (t + 141.699) * (t + 141.699);
        double j2 = Polynomial.Evaluate(t, -0.292631, -0.00139991, 1.95965e-6, -7.3653e-10);
        double j3 = Polynomial.Evaluate(t, 0.904411, 7.69766e-4, -1.18658e-6);
        double sublimation = SaltPressure(t, 11806.1),
            critical = CriticalPressure(t);
        double u = 1 - (p - sublimation) / (critical - sublimation);
        double k = 1 + j0 * Math.Pow(u, j1) + j2 * u + j3 * u * u - (1 + j0 + j2 + j3) * u * u * u;
        double l = Math.Log10(HaliteLiquidus(t, sublimation));
        double liquid = t < TripleT && p < ThreePhasePressure(t) ? HaliteLiquidus(t, p) : Liquid(t, p);
        return liquid * (sublimation / p) / Math.Pow(10, l + k * (Math.Log10(sublimation / critical) - l));
    }

    // IAPWS-95 has no boiling curve in the last 0.03 K below Tc.
    private static bool IsSubcritical(double t) => t + Display.ZeroCelsius <= Iapws95.CriticalTemperature;

    private static double HaliteMelting(double p) => TripleT + 0.024726 * (p - TripleP);

    private static double SaltPressure(double t, double slope) =>
        TripleP * Math.Pow(10, slope * (1 / 1073.85 - 1 / (t + Display.ZeroCelsius)));
}

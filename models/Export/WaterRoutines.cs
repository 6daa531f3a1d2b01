using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>
/// Pure water by IAPWS-95. Python takes the equation from the package iapws; a workbook writes it out.
/// </summary>
internal static class WaterRoutines
{
    /// <summary>Above this share of the boiling pressure, water is taken as liquid.</summary>
    public const double LeastShareOfBoiling = 0.99;

    /// <summary>A bound on the relative error of <see cref="BoilingEstimate"/>.</summary>
    public const double ErrorOfEstimate = 2e-4;

    // Above this temperature, in K, the superheated liquid may not reach to 1 % below boiling.
    private const double HottestSuperheated = 643;
    private const int SecantStepCount = 24;

    public static Routine BoilingEstimate { get; } =
        Estimate("boiling_estimate", "The boiling pressure of water in bar, to about 1e-4.", state => state.Pressure);

    public static Routine IcePressure { get; } =
        new("ice_pressure", "The melting pressure of dense ice in bar, by IAPWS R14-08(2011).", "T")
        {
            Body = Tape.Record(() => WaterMelting.DenseIcePressureAt<Symbol>(T)),
        };

    /// <summary>
    /// Straight lines just below where <see cref="Iapws95.Covers"/> ends, which need no equation of state.
    /// </summary>
    public static Routine HighestPressure { get; } =
        new("highest_pressure", "The pressure in bar up to which water is taken to have a density.", "T")
        {
            Body = Term.If(T < 400, 7770 + 57.5 * T, Term.If(T < 1e4, 83_500 + 31 * T, 0)),
        };

    public static NumberTable[] Tables { get; } = Solvers.Tables("WATER", "IAPWS-95", HelmholtzTables.Water);

    private static Routine LiquidEstimate { get; } =
        Estimate("liquid_estimate", "The density of boiling water in g/cm3, roughly.", state => state.Liquid);

    private static Routine VapourEstimate { get; } =
        Estimate("vapour_estimate", "The density of saturated steam in g/cm3, roughly.", state => state.Vapour);

    /// <summary><see cref="Water.Density(double, double)"/>.</summary>
    public static Routine Density { get; } =
        new("water_density", "The density of pure water in g/cm3, by IAPWS-95.", "T", "P")
        {
            Solver = OfWater(given => Water.Density(given[0], given[1])),
            Body = DensityInSteps(LeastShareOfBoiling, (ratio, t) =>
                (ratio > LeastShareOfBoiling) & (ratio < 1.001) & (t > HottestSuperheated)
            ),
        };

    /// <summary><see cref="Iapws95.Density"/>.</summary>
    public static Routine StableDensity { get; } =
        new("stable_density", "The density of the stable phase of water in g/cm3.", "T", "P")
        {
            Solver = OfWater(given => Iapws95.Density(given[0], given[1])),
            Body = DensityInSteps(1, (ratio, _) => new Term(TermKind.Abs, ratio - 1) < ErrorOfEstimate),
        };

    public static Routine BoilingPressure { get; } =
        new("boiling_pressure", "The boiling pressure of water in bar.", "T")
        {
            Solver = OfWater(given => WaterSaturation.At(given[0]).Pressure),
        };

    public static Routine Expansivity { get; } =
        new("water_expansivity", "The thermal expansivity of water in 1/K.", "T", "rho")
        {
            Solver = new(Solvers.Source("expansivity"), (given, _) => Iapws95.State(given[0], given[1]).Expansivity)
            {
                Routines = [StableDensity],
            },
            Body = ExpansivityByDifferences(),
        };

    private static Solver OfWater(Func<double[], double> evaluate) =>
        new(Solvers.Source("water"), (given, _) => evaluate(given))
        {
            Routines = [BoilingEstimate, LiquidEstimate, VapourEstimate],
        };

    private static Routine Estimate(
        string name,
        string summary,
        Func<(Symbol Pressure, Symbol Liquid, Symbol Vapour), Symbol> part
    ) => new(name, summary, "T") { Body = Tape.Record(() => part(WaterSaturation.EstimateAt<Symbol>(T))) };

    // The phase follows from the estimate of the boiling pressure. Where that cannot tell, there is no value.
    private static Term DensityInSteps(double leastShareOfLiquid, Func<Term, Term, Term> isDoubtful)
    {
        const double Critical = Iapws95.CriticalDensity;
        Term canBoil = T < Iapws95.CriticalTemperature;
        Term tau = (Iapws95.CriticalTemperature / T).Named("tau");
        Term ratio = Term.If(canBoil, P / BoilingEstimate.Call(T), 0).Named("P_over_boiling");
        Term isLiquid = ratio > leastShareOfLiquid;
        Term ideal = (P / (10 * Iapws95.R * Critical * T)).Named("delta_ideal");
        Term densest = Term.If(T < 400, 1.4, 1.7) / Critical;
        Term low = Term.If(isLiquid, 0.97 * LiquidEstimate.Call(T) / Critical, 0).Named("low");
        Term high = Term.If(canBoil & !isLiquid, 1.01 * VapourEstimate.Call(T) / Critical, densest).Named("high");
        Term start = Term.If(isLiquid, low / 0.97, new Term(TermKind.Min, ideal, 0.6 * high)).Named("start");

        // The excess pressure is scaled so that it is nearly straight in a gas and in a liquid alike.
        Term Excess(Term delta) => (delta * Compressibility(delta, tau) - ideal) / (delta + ideal);
        Term root = SecantSteps.Root("delta", Excess, (low, high), (1.02 * start, start), SecantStepCount);
        return Term.If((T < 250) | (canBoil & isDoubtful(ratio, T)), double.NaN, Critical * root);
    }

    // α = (∂P/∂T)/(ρ ∂P/∂ρ), with P in proportion to T δ Z, by central differences of the fourth order.
    private static Term ExpansivityByDifferences()
    {
        const double Step = 1e-4;
        static Term Pressure(double ofT, double ofDensity)
        {
            Term delta = (ofDensity * Variable("rho") / Iapws95.CriticalDensity).Named("delta");
            Term tau = (Iapws95.CriticalTemperature / (ofT * T)).Named("tau");
            return (ofT * delta * Compressibility(delta, tau)).Named("reduced_P");
        }

        static Term Slope(Func<double, Term> at) =>
            8 * (at(1 + Step) - at(1 - Step)) - (at(1 + 2 * Step) - at(1 - 2 * Step));
        return Slope(factor => Pressure(factor, 1)) / (T * Slope(factor => Pressure(1, factor)));
    }

    // Z = 1 + δ ∂φ/∂δ, with the terms of HelmholtzResidual.
    private static Term Compressibility(Term delta, Term tau)
    {
        static Term Exp(Term x) => new(TermKind.Exp, x);
        static Term Pow(Term x, Term power) => new(TermKind.Power, x, power);
        Term Logarithm(NumberTable table) =>
            table.Column("d") * new Term(TermKind.Ln, delta) + table.Column("t") * new Term(TermKind.Ln, tau);

        NumberTable power = Tables[0];
        Term c = power.Column("c");
        Term ofPowers =
            power.Column("n")
            * Exp(Logarithm(power) - (c > 0) * Pow(delta, c))
            * (power.Column("d") - c * Pow(delta, c));

        NumberTable bell = Tables[1];
        Term offset = delta - bell.Column("epsilon");
        Term bellDecay =
            bell.Column("alpha") * Pow(offset, 2) + bell.Column("beta") * Pow(tau - bell.Column("gamma"), 2);
        Term ofBells =
            bell.Column("n")
            * Exp(Logarithm(bell) - bellDecay)
            * (bell.Column("d") - 2 * bell.Column("alpha") * offset * delta);

        // Water's two critical terms share their distance function.
        NumberTable critical = Tables[2];
        double Shared(string column) => critical.Rows[0][critical.IndexOf(column)];
        var (a, m, bigA, bigB) = (Shared("a"), 1 / (2 * Shared("beta")), Shared("A"), Shared("B"));
        Term s = Pow(delta - 1, 2);
        Term theta = 1 - tau + bigA * Pow(s, m);
        Term distance = (Pow(theta, 2) + bigB * Pow(s, a)).Named("distance");
        Term logSlope = (delta - 1) * (4 * m * bigA * theta * Pow(s, m - 1) + 2 * a * bigB * Pow(s, a - 1)) / distance;
        Term ofCritical =
            critical.Column("n")
            * Pow(distance, critical.Column("b"))
            * delta
            * Exp(-(critical.Column("C") * s + critical.Column("D") * Pow(tau - 1, 2)))
            * (1 + delta * (critical.Column("b") * logSlope - 2 * critical.Column("C") * (delta - 1)));
        return (1 + power.Sum(ofPowers) + bell.Sum(ofBells) + critical.Sum(ofCritical)).Named("Z");
    }
}

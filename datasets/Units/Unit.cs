using Fitting.Data;

namespace Fitting.Datasets.Units;

/// <summary>What a unit measures.</summary>
internal enum Dimension
{
    Temperature,
    Pressure,
    Mass,
    MoleFraction,

    /// <summary>Moles per kilogram of water.</summary>
    Molality,

    /// <summary>Mass per mass of the solution.</summary>
    MassFraction,

    /// <summary>Grams per kilogram of water.</summary>
    MassPerWater,

    /// <summary>Moles per kilogram of the solution.</summary>
    MolesPerSolution,
}

/// <summary>A unit, with the way to its dimension's base unit: K, bar, g, a plain fraction, mol/kg or g/kg.</summary>
/// <param name="LogBase">For a column of logarithms, their base; otherwise 0.</param>
internal sealed record Unit(string Name, Dimension Dimension, double Factor, double Offset = 0, double LogBase = 0)
{
    public static Unit Fraction { get; } = new("mole fraction", Dimension.MoleFraction, 1);

    public static Unit MolePercent { get; } = new("mol %", Dimension.MoleFraction, 0.01);

    public static Unit Molal { get; } = new("mol/kg", Dimension.Molality, 1);

    public static Unit Celsius { get; } = new("°C", Dimension.Temperature, 1, Display.ZeroCelsius);

    public static Unit Milligram { get; } = new("mg", Dimension.Mass, 1e-3);

    /// <summary>Pure water as it is pipetted, with its density at 20 °C.</summary>
    public static Unit WaterMicrolitre { get; } = new("µl", Dimension.Mass, 0.9982e-3);

    // By spelling, as HeaderText.Key reduces it.
    private static readonly Dictionary<string, Unit> Known = new (Unit Unit, string Spellings)[]
    {
        (Celsius, "c oc degc degreec degreesc celsius degreescelsius"),
        (new("K", Dimension.Temperature, 1), "k kelvin degk"),
        (new("bar", Dimension.Pressure, 1), "bar bars"),
        (new("kbar", Dimension.Pressure, 1000), "kbar kbars kb kilobar kilobars"),
        (new("Pa", Dimension.Pressure, 1e-5), "pa"),
        (new("kPa", Dimension.Pressure, 0.01), "kpa"),
        (new("MPa", Dimension.Pressure, 10), "mpa"),
        (new("GPa", Dimension.Pressure, 10_000), "gpa"),
        (new("atm", Dimension.Pressure, 1.01325), "atm"),
        (new("psi", Dimension.Pressure, 0.06894757293168), "psi psia"),
        (new("kg", Dimension.Mass, 1000), "kg"),
        (new("g", Dimension.Mass, 1), "g gram grams"),
        (Milligram, "mg milligram milligrams"),
        (new("µg", Dimension.Mass, 1e-6), "ug mcg"),
        (Fraction, "molefraction molfraction molefrac molfrac molmol"),
        (MolePercent, "mol% mole% molpercent molepercent molpct"),
        (Molal, "molal molality " + PerKilogram("mol", true)),
        (new("mmol/kg", Dimension.Molality, 1e-3), "mmolal millimolal " + PerKilogram("mmol", true)),
        (new("µmol/kg", Dimension.Molality, 1e-6), "umolal " + PerKilogram("umol", true)),
        (new("mol/kg solution", Dimension.MolesPerSolution, 1), PerSolution("molkg")),
        (new("mmol/kg solution", Dimension.MolesPerSolution, 1e-3), PerSolution("mmolkg")),
        (
            new("wt %", Dimension.MassFraction, 0.01),
            "wt% weight% mass% %wt wtpercent weightpercent masspercent wtpct %ww " + PerSolution("g100g")
        ),
        (new("mass fraction", Dimension.MassFraction, 1), "massfraction weightfraction wtfraction"),
        (new("ppm", Dimension.MassFraction, 1e-6), "ppm ppmw wtppm ugg"),
        (new("ppb", Dimension.MassFraction, 1e-9), "ppb ppbw ugkg ngg"),
        (new("mg/kg", Dimension.MassFraction, 1e-6), "mgkg mgkg1 " + PerSolution("mgkg")),
        (new("g/kg", Dimension.MassFraction, 1e-3), "gkg gkg1 mgg " + PerSolution("gkg")),
        (new("mg/kg water", Dimension.MassPerWater, 1e-3), PerKilogram("mg", false)),
        (
            new("g/kg water", Dimension.MassPerWater, 1),
            PerKilogram("g", false) + " g1000gh2o g1000gwater mggh2o mggwater"
        ),
        (new("g/100 g water", Dimension.MassPerWater, 10), "g100gh2o g100gwater gper100gh2o gper100gwater"),
    }
        .SelectMany(entry => entry.Spellings.Split(' ').Select(spelling => (spelling, entry.Unit)))
        .ToDictionary();

    public bool IsAmount => Dimension > Dimension.Mass;

    public bool IsFraction => Dimension is Dimension.MoleFraction or Dimension.MassFraction;

    public bool IsByMass => Dimension is Dimension.MassFraction or Dimension.MassPerWater;

    /// <summary>Whether the cells are logarithms with their sign turned, so that larger means less.</summary>
    public bool IsNegated { get; init; }

    public static Unit? Find(string key) => Known.GetValueOrDefault(key);

    /// <summary>The names of the units that pass a test, for a message.</summary>
    public static string Choices(Func<Unit, bool> test) =>
        string.Join(", ", Known.Values.Where(test).Select(unit => unit.Name).Distinct());

    // Decimal arithmetic makes 0.435 GPa, 4.35 kbar and 4350 bar the same double, so that rows in different units meet
    // at one state.
    public double ToBase(double value) =>
        LogBase > 0 ? Math.Pow(LogBase, IsNegated ? -value : value) * Factor
        : Factor == 1 && Offset == 0 ? value
        : Math.Abs(value) is > 1e-6 and < 1e12 && (double)(decimal)value == value
            ? (double)((decimal)value * (decimal)Factor + (decimal)Offset)
        : value * Factor + Offset;

    /// <summary>The size of the derivative of <see cref="ToBase"/>.</summary>
    public double Slope(double value) => LogBase > 0 ? ToBase(value) * Math.Log(LogBase) : Factor;

    private static string PerSolution(string amount) =>
        $"{amount}solution {amount}soln {amount}sol {amount}fluid {amount}1solution {amount}1soln";

    private static string PerKilogram(string amount, bool bare) =>
        string.Join(
            ' ',
            (
                (string[])
                    [
                        "kgw",
                        "kgh2o",
                        "kgwater",
                        "kg1h2o",
                        "kgh2o1",
                        "perkgwater",
                        "perkgh2o",
                        "kgsolvent",
                        .. bare ? ["kg", "kg1", "perkg"] : Array.Empty<string>(),
                    ]
            ).Select(tail => amount + tail)
        );
}

using System.Text;
using Fitting.Data;
using Fitting.Datasets.Reading;

namespace Fitting.Tests.Support;

/// <summary>Small synthetic tables, and the arithmetic to check them by.</summary>
internal static class Tables
{
    public const double WaterMoles = 1000 / 18.015268;
    public const double SilicaMass = 60.0843;

    /// <summary>What a formula y = f(x) asks of a table.</summary>
    public static ReadOptions OfCurve { get; } = new() { Observables = ["y"], Conditions = ["x"] };

    /// <summary>Reads a table in which " // " ends a line.</summary>
    public static ReadResult Read(string text, ReadOptions? options = null) =>
        TableReader.Read(
            Encoding.UTF8.GetBytes(text.Replace(" // ", "\n", StringComparison.Ordinal)),
            "runs.csv",
            options
        );

    /// <summary>One run at 700 °C and 10 kbar with 0.5 mol/kg of silica, and further columns after that.</summary>
    public static ReadResult RunWith(string headers, string cells, ReadOptions? options = null) =>
        Read($"T (C),P (kbar),m_SiO2 (mol/kg),{headers} // 700,10,0.5,{cells}", options);

    public static string Refusal(Func<ReadResult> read) => Assert.Throws<InputException>(read).Message;

    /// <summary>The mole fraction of a single solute of this molality.</summary>
    public static double Fraction(double molality) => molality / (molality + WaterMoles);

    /// <summary>The molality of a substance that is this share by mass of its solution in water.</summary>
    public static double Molality(double share, double molarMass) => share / (1 - share) * 1000 / molarMass;

    public static void Says(string part, string? text) => Assert.Contains(part, text, StringComparison.Ordinal);

    public static void Notices(string part, ReadResult table) => Says(part, string.Join('\n', table.Notices));

    public static IEnumerable<Observation> Usable(this ReadResult table) =>
        table.Rows.Where(row => row.Exclusion is null);
}

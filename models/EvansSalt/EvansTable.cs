using System.Globalization;
using Fitting.Data;
using Fitting.Models.Fluids;

namespace Fitting.Models.EvansSalt;

/// <summary>One isotherm of Table 2: c and d, or, for CaCl2 without dissociation, only n.</summary>
internal sealed record EvansIsotherm(string Salt, double T, double P, double? C, double? D, double? N);

/// <summary>Table 2 of Evans (2007), read from the same file as the built-in study.</summary>
internal static class EvansTable
{
    // How near a state must be to count as an isotherm of the table: in K, and relative to its pressure.
    public const double TemperatureTolerance = 0.5;
    public const double PressureTolerance = 1e-3;

    private const int SaltColumn = 1;
    private const int GpaColumn = 2;
    private const int CelsiusColumn = 3;
    private const int CColumn = 4;
    private const int DColumn = 5;
    private const int NColumn = 6;

    public static readonly EvansIsotherm[] Rows = Read();

    public static EvansIsotherm? Find(string salt, Conditions conditions) =>
        Array.Find(Rows, row =>
            row.Salt == salt
            && Math.Abs(row.T - conditions["T"]) < TemperatureTolerance
            && Math.Abs(row.P / Water.Pressure(conditions) - 1) < PressureTolerance
        );

    private static EvansIsotherm[] Read()
    {
        using Stream stream = typeof(EvansTable).Assembly.GetManifestResourceStream("EvansSalt/table-2.csv")!;
        using var reader = new StreamReader(stream);
        string[] lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Skip(1).Select(ParseRow)];
    }

    private static EvansIsotherm ParseRow(string line)
    {
        string[] cells = line.Split(',');
        double Number(int column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
        double? OptionalNumber(int column) => cells[column].Length == 0 ? null : Number(column);

        return new(
            Salt: cells[SaltColumn],
            T: Number(CelsiusColumn) + Display.ZeroCelsius,
            P: Number(GpaColumn) * EvansState.BarPerGpa,
            C: OptionalNumber(CColumn),
            D: OptionalNumber(DColumn),
            N: OptionalNumber(NColumn)
        );
    }
}

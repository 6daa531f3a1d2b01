using System.Globalization;
using Fitting.Data;
using Fitting.Models.Fluids;

namespace Fitting.Models.EvansSalt;

/// <summary>One isotherm of Table 2: c and d, or, for CaCl2 without dissociation, only n.</summary>
internal sealed record EvansIsotherm(string Salt, double T, double P, double? C, double? D, double? N);

/// <summary>Table 2 of Evans (2007), read from the same file as the built-in study.</summary>
internal static class EvansTable
{
    private static readonly EvansIsotherm[] Rows = Read();

    public static EvansIsotherm? Find(string salt, Conditions conditions) =>
        Array.Find(Rows, row =>
            row.Salt == salt
            && Math.Abs(row.T - conditions["T"]) < 0.5
            && Math.Abs(row.P / Water.Pressure(conditions) - 1) < 1e-3
        );

    private static EvansIsotherm[] Read()
    {
        static double? Number(string cell) =>
            cell.Length == 0 ? null : double.Parse(cell, CultureInfo.InvariantCulture);

        using var reader = new StreamReader(
            typeof(EvansTable).Assembly.GetManifestResourceStream("EvansSalt/table-2.csv")!
        );
        return
        [
            .. reader
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(cells => new EvansIsotherm(
                    cells[1],
                    Number(cells[3])!.Value + Display.ZeroCelsius,
                    Number(cells[2])!.Value * 1e4,
                    Number(cells[4]),
                    Number(cells[5]),
                    Number(cells[6])
                )),
        ];
    }
}

using System.Globalization;
using System.Text;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

/// <summary>One set of synthetic runs, written in random layouts, gives those runs or a refusal.</summary>
public class LayoutPropertyTests
{
    private const int Cases = 800;
    private const double SaltMass = 58.443;

    private static readonly Run[] Runs =
    [
        new("Q1", "quartz", Celsius: 700, Bar: 10_000, Salt: 0, Silica: 0.69, Sigma: 0.02),
        new("Q2", "quartz", Celsius: 700, Bar: 5000, Salt: 1.5, Silica: 0.41, Sigma: 0.01),
        new("Q3", "quartz", Celsius: 450, Bar: 2000, Salt: 4, Silica: 0.063, Sigma: 0.004),
        new("A4", "amorphous silica", Celsius: 200, Bar: 500, Salt: 0, Silica: 0.017, Sigma: 0.001),
    ];

    private static readonly (string Header, string[] Cells)[] Bystanders =
    [
        ("Time (h)", ["24", "48", "72", "6"]),
        ("Capsule", ["Pt", "Au", "Ag80Pd20", "Pt"]),
        ("Notes", ["", "euhedral crystal", "", "quench silica on the walls"]),
        ("Date", ["2020-01-03", "2020-02-11", "2020-02-17", "2021-05-30"]),
        ("Pressure medium", ["NaCl", "NaCl", "Ar", "water"]),
        ("Density (g/cm3)", ["0.93", "0.78", "0.72", "0.9"]),
        ("H2O (mg)", ["26.2", "30.1", "", "41"]),
        ("n", ["1", "3", "2", "1"]),
        ("1000/T", ["1.03", "1.03", "1.38", "2.11"]),
        ("Method", ["SC", "PB", "SC", "ICP"]),
    ];

    [Fact]
    public void Runs_InAnyLayout_AreTheSameOrRefused()
    {
        int refused = 0;
        Seeded.Repeat(Cases, random =>
        {
            byte[] file = Write(random, Columns(random));
            try
            {
                IReadOnlyList<Observation> rows = TableReader.Read(file, "runs").Rows;
                AssertAreTheRuns(rows);

                using var exported = new StringWriter();
                new ObservationTable(rows).WriteCsv(exported);
                AssertAreTheRuns(Read(exported.ToString()).Rows);
            }
            catch (InputException)
            {
                refused++;
            }
            catch (Xunit.Sdk.XunitException error)
            {
                Assert.Fail($"{error.Message}\n{Encoding.UTF8.GetString(file)}");
            }
        });

        // A reader that refused everything would pass the rest. Single spaces, a sixth of the layouts, mostly are.
        Assert.InRange(refused, 1, Cases / 5);
    }

    private static void AssertAreTheRuns(IReadOnlyList<Observation> rows)
    {
        Observation[] runs =
        [
            .. rows.Where(row => row.Exclusion is null).Select(row => Solubility.OnScale(row, "m_SiO2")),
        ];
        Assert.Equal(
            Runs.Select(run => (run.Name, (string?)run.Solid)),
            runs.Select(row => (row.Run, Solubility.SolidOf(row)))
        );
        foreach (var (run, row) in Runs.Zip(runs))
        {
            Close.Relative(run.Celsius + 273.15, row.Conditions["T"]);
            Close.Relative(run.Bar, row.Conditions["P"]);
            Close.Relative(Fraction(run.Salt), 1 - Solutes.WaterFraction(row.Conditions));
            Close.Relative(run.Silica, row.Value);
            Close.Relative(run.Sigma, row.Sigma, 1e-4);
            Close.Relative(5, row.ConditionSigmas?.Find("T"));
        }
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static string Text(double value) => value.ToString("G9", CultureInfo.InvariantCulture);

    private static Written Of(string name, string unit, Func<Run, string> cell) =>
        new(name, unit, [.. Runs.Select(cell)]);

    // Groups of columns that stay together, such as a value and the error that follows it, in random order.
    private static List<Written> Columns(Random random)
    {
        List<Written[]> groups =
        [
            [Of(Pick(random, "Run", "Run no.", "Sample", "Expt"), "", run => run.Name)],
            [
                Of(Pick(random, "solid", "Mineral", "Starting material"), "", run =>
                    run.Solid == "quartz" ? Pick(random, "Qtz", "quartz") : "SiO2(am)"
                ),
            ],
            [Pressure(random)],
            Salt(random),
            .. Temperature(random),
            .. Silica(random),
            .. Bystanders
                .Where(_ => random.Next(4) == 0)
                .Select(column => (Written[])[new(column.Header, "", column.Cells)]),
        ];
        return [.. groups.OrderBy(_ => random.Next()).SelectMany(group => group)];
    }

    private static Written Pressure(Random random)
    {
        var (unit, bar) = Pick(
            random,
            ("bar", 1),
            ("kbar", 1000),
            ("MPa", 10),
            ("GPa", 10_000),
            ("psi", 0.06894757293168)
        );
        return Of(Pick(random, "P", "Pressure"), unit, run => Text(run.Bar / bar));
    }

    private static Written[][] Temperature(Random random)
    {
        var (unit, offset) = Pick(random, ("°C", 0), ("C", 0), ("K", 273.15));
        Written value = Of(Pick(random, "T", "Temp.", "Temperature"), unit, run => Text(run.Celsius + offset));
        return random.Next(3) switch
        {
            0 =>
            [
                [value, Of(Pick(random, "±", "1σ", "error"), "", _ => "5")],
            ],
            1 =>
            [
                [value],
                [Of(Pick(random, "sigma_T", "T err", "σ(T)"), Pick(random, "", "K"), _ => "5")],
            ],
            _ =>
            [
                [value with { Cells = [.. value.Cells.Select(cell => $"{cell} ± 5")] }],
            ],
        };
    }

    private static Written[] Salt(Random random) =>
        random.Next(6) switch
        {
            0 => [Of(Pick(random, "X_NaCl", "X(NaCl)"), "", run => Text(Fraction(run.Salt)))],
            1 => [Of("NaCl", Pick(random, "m", "mol/kg", "molal"), run => Text(run.Salt))],
            2 => [Of("NaCl", "wt%", run => Text(100 * run.Salt * SaltMass / (1000 + run.Salt * SaltMass)))],
            3 => [Of("100 X_NaCl", "", run => Text(100 * Fraction(run.Salt)))],
            4 =>
            [
                Of(Pick(random, "Fluid", "Solution", "Series"), "", run =>
                    run.Salt == 0 ? "H2O" : $"{Text(run.Salt)} m NaCl"
                ),
            ],
            _ => [Of("solute", "", run => run.Salt == 0 ? "-" : "NaCl"), Of("molality", "", run => Text(run.Salt))],
        };

    private static Written[][] Silica(Random random)
    {
        static double ByMass(Run run, double m) => m * SilicaMass / (m * SilicaMass + 1000 + run.Salt * SaltMass);
        (string Name, string Unit, Func<Run, double, double> Of)[] scales =
        [
            ("m_SiO2", "mol/kg", (_, m) => m),
            ("SiO2", "mmol/kg", (_, m) => 1000 * m),
            ("X_SiO2", "", (run, m) => m / (m + run.Salt + WaterMoles)),
            ("Silica", "wt%", (run, m) => 100 * ByMass(run, m)),
            ("Si", "ppm", (run, m) => 1e6 * ByMass(run, m) * 28.0855 / SilicaMass),
            ("log m_SiO2", "", (_, m) => Math.Log10(m)),
        ];
        var chosen = scales.OrderBy(_ => random.Next()).Take(2).ToList();
        var (name, unit, scale) = chosen[0];
        double Error(Run run) =>
            run.Sigma * (scale(run, 1.00001 * run.Silica) - scale(run, 0.99999 * run.Silica)) / (0.00002 * run.Silica);

        Written value = Of(name, unit, run => Text(scale(run, run.Silica)));
        Written[][] second =
            random.Next(3) == 0
                ?
                [
                    [Of(chosen[1].Name, chosen[1].Unit, run => Text(chosen[1].Of(run, run.Silica)))],
                ]
                : [];
        return random.Next(5) switch
        {
            0 =>
            [
                [
                    value,
                    Of(Pick(random, "±", "1σ", "s.d.", "Unc.", "Std. error", "sigma"), "", run => Text(Error(run))),
                ],
                .. second,
            ],
            1 =>
            [
                [value, Of(Pick(random, "2σ", "±2 SD"), "", run => Text(2 * Error(run)))],
                .. second,
            ],
            2 =>
            [
                [value],
                [Of($"sigma_{name}", "", run => Text(Error(run)))],
                .. second,
            ],
            3 when !name.StartsWith("log", StringComparison.Ordinal) =>
            [
                [value, Of("RSD", "%", run => Text(100 * Error(run) / scale(run, run.Silica)))],
                .. second,
            ],
            _ =>
            [
                [Of(name, unit, run => $"{Text(scale(run, run.Silica))} ± {Text(Error(run))}")],
                .. second,
            ],
        };
    }

    private static byte[] Write(Random random, List<Written> columns)
    {
        string format = Pick(random, ",", ";", "\t", "  ", " ", "xlsx");
        bool hasUnitRow = random.Next(4) == 0 && format.Trim(' ').Length > 0;
        string pattern = Pick(random, "{0} ({1})", "{0} [{1}]", "{0}/{1}");
        string Header(Written column) =>
            hasUnitRow || column.Unit.Length == 0
                ? column.Name
                : string.Format(CultureInfo.InvariantCulture, pattern, column.Name, column.Unit);

        List<string[]> lines =
        [
            [.. columns.Select(Header)],
        ];
        lines.AddRange(
            hasUnitRow
                ?
                [
                    [.. columns.Select(column => column.Unit)],
                ]
                : []
        );
        bool usesDitto = random.Next(6) == 0;
        string Cell(Written column, int k)
        {
            string cell =
                format == ";" && char.IsAsciiDigit(column.Cells[k].LastOrDefault())
                    ? column.Cells[k].Replace('.', ',')
                    : column.Cells[k];
            return usesDitto && k > 0 && cell.Length > 0 && column.Cells[k] == column.Cells[k - 1] ? "\"" : cell;
        }

        lines.AddRange(
            Enumerable.Range(0, Runs.Length).Select(k => columns.Select(column => Cell(column, k)).ToArray())
        );
        if (random.Next(5) == 0)
        {
            lines.Add([.. columns.Select(column => column.Cells[0] == "Q1" ? "Mean" : column.Cells[1])]);
        }

        string[] above = random.Next(3) == 0 ? ["Table 1. Synthetic runs", ""] : [];
        string[] below = random.Next(3) == 0 ? ["", "* All values are made up."] : [];
        if (format == "xlsx")
        {
            var all = above
                .Select(line => (string[])[line])
                .Concat(lines)
                .Concat(below.Select(line => (string[])[line]));
            return WorkbookTests.Make(book => book.AddWorksheet("Runs").Cell(1, 1).InsertData(all.ToArray()));
        }

        int[] widths = [.. columns.Select((_, j) => format == "  " ? lines.Max(line => line[j].Length) : 0)];
        var body = lines.Select(line => string.Join(format, line.Select((cell, j) => cell.PadRight(widths[j]))));
        return Encoding.UTF8.GetBytes(string.Join(Pick(random, "\n", "\r\n"), above.Concat(body).Concat(below)));
    }

    /// <param name="Salt">The molality of NaCl.</param>
    /// <param name="Silica">Its molality.</param>
    private sealed record Run(
        string Name,
        string Solid,
        double Celsius,
        double Bar,
        double Salt,
        double Silica,
        double Sigma
    );

    private sealed record Written(string Name, string Unit, string[] Cells);
}

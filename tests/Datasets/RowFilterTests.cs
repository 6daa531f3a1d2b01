using Fitting.Data;
using Fitting.Datasets.Selection;
using Fitting.Models.Fluids;

namespace Fitting.Tests.Datasets;

public class RowFilterTests
{
    private static readonly Observation[] Rows =
    [
        .. ReaderTests
            .Read(
                """
                study,run,T (C),P (kbar),NaCl (wt%),m_SiO2,capsule,hours
                alpha-1,a,500,5,0,0.13,gold,24
                alpha-2,b,700,4.35,10,0.36,platinum,
                beta,c,300,sat,0,<0.01,gold,100
                """
            )
            .Rows.Select(row => row with { Conditions = Water.WithPressure(row.Conditions) }),
    ];

    [Theory]
    [InlineData("P >= 5 kbar and T >= 500 C", "a")]
    [InlineData("P = 0.435 GPa", "b")]
    [InlineData("p<100bar", "c")]
    [InlineData("P = sat", "c")]
    [InlineData("P != sat AND NOT T > 800 K", "a")]
    [InlineData("300 °C < T <= 700 °C", "ab")]
    [InlineData("study = alpha-* and (x_NaCl > 0 or run == 'c')", "b")]
    [InlineData("run = a or run = b and run = c", "a")]
    [InlineData("NaCl >= 10 wt%", "b")]
    [InlineData("NaCl > 2 mol/kg", "")]
    [InlineData("x_CO2 = 0 and solute = none", "ac")]
    [InlineData("x_SiO2 > 0.003", "b")]
    [InlineData("SiO2 < 1 wt% and kind = point", "a")]
    [InlineData("capsule != gold", "b")]
    [InlineData("hours < 50", "a")]
    public void Where_Clause_SelectsTheseRuns(string clause, string runs) =>
        Assert.Equal(runs, string.Concat(new RowFilter(clause).Apply(Rows).Select(row => row.Run)));

    [Theory]
    [InlineData("T > 500", "unit is missing")]
    [InlineData("T > 5 kbar", "does not suit")]
    [InlineData("hours > 5 h", "bare number")]
    [InlineData("huors > 5", "Did you mean 'hours'")]
    [InlineData("P > 1,5 kbar", "decimal point")]
    [InlineData("study > a", "only = and !=")]
    [InlineData("T > 500 C and", "at the end")]
    [InlineData("(T > 500 C", "')'")]
    [InlineData("T 500", "one of =")]
    public void Where_Faulty_IsExplained(string clause, string explanation) =>
        Assert.Contains(
            explanation,
            Assert.Throws<InputException>(() => new RowFilter(clause).Apply(Rows)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Where_BeyondTheLimits_IsRefused()
    {
        Assert.Contains(
            "nested",
            Assert.Throws<InputException>(() => new RowFilter(new string('(', 10_000))).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "limit",
            Assert.Throws<InputException>(() => new RowFilter(new string(' ', 30_000))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Where_RandomText_SelectsOrExplains()
    {
        string[] pieces =
        [
            "T > 1 K",
            "run = a",
            "T",
            "NaCl",
            "SiO2",
            "study",
            " and ",
            " or ",
            "not ",
            "(",
            ")",
            "<",
            "=",
            "!=",
            "5",
            "1e999",
            " wt%",
            " C",
            "sat",
            "\"",
            "'",
            "*",
            "\\",
            " ",
            "-",
            "\ud800",
        ];
        int parsed = 0;
        Seeded.Repeat(10_000, random =>
        {
            try
            {
                Assert.InRange(
                    new RowFilter(string.Concat(random.GetItems(pieces, random.Next(1, 6)))).Apply(Rows).Count,
                    0,
                    3
                );
                parsed++;
            }
            catch (InputException error)
            {
                Assert.NotEmpty(error.Remedy);
            }
        });

        Assert.InRange(parsed, 100, 5000);
    }
}

using System.Text.Json;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Database;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

/// <summary>Fixtures/format-1/tables was written by release 0.1, and is never regenerated.</summary>
public class ReleasedReadingTests
{
    private static string Fixture(string name) => Repository.PathOf($"tests/Fixtures/format-1/tables/{name}");

    private static string Describe(Observation row)
    {
        string[] parts =
        [
            string.Join(',', row.Conditions.Select(c => Invariant($"{c.Key}={c.Value:G12}"))),
            Invariant($"{row.Observable}{"=><"[(int)row.Kind]}{row.Value:G12}"),
            row.Sigma is { } sigma ? Invariant($"sigma={sigma:G6}") : "",
            row.ConditionSigmas is { } sigmas
                ? "sigmas:" + string.Join(',', sigmas.Select(c => Invariant($"{c.Key}={c.Value:G6}")))
                : "",
            row.Weight == 1 ? "" : Invariant($"weight={row.Weight}"),
            row.Solid is null or QuartzSystem.Solid ? "" : row.Solid,
            row.Exclusion ?? "",
        ];
        return string.Join(' ', parts.Where(part => part.Length > 0));
    }

    // Each line holds a synthetic table, and then its rows as that release read them.
    [Fact]
    public void Tables_ThatWereReadRightly_ReadAlike() => Assert.All(File.ReadLines(Fixture("readings.jsonl")), line =>
        {
            string[] entry = JsonSerializer.Deserialize<string[]>(line)!;
            Assert.Equal(entry[1..], Read(entry[0]).Rows.Select(Describe));
        });

    // That release kept the columns it did not understand, without their units and in another order.
    [Fact]
    public void Database_WithColumnsThatWerePassedOver_OpensWholeAndIsNoLongerAllQuartzInWater()
    {
        var rows = new StudyDatabase(project: Fixture("database"))
            .Select("synthetic-lab")[0]
            .Rows.ToDictionary(row => row.Run);

        Assert.Equal([0.18, 0.19, 0.2, 0.21], rows.Values.Select(row => row.Value));
        Assert.Null(rows["pure"].Exclusion);
        Says("'Na2CO3' is not understood", rows["carbonate"].Exclusion);
        Close.Relative(Fraction(3), rows["brine"].Conditions["x_NaCl"]);
        Assert.Equal("amorphous silica", rows["amorphous"].Solid);
        Assert.All(rows.Values, row => Assert.Null(row.ConditionSigmas));
        Says("'±2σ' looks like an error but is not used", rows["pure"].Caution);
    }

    [Fact]
    public void Database_WithAHandWrittenDoubt_OpensAndLeavesOutTheRowsConcerned()
    {
        using Workspace workspace = new Workspace().Write(
            "db/synthetic.csv",
            "T (C),P (kbar),m_SiO2,log fO2,95% CI\n700,10,0.69,,0.1\n700,10,0.7,-12,0.1\n700,10,0.71,,0.1,7\n"
        );

        var rows = new StudyDatabase(project: workspace.PathOf("db")).Select("synthetic")[0].Rows;

        Assert.Equal([true, false, false], rows.Select(row => row.Exclusion is null));
    }
}

using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

public class MishapTests
{
    [Theory]
    [InlineData("Notes", "capsule leaked")]
    [InlineData("Remarks", "Failed run")]
    [InlineData("Status", "thermocouple failure")]
    [InlineData("Notes", "no glass; fluid lost")]
    [InlineData("Notes", "leak test failed")]
    public void RunThatWentWrong_IsUsedWithAWarning(string header, string cell)
    {
        ReadResult table = RunWith(header, cell);

        Assert.Single(table.Usable());
        Notices($"line 2: '{header}' says '{cell}', but the row is used", table);
    }

    [Theory]
    [InlineData("Notes", "no leak")]
    [InlineData("Notes", "no sign of any leakage")]
    [InlineData("Notes", "capsule did not leak")]
    [InlineData("Notes", "leak-tested")]
    [InlineData("Notes", "no fluid loss")]
    [InlineData("Notes,exclude", "capsule leaked,yes")]
    public void SoundOrExcludedRun_GivesNoWarning(string headers, string cells) =>
        Assert.DoesNotContain("the row is used", string.Concat(RunWith(headers, cells).Notices));

    [Fact]
    public void Footnote_WarnsOfItsOwnRowOnly() =>
        Notices(
            "line 3: its footnote in line 4",
            Read("T (C),P (kbar),m_SiO2 // 700,10,0.5 // 750,10,0.6a // a Capsule leaked")
        );

    [Fact]
    public void TableForAFormula_WarnsToo() => Notices("failed run", Read("x,y,note // 1,2,failed run", OfCurve));
}

using Fitting.Data;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

public class StructureTests
{
    [Theory]
    [InlineData("#x y // 1 2 // 3 4")]
    [InlineData("# my x and y // # x y // 1 2 // 3 4")]
    [InlineData("# x y from the lab // x y // 1 2 // 3 4")]
    [InlineData("# x\ty // 1\t2 // 3\t4")]
    [InlineData("\"x\"\t\"y\" // \"a\"\t1\t2 // \"b\"\t3\t4")]
    [InlineData(",x,y // 0,1,2 // 1,3,4")]
    [InlineData("x,y // 1,2 // x,y // 3,4")]
    [InlineData("x,y,note // 1,2 // 3,4")]
    [InlineData("x,y,sigma,note // 1,2 // 3,4")]
    [InlineData("Run time  x    y   Note // 5 h       1    2   no leak seen //           3    4")]
    [InlineData("x,y // 1,2 // 3,4 // mean,3")]
    [InlineData("x,y,note // 1,2,mean of 3 analyses // 3,4, // 2,3,Average")]
    public void Curve_AnyShape_ReadsAlike(string text) =>
        Assert.Equal(
            [(1.0, 2.0), (3.0, 4.0)],
            Read(text, OfCurve).Usable().Select(row => (row.Conditions["x"], row.Value))
        );

    [Theory]
    [InlineData("T,P,SiO2,,SiO2 // °C,kbar,mol/kg,±,wt% // 700,10,0.69,0.02,3.98")]
    [InlineData("T (C),P (kbar),SiO2, // T (C),P (kbar),mol/kg,2σ // 700,10,0.69,0.04")]
    [InlineData("T (C),P (kbar),SiO2 (mol/kg), // ,,mean,s.d. // 700,10,0.69,0.02")]
    [InlineData("T (C) P (kbar) m_SiO2 // 700 10 0.69 ± 0.02")]
    public void Header_OfTwoRows_IsJoined(string text)
    {
        Observation row = Read(text).Rows[0];

        Assert.Equal((Conditions.Of(("T", 973.15), ("P", 10_000)), 0.69, 0.02), (row.Conditions, row.Value, row.Sigma));
    }

    [Theory]
    [InlineData("T (C),P (kbar),x_NaCl,m_SiO2,sigma // 700,10,0.69,0.02 // 700,10,0.1,0.52,0.02")]
    [InlineData("T (C),P (kbar),x_NaCl,m_SiO2,sigma // 700,10,0.69,0.02")]
    [InlineData("Run T (C) P (kbar) X_NaCl m_SiO2 sigma // Q1 700 10 0.69 0.02 // Q2 700 10 0.1 0.5 0.02")]
    [InlineData("Sample name T (C) P (kbar) m_SiO2 Time (h) // Q1 700 10 0.69 24 // Q2 800 10 1.2 24")]
    [InlineData("Run, no.,T (C),P (kbar),m_SiO2,Time (h) // Q1,700,10,0.69,24")]
    public void ShortRow_ThatMayBeShifted_IsRefused(string text) => Says("wrong headers", Refusal(() => Read(text)));

    [Fact]
    public void ShortRow_WhoseValuesSuitTheirColumns_IsReadWithANotice()
    {
        ReadResult table = Read("T (C),P (kbar),m_SiO2,sigma // 700,10,0.69 // 700,10,0.52,0.02");

        Assert.Equal((0.69, null), (table.Rows[0].Value, table.Rows[0].Sigma));
        Notices("line 2: fewer cells", table);
    }

    [Theory]
    [InlineData("x,y,,x,y // 1,2,,3,4")]
    [InlineData("y,x,y,x // 1,2,3,4")]
    [InlineData("x,y // 1,2 // y,x // 3,4")]
    [InlineData("x,y // K,bar // 1,2 // °C,MPa // 3,4")]
    [InlineData("x,y // 1,2 // Second series // x,y,sigma // 3,4,0.1")]
    public void TwoTables_AreRefused(string text) => Says("two tables", Refusal(() => Read(text, OfCurve)));

    [Theory]
    [InlineData("Q1|Q2|Mean of Q1-Q2|SD|2σ|Max", "Q1 Q2")]
    [InlineData("Q1|Average:|St. dev.|RSD (%)", "Q1")]
    [InlineData("SA|SD|SE|Min|Meander", "SA SD SE Min Meander")]
    [InlineData("Avg 700|Avg 800", "Avg 700 Avg 800")]
    public void SummaryRows_AreToldFromRuns(string labels, string runs)
    {
        string rows = string.Concat(labels.Split('|').Select(label => $" // {label},1,2"));

        Assert.Equal(runs, string.Join(' ', Read("Run,x,y" + rows, OfCurve).Usable().Select(row => row.Run)));
    }

    [Fact]
    public void SummaryRow_WithImpossibleValues_DoesNotRefuseTheTable() =>
        Assert.Single(Read("Run,T (C),P (kbar),m_SiO2 // Q1,700,10,0.69 // Std dev,0,0,0.01").Usable());

    [Theory]
    [InlineData("\"")]
    [InlineData("\"\"\"\"")]
    [InlineData("〃")]
    [InlineData("ditto")]
    public void DittoMark_RepeatsTheValueAbove(string mark) =>
        Assert.Equal(
            [7.0, 7, 7],
            Read($"x,y // 7,1 // {mark},2 // {mark},3", OfCurve).Rows.Select(row => row.Conditions["x"])
        );

    [Fact]
    public void QuotedCell_OverTwoLines_IsNoDittoMark() =>
        Assert.Equal([1.0, 2], Read("x,note,y // 7,\"a\n\",1 // 8,,2", OfCurve).Rows.Select(row => row.Value));

    [Fact]
    public void EmptyTemperature_IsNeverFilledFromAbove()
    {
        ReadResult table = Read("T (C),P (kbar),m_SiO2 // 700,10,0.69 // ,5,0.4");

        Assert.Equal("missing value of T", table.Rows[1].Exclusion);
        Notices("ditto mark", table);
    }

    [Theory]
    [InlineData("10^3 X_SiO2", "12.3")]
    [InlineData("X_SiO2 (×10⁻³)", "12.3")]
    [InlineData("X_SiO2 x 100", "1.23")]
    [InlineData("10³·X(SiO2)", "12.3")]
    [InlineData("X_SiO2*1e3", "12.3")]
    public void PowerOfTen_EitherWayRound_TakesThePlausibleSense(string header, string cell) =>
        Close.Relative(0.0123, Read($"T (C),P (kbar),{header} // 700,10,{cell}").Rows[0].Value);

    [Fact]
    public void Signs_InAColumnOfTheirOwn_AreRefused() => Says("bounds", Refusal(() => Read("x,,y // 1,>,2", OfCurve)));

    [Fact]
    public void Letter_WithoutItsFootnote_IsNoFootnote() =>
        Says("'5d' is not a number", Refusal(() => Read("x,y // 5d,2", OfCurve)));
}

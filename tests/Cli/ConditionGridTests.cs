using Fitting.Cli.Commands;

namespace Fitting.Tests.Cli;

public sealed class ConditionGridTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("T=500..900 by 150 C", "T (C)", "500 650 800 900")]
    [InlineData("T=500..900 C by 200", "T (C)", "500 700 900")]
    [InlineData("T=900..500 by 200 K", "T (K)", "900 700 500")]
    [InlineData("T=500..900 by 1000 C", "T (C)", "500 900")]
    [InlineData("T=500..500 C", "T (C)", "500")]
    [InlineData("P=1..20 kbar", "P (kbar)", "1 2 4 6 8 10 12 14 16 18 20")]
    [InlineData("P=19..1 kbar", "P (kbar)", "19 18 16 14 12 10 8 6 4 2 1")]
    [InlineData("P=0..2 by 1 kbar", "P (kbar)", "0.001 1 2")]
    [InlineData("P=0..0.5 by 0.25 bar", "P (bar)", "0.25 0.5")]
    [InlineData("P=2..0 by 1 bar", "P (bar)", "2 1")]
    [InlineData("P=5, 10, 7.5 kbar", "P (kbar)", "5 10 7.5")]
    [InlineData("P=5,10 kbar", "P (kbar)", "5,10")]
    [InlineData("x=-0.3..0.4 by 0.1", "x", "-0.3 -0.2 -0.1 0 0.1 0.2 0.3 0.4")]
    [InlineData("x=1e-9..3e-9 by 1e-9", "x", "1e-9 2E-09 3e-9")]
    public void Argument_GivesItsValues(string argument, string header, string values)
    {
        var grid = new ConditionGrid([ConditionValues.OfArgument(argument)]);

        Assert.Equal(header, grid.Conditions[0].Header);
        Assert.Equal(values.Split(' '), grid.Values[0]);
    }

    [Fact]
    public void Predict_Grid_GivesEachStateAsIfAskedAlone()
    {
        string[] lines = Predict("--T", "400..500 by 100 C", "--P", "1.125,2 kbar", "NaCl=0..1 by 0.5 wt%");
        string[] alone =
        [
            .. from t in (string[])["400", "500"]
            from p in (string[])["1.125", "2"]
            from salt in (string[])["0", "0.5", "1"]
            select Predict($"T={t} C", $"P={p} kbar", $"NaCl={salt} wt%")[1],
        ];

        Assert.Equal("T (C),P (kbar),NaCl (wt%),m_SiO2,x_SiO2,note", lines[0]);
        Assert.Equal(alone, lines[1..]);
    }

    [Fact]
    public void Predict_AlongTheBoilingCurve_TakesSat() =>
        Assert.Equal(Predict("T=300 C", "P=sat")[1], Predict("--T", "200, 300 C", "--P", "sat")[2]);

    [Fact]
    public void Predict_GridPartlyOutsideTheModel_NotesThoseStates()
    {
        var rows = workspace.Run("predict", "subregular", "T=900, 2500 C", "P=15 kbar").Csv;

        Assert.Equal("", rows[0].Text["note"]);
        Assert.Contains("dry melting", rows[1].Text["note"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "No conditions")]
    [InlineData("--T|500..900|--P|1 kbar", "no unit")]
    [InlineData("--T|500 C..900 C|--P|1 kbar", "one unit")]
    [InlineData("--T|500..700..900 C|--P|1 kbar", "one unit")]
    [InlineData("--T|500...900 C|--P|1 kbar", "one unit")]
    [InlineData("--T|500..900 C|--P|1..2 kbar by 100 bar", "one unit")]
    [InlineData("--T|500..900 by 0 C|--P|1 kbar", "step")]
    [InlineData("--T|500..900 by 1e-9 C|--P|1 kbar", "the most is 100000")]
    [InlineData("--T|500..900 by 1 C|--P|1..2000 by 1 bar", "802000 states")]
    [InlineData("--T|500 C|T=600 C|P=1 kbar", "given twice")]
    [InlineData("T=500 C|P=0,5..1,5 kbar", "decimal mark")]
    [InlineData("T=500 C|P=1 kbar|salt=1..3", "no condition 'salt'")]
    [InlineData("c.csv|--T|500 C", "do not go with")]
    public void Predict_BadGrid_ExitsTwo(string arguments, string cause) =>
        workspace
            .Run(["predict", "density", .. arguments.Split('|', StringSplitOptions.RemoveEmptyEntries)])
            .Refused(cause);

    [Fact]
    public void ConditionWithoutUnit_IsToldHowToWriteOne() =>
        workspace.Run("predict", "subregular", "T=900", "P=15 kbar").Refused("'T=900'", "\"T=900 C\"");

    [Fact]
    public void Isopleths_RangeOfTheFluid_IsRefused() =>
        workspace.Run("phase", "isopleths", "density", "NaCl=0..5 wt%").Refused("one value");

    [Theory]
    [InlineData("1,500 bar", true)]
    [InlineData("1, 500 bar", false)]
    [InlineData("500,1000 bar", false)]
    public void CommaThatMaySeparateThousands_IsWarnedOf(string pressures, bool warns)
    {
        Outcome outcome = workspace.Run("predict", "density", "--T", "500 C", "--P", pressures);

        Assert.Equal(2, outcome.Csv.Count);
        Assert.Equal(warns, outcome.Error.Contains("is read as two values, 1 and 500", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("15,25", true)]
    [InlineData("1,5", true)]
    [InlineData("1,05", false)]
    [InlineData("15.25", false)]
    public void DecimalCommaThatMaySeparateValues_IsWarnedOf(string pressure, bool warns)
    {
        Outcome outcome = workspace.Run("predict", "subregular", "T=900 C", $"P={pressure} kbar");

        Assert.Single(outcome.Csv);
        Assert.Equal(warns, outcome.Error.Contains("is read as one value", StringComparison.Ordinal));
    }

    private string[] Predict(params string[] conditions) =>
        workspace.Run(["predict", "density:recalibrated", .. conditions]).Succeeded().Out.TrimEnd('\n').Split('\n');
}

using Fitting.Cli;
using Fitting.Cli.Output;
using Fitting.Reports.Documents;

namespace Fitting.Tests.Cli;

public class TextGridTests
{
    private static string Printed(Workspace workspace, int width, string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(output, TextWriter.Null, workspace.Folder, workspace.Home)
        {
            OutputIsScreen = true,
            ScreenWidth = () => width,
        };
        Assert.Equal(0, App.Run(arguments, terminal));
        return output.ToString();
    }

    private static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    [Theory]
    [InlineData("models")]
    [InlineData("data", "list")]
    [InlineData("compare", "--study", "hunt-manning-2012")]
    [InlineData("predict", "density:consensus", "T=400, 500 C", "P=1 kbar", "NaCl=3 wt%", "--bands")]
    public void NarrowScreen_LosesAndCutsNothing(params string[] arguments)
    {
        using var workspace = new Workspace();
        var whole = Words(Printed(workspace, 0, arguments)).CountBy(word => word).ToList();
        foreach (int width in (int[])[40, 60, 80, 120])
        {
            var shown = Words(Printed(workspace, width, arguments)).CountBy(word => word).ToDictionary();

            Assert.Equal(whole.Select(word => word.Key).Order(), shown.Keys.Order());
            Assert.All(whole, word => Assert.True(shown[word.Key] >= word.Value, $"{word.Key} at {width}"));
        }
    }

    [Fact]
    public void TableThatIsTooWide_IsDealtIntoParts_ThatRepeatWhatNamesARow()
    {
        TableRow Row(int t, int p) => new([Numbers.Given(t), Numbers.Given(p), "0.12345..0.23456", "0.01234..0.34567"]);

        var table = new Table("", "", ["T (C)", "P", "confidence", "new run"], [Row(400, 1), Row(400, 2)]);

        Assert.Equal(
            [
                "T (C)  P  confidence      ",
                "  400  1  0.12345..0.23456",
                "  400  2  0.12345..0.23456",
                "",
                "T (C)  P  new run         ",
                "  400  1  0.01234..0.34567",
                "  400  2  0.01234..0.34567",
            ],
            new TextGrid(table).Lines(room: 40)
        );
    }

    [Fact]
    public void WideCharacters_TakeTwoPlaces() =>
        Assert.Equal(
            ["run   x", "石英  1"],
            new TextGrid(new("", "", ["run", "x"], [new(["石英", Numbers.Given(1)])])).Lines(room: null)
        );
}

using Fitting.Cli.Planning;

namespace Fitting.Tests.Cli;

public class MarkLabelsTests
{
    [Fact]
    public void LabelsOfNeighbouringMarks_GoToDifferentSides()
    {
        var labels = new MarkLabels(new("T", Min: 884, Max: 1116), new("P", Min: 5.3, Max: 15.7));

        var places = labels.Places([(1060, 9.4, "1"), (1065, 9.4, "2, 4, 5"), (1060, 9.8, "3")]);

        Assert.InRange(places[0].Y, 8.8, 9.2);
        Assert.InRange(places[1].X, 1074, 1082);
        Assert.InRange(places[2].Y, 10, 10.4);
    }
}

using Fitting.Cli.Phases;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;

namespace Fitting.Tests.Cli;

public class SectionFieldTests
{
    private static readonly PhaseDiagram Diagram = new(ParameterSets.Load("subregular"));
    private static readonly Interval Temperatures = new(973, 1973);

    [Theory]
    [InlineData(6000, 0.5, 1100, "Quartz + vapour")]
    [InlineData(6000, 0.005, 1300, "Vapour")]
    [InlineData(6000, 0.3, 1450, "Vapour + melt")]
    [InlineData(6000, 0.7, 1450, "Melt")]
    [InlineData(6000, 0.95, 1400, "Quartz + melt")]
    [InlineData(9000, 0.3, 1700, "Fluid")]
    [InlineData(15_000, 0.5, 1100, "Quartz + fluid")]
    [InlineData(15_000, 0.02, 1300, "Fluid")]
    public void Field_IsNamedByItsStablePhases(double p, double x, double t, string name) =>
        Assert.Equal(
            name,
            new SectionFields(Diagram.Section(p, Temperatures, 40), Diagram.Projection(new(p, p), 1)).NameAt(x, t)
        );

    [Theory]
    [InlineData(1100, 1300, 0.5, "Quartz + vapour")]
    [InlineData(1400, 1500, 0.95, "Quartz + melt")]
    public void Field_OfASectionThatLeavesOutWetMelting_HasTheSameName(double low, double high, double x, string name)
    {
        var fields = new SectionFields(
            Diagram.Section(6000, new(low, high), 20),
            Diagram.Projection(new(6000, 6000), 1)
        );

        Assert.Equal(name, fields.NameAt(x, (low + high) / 2));
    }

    [Theory]
    [InlineData(7000, "critical point", "Vapour + melt")]
    [InlineData(12_000, "critical point, metastable", "Quartz + fluid")]
    public void Section_MarksItsCriticalPoint_AndLabelsItsFields(double p, string point, string field)
    {
        var figures = new DiagramFigures(Diagram, [], Temperatures, new(5000, 20_000));

        List<string> texts = Pictures.Texts(figures.Section(p, Diagram.Section(p, Temperatures, 40), 1).Svg);

        Assert.Contains(point, texts);
        Assert.Contains(field, texts);
    }
}

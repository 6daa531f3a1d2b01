using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Tests.Reports;

public class PhaseFigureTests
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
            new PhaseSection(p, Diagram.Section(p, Temperatures, 40), Diagram.Projection(new(p, p), 1)).FieldAt(x, t)
        );

    [Theory]
    [InlineData(1100, 1300, 0.5, "Quartz + vapour")]
    [InlineData(1400, 1500, 0.95, "Quartz + melt")]
    public void Field_OfASectionThatLeavesOutWetMelting_HasTheSameName(double low, double high, double x, string name)
    {
        var fields = new PhaseSection(
            6000,
            Diagram.Section(6000, new(low, high), 20),
            Diagram.Projection(new(6000, 6000), 1)
        );

        Assert.Equal(name, fields.FieldAt(x, (low + high) / 2));
    }

    [Theory]
    [InlineData(7000, "critical point", "Vapour + melt")]
    [InlineData(12_000, "critical point, metastable", "Quartz + fluid")]
    public void Section_MarksItsCriticalPoint_AndLabelsItsFields(double p, string point, string field)
    {
        PhaseRelations relations = Diagram.Relations(Temperatures, new(5000, 20_000), [p]);

        List<string> texts = Pictures.Texts(PhaseFigures.Of(relations, [])[0].Svg);

        Assert.Contains(point, texts);
        Assert.Contains(field, texts);
    }

    [Fact]
    public void Path_KeepsItsSilica_AndNamesEachPhaseInItsFigure()
    {
        IReadOnlyList<PathState> path = Diagram.Path(0.3, (1400, 12_000), (1400, 5000));
        List<string> texts = Pictures.Texts(PhaseFigures.Of(path, 0.3)[0].Svg);

        Assert.All(path, state => Close.Relative(0.3, state.Phases.Sum(phase => phase.X * phase.MoleFraction), 1e-9));
        Assert.All(path.SelectMany(state => state.Phases), phase => Assert.Contains(phase.Name, texts));
    }

    [Fact]
    public void Isopleths_AtRoundLevels_HaveThoseValues_AndAreLabelled()
    {
        FittedModel model = ParameterSets.Load("manning-1994");
        var survey = new IsoplethSurvey(model, "m_SiO2", Conditions.Of(), new(773, 1073), new(2000, 10_000));
        var roots = survey.Roots([0.2]);

        Assert.Contains(0.2, survey.RoundLevels());
        Assert.NotEmpty(roots);
        Assert.All(roots, root =>
            Close.Relative(0.2, model.Predict(Conditions.Of(("T", root.T), ("P", root.P))), 1e-6)
        );
        Assert.Contains("one fifth", Pictures.Texts(PhaseFigures.Of(survey.Map("m_SiO2", [("one fifth", 0.2)])).Svg));
    }
}

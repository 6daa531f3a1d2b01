using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>The figures of phase relations, as <c>solfit phase</c> draws them.</summary>
public static class PhaseFigures
{
    /// <summary>Each section, the isobars, the P-T projection and the P-T-x diagram.</summary>
    /// <param name="data">Measurements to draw in them, as mole fractions of SiO2.</param>
    public static IReadOnlyList<Figure> Of(PhaseRelations relations, IReadOnlyList<Observation> data)
    {
        var plane = new DiagramFigures(relations, data);
        return
        [
            .. relations.Sections.Select((section, i) => plane.Section(section, i + 1)),
            plane.Isobars(),
            plane.Projection(),
            ObliqueView.Of(relations, data),
        ];
    }

    /// <summary>The lines, each with its label, over the fields in which the fluid is not one phase.</summary>
    public static Figure Of(IsoplethMap map) => IsoplethFigure.Of(map);

    /// <summary>The amounts and the densities of the phases along a path.</summary>
    /// <param name="bulk">The mole fraction of SiO2 in the whole system.</param>
    public static IReadOnlyList<Figure> Of(IReadOnlyList<PathState> path, double bulk)
    {
        var figures = new PathFigures(path, bulk);
        return
        [
            figures.Draw("path-amounts", "Mass fraction", phase => phase.MassFraction, _ => null),
            figures.Draw("path-densities", "Density (g/cm³)", phase => phase.Density, phase => phase.DensityLimits),
        ];
    }
}

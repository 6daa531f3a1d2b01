using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// Gathers from a <see cref="PhaseDiagram"/> what its figures and tables show. T is in K and P in bar.
/// </summary>
public static class PhaseSurvey
{
    private const int Slices = 10;
    private const int StepsOfSlice = 60;

    private static readonly double[] UsualIsobars = [6000, 10_000, 15_000];

    /// <summary>Sections, slices and the projection over a range.</summary>
    /// <param name="isobars">By default those of 6, 10 and 15 kbar and of the end point that lie in the range.</param>
    public static PhaseRelations Relations(
        this PhaseDiagram diagram,
        Interval temperatures,
        Interval pressures,
        IReadOnlyList<double>? isobars = null
    )
    {
        double[] usual = diagram.EndPoint is { } end ? [.. UsualIsobars, end.P] : UsualIsobars;
        isobars ??= [.. usual.Where(pressures.Contains).DefaultIfEmpty((pressures.Min + pressures.Max) / 2).Order()];
        PhaseDiagram plain = diagram.WithoutDraws();

        return new(
            temperatures,
            pressures,
            [
                .. isobars.Select(p => new PhaseSection(
                    p,
                    diagram.Section(p, temperatures),
                    plain.Projection(new(p, p), steps: 1)
                )),
            ],
            [.. PhaseDiagram.EvenlySpaced(pressures, Slices).Select(p => plain.Section(p, temperatures, StepsOfSlice))],
            diagram.Projection(pressures),
            EndPointOf(diagram)
        );
    }

    /// <summary>The 95 % limits of one coordinate of the end point; null without draws.</summary>
    public static Spread? EndPointSpread(this PhaseDiagram diagram, Func<PhasePoint, double> coordinate) =>
        diagram.SpreadOf(
            diagram.EndPoint is { } estimate ? coordinate(estimate) : double.NaN,
            diagram.EndPoints.Select(draw => draw is { } point ? coordinate(point) : (double?)null)
        );

    /// <summary>The rows that have a place in the diagram, as mole fractions: those of quartz in pure water.</summary>
    public static IReadOnlyList<Observation> RowsAmong(this PhaseDiagram diagram, IReadOnlyList<Observation> rows) =>
        [
            .. diagram
                .Model.Adapt(rows)
                .Where(row =>
                    row.Exclusion is null
                    && diagram.Model.ForeignSolid(row) is null
                    && Silica.WaterFraction(row.Conditions) == 1
                ),
        ];

    /// <summary>The phases of a closed system along a straight path.</summary>
    /// <param name="bulk">The mole fraction of SiO2 in the whole system.</param>
    public static IReadOnlyList<PathState> Path(
        this PhaseDiagram diagram,
        double bulk,
        (double T, double P) from,
        (double T, double P) to
    ) =>
        [
            .. PhasePath
                .Follow(diagram.Model, diagram.Parameters, bulk, from, to)
                .AsParallel()
                .AsOrdered()
                .Select(step => StateAt(diagram, bulk, step)),
        ];

    internal static CurvePoint? EndPointOf(PhaseDiagram diagram) =>
        diagram.EndPoint is { } end ? new(PhaseCurves.Critical, end.T, end.P, end.X) : null;

    private static PathState StateAt(PhaseDiagram diagram, double bulk, PathStep step)
    {
        PathStep[] draws = [.. diagram.Draws.Select(draw => PhasePath.At(diagram.Model, draw, bulk, step.T, step.P))];
        static double? DensityIn(PathStep draw, string name) =>
            draw
                .Phases.Zip(draw.Densities)
                .Where(phase => phase.First.Name == name)
                .Select(phase => (double?)phase.Second)
                .FirstOrDefault();

        PathPhase Described(Phase phase, double density)
        {
            Spread? spread = diagram.SpreadOf(density, draws.Select(draw => DensityIn(draw, phase.Name)));
            return new(phase.Name, phase.X, phase.Amount, phase.Mass / step.Phases.Sum(all => all.Mass), density)
            {
                DensityLimits = spread is { } limits ? new(limits.Low, limits.High) : null,
                DrawsWithout = spread?.Missing,
            };
        }

        return new(step.T, step.P, [.. step.Phases.Zip(step.Densities, Described)]);
    }
}

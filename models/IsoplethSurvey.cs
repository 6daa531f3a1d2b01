using System.Globalization;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Equilibrium;
using Fitting.Results;

namespace Fitting.Models;

/// <summary>The isopleths of a model over a range of T in K and P in bar, at one fluid composition.</summary>
public sealed class IsoplethSurvey
{
    private const int TemperatureSteps = 60;
    private const int ProbeEvery = 5;
    private const int ProbePressures = 10;
    private const int MostEvenLevels = 12;

    private readonly FittedModel fitted;
    private readonly Interval pressures;
    private readonly double[] grid;

    /// <param name="fluid">The conditions other than T and P.</param>
    /// <exception cref="InputException">The model has no value anywhere in the range.</exception>
    public IsoplethSurvey(
        FittedModel fitted,
        string observable,
        Conditions fluid,
        Interval temperatures,
        Interval pressures
    )
    {
        this.fitted = fitted;
        this.pressures = pressures;
        Lines = new(fitted, observable, fluid, pressures);
        LacksPhaseBoundary = Silica.WaterFraction(fluid) < 1 - (fluid.Find("x_NaCl") ?? 0);
        grid = [.. PhaseDiagram.EvenlySpaced(temperatures, TemperatureSteps).Distinct()];
        double Pressure(int k) => pressures.Min + (pressures.Max - pressures.Min) * Math.Max(k, 0.1) / ProbePressures;
        Probes =
        [
            .. grid.Where((_, i) => i % ProbeEvery == 0)
                .SelectMany(t => Enumerable.Range(0, ProbePressures + 1).Select(k => (T: t, P: Pressure(k))))
                .Where(at => double.IsFinite(Lines.Value(at.T, at.P))),
        ];
        if (Probes.Count == 0)
        {
            string why = fitted.Model.Obstacle(Lines.At(temperatures.Min, pressures.Max))
                ?? "the fluid is not one phase";
            throw new InputException(
                null,
                $"Model '{fitted.Model.Info.Id}' has no value in this range: {why}.",
                "Change the fluid, the range or the model."
            );
        }
    }

    /// <summary>Gives single values and roots.</summary>
    public Isopleths Lines { get; }

    /// <summary>States spread over the range, at which the model has a value.</summary>
    public IReadOnlyList<(double T, double P)> Probes { get; }

    /// <summary>Whether the fluid holds a solute for which it is not known where it unmixes.</summary>
    public bool LacksPhaseBoundary { get; }

    /// <summary>About ten round values across the range: 1, 2, 5 if it is wide, and otherwise even steps.</summary>
    public IReadOnlyList<double> RoundLevels()
    {
        double[] values = [.. Probes.Select(at => Lines.Value(at.T, at.P))];
        double high = values.Max();
        double low = values.Min() > 0 ? Math.Max(values.Min(), 1e-3 * high) : values.Min();
        double[] round =
        [
            .. from power in Enumerable.Range(-30, 60)
            from digit in (int[])[1, 2, 5]
            select double.Parse(Invariant($"{digit}e{power}"), CultureInfo.InvariantCulture),
        ];
        double step = round.First(size => size >= (high - low) / MostEvenLevels);
        var even = Enumerable.Range(0, MostEvenLevels + 2).Select(k => (Math.Ceiling(low / step) + k) * step);
        return
        [
            .. (low > 0 && high > 30 * low ? round : even).Where(level => level >= low && level <= high).Distinct(),
        ];
    }

    /// <summary>For each level and each temperature of the grid, every pressure that gives it.</summary>
    public IReadOnlyList<(double Value, double T, double P)> Roots(IEnumerable<double> levels) =>
        [
            .. levels
                .SelectMany(level => grid.Select(t => (Value: level, T: t)))
                .AsParallel()
                .AsOrdered()
                .SelectMany(at => Lines.Pressures(at.T, at.Value).Select(p => (at.Value, at.T, p))),
        ];

    /// <summary>The lines to draw, with the phase boundaries of a binary fluid.</summary>
    public IsoplethMap Map(string title, IEnumerable<(string Label, double Value)> levels)
    {
        PhaseDiagram? diagram = fitted.Model is BinaryFluidModel ? new(fitted) : null;
        var lines = levels.Select(level => new IsoplethLine(
            level.Label,
            level.Value,
            [.. Lines.Segments(grid, level.Value)]
        ));
        return new(title, pressures, [.. grid.Select(t => (t, Lines.Masked(t)))], [.. lines])
        {
            Projection = diagram?.Projection(pressures) ?? [],
            EndPoint = diagram is null ? null : PhaseSurvey.EndPointOf(diagram),
        };
    }
}

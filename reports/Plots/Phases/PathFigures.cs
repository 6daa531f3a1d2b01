using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>A property of each phase along the path of a closed system, against P or, if that is constant, T.</summary>
internal sealed class PathFigures(IReadOnlyList<PathState> path, double bulk)
{
    // In the order of their styles, so that a phase looks the same on every path.
    private static readonly string[] Phases = ["vapour", "melt", "fluid", "quartz"];

    public Figure Draw(string name, string title, Func<PathPhase, double> value, Func<PathPhase, Interval?> limits)
    {
        string axis = path[0].P != path[^1].P ? "P" : "T";
        double[] along = [.. path.Select(state => Display.Value(axis, axis == "P" ? state.P : state.T))];
        var chart = new Chart(new(Display.Title(axis)), new(title));
        foreach (var (style, phase) in Phases.Index())
        {
            PathPhase?[] own = [.. path.Select(state => state.Phases.FirstOrDefault(present => present.Name == phase))];
            if (own.All(present => present is null))
            {
                continue;
            }

            var band = own.Select(present => present is null ? null : limits(present));
            chart.Band(
                along.Zip(band, (at, span) => (at, span?.Min ?? double.NaN, span?.Max ?? double.NaN)),
                style,
                40
            );
            var line = along.Zip(own, (at, present) => (at, present is null ? double.NaN : value(present)));
            chart.Line(line, style, phase, Chart.Dashes[style % Chart.Dashes.Count], 2);
        }

        string course = $"from {State(path[0])} to {State(path[^1])}";
        return chart.ToFigure(
            name,
            Invariant($"{title} of each phase of a closed system with x_SiO2 = {bulk}, {course}."),
            340
        );
    }

    private static Conditions State(PathState state) => Conditions.Of(("T", state.T), ("P", state.P));
}

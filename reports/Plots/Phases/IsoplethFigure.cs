using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Plots.DiagramFigures;

namespace Fitting.Reports.Plots;

/// <summary>Lines of constant solubility, with T across and P up.</summary>
internal static class IsoplethFigure
{
    public static Figure Of(IsoplethMap map)
    {
        Interval temperatures = new(map.Masked[0].T, map.Masked[^1].T);
        Interval p = map.Pressures;
        var chart = new Chart(Axis("T", temperatures), Axis("P", p.Min <= 1e-2 * p.Max ? p with { Min = 0 } : p))
        {
            Title = map.Title,
        };
        var masked = map.Masked.Select(at =>
            (Celsius(at.T), at.Pressures?.Min / 1000 ?? double.NaN, at.Pressures?.Max / 1000 ?? double.NaN)
        );
        chart.Band(masked, Chart.Grey, 110, "not one fluid");

        // As a share of the frame.
        double Inset((double T, double P) at) =>
            Math.Min(
                Math.Min(at.T - temperatures.Min, temperatures.Max - at.T) / (temperatures.Max - temperatures.Min),
                Math.Min(at.P - p.Min, p.Max - at.P) / (p.Max - p.Min)
            );

        foreach (var (i, line) in map.Lines.OrderBy(line => line.Value).Index())
        {
            int style = chart.Ordered(i, map.Lines.Count);
            var pieces = line.Segments.SelectMany(segment =>
                ((double, double)[])[Place(segment.From), Place(segment.To), (double.NaN, 0)]
            );
            chart.Line(pieces, style, line.Segments.Count > 0 ? line.Label : null, thickness: 1.4);
            if (line.Segments.Count > 0)
            {
                // Neighbours are labelled at different depths, so that their labels do not meet.
                double depth = 0.1 + 0.07 * (i % 3);
                var (x, y) = Place(
                    line.Segments.Select(segment => segment.From).MinBy(at => (Math.Abs(Inset(at) - depth), -at.P))
                );
                chart.Label(x, y, line.Label, style);
            }
        }

        if (map.Projection.Count > 0)
        {
            Boundaries(chart, map.Projection, map.EndPoint, temperatures);
        }

        return chart.ToFigure(
            "isopleths",
            $"Lines of constant {map.Title}. A line ends where the value jumps, as at boiling or melting.",
            480
        );
    }

    private static (double X, double Y) Place((double T, double P) at) => (Celsius(at.T), at.P / 1000);
}

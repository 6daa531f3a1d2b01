using OxyPlot;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>Something that a chart draws in one style: a line, a band or a set of marks.</summary>
/// <param name="Label">Its entry in the legend. Without one, it goes with the nearest entry of its style.</param>
/// <param name="Make">Each rendering needs its own series.</param>
internal sealed record Layer(int Style, string? Label, Func<Series> Make)
{
    public const double MarkSize = 3.4;

    /// <summary>Whether it belongs to no entry of the legend.</summary>
    public bool IsGuide { get; init; }

    public static Series Line(DataPoint[] points, Look look, LineStyle dash, double thickness) =>
        new CurveSeries
        {
            ItemsSource = points,
            Color = look.Colour,
            LineStyle = dash,
            Dashes = dash == LineStyle.Dash ? [5, 3] : null,
            StrokeThickness = thickness,
            MinimumSegmentLength = 0.3,
        };

    public static Series Band(IEnumerable<(DataPoint Low, DataPoint High)> ends, Look look, byte opacity)
    {
        var area = new BandSeries
        {
            Fill = OxyColor.FromAColor(opacity, look.Colour),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            StrokeThickness = 0,
            MinimumSegmentLength = 1,
        };
        area.Points.AddRange(ends.Select(pair => pair.Low));
        area.Points2.AddRange(ends.Select(pair => pair.High));
        return area;
    }

    public static Series Markers(ScatterPoint[] points, Look look, bool open, double size)
    {
        double rim = size < 2 ? 0 : 0.5;
        var series = new MarkSeries
        {
            Glyph = look.Marker,
            MarkerSize = size,
            MarkerFill = open ? OxyColors.White : OxyColor.FromAColor(215, look.Colour),
            MarkerStroke = look.Colour,
            MarkerStrokeThickness = open ? 1.1 : rim,
        };
        series.Points.AddRange(points);
        return series;
    }

    /// <summary>Arrows or brackets, which are drawn as lines.</summary>
    public static Series Strokes(MarkSeries series, ScatterPoint[] points, Look look, bool open, double size)
    {
        series.MarkerSize = size;
        series.MarkerFill = open ? OxyColors.White : look.Colour;
        series.MarkerStroke = look.Colour;
        series.MarkerStrokeThickness = 0.38 * size;
        series.Points.AddRange(points);
        return series;
    }

    /// <summary>For each layer, the index of the one whose entry in the legend it belongs to.</summary>
    public static IEnumerable<int?> Owners(IReadOnlyList<Layer> layers)
    {
        var labelled = layers.Index().Where(l => l.Item.Label is not null).ToLookup(l => l.Item.Style, l => l.Index);
        return layers.Select(
            (layer, i) => layer.IsGuide ? null : labelled[layer.Style].Cast<int?>().MinBy(k => Math.Abs(k!.Value - i))
        );
    }
}

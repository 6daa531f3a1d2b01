using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>
/// A two-dimensional plot in the house style. A series takes a number, its style, and no two styles look alike. What is
/// drawn without a label belongs to the nearest labelled series of its style, and a page hides them together.
/// </summary>
public sealed class Chart(Scale x, Scale y)
{
    /// <summary>The width of its figure in pixels, until that is laid out by <see cref="Figure.ForColumn"/>.</summary>
    public const int Width = 720;

    /// <summary>The style of guides and context.</summary>
    public const int Grey = -1;

    /// <summary>The style of the main line.</summary>
    public const int Black = 6;

    private readonly List<Layer> layers = [];
    private readonly List<Func<Annotation>> annotations = [];

    // The styles below Grey.
    private readonly List<Look> ordered = [];

    /// <summary>Kinds of line, which tell series apart in a print without colour.</summary>
    public static IReadOnlyList<LineStyle> Dashes { get; } = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot];

    /// <summary>Leaves out the axes, for a drawing that brings its own.</summary>
    public bool IsFrameless { get; init; }

    /// <summary>A title inside the figure, for one that stands without its caption.</summary>
    public string? Title { get; init; }

    internal Scale X => x;

    internal Scale Y => y;

    /// <summary>
    /// The style, in this chart, of one of several series that have an order, such as isobars. Their colours run from
    /// dark to light.
    /// </summary>
    /// <param name="rank">From 0 to one less than <paramref name="count"/>.</param>
    public int Ordered(int rank, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rank);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(rank, count);
        return StyleOf(Look.Ordered(rank / Math.Max(count - 1, 1.0), rank));
    }

    /// <summary>A line; a point that is not finite breaks it.</summary>
    public Chart Line(
        IEnumerable<(double X, double Y)> points,
        int style,
        string? label = null,
        LineStyle dash = LineStyle.Solid,
        double thickness = 1.6
    )
    {
        DataPoint[] line = [.. points.Select(Point)];
        return Add(style, label, look => Layer.Line(line, look, dash, thickness));
    }

    /// <summary>Markers, filled or open.</summary>
    public Chart Points(
        IEnumerable<(double X, double Y)> points,
        int style,
        string? label = null,
        bool open = false,
        double size = 3.6
    )
    {
        ScatterPoint[] marks = [.. points.Where(Takes).Select(point => Noted(point, label))];
        return Add(style, label, look => Layer.Markers(marks, look, open, size));
    }

    /// <summary>Bars with a cap at both ends, all upright or all lying.</summary>
    public Chart Brackets(
        IEnumerable<((double X, double Y) From, (double X, double Y) To)> bars,
        int style,
        bool upright
    )
    {
        ScatterPoint[] ends =
        [
            .. bars.Where(bar => Takes(bar.From) && Takes(bar.To))
                .SelectMany(bar => (ScatterPoint[])[Noted(bar.From, null), Noted(bar.To, null)]),
        ];
        return Add(style, null, look => Layer.Strokes(new BracketSeries(upright), ends, look, false, Layer.MarkSize));
    }

    /// <summary>
    /// Half-brackets: a cap with an arrow towards the permitted side, which is up or right if
    /// <paramref name="rising"/>.
    /// </summary>
    public Chart Bounds(IEnumerable<(double X, double Y)> points, int style, bool upright, bool rising)
    {
        ScatterPoint[] marks = [.. points.Where(Takes).Select(point => Noted(point, null))];
        Glyph glyph = Glyph.Bound.Pointing(upright, rising);
        return Add(style, null, look => Layer.Strokes(new() { Glyph = glyph }, marks, look, false, Layer.MarkSize));
    }

    /// <summary>A shaded band between two curves; a point that is not finite breaks it.</summary>
    /// <param name="band">Its two ends at each place along it.</param>
    /// <param name="lying">Whether it runs up the plot, with its ends to the left and right.</param>
    public Chart Band(
        IEnumerable<(double At, double Low, double High)> band,
        int style,
        byte opacity,
        string? label = null,
        bool lying = false
    )
    {
        List<List<(DataPoint Low, DataPoint High)>> stretches =
        [
            [],
        ];
        foreach (var (at, low, high) in band)
        {
            var ends = (Low: Point(lying ? (low, at) : (at, low)), High: Point(lying ? (high, at) : (at, high)));
            if (ends.Low.IsDefined() && ends.High.IsDefined())
            {
                stretches[^1].Add(ends);
            }
            else
            {
                stretches.Add([]);
            }
        }

        foreach (var (i, stretch) in stretches.Where(stretch => stretch.Count > 0).Index())
        {
            Add(style, i == 0 ? label : null, look => Layer.Band(stretch, look, opacity));
        }

        return this;
    }

    /// <summary>Measurements, with brackets drawn as brackets.</summary>
    /// <param name="place">Where a row with these conditions and this value goes.</param>
    /// <param name="upright">Whether the value runs up the plot, and not across.</param>
    /// <param name="style">One style for all; by default each study has its own, and its name in the legend.</param>
    public Chart Observations(
        IReadOnlyList<Observation> rows,
        Func<Conditions, double, (double X, double Y)> place,
        bool upright = true,
        bool open = true,
        int? style = null
    )
    {
        var marks = RowMarks.Of(this, rows, place, upright, open);
        if (style is { } one)
        {
            marks.Draw(marks.Drawn, one, null);
        }
        else
        {
            marks.ByStudy();
        }

        return this;
    }

    /// <summary>A dashed guide across the plot: y = slope·x + intercept.</summary>
    public Chart Guide(double slope, double intercept) =>
        Annotate(() =>
            new LineAnnotation
            {
                Slope = slope,
                Intercept = intercept,
                Color = Look.Grey.Colour,
                LineStyle = LineStyle.Dash,
                Layer = AnnotationLayer.BelowSeries,
            }
        );

    /// <summary>A small label at a point.</summary>
    public Chart Label(double atX, double atY, string text, int style = Black)
    {
        int place = layers.Count;
        return Annotate(() =>
            new SeriesLabel
            {
                Text = Literal(text),
                TextPosition = new(atX, atY),
                TextColor = OxyColor.Interpolate(LookOf(style).Colour, OxyColors.Black, 0.25),
                FontSize = FlowingPlot.LabelSize,
                StrokeThickness = 0,
                Padding = new(1),
                Background = IsFrameless ? OxyColors.Undefined : OxyColor.FromAColor(200, OxyColors.White),
                TextVerticalAlignment = VerticalAlignment.Middle,
                After = place > 0 && layers[place - 1].Style == style && style != Black ? place - 1 : null,
            }
        );
    }

    /// <summary>Writes into each field of a diagram its name, where that is clear of lines and marks.</summary>
    /// <param name="nameAt">The name of the field at an x and a y, or null.</param>
    public Chart Fields(Func<double, double, string?> nameAt) => Annotate(() => new FieldLabels(nameAt));

    /// <summary>The finished figure. It grows to fit its legend and a long axis title.</summary>
    public Figure ToFigure(string name, string caption, int height = 400) =>
        Figure.Of(name, caption, () => Draw(height), Width);

    /// <summary>Text on one line, which OxyPlot will not take for its own _{ } and ^{ } markup.</summary>
    internal static string Literal(string text)
    {
        // Far more than any figure has room for. The rest is cut when the room is known.
        const int Kept = 150;
        return TypesetContext.Guarded(
            PlainText.OneLine(text.Length > 2 * Kept ? $"{text[..Kept]}…{text[^Kept..]}" : text)
        );
    }

    /// <summary>Whether a point has a place on the axes.</summary>
    internal bool Takes((double X, double Y) point) => x.Takes(point.X) && y.Takes(point.Y);

    internal int StyleOf(Look look)
    {
        if (!ordered.Contains(look))
        {
            ordered.Add(look);
        }

        return Grey - 1 - ordered.IndexOf(look);
    }

    /// <summary>A line that explains a series, and is no part of its symbol in the legend.</summary>
    internal Chart Aside(IEnumerable<(double X, double Y)> points, int style, LineStyle dash, double thickness)
    {
        DataPoint[] line = [.. points.Select(Point)];
        Series Make()
        {
            Series series = Layer.Line(line, LookOf(style), dash, thickness);
            series.RenderInLegend = false;
            return series;
        }

        layers.Add(new(style, null, Make) { IsGuide = style == Grey });
        return this;
    }

    internal Chart Add(int style, string? label, Func<Look, Series> make)
    {
        layers.Add(new(style, label is null ? null : Literal(label), () => make(LookOf(style))));
        return this;
    }

    /// <param name="firstSeries">Where the numbers of its series start, if other charts share its figure.</param>
    internal ChartPlot Draw(double height, int firstSeries = 0)
    {
        var plot = new ChartPlot(height) { Title = Title is null ? null : Literal(Title), ClipTitle = false };
        plot.Axes.Add(NumberAxes.Of(x, AxisPosition.Bottom));
        plot.Axes.Add(NumberAxes.Of(y, AxisPosition.Left));
        if (IsFrameless)
        {
            plot.Axes[0].IsAxisVisible = false;
            plot.Axes[1].IsAxisVisible = false;
            plot.PlotAreaBorderThickness = new(0);
        }

        foreach (var (layer, owner) in layers.Zip(Layer.Owners(layers)))
        {
            Series series = layer.Make();
            series.Title = layer.Label;
            series.Tag = firstSeries + owner;
            plot.Series.Add(series);
        }

        annotations.ForEach(make => plot.Annotations.Add(make()));
        return plot;
    }

    private Look LookOf(int style) =>
        style switch
        {
            >= 0 => Look.Numbered(style),
            < Grey when Grey - style <= ordered.Count => ordered[Grey - 1 - style],
            _ => Look.Grey,
        };

    private DataPoint Point((double X, double Y) point) => Takes(point) ? new(point.X, point.Y) : DataPoint.Undefined;

    private ScatterPoint Noted((double X, double Y) point, string? label) =>
        MarkSeries.Noted(
            point.X,
            point.Y,
            IsFrameless ? null : context => MarkNotes.OfPoint(context, label, (x, point.X), (y, point.Y))
        );

    private Chart Annotate(Func<Annotation> make)
    {
        annotations.Add(make);
        return this;
    }
}

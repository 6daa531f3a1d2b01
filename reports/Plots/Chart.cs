using System.Globalization;
using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>An axis: its title, whether it is logarithmic, and its ends if they are not to follow the data.</summary>
public sealed record Scale(string Title, bool Logarithmic = false, double? Min = null, double? Max = null)
{
    /// <summary>Logarithmic if the values are positive and span more than a factor of 30.</summary>
    public static Scale For(string title, IEnumerable<double> values)
    {
        double[] all = [.. values.Where(double.IsFinite)];
        return new(title, all.Length > 0 && all.Min() > 0 && all.Max() > 30 * all.Min());
    }
}

/// <summary>
/// A two-dimensional plot in the house style: the palette of Okabe and Ito, which colour-blind readers can tell apart,
/// and a marker per series.
/// </summary>
public sealed class Chart(Scale x, Scale y)
{
    /// <summary>The width of every figure, in pixels.</summary>
    public const int Width = 720;

    private static readonly OxyColor[] Colours =
    [
        .. ((uint[])[0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000]).Select(rgb =>
            OxyColor.FromUInt32(0xFF000000 | rgb)
        ),
    ];

    // Five shapes against seven colours: 35 series before one repeats.
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
        MarkerType.Custom,
    ];
    private static readonly ScreenPoint[] DownTriangle = [new(-1.1, -0.7), new(1.1, -0.7), new(0, 1.2)];

    private readonly List<Action<PlotModel>> layers = [];
    private readonly List<string> legend = [];

    /// <summary>The style of guides and context.</summary>
    public const int Grey = -1;

    /// <summary>The style of the main line.</summary>
    public const int Black = 6;

    /// <summary>Kinds of line, to tell apart more series than there are colours.</summary>
    public static IReadOnlyList<LineStyle> Dashes { get; } = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot];

    /// <summary>Leaves out the axes, for a drawing that brings its own.</summary>
    public bool IsFrameless { get; init; }

    /// <summary>A title inside the figure, for one that stands without its caption.</summary>
    public string? Title { get; init; }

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
        return Add(label, () => new LineSeries
            {
                ItemsSource = line,
                Color = Colour(style),
                LineStyle = dash,
                Dashes = dash == LineStyle.Dash ? [5, 3] : null,
                StrokeThickness = thickness,
                MinimumSegmentLength = 0.3,
            });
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
        ScatterPoint[] marks =
        [
            .. points.Select(Point).Where(p => p.IsDefined()).Select(p => new ScatterPoint(p.X, p.Y)),
        ];
        return Add(label, () => new ScatterSeries
            {
                ItemsSource = marks,
                MarkerType = Markers[Math.Max(style, 0) % Markers.Length],
                MarkerOutline = DownTriangle,
                MarkerSize = size,
                MarkerFill = open ? OxyColors.White : OxyColor.FromAColor(205, Colour(style)),
                MarkerStroke = Colour(style),
                MarkerStrokeThickness =
                    open ? 1.3
                    : size < 2 ? 0
                    : 0.6,
            });
    }

    /// <summary>Bars with a cap at both ends, all upright or all lying.</summary>
    public Chart Brackets(
        IEnumerable<((double X, double Y) From, (double X, double Y) To)> bars,
        int style,
        bool upright
    )
    {
        DataPoint[] line =
        [
            .. bars.SelectMany(bar => (DataPoint[])[Point(bar.From), Point(bar.To), DataPoint.Undefined]),
        ];
        return line.Length == 0
            ? this
            : Add(null, () => Glyphs(line, style, [(-1.3, 0), (1.3, 0), (0, 0)], upright, LineStyle.Solid));
    }

    /// <summary>
    /// Half-brackets: a cap with an arrow towards the permitted side, which is up or right if
    /// <paramref name="rising"/>.
    /// </summary>
    public Chart Bounds(IEnumerable<(double X, double Y)> points, int style, bool upright, bool rising)
    {
        double s = rising == upright ? -1 : 1;
        DataPoint[] marks = [.. points.Select(Point)];
        (double, double)[] arrow =
        [
            (-1.3, 0),
            (1.3, 0),
            (0, 0),
            (0, 2 * s),
            (0.7, 2 * s),
            (0, 3.3 * s),
            (-0.7, 2 * s),
            (0, 2 * s),
            (0, 0),
        ];
        return marks.Length == 0 ? this : Add(null, () => Glyphs(marks, style, arrow, upright, LineStyle.None));
    }

    /// <summary>Arrows whose tips are at the points. They point up or right if <paramref name="rising"/>.</summary>
    internal Chart Arrows(IEnumerable<(double X, double Y)> points, int style, bool upright, bool rising, bool open)
    {
        double back = rising == upright ? 1 : -1;
        DataPoint[] marks = [.. points.Select(Point)];
        (double, double)[] arrow =
        [
            (0, 0),
            (0.8, 1.7 * back),
            (0, 1.7 * back),
            (0, 4.2 * back),
            (0, 1.7 * back),
            (-0.8, 1.7 * back),
        ];
        LineSeries Series()
        {
            LineSeries series = Glyphs(marks, style, arrow, upright, LineStyle.None);
            series.MarkerFill = open ? OxyColors.White : series.MarkerFill;
            return series;
        }

        return marks.Length == 0 ? this : Add(null, Series);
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
        int breaks = 0;
        var runs = band.Select(b =>
                (
                    Low: Point(lying ? (b.Low, b.At) : (b.At, b.Low)),
                    High: Point(lying ? (b.High, b.At) : (b.At, b.High))
                )
            )
            .GroupBy(ends => ends.Low.IsDefined() && ends.High.IsDefined() ? breaks : -++breaks)
            .Where(run => run.Key >= 0)
            .ToList();
        foreach (var (i, run) in runs.Index())
        {
            Add(i == 0 ? label : null, () =>
            {
                var area = new AreaSeries
                {
                    Fill = OxyColor.FromAColor(opacity, Colour(style)),
                    Color = OxyColors.Transparent,
                    Color2 = OxyColors.Transparent,
                    StrokeThickness = 0,
                };
                area.Points.AddRange(run.Select(ends => ends.Low));
                area.Points2.AddRange(run.Select(ends => ends.High));
                return area;
            });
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
        var partners = Data.Brackets.Partners(rows);
        RowResult[] marks =
        [
            .. rows.Select(
                (row, i) =>
                    new RowResult(
                        row.Study,
                        row.Run,
                        open ? Role.Validation : Role.Calibration,
                        row.Conditions,
                        row.Observable,
                        row.Kind,
                        row.Value,
                        null
                    )
                    {
                        Partner = partners.GetValueOrDefault(i),
                    }
            ),
        ];
        int[] all = [.. Enumerable.Range(0, marks.Length)];
        if (style is { } one)
        {
            this.Marks(marks, all, row => place(row.Conditions, row.Measured), one, null, upright, rising: true);
            return this;
        }

        return this.ByStudy(marks, all, row => place(row.Conditions, row.Measured), upright, rising: true);
    }

    /// <summary>A dashed guide across the plot: y = slope·x + intercept.</summary>
    public Chart Guide(double slope, double intercept) =>
        Annotate(() =>
            new LineAnnotation
            {
                Slope = slope,
                Intercept = intercept,
                Color = Colour(Grey),
                LineStyle = LineStyle.Dash,
                Layer = AnnotationLayer.BelowSeries,
            }
        );

    /// <summary>A small label at a point.</summary>
    public Chart Label(double atX, double atY, string text, int style = Black) =>
        Annotate(() =>
            new TextAnnotation
            {
                Text = Literal(text),
                TextPosition = new(atX, atY),
                TextColor = Colour(style),
                FontSize = 10.5,
                StrokeThickness = 0,
                Padding = new(1),
                Background = OxyColor.FromAColor(200, OxyColors.White),
                TextVerticalAlignment = VerticalAlignment.Middle,
            }
        );

    /// <summary>The finished figure. It grows to fit its legend and a long axis title.</summary>
    public Figure ToFigure(string name, string caption, int height = 400)
    {
        int perLine = Math.Max(
            1,
            (Width - 90) / (45 + (int)legend.DefaultIfEmpty("").Average(label => ArialMetrics.Width(label, 11)))
        );
        int legendHeight = legend.Count == 0 ? 0 : 22 + 15 * ((legend.Count + perLine - 1) / perLine);
        return new(
            name,
            caption,
            Draw,
            Width,
            Math.Max(height, 100 + (int)ArialMetrics.Width(Literal(y.Title, 90), 13))
                + legendHeight
                + (Title is null ? 0 : 30)
        );
    }

    /// <summary>An empty plot with the house fonts.</summary>
    internal static PlotModel Blank() =>
        new()
        {
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = 12,
            TitleFontSize = 14,
            Padding = new(12, 10, 22, 8),
        };

    /// <summary>Text that OxyPlot will not take for its own _{ } and ^{ } markup, cut to a length that fits.</summary>
    internal static string Literal(string text, int most = 48)
    {
        string line = PlainText.OneLine(text.Length > most ? text[..(most - 1)] + "…" : text);
        return line.Replace("_{", "_\u200A{", StringComparison.Ordinal)
            .Replace("^{", "^\u200A{", StringComparison.Ordinal);
    }

    internal static OxyColor Colour(int style) =>
        style == Grey ? OxyColor.FromRgb(130, 130, 130) : Colours[style % Colours.Length];

    internal static string Tick(double value) => Numbers.AsGiven(value, 10).Replace('-', '−');

    private static LineSeries Glyphs(
        DataPoint[] points,
        int style,
        (double Across, double Along)[] outline,
        bool upright,
        LineStyle line
    ) =>
        new()
        {
            ItemsSource = points,
            Color = Colour(style),
            LineStyle = line,
            StrokeThickness = 1.4,
            MarkerType = MarkerType.Custom,
            MarkerOutline =
            [
                .. outline.Select(p =>
                    upright ? new ScreenPoint(p.Across, p.Along) : new ScreenPoint(p.Along, p.Across)
                ),
            ],
            MarkerSize = 3.6,
            MarkerFill = Colour(style),
            MarkerStroke = Colour(style),
            MarkerStrokeThickness = 1.4,
        };

    private static Axis Make(Scale scale, AxisPosition position)
    {
        Axis axis = scale.Logarithmic ? new LogarithmicAxis { PowerPadding = false } : new LinearAxis();
        (axis.Position, axis.Title, axis.ClipTitle, axis.TitleFontSize, axis.AxisTitleDistance) = (
            position,
            Literal(scale.Title, 90),
            false,
            13,
            8
        );
        (axis.Minimum, axis.Maximum, axis.MinimumPadding, axis.MaximumPadding) = (
            scale.Min ?? double.NaN,
            scale.Max ?? double.NaN,
            0.05,
            0.05
        );
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.LabelFormatter) = (
            LineStyle.Solid,
            OxyColor.FromRgb(236, 236, 236),
            Tick
        );
        axis.IntervalLength = position == AxisPosition.Left ? 42 : 75;
        return axis;
    }

    private DataPoint Point((double X, double Y) p) =>
        Math.Abs(p.X) < 1e150 && Math.Abs(p.Y) < 1e150 && !(x.Logarithmic && p.X <= 0) && !(y.Logarithmic && p.Y <= 0)
            ? new(p.X, p.Y)
            : DataPoint.Undefined;

    private Chart Annotate(Func<Annotation> make)
    {
        layers.Add(plot => plot.Annotations.Add(make()));
        return this;
    }

    private Chart Add(string? label, Func<Series> make)
    {
        string? title = label is null ? null : Literal(label);
        legend.AddRange(title is null ? [] : [title]);
        layers.Add(plot =>
        {
            Series series = make();
            series.Title = title;
            plot.Series.Add(series);
        });
        return this;
    }

    private PlotModel Draw()
    {
        PlotModel plot = Blank();
        plot.Title = Title is null ? null : Literal(Title, 90);
        plot.Axes.Add(Make(x, AxisPosition.Bottom));
        plot.Axes.Add(Make(y, AxisPosition.Left));
        if (IsFrameless)
        {
            (plot.Axes[0].IsAxisVisible, plot.Axes[1].IsAxisVisible, plot.PlotAreaBorderThickness) = (
                false,
                false,
                new(0)
            );
        }

        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = 11,
                LegendItemSpacing = 18,
                LegendSymbolLength = 22,
                LegendLineSpacing = 2,
            }
        );
        layers.ForEach(layer => layer(plot));
        return plot;
    }
}

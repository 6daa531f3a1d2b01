using System.Globalization;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>A line for each study: its offset with a bar, and beside that its scatter.</summary>
internal sealed class ForestFigure
{
    private const string OffsetAxis = "offset";
    private const string ValueAxis = "value";
    private const string ScatterAxis = "scatter";
    private const double NormalLimit = 1.96;

    // In pixels.
    private const double FontSize = 11;
    private const double WidestName = 170;
    private const double LargestMarker = 6;
    private const double SmallestMarker = 1.5;

    private readonly ShownStudies shown;
    private readonly ResidualUnits units;
    private readonly PlotModel plot = Chart.Blank();

    private ForestFigure(ShownStudies shown, ResidualUnits units)
    {
        this.shown = shown;
        this.units = units;
    }

    // Each study with its line. The studies that are left out have one line, in the middle.
    private IEnumerable<(int Line, StudyEffect Study)> Lines =>
        shown.Studies.Select((study, i) => (shown.Omitted > 0 && i >= shown.Studies.Count / 2 ? i + 1 : i, study));

    public static Figure Of(ShownStudies shown, ResidualUnits units, string name)
    {
        int lineHeight = shown.Studies.Count <= 12 ? 28 : 17;
        return new(
            name,
            string.Join(' ', Caption(shown, units)) + shown.Selection,
            () => new ForestFigure(shown, units).Draw(),
            Chart.Width,
            80 + lineHeight * (shown.Studies.Count + 1)
        );
    }

    private static IEnumerable<string> Caption(ShownStudies shown, ResidualUnits units)
    {
        if (shown.HasOffsets)
        {
            yield return $"The offset of each study in {units.Observable}, with a 95 % bar of 1.96 standard errors: a "
                + "study to the right of the line reads higher than the model. The band is ±1.96 τ, within which a new "
                + "laboratory should lie 19 times in 20"
                + (shown.Effects.OffsetDegreesOfFreedom is null ? "." : "; bars and band take τ as exact.");
        }

        if (shown.HasScatters)
        {
            yield return (shown.HasOffsets ? "On the right is its scatter" : $"Each study's scatter in {units.Name}")
                + ", with the common level dashed.";
        }

        yield return "The area of a marker is in proportion to the study's weight.";
    }

    // Long names often differ only at their ends, so the middle gives way.
    private static string Shortened(string name)
    {
        var text = new StringInfo(PlainText.OneLine(name));
        int length = text.LengthInTextElements;
        string shortened = text.String;
        int kept = Math.Min(length - 1, 60);
        for (; kept > 1 && ArialMetrics.Width(shortened, FontSize) > WidestName; kept--)
        {
            int head = (2 * kept + 1) / 3;
            shortened = $"{text.SubstringByTextElements(0, head)}…{text.SubstringByTextElements(length - kept + head)}";
        }

        return Chart.Literal(shortened, most: 100);
    }

    private PlotModel Draw()
    {
        plot.PlotAreaBorderThickness = new(0);
        AddNames();
        if (shown.HasOffsets)
        {
            double end = shown.HasScatters ? 0.62 : 0.88;
            AddOffsets(end);
            AddOffsetValues(end, end + 0.12);
        }

        if (shown.HasScatters)
        {
            AddScatters(start: shown.HasOffsets ? 0.78 : 0);
        }

        return plot;
    }

    private void AddNames()
    {
        var axis = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
            FontSize = FontSize,
        };
        axis.Labels.AddRange(shown.Studies.Select(study => Shortened(study.Study)));
        if (shown.Omitted > 0)
        {
            axis.Labels.Insert(shown.Studies.Count / 2, Invariant($"… {shown.Omitted} more …"));
        }

        (axis.Minimum, axis.Maximum) = (-0.7, axis.Labels.Count - 0.3);
        plot.Axes.Add(axis);

        // A browser without Arial may set the names in a wider font.
        double spare = 0.18 * axis.Labels.Max(label => ArialMetrics.Width(label, FontSize));
        plot.Padding = new(plot.Padding.Left + spare, plot.Padding.Top, plot.Padding.Right, plot.Padding.Bottom);
    }

    private void AddOffsets(double end)
    {
        double band = NormalLimit * shown.Effects.OffsetSd!.Value;
        var bars = new LineSeries
        {
            XAxisKey = OffsetAxis,
            Color = Chart.Colour(0),
            StrokeThickness = 1.4,
        };
        foreach (var (line, study) in Lines)
        {
            double offset = study.Offset ?? double.NaN;
            double reach = NormalLimit * study.OffsetStandardError ?? double.NaN;
            bars.Points.AddRange([new(offset - reach, line), new(offset + reach, line), DataPoint.Undefined]);
        }

        double[] ends = [-band, band, .. bars.Points.Select(point => point.X).Where(double.IsFinite)];
        double margin = 0.04 * (ends.Max() - ends.Min());
        bool inFactors = units.AreFactors(ends);
        LinearAxis axis = units.IsLogarithmic
            ? new RatioAxis(inFactors)
            : new LinearAxis { LabelFormatter = Chart.Tick };
        axis.Title =
            inFactors ? "Measured/model"
            : units.IsLogarithmic ? "Measured above the model (%)"
            : $"Measured − model, in {Chart.Literal(units.Name, 24)}";
        (axis.Minimum, axis.Maximum) = (ends.Min() - margin, ends.Max() + margin);
        AddPanel(axis, OffsetAxis, 0, end);
        plot.Annotations.Add(
            new RectangleAnnotation
            {
                XAxisKey = OffsetAxis,
                MinimumX = -band,
                MaximumX = band,
                Fill = OxyColor.FromAColor(30, Chart.Colour(0)),
                Layer = AnnotationLayer.BelowSeries,
            }
        );
        AddGuide(OffsetAxis, 0, LineStyle.Solid);
        plot.Series.Add(bars);
        AddMarkers(OffsetAxis, study => study.Offset, MarkerType.Square, Chart.Colour(0));
    }

    // A factor is hard to read off a logarithmic axis, so each offset is written out too.
    private void AddOffsetValues(double start, double end)
    {
        bool inFactors = units.AreFactors(shown.Studies.Select(study => study.Offset).OfType<double>());
        string Value(StudyEffect study) =>
            inFactors ? $"× {Numbers.Text(Math.Exp(study.Offset!.Value), 2)}"
            : units.IsLogarithmic ? $"{Numbers.Decimals(units.Percent(study.Offset!.Value), 1).Typeset} %"
            : StudyEffectsTable.Offset(study).Typeset;

        var axis = new LinearAxis
        {
            Minimum = 0,
            Maximum = 1,
            IsAxisVisible = false,
        };
        AddPanel(axis, ValueAxis, start, end);
        foreach (var (line, study) in Lines.Where(entry => entry.Study.Offset is not null))
        {
            plot.Annotations.Add(
                new TextAnnotation
                {
                    XAxisKey = ValueAxis,
                    Text = Value(study),
                    TextPosition = new(1, line),
                    TextHorizontalAlignment = HorizontalAlignment.Right,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    FontSize = FontSize,
                    StrokeThickness = 0,
                    Padding = new(0),
                    ClipByXAxis = false,
                }
            );
        }
    }

    private void AddScatters(double start)
    {
        double common = shown.Effects.CommonScatter!.Value;
        double largest = Math.Max(common, shown.Studies.Max(study => study.Scatter));
        var axis = new LinearAxis
        {
            Title = $"Scatter in {Chart.Literal(units.Name, shown.HasOffsets ? 12 : 48)}",
            Minimum = 0,
            Maximum = largest > 0 ? 1.15 * largest : 1,
            LabelFormatter = Chart.Tick,
        };
        if (shown.HasOffsets)
        {
            // The narrow panel has room for 0 and one or two more numbers.
            double decade = Math.Pow(10, Math.Floor(Math.Log10(axis.Maximum)));
            axis.MajorStep = decade * ((double[])[0.5, 1, 2, 5]).First(step => 2.5 * step * decade > axis.Maximum);
        }

        AddPanel(axis, ScatterAxis, start, 1);
        AddGuide(ScatterAxis, common, LineStyle.Dash);
        AddMarkers(ScatterAxis, study => study.Scatter, MarkerType.Circle, Chart.Colour(1));
    }

    private void AddPanel(LinearAxis axis, string key, double start, double end)
    {
        axis.Key = key;
        axis.Position = AxisPosition.Bottom;
        axis.StartPosition = start;
        axis.EndPosition = end;
        axis.AxislineStyle = LineStyle.Solid;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(236, 236, 236);
        axis.MinorTickSize = 0;
        axis.IntervalLength = 45;
        axis.FontSize = FontSize;
        axis.ClipTitle = false;
        axis.AxisTitleDistance = 8;
        plot.Axes.Add(axis);
    }

    private void AddGuide(string axis, double at, LineStyle dash) =>
        plot.Annotations.Add(
            new LineAnnotation
            {
                XAxisKey = axis,
                Type = LineAnnotationType.Vertical,
                X = at,
                Color = Chart.Colour(Chart.Grey),
                LineStyle = dash,
                Layer = AnnotationLayer.BelowSeries,
            }
        );

    private void AddMarkers(string axis, Func<StudyEffect, double?> place, MarkerType shape, OxyColor colour)
    {
        double heaviest = shown.Studies.Max(study => study.WeightShare);
        var markers = new ScatterSeries
        {
            XAxisKey = axis,
            MarkerType = shape,
            MarkerFill = colour,
            MarkerStrokeThickness = 0,
        };
        foreach (var (line, study) in Lines.Where(entry => place(entry.Study) is not null))
        {
            double size = heaviest > 0 ? LargestMarker * Math.Sqrt(study.WeightShare / heaviest) : 0;
            markers.Points.Add(new(place(study)!.Value, line, Math.Max(size, SmallestMarker)));
        }

        plot.Series.Add(markers);
    }
}

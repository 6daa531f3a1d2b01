using Fitting.Reports.Documents;
using Fitting.Reports.Drawing;
using Fitting.Reports.Pages;
using Fitting.Results;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>A line for each study: its offset with a bar, and beside that its scatter.</summary>
internal sealed class ForestFigure : FlowingPlot
{
    private const string OffsetAxis = "offset";
    private const string ValueAxis = "value";
    private const string ScatterAxis = "scatter";
    private const double NormalLimit = 1.96;

    // In pixels.
    private const double FontSize = LabelSize;
    private const double WidestName = 190;
    private const double NarrowestWithValues = 420;
    private const double LargestMarker = 6.5;
    private const double SmallestMarker = 1.5;

    private readonly ShownStudies shown;
    private readonly ResidualUnits units;
    private readonly CategoryAxis names = new()
    {
        Position = AxisPosition.Left,
        StartPosition = 1,
        EndPosition = 0,
        TickStyle = TickStyle.None,
        FontSize = FontSize,
    };

    private ForestFigure(ShownStudies shown, ResidualUnits units)
    {
        this.shown = shown;
        this.units = units;
        PlotAreaBorderThickness = new(0);
        AddNames();
        if (shown.HasOffsets)
        {
            double end = shown.HasScatters ? 0.6 : 0.86;
            AddOffsets(end);
            AddOffsetValues(end, end + 0.14);
        }

        if (shown.HasScatters)
        {
            AddScatters(start: shown.HasOffsets ? 0.78 : 0);
        }
    }

    // Each study with its line. The studies that are left out have one line, in the middle.
    private IEnumerable<(int Line, StudyEffect Study)> Lines =>
        shown.Studies.Select((study, i) => (shown.Omitted > 0 && i >= shown.Studies.Count / 2 ? i + 1 : i, study));

    public static Figure Of(ShownStudies shown, ResidualUnits units, string name) =>
        Figure.Of(name, string.Join(' ', Caption(shown, units)) + shown.Selection, () =>
            new ForestFigure(shown, units)
        );

    public override double HeightAt(double width, IRenderContext context) =>
        70 + (shown.Studies.Count <= 12 ? 26 : 17) * (shown.Studies.Count + 1);

    protected override void RenderOverride(IRenderContext rc, OxyRect rect)
    {
        double room = Math.Min(WidestName, 0.33 * rect.Width);
        if (rect.Width < NarrowestWithValues && shown.HasOffsets)
        {
            DropOffsetValues();
        }

        for (int k = 0; k < names.Labels.Count; k++)
        {
            names.Labels[k] = rc.Shortened(names.Labels[k], FontSize, room);
        }

        // A browser without Arial may set the names in a wider font.
        double widest = names.Labels.Max(label => rc.WidthOf(label, FontSize));
        Padding = new(4 + 0.06 * widest, Padding.Top, Padding.Right, Padding.Bottom);
        foreach (Axis axis in Axes.Where(axis => axis.Title is not null))
        {
            double share = axis.EndPosition - axis.StartPosition + 0.14;
            axis.Title = rc.Wrapped(axis.Title, NumberSize, share * (rect.Width - widest - 24));
        }

        ((IPlotModel)this).Update(updateData: true);
        base.RenderOverride(rc, rect);
    }

    private static IEnumerable<string> Caption(ShownStudies shown, ResidualUnits units)
    {
        if (shown.HasOffsets)
        {
            yield return $"The offset of each study in {units.Observable}, with a 95 % bar of 1.96 standard errors: a "
                + "study to the right of the line reads higher than the model. The band is ±1.96 τ, within which a "
                + "new laboratory should lie 19 times in 20"
                + (shown.Effects.OffsetDegreesOfFreedom is null ? "." : "; bars and band take τ as exact.");
        }

        if (shown.HasScatters)
        {
            yield return (shown.HasOffsets ? "On the right is its scatter" : $"Each study's scatter in {units.Name}")
                + ", with the common level dashed.";
        }

        yield return "The area of a marker is in proportion to the study's weight.";
    }

    private static string Note(IRenderContext context, StudyEffect study) =>
        MarkNotes.Study(context, study.Study)
        + (study.Offset is { } offset ? $"\noffset {Numbers.Text(offset, 3)}" : "")
        + (study.OffsetStandardError is { } error ? $", standard error {Numbers.Text(error, 2)}" : "")
        + $"\nscatter {Numbers.Text(study.Scatter, 3)}\nweight {Numbers.Text(100 * study.WeightShare, 3)} %";

    private void AddNames()
    {
        names.Labels.AddRange(shown.Studies.Select(study => Chart.Literal(study.Study)));
        if (shown.Omitted > 0)
        {
            names.Labels.Insert(shown.Studies.Count / 2, Invariant($"… {shown.Omitted} more …"));
        }

        (names.Minimum, names.Maximum) = (-0.7, names.Labels.Count - 0.3);
        Axes.Add(names);
    }

    private void AddOffsets(double end)
    {
        double band = NormalLimit * shown.Effects.OffsetSd!.Value;
        var bars = new LineSeries
        {
            XAxisKey = OffsetAxis,
            Color = Look.Numbered(0).Colour,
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
        LinearAxis axis = units.IsLogarithmic ? new RatioAxis(inFactors) : new EvenAxis();
        axis.Title =
            inFactors ? "Measured/model"
            : units.IsLogarithmic ? "Measured above the model (%)"
            : $"Measured − model, in {Chart.Literal(units.Name)}";
        (axis.Minimum, axis.Maximum) = (ends.Min() - margin, ends.Max() + margin);
        AddPanel(axis, OffsetAxis, 0, end);
        Annotations.Add(
            new RectangleAnnotation
            {
                XAxisKey = OffsetAxis,
                MinimumX = -band,
                MaximumX = band,
                Fill = OxyColor.FromAColor(30, Look.Numbered(0).Colour),
                Layer = AnnotationLayer.BelowSeries,
            }
        );
        AddGuide(OffsetAxis, 0, LineStyle.Solid);
        Series.Add(bars);
        AddMarkers(OffsetAxis, study => study.Offset, Glyph.Square, Look.Numbered(0).Colour);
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
            Annotations.Add(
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

    // Their room goes to the bars.
    private void DropOffsetValues()
    {
        foreach (TextAnnotation value in Annotations.OfType<TextAnnotation>().ToList())
        {
            Annotations.Remove(value);
        }

        GetAxis(OffsetAxis).EndPosition = shown.HasScatters ? 0.68 : 1;
    }

    private void AddScatters(double start)
    {
        double common = shown.Effects.CommonScatter!.Value;
        double largest = Math.Max(common, shown.Studies.Max(study => study.Scatter));
        var axis = new EvenAxis
        {
            Title = $"Scatter in {Chart.Literal(units.Name)}",
            Minimum = 0,
            Maximum = largest > 0 ? 1.15 * largest : 1,
        };
        AddPanel(axis, ScatterAxis, start, 1);
        AddGuide(ScatterAxis, common, LineStyle.Dash);
        AddMarkers(ScatterAxis, study => study.Scatter, Glyph.Circle, Look.Numbered(1).Colour);
    }

    private void AddPanel(LinearAxis axis, string key, double start, double end)
    {
        axis.Key = key;
        axis.Position = AxisPosition.Bottom;
        axis.StartPosition = start;
        axis.EndPosition = end;
        axis.AxislineStyle = LineStyle.Solid;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = NumberAxes.GridColour;
        axis.MinorTickSize = 0;
        axis.IntervalLength = 32;
        axis.FontSize = FontSize;
        axis.ClipTitle = false;
        axis.AxisTitleDistance = 8;
        Axes.Add(axis);
    }

    private void AddGuide(string axis, double at, LineStyle dash) =>
        Annotations.Add(
            new LineAnnotation
            {
                XAxisKey = axis,
                Type = LineAnnotationType.Vertical,
                X = at,
                Color = Look.Grey.Colour,
                LineStyle = dash,
                Layer = AnnotationLayer.BelowSeries,
            }
        );

    private void AddMarkers(string axis, Func<StudyEffect, double?> place, Glyph shape, OxyColor colour)
    {
        double heaviest = shown.Studies.Max(study => study.WeightShare);
        var markers = new MarkSeries
        {
            XAxisKey = axis,
            Glyph = shape,
            MarkerFill = colour,
            MarkerStrokeThickness = 0,
        };
        foreach (var (line, study) in Lines.Where(entry => place(entry.Study) is not null))
        {
            double size = heaviest > 0 ? LargestMarker * Math.Sqrt(study.WeightShare / heaviest) : 0;
            markers.Points.Add(
                MarkSeries.Noted(
                    place(study)!.Value,
                    line,
                    context => Note(context, study),
                    Math.Max(size, SmallestMarker)
                )
            );
        }

        Series.Add(markers);
    }
}

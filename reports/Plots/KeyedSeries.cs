using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>A line that an entry of the legend can hide.</summary>
internal sealed class CurveSeries : LineSeries
{
    public override void Render(IRenderContext rc) => ShapeNotes.InSeries(rc, Tag as int?, () => base.Render(rc));
}

/// <summary>A band that an entry of the legend can hide.</summary>
internal sealed class BandSeries : AreaSeries
{
    public override void Render(IRenderContext rc) => ShapeNotes.InSeries(rc, Tag as int?, () => base.Render(rc));

    public override void RenderLegend(IRenderContext rc, OxyRect legendBox) =>
        rc.DrawRectangle(legendBox.Deflate(new(2, 2, 2, 2)), Fill, OxyColors.Undefined, 0, EdgeRenderingMode);
}

/// <summary>A label, which is hidden with the series that it names.</summary>
internal sealed class SeriesLabel : TextAnnotation
{
    /// <summary>The index of that series in the plot, if there is one.</summary>
    public int? After { get; init; }

    public override void Render(IRenderContext rc) =>
        ShapeNotes.InSeries(rc, After is { } k ? PlotModel.Series[k].Tag as int? : null, () => base.Render(rc));
}

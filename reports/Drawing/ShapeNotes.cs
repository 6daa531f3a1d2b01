using OxyPlot;

namespace Fitting.Reports.Drawing;

/// <summary>What a page needs to know of the shapes of a figure. A plot sets it while it draws them.</summary>
internal sealed class ShapeNotes
{
    /// <summary>The number of the series that is being drawn, within its figure.</summary>
    public int? Series { get; set; }

    /// <summary>The series whose entry in the legend is being drawn, with its whole name.</summary>
    public (int Series, string Name)? Key { get; set; }

    /// <summary>What the next shape stands for, as plain text.</summary>
    public string? Mark { get; set; }

    /// <summary>The notes of a context that keeps any.</summary>
    public static ShapeNotes? Of(IRenderContext context) => (context as TypesetContext)?.Notes;

    /// <summary>Draws shapes that an entry of the legend can hide, unless the series is null.</summary>
    public static void InSeries(IRenderContext context, int? series, Action draw)
    {
        ShapeNotes? notes = Of(context);
        notes?.Series = series;
        draw();
        notes?.Series = null;
    }
}

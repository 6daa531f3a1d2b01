using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>The entries of a plot's titled series, in as many columns as have room.</summary>
internal sealed class LegendBox
{
    // In pixels.
    public const double LineHeight = 14;
    private const double FontSize = FlowingPlot.LabelSize;
    private const double Gap = 10;
    private const double NarrowestColumn = 64;
    private const double WidestAmongMany = 280;
    private const double Tallest = 32 * LineHeight;

    private readonly IRenderContext context;
    private readonly Series[] all;
    private readonly Series[] entries;
    private readonly double symbolWidth;
    private readonly double[] columns;
    private readonly int omitted;

    public LegendBox(IEnumerable<Series> series, IRenderContext context, double room)
    {
        this.context = context;
        all = [.. series];
        entries = [.. all.Where(each => !string.IsNullOrEmpty(each.Title))];
        symbolWidth = entries.SelectMany(Symbols).Any(each => each is LineSeries) ? 24 : 14;

        // One long name must not put all the others in a single column.
        double widest = entries.Length > 3 ? Math.Min(room + Gap, WidestAmongMany) : room + Gap;
        double[] widths =
        [
            .. entries.Select(entry => Math.Min(widest, symbolWidth + context.WidthOf(entry.Title, FontSize) + Gap)),
        ];
        columns = Columns(widths, room + Gap);

        int mostLines = (int)(Tallest / LineHeight);
        if (entries.Length > mostLines * columns.Length)
        {
            int count = Math.Min((entries.Length - 1) / mostLines + 1, Math.Max(1, (int)(room / NarrowestColumn)));
            columns = [.. Enumerable.Repeat((room + Gap) / count, count)];
            omitted = Math.Max(0, entries.Length - mostLines * count);
            entries = entries[..^omitted];
        }
    }

    public double Width => Math.Max(0, columns.Sum() - Gap);

    public double Height =>
        entries.Length == 0 ? 0 : LineHeight * ((entries.Length - 1) / columns.Length + (omitted > 0 ? 2 : 1));

    public void Draw(double left, double top)
    {
        ShapeNotes? notes = ShapeNotes.Of(context);
        foreach (var (k, entry) in entries.Index())
        {
            var (line, column) = Math.DivRem(k, columns.Length);
            var cell = new OxyRect(
                left + columns[..column].Sum(),
                top + line * LineHeight,
                columns[column],
                LineHeight
            );
            if (notes is not null && entry.Tag is int number)
            {
                // Something to click on between the letters.
                notes.Key = (number, context.Reading(entry.Title));
                context.DrawRectangle(cell, OxyColors.White, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
            }

            foreach (Series symbol in Symbols(entry))
            {
                symbol.RenderLegend(context, new(cell.Left, cell.Top + 1, symbolWidth - 4, LineHeight - 2));
            }

            string text = context.Shortened(entry.Title, FontSize, cell.Width - symbolWidth - Gap + 0.01);
            context.Write(new(cell.Left + symbolWidth, cell.Center.Y), text, FontSize, HorizontalAlignment.Left);
            notes?.Key = null;
        }

        if (omitted > 0)
        {
            context.Write(
                new(left + Width / 2, top + Height - LineHeight / 2),
                Invariant($"and {omitted} more"),
                FontSize
            );
        }
    }

    // The entries fill the lines one by one. Of the layouts with the fewest lines, the narrowest is the most even.
    private static double[] Columns(double[] widths, double room)
    {
        double[] Of(int count) =>
            [.. Enumerable.Range(0, count).Select(column => widths.Where((_, k) => k % count == column).Max())];

        return Enumerable
            .Range(1, Math.Min(widths.Length, 16))
            .Select(Of)
            .Where(layout => layout.Length == 1 || layout.Sum() <= room)
            .MinBy(layout => (widths.Length - 1) / layout.Length)
            ?? [];
    }

    // A series with both a curve and markers shows both.
    private IEnumerable<Series> Symbols(Series entry)
    {
        var others = all.Where(each => entry.Tag is not null && Equals(each.Tag, entry.Tag) && each.RenderInLegend);
        return entry switch
        {
            MarkSeries => others.OfType<CurveSeries>().Take(1).Append(entry),
            CurveSeries => others
                .Where(each =>
                    each is MarkSeries { Glyph: var glyph } and not BracketSeries && Glyph.Markers.Contains(glyph)
                )
                .Take(1)
                .Prepend(entry),
            _ => [entry],
        };
    }
}

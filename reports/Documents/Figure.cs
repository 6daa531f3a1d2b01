using Fitting.Reports.Drawing;
using Fitting.Reports.Typesetting;
using OxyPlot;

namespace Fitting.Reports.Documents;

/// <summary>A numbered figure.</summary>
/// <param name="Name">Names its files: lower-case letters, digits and hyphens.</param>
/// <param name="Draw">Makes the plot. Each rendering needs its own.</param>
/// <param name="Width">In pixels at 96 to the inch.</param>
/// <param name="Height">Likewise.</param>
public sealed record Figure(string Name, string Caption, Func<PlotModel> Draw, int Width, int Height) : Block
{
    /// <summary>170 mm in pixels: the text of an A4 page with margins of 2 cm.</summary>
    internal const int PageWidth = 642;

    private const double PixelsPerMillimetre = 96 / 25.4;

    /// <summary>How its names, units and numbers are typeset. The height follows, as the legend wraps anew.</summary>
    internal override Glossary Glossary
    {
        get => base.Glossary;
        init
        {
            base.Glossary = value;
            Height = HeightAt(Width);
        }
    }

    /// <summary>The figure as SVG.</summary>
    public string Svg => Export(idInPage: null);

    /// <summary>The figure as SVG for a page that may hold others, with what its marks and series stand for.</summary>
    internal string InlineSvg => Export(Name);

    /// <summary>
    /// The figure laid out anew for a printed width, by default that of the text on an A4 page. Its panels restack and
    /// its legend wraps, while its text keeps its size.
    /// </summary>
    public Figure ForColumn(double millimetres = 170)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(millimetres);
        return AtWidth((int)(millimetres * PixelsPerMillimetre + 0.01));
    }

    /// <summary>The figure of a plot that finds its own height.</summary>
    internal static Figure Of(string name, string caption, Func<FlowingPlot> draw, int width = PageWidth) =>
        new Figure(name, caption, draw, width, width).AtWidth(width);

    private Figure AtWidth(int width) => this with { Width = width, Height = HeightAt(width) };

    // A plot of the user's own keeps its shape.
    private int HeightAt(int width) =>
        Draw() is FlowingPlot plot
            ? Math.Min(FlowingPlot.Tallest, (int)Math.Ceiling(plot.HeightAt(width, new TypesetContext(Glossary))))
            : Height * width / Math.Max(Width, 1);

    private string Export(string? idInPage)
    {
        var context = new SvgContext(Glossary, idInPage);
        context.Render(Draw(), Width, Height);
        return context.Finish(Width, Height);
    }
}

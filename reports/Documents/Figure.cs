using OxyPlot;

namespace Fitting.Reports.Documents;

/// <summary>A numbered figure.</summary>
/// <param name="Name">Names its files: lower-case letters, digits and hyphens.</param>
/// <param name="Draw">Makes the plot. Each rendering needs its own.</param>
/// <param name="Width">In pixels at 96 to the inch.</param>
/// <param name="Height">Likewise.</param>
public sealed record Figure(string Name, string Caption, Func<PlotModel> Draw, int Width, int Height) : Block
{
    /// <summary>The figure as SVG.</summary>
    public string Svg => Export();

    /// <summary>The figure as SVG for a page that may hold others.</summary>
    internal string InlineSvg => Svg;

    /// <summary>The figure laid out anew for a printed width.</summary>
    internal Figure ForColumn(double millimetres) => this with { Width = (int)Math.Round(millimetres * 96 / 25.4) };

    // The view box lets a page scale the figure.
    private string Export()
    {
        string text = new SvgExporter
        {
            Width = Width,
            Height = Height,
            IsDocument = false,
            TextMeasurer = new Plots.ArialMetrics(),
        }.ExportToString(Draw());
        return Invariant($"<svg viewBox=\"0 0 {Width} {Height}\"")
            + text[(text.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length)..];
    }
}

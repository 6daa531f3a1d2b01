using System.Globalization;
using OxyPlot;

namespace Fitting.Reports.Drawing;

/// <summary>A plot in the house fonts that lays itself out when it is drawn, for the width it is given.</summary>
internal abstract class FlowingPlot : PlotModel
{
    /// <summary>215 mm in pixels: what an A4 page with margins of 2 cm leaves above a caption.</summary>
    public const int Tallest = 812;

    // In pixels, of which 9.33 are 7 pt.
    public const double TitleSize = 12;
    public const double NumberSize = 11;
    public const double LabelSize = 10.5;
    public const double SmallestSize = 9.5;

    protected FlowingPlot()
    {
        Background = OxyColors.White;
        Culture = CultureInfo.InvariantCulture;
        DefaultFont = TextFitting.Font;
        DefaultFontSize = NumberSize;
        TitleFontSize = TitleSize;
        TitleFontWeight = FontWeights.Normal;
        Padding = new(4, 6, 10, 4);
    }

    /// <summary>The height that suits a width, in pixels.</summary>
    /// <param name="context">Measures the text.</param>
    public abstract double HeightAt(double width, IRenderContext context);
}

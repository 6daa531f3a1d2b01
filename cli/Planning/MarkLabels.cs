using Fitting.Reports.Plots;

namespace Fitting.Cli.Planning;

/// <summary>Finds for each mark of a chart a place for its label that hides no other mark or label.</summary>
/// <param name="x">With both its ends.</param>
/// <param name="y">Likewise.</param>
internal sealed class MarkLabels(Scale x, Scale y)
{
    // In pixels: the least size of the plot, and the greatest of a mark, a line of text and a digit.
    private const double PlotWidth = 490;
    private const double PlotHeight = 320;
    private const double MarkSize = 10;
    private const double TextHeight = 13;
    private const double DigitWidth = 6;
    private const double Gap = 2;

    // In the order of preference: above, below, to the sides, and at the corners.
    private static readonly (int X, int Y)[] Sides =
    [
        (0, 1),
        (0, -1),
        (1, 0),
        (-1, 0),
        (1, 1),
        (-1, 1),
        (1, -1),
        (-1, -1),
    ];

    private static readonly Box Plot = new(PlotWidth / 2, PlotHeight / 2, PlotWidth, PlotHeight);

    /// <summary>The centre of each label. Where no side of a mark is free, it takes the one that hides least.</summary>
    public (double X, double Y)[] Places(IReadOnlyList<(double X, double Y, string Text)> marks)
    {
        List<Box> taken =
        [
            .. marks.Select(m => new Box(PlotWidth * Share(x, m.X), PlotHeight * Share(y, m.Y), MarkSize, MarkSize)),
        ];
        double Hidden(Box label) => Math.Round(taken.Sum(label.Overlap) + label.Overlap(label) - label.Overlap(Plot));

        var places = new (double X, double Y)[marks.Count];
        for (int k = 0; k < marks.Count; k++)
        {
            Box mark = taken[k];
            double width = DigitWidth * marks[k].Text.Length + Gap;
            Box label = Sides.Select(side => mark.Beside(side, width, TextHeight)).MinBy(Hidden)!;
            taken.Add(label);
            places[k] = (Value(x, label.X / PlotWidth), Value(y, label.Y / PlotHeight));
        }

        return places;
    }

    private static double Share(Scale scale, double value)
    {
        var (min, max) = (scale.Min!.Value, scale.Max!.Value);
        return scale.Logarithmic ? Math.Log(value / min) / Math.Log(max / min) : (value - min) / (max - min);
    }

    private static double Value(Scale scale, double share)
    {
        var (min, max) = (scale.Min!.Value, scale.Max!.Value);
        return scale.Logarithmic ? min * Math.Pow(max / min, share) : min + share * (max - min);
    }

    // A rectangle about its centre.
    private sealed record Box(double X, double Y, double Width, double Height)
    {
        public Box Beside((int X, int Y) side, double width, double height) =>
            new(X + side.X * ((Width + width) / 2 + Gap), Y + side.Y * ((Height + height) / 2 + Gap), width, height);

        public double Overlap(Box other) =>
            Shared(X - other.X, Width, other.Width) * Shared(Y - other.Y, Height, other.Height);

        private static double Shared(double distance, double first, double second) =>
            Math.Clamp((first + second) / 2 - Math.Abs(distance), 0, Math.Min(first, second));
    }
}

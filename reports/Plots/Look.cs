using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>What tells a series from the others: its colour, and the shape of its marks.</summary>
internal readonly record struct Look(OxyColor Colour, Glyph Marker)
{
    // The palette of Okabe and Ito, then colours from Paul Tol's. Colour-blind readers can tell either set apart.
    private static readonly OxyColor[] Distinct =
    [
        .. ((uint[])[0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000]).Select(Opaque),
        .. ((uint[])[0x882255, 0x999933, 0x332288, 0xEE3377, 0x117733, 0xAA4499, 0x44AA99]).Select(Opaque),
    ];

    // From dark blue through magenta to amber, ever lighter, so that the order survives a print in grey.
    private static readonly OxyColor[] Ramp =
    [
        .. ((uint[])[0x0D1687, 0x6A1BAA, 0xB12A90, 0xE16462, 0xF9A825]).Select(Opaque),
    ];

    /// <summary>For guides and context.</summary>
    public static Look Grey { get; } = new(OxyColor.FromRgb(130, 130, 130), Glyph.Circle);

    /// <summary>For series in no order. Each has a colour of its own, and neighbours differ in shape too.</summary>
    public static Look Numbered(int number)
    {
        // Steps of an irrational share never return to a hue, and keep those of close numbers far apart.
        const double GoldenShare = 0.618_033_988_75;
        OxyColor colour =
            number < Distinct.Length
                ? Distinct[number]
                : OxyColor.FromHsv(number * GoldenShare % 1, 0.9 - 0.3 * (number % 2), 0.5 + 0.17 * (number % 3));
        return new(colour, Glyph.Markers[number % Glyph.Markers.Count]);
    }

    /// <summary>For one of several series in order, such as isobars.</summary>
    /// <param name="share">Where it stands, from 0 for the first to 1 for the last.</param>
    /// <param name="marker">The number of its shape.</param>
    public static Look Ordered(double share, int marker)
    {
        double along = share * (Ramp.Length - 1);
        int below = Math.Min((int)along, Ramp.Length - 2);
        return new(
            OxyColor.Interpolate(Ramp[below], Ramp[below + 1], along - below),
            Glyph.Markers[marker % Glyph.Markers.Count]
        );
    }

    private static OxyColor Opaque(uint rgb) => OxyColor.FromUInt32(0xFF000000 | rgb);
}

using System.Buffers.Binary;
using System.Text;

namespace Fitting.Reports.Drawing;

/// <summary>
/// One of the embedded faces of Liberation Sans, which has the widths of Arial. Text is measured from the font's own
/// tables, so that a figure is laid out the same on every machine and in every format.
/// </summary>
/// <remarks>The tables are those of the OpenType specification. Only our own two files are ever read.</remarks>
internal sealed class TrueTypeFont
{
    private readonly Dictionary<string, ReadOnlyMemory<byte>> tables = [];
    private readonly Dictionary<int, int> glyphs = [];
    private readonly double unitsPerEm;
    private readonly int metricCount;

    private TrueTypeFont(string resource)
    {
        using Stream stream = typeof(TrueTypeFont).Assembly.GetManifestResourceStream(resource)!;
        Bytes = new byte[stream.Length];
        stream.ReadExactly(Bytes);
        for (int k = 0; k < Word(Bytes, 4); k++)
        {
            int entry = 12 + 16 * k;
            string tag = Encoding.ASCII.GetString(Bytes, entry, 4);
            tables[tag] = Bytes.AsMemory(Long(Bytes, entry + 8), Long(Bytes, entry + 12));
        }

        unitsPerEm = Word(Table("head"), 18);
        metricCount = Word(Table("hhea"), 34);
        ReadCharacterMap(UnicodeMap());
    }

    public static TrueTypeFont Upright { get; } = new("LiberationSans-Regular.ttf");

    public static TrueTypeFont Italic { get; } = new("LiberationSans-Italic.ttf");

    /// <summary>The whole file.</summary>
    public byte[] Bytes { get; }

    /// <summary>The unsigned number of two bytes at an offset.</summary>
    public static int Word(ReadOnlySpan<byte> data, int at) => BinaryPrimitives.ReadUInt16BigEndian(data[at..]);

    /// <summary>The number of four bytes at an offset.</summary>
    public static int Long(ReadOnlySpan<byte> data, int at) => BinaryPrimitives.ReadInt32BigEndian(data[at..]);

    public ReadOnlySpan<byte> Table(string tag) => tables[tag].Span;

    /// <summary>The number of a character's glyph; 0, the empty box, if the font lacks it.</summary>
    public int GlyphOf(Rune character) => glyphs.GetValueOrDefault(character.Value);

    /// <summary>In multiples of the font size. A browser may take a missing character from a wider font.</summary>
    public double Width(string text)
    {
        double width = 0;
        foreach (Rune character in text.EnumerateRunes())
        {
            int glyph = GlyphOf(character);
            width += glyph == 0 ? 1 : Word(Table("hmtx"), 4 * Math.Min(glyph, metricCount - 1)) / unitsPerEm;
        }

        return width;
    }

    // The subtable for Windows and Unicode, which is of format 4.
    private ReadOnlySpan<byte> UnicodeMap()
    {
        const int WindowsUnicode = 0x0003_0001;
        ReadOnlySpan<byte> maps = Table("cmap");
        int entry = 4;
        while (Long(maps, entry) != WindowsUnicode)
        {
            entry += 8;
        }

        return maps[Long(maps, entry + 4)..];
    }

    // Four lists describe runs of characters: their ends, starts, deltas, and offsets into a list of glyphs.
    private void ReadCharacterMap(ReadOnlySpan<byte> map)
    {
        int listLength = Word(map, 6);
        for (int run = 0; run < listLength; run += 2)
        {
            int last = Word(map, 14 + run);
            int first = Word(map, 16 + listLength + run);
            int delta = Word(map, 16 + 2 * listLength + run);
            int offsetAt = 16 + 3 * listLength + run;
            int offset = Word(map, offsetAt);
            for (int code = first; code <= last && code < 0xFFFF; code++)
            {
                int glyph = offset == 0 ? code : Word(map, offsetAt + offset + 2 * (code - first));
                glyphs[code] = glyph == 0 ? 0 : (glyph + delta) & 0xFFFF;
            }
        }
    }
}

using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using static Fitting.Reports.Drawing.TrueTypeFont;

namespace Fitting.Reports.Drawing;

/// <summary>
/// A font file with the outlines of some characters only. Skia embeds a font in a PDF whole, which would add 200 kB a
/// face to every figure. The glyphs keep their numbers, so the character map stays as it is.
/// </summary>
internal static class FontSubset
{
    // Flags of a part of a composite glyph.
    private const int ArgumentsAreWords = 0x01;
    private const int HasScale = 0x08;
    private const int MoreParts = 0x20;
    private const int HasTwoScales = 0x40;
    private const int HasMatrix = 0x80;

    private static readonly string[] Copied = ["OS/2", "cmap", "cvt ", "fpgm", "head", "hhea", "maxp", "name", "prep"];

    public static byte[] Of(TrueTypeFont font, IEnumerable<Rune> characters)
    {
        HashSet<int> kept = [];
        foreach (int glyph in characters.Select(font.GlyphOf).Append(0))
        {
            Keep(font, glyph, kept);
        }

        int count = Word(font.Table("maxp"), 4);
        var outlines = new List<byte>();
        var places = new byte[4 * (count + 1)];
        var metrics = new byte[font.Table("hmtx").Length];
        for (int glyph = 0; glyph < count; glyph++)
        {
            if (kept.Contains(glyph))
            {
                outlines.AddRange(Outline(font, glyph));
                font.Table("hmtx").Slice(4 * glyph, 4).CopyTo(metrics.AsSpan(4 * glyph));
            }

            BinaryPrimitives.WriteInt32BigEndian(places.AsSpan(4 * (glyph + 1)), outlines.Count);
        }

        var tables = Copied.ToDictionary(tag => tag, tag => font.Table(tag).ToArray());
        tables["glyf"] = [.. outlines];
        tables["loca"] = places;
        tables["hmtx"] = metrics;

        // Version 3 of this table has no names of glyphs.
        tables["post"] = [0, 3, 0, 0, .. font.Table("post")[4..32]];
        return Assemble(tables);
    }

    // Our faces have offsets of four bytes.
    private static ReadOnlySpan<byte> Outline(TrueTypeFont font, int glyph) =>
        font.Table("glyf")[Long(font.Table("loca"), 4 * glyph)..Long(font.Table("loca"), 4 * glyph + 4)];

    // A glyph such as é is made of others, which must be kept with it.
    private static void Keep(TrueTypeFont font, int glyph, HashSet<int> kept)
    {
        ReadOnlySpan<byte> outline = Outline(font, glyph);
        bool hasParts = kept.Add(glyph) && !outline.IsEmpty && (short)Word(outline, 0) < 0;
        for (int at = 10; hasParts; )
        {
            int flags = Word(outline, at);
            Keep(font, Word(outline, at + 2), kept);
            at += (flags & ArgumentsAreWords) != 0 ? 8 : 6;
            at += (flags & (HasScale | HasTwoScales | HasMatrix)) switch
            {
                HasScale => 2,
                HasTwoScales => 4,
                HasMatrix => 8,
                _ => 0,
            };
            hasParts = (flags & MoreParts) != 0;
        }
    }

    private static byte[] Assemble(Dictionary<string, byte[]> tables)
    {
        static int Padded(int length) => (length + 3) & ~3;

        int offset = 12 + 16 * tables.Count;
        var file = new byte[offset + tables.Values.Sum(table => Padded(table.Length))];
        int power = BitOperations.Log2((uint)tables.Count);
        int[] header = [1, 0, tables.Count, 16 << power, power, 16 * tables.Count - (16 << power)];
        foreach (var (k, word) in header.Index())
        {
            BinaryPrimitives.WriteUInt16BigEndian(file.AsSpan(2 * k), (ushort)word);
        }

        foreach (var (k, (tag, table)) in tables.OrderBy(table => table.Key, StringComparer.Ordinal).Index())
        {
            table.CopyTo(file, offset);
            Span<byte> entry = file.AsSpan(12 + 16 * k);
            Encoding.ASCII.GetBytes(tag, entry);
            BinaryPrimitives.WriteInt32BigEndian(entry[4..], Checksum(file.AsSpan(offset, Padded(table.Length))));
            BinaryPrimitives.WriteInt32BigEndian(entry[8..], offset);
            BinaryPrimitives.WriteInt32BigEndian(entry[12..], table.Length);
            offset += Padded(table.Length);
        }

        return file;
    }

    private static int Checksum(ReadOnlySpan<byte> table)
    {
        int sum = 0;
        for (int at = 0; at < table.Length; at += 4)
        {
            sum = unchecked(sum + Long(table, at));
        }

        return sum;
    }
}

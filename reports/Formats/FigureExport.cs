using System.Buffers.Binary;
using Fitting.Reports.Documents;
using Fitting.Reports.Drawing;
using SkiaSharp;

namespace Fitting.Reports.Formats;

/// <summary>A figure in the formats that journals ask for.</summary>
public static class FigureExport
{
    private const float Dpi = 300,
        PixelsPerInch = 96,
        PointsPerInch = 72;

    private static readonly Dictionary<TrueTypeFont, SKTypeface> WholeFaces = new()
    {
        [TrueTypeFont.Upright] = Face(TrueTypeFont.Upright.Bytes),
        [TrueTypeFont.Italic] = Face(TrueTypeFont.Italic.Bytes),
    };

    /// <summary>A PNG of 300 dots to the inch, which it states.</summary>
    public static byte[] ToPng(this Figure figure)
    {
        using var bitmap = new SKBitmap(
            (int)(figure.Width * Dpi / PixelsPerInch),
            (int)(figure.Height * Dpi / PixelsPerInch),
            isOpaque: true
        );
        using var canvas = new SKCanvas(bitmap);
        Draw(figure, canvas, Dpi / PixelsPerInch, WholeFaces);
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 4))
            ?? throw new IOException($"The figure {figure.Name} could not be encoded.");

        // Skia writes no resolution. Its chunk goes after the signature and the header.
        const int AfterHeader = 33;
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), (int)Math.Round(Dpi / 0.0254));
        chunk.AsSpan(8, 4).CopyTo(chunk.AsSpan(12));
        BinaryPrimitives.WriteUInt32BigEndian(
            chunk.AsSpan(17),
            System.IO.Hashing.Crc32.HashToUInt32(chunk.AsSpan(4, 13))
        );
        return [.. png.AsSpan()[..AfterHeader], .. chunk, .. png.AsSpan()[AfterHeader..]];
    }

    /// <summary>A one-page vector PDF. Its text is text, and the characters that it needs are embedded.</summary>
    public static byte[] ToPdf(this Figure figure)
    {
        const float Scale = PointsPerInch / PixelsPerInch;
        Dictionary<TrueTypeFont, SKTypeface> faces = SubsetFaces(figure);
        using var stream = new MemoryStream();
        using (SKDocument pdf = SKDocument.CreatePdf(stream))
        {
            Draw(figure, pdf.BeginPage(figure.Width * Scale, figure.Height * Scale), Scale, faces);
            pdf.Close();
        }

        foreach (SKTypeface face in faces.Values)
        {
            face.Dispose();
        }

        return stream.ToArray();
    }

    private static Dictionary<TrueTypeFont, SKTypeface> SubsetFaces(Figure figure)
    {
        var rehearsal = new TypesetContext(figure.Glossary);
        rehearsal.Render(figure.Draw(), figure.Width, figure.Height);
        return rehearsal
            .Pieces.GroupBy(piece => piece.Font, piece => piece.Text)
            .ToDictionary(
                texts => texts.Key,
                texts => Face(FontSubset.Of(texts.Key, texts.SelectMany(text => text.EnumerateRunes())))
            );
    }

    private static SKTypeface Face(byte[] font)
    {
        using SKData data = SKData.CreateCopy(font);
        return SKTypeface.FromData(data);
    }

    private static void Draw(Figure figure, SKCanvas canvas, float scale, Dictionary<TrueTypeFont, SKTypeface> faces)
    {
        canvas.Clear(SKColors.White);
        canvas.Scale(scale);
        new SkiaContext(canvas, figure.Glossary, faces).Render(figure.Draw(), figure.Width, figure.Height);
    }
}

using System.Text;

namespace Fitting.Results;

/// <summary>
/// The encoding of a JSON file. The parser takes only UTF-8, while Windows PowerShell 5.1 redirects output as UTF-16.
/// </summary>
internal static class JsonEncoding
{
    private const int SignatureLength = 4;

    /// <summary>
    /// The encoding of what follows in a seekable stream, which is left where it was. JSON starts with an ASCII
    /// character, so without a byte-order mark the zeros around that character tell.
    /// </summary>
    public static Encoding Detect(Stream stream)
    {
        Span<byte> start = stackalloc byte[SignatureLength];
        int count = stream.ReadAtLeast(start, SignatureLength, throwOnEndOfStream: false);
        stream.Seek(-count, SeekOrigin.Current);
        return start[..count] switch
        {
            [0xFF, 0xFE, 0, 0] or [not 0, 0, 0, 0] => Encoding.UTF32,
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }
}

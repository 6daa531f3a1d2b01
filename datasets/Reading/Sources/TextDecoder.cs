using System.Text;

namespace Fitting.Datasets.Reading;

/// <summary>The one place where files become bytes and bytes become text.</summary>
public static class TextDecoder
{
    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The code page of Western Windows.</summary>
    internal static Encoding Western => Encoding.GetEncoding(1252);

    /// <summary>The bytes of a file or pipe, within the size limit.</summary>
    /// <param name="name">What to call the file in messages.</param>
    public static byte[] ReadBytes(string path, string name)
    {
        try
        {
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer)) > 0; )
            {
                if (bytes.Length + count > Limits.FileBytes || (stream.CanSeek && stream.Length > Limits.FileBytes))
                {
                    throw new InputException(
                        name,
                        $"The file is larger than the limit of {Limits.FileBytes / 1_000_000} MB.",
                        "Split it."
                    );
                }

                bytes.Write(buffer, 0, count);
            }

            return bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                ? new InputException(name, "There is no such file.", "Check the path.")
            : Directory.Exists(path) ? new InputException(name, "This is a folder.", "Name a file.")
            : new InputException(
                name,
                $"The file cannot be read: {error.Message}",
                "Close any program that holds it, and check its permissions."
            );
        }
    }

    /// <summary>
    /// Decodes by the byte-order mark, else as UTF-16 if every other byte is zero, else as UTF-8 if that is valid, else
    /// as Windows-1252.
    /// </summary>
    /// <param name="notices">Is told when the code page had to be assumed and could matter.</param>
    public static string Decode(byte[] bytes, string name, string? encoding = null, ICollection<string>? notices = null)
    {
        int Zeros(int parity) => bytes.Take(400).Where((value, i) => value == 0 && i % 2 == parity).Count();
        int half = Math.Min(bytes.Length, 400) / 2;
        Encoding assumed =
            encoding is not null ? Named(encoding, name)
            : bytes is [0xFF, 0xFE, 0, 0, ..] ? Encoding.UTF32
            : Zeros(1) > half / 2 ? Encoding.Unicode
            : Zeros(0) > half / 2 ? Encoding.BigEndianUnicode
            : System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8
            : Western;

        using var reader = new StreamReader(new MemoryStream(bytes), assumed, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimEnd('\0');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(name, "This is neither text nor a workbook.", "Save the table as CSV or xlsx.");
        }

        if (encoding is null && reader.CurrentEncoding.CodePage == 1252 && text.Any(c => c > 0xBF && char.IsLetter(c)))
        {
            notices?.Add(
                $"{name} is not Unicode and was read as Windows-1252. If names look wrong, give its \"encoding\"."
            );
        }

        return text;
    }

    private static Encoding Named(string encoding, string name)
    {
        try
        {
            return Encoding.GetEncoding(encoding);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                name,
                $"There is no encoding '{Names.Shorten(encoding)}'.",
                "Use a name such as utf-8, utf-16, windows-1250 or gb2312."
            );
        }
    }
}

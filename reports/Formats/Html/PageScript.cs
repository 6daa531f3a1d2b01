using System.Security.Cryptography;
using System.Text;

namespace Fitting.Reports.Formats;

/// <summary>
/// What makes a page answer the reader. The script is the same for every page and holds no data: it reads the text of
/// the page's own elements, so nothing that a user has named is ever code.
/// </summary>
internal static class PageScript
{
    /// <summary>Exactly what stands between the tags, at the end of the body.</summary>
    public static string Source { get; } = "\n" + Read("marks.js") + Read("legends.js") + Read("tables.js");

    /// <summary>For script-src in a Content-Security-Policy, with its quotation marks.</summary>
    public static string Hash { get; } =
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Source)))}'";

    public static string Style { get; } = Read("script.css");

    // A browser hashes the script with line feeds, whatever the file has.
    private static string Read(string resource)
    {
        using var reader = new StreamReader(typeof(PageScript).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}

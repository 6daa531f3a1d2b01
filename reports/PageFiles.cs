using Fitting.Common;
using Fitting.Reports.Documents;

namespace Fitting.Reports;

/// <summary>A file that goes with a page, such as the table behind a figure.</summary>
/// <param name="Name">With its extension. A CSV file gets what Excel needs to open it rightly.</param>
public sealed record Attachment(string Name, byte[] Content);

/// <summary>A page as HTML, with its figures beside it as SVG.</summary>
public static class PageFiles
{
    // A line of the style of every page of release 0.1.
    private const string Signature = ".warning { background: #fff6e0; border-left: 4px solid #e69f00;";

    /// <summary>
    /// Writes a page and all that goes with it, together or not at all. What went with the page before and does not now
    /// is removed, unless it has been edited.
    /// </summary>
    /// <param name="notify">Is told of each file that was in the way, and was set aside.</param>
    /// <exception cref="FileInUseException">A file cannot be replaced. The folder is then as it was.</exception>
    public static void Write(
        string folder,
        string name,
        Document page,
        IReadOnlyList<Attachment> attachments,
        Action<string>? notify
    )
    {
        using var files = new FolderWriter(folder, Path.GetFileNameWithoutExtension(name), notify);
        List<string> inherited = files.Record.Exists ? [] : Inherited(folder, name);
        files.Inherited = inherited.Count > 0 ? [.. inherited, .. attachments.Select(file => file.Name)] : [];
        foreach (var (file, content) in attachments)
        {
            if (file.EndsWith(".csv", StringComparison.Ordinal))
            {
                files.AddCsv(file, writer => writer.Write(System.Text.Encoding.UTF8.GetString(content)));
            }
            else
            {
                files.Add(file, stream => stream.Write(content));
            }
        }

        new PageRendering(() => page).AddTo(files, name);
        files.Commit();
    }

    /// <summary>
    /// The page, if solfit made it, and the figures beside it that it holds. Release 0.1 kept no other record of them.
    /// </summary>
    internal static List<string> Inherited(string folder, string name)
    {
        static string TextOf(string path)
        {
            using var reader = new StreamReader(AtomicFile.OpenShared(path));
            return reader.ReadToEnd();
        }

        string path = Path.Combine(folder, name);
        string page = File.Exists(path) ? TextOf(path) : "";
        if (!page.Contains(Signature, StringComparison.Ordinal))
        {
            return [];
        }

        // In the page, the ids of a figure's clip paths begin with its name.
        static string AsInPage(string figure) =>
            TextOf(figure)
                .Replace(
                    "id=\"clipPath",
                    $"id=\"{Path.GetFileNameWithoutExtension(figure)}-clipPath",
                    StringComparison.Ordinal
                )
                .Replace(
                    "url(#clipPath",
                    $"url(#{Path.GetFileNameWithoutExtension(figure)}-clipPath",
                    StringComparison.Ordinal
                );

        bool IsShown(string figure) =>
            new FileInfo(figure).Length is > 0 and var length
            && length < page.Length * 3L
            && page.Contains(AsInPage(figure), StringComparison.Ordinal);
        return [name, .. Directory.GetFiles(folder, "*.svg").Where(IsShown).Select(figure => Path.GetFileName(figure))];
    }
}

using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Fitting.Datasets.Reading;

/// <summary>A text cell in which part is raised or struck through.</summary>
/// <param name="Text">With the raised part in Unicode's superscripts.</param>
internal readonly record struct RichText(string Text, bool IsStruck);

/// <summary>
/// The XML within an xlsx file, for what the library that reads the values does not report. A part is parsed only if
/// its bytes show that it has something to tell.
/// </summary>
internal sealed class WorkbookParts
{
    private const string WorkbookPath = "xl/workbook.xml";
    private const string Flat = "0123456789-−+abcdefgho";
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺ᵃᵇᶜᵈᵉᶠᵍʰᵒ";

    private readonly ZipArchive zip;
    private readonly XElement workbook;
    private readonly List<XElement> relations;

    private WorkbookParts(ZipArchive zip, XElement workbook, XElement relations)
    {
        (this.zip, this.workbook) = (zip, workbook);
        this.relations = [.. relations.Elements()];
        RecalculatesOnOpening = Named(workbook, "calcPr")
            .Any(settings => IsOn(settings.Attribute("fullCalcOnLoad")?.Value));
        StruckStyles = FindStruckStyles();
        RichStrings = FindRichStrings();
    }

    /// <summary>Whether the program that wrote it asks for its formulas to be calculated, not having done so.</summary>
    public bool RecalculatesOnOpening { get; }

    public HashSet<int> StruckStyles { get; }

    /// <summary>By their number in the table of shared strings.</summary>
    public Dictionary<int, RichText> RichStrings { get; }

    /// <summary>Null for a binary workbook.</summary>
    public static WorkbookParts? Open(ZipArchive zip) =>
        (Read(zip, WorkbookPath), Read(zip, "xl/_rels/workbook.xml.rels")) is ({ } workbook, { } relations)
            ? new(zip, Load(workbook), Load(relations))
            : null;

    public static XmlReader ReaderOf(byte[] part) =>
        XmlReader.Create(new MemoryStream(part), new() { DtdProcessing = DtdProcessing.Prohibit });

    public static bool IsOn(string? flag) => flag is "1" or "true";

    public static bool HasRichText(ReadOnlySpan<byte> part) =>
        part.IndexOf("superscript"u8) >= 0 || part.IndexOf("strike"u8) >= 0;

    /// <summary>The text of a string element; null if nothing in it is raised or struck.</summary>
    public static RichText? RichTextOf(XElement element)
    {
        var text = new StringBuilder();
        bool raised = false;
        bool struck = false;
        foreach (XElement run in element.Elements().Where(child => child.Name.LocalName is "r" or "t"))
        {
            string part = run.Name.LocalName == "t" ? run.Value : string.Concat(Named(run, "t").Select(t => t.Value));
            bool isRaised = Named(run, "vertAlign").Any(align => align.Attribute("val")?.Value == "superscript");
            text.Append(isRaised ? string.Concat(part.Select(Raise)) : part);
            raised |= isRaised;
            struck |= IsStruck(run);
        }

        return raised || struck ? new(text.ToString(), struck) : null;
    }

    public SheetMarks? MarksOf(string sheet)
    {
        string? id = Named(workbook, "sheet")
            .Where(element => element.Attribute("name")?.Value == sheet)
            .SelectMany(element => element.Attributes())
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        string? path = PathOf(relations.Find(relation => relation.Attribute("Id")?.Value == id), WorkbookPath);
        return path is not null && Read(zip, path) is { } part ? new(part, this) { Comments = CommentsOn(path) } : null;
    }

    private static char Raise(char c) => Flat.IndexOf(c, StringComparison.Ordinal) is >= 0 and int i ? Raised[i] : c;

    private static bool IsStruck(XElement font) =>
        Named(font, "strike").Any(strike => IsOn(strike.Attribute("val")?.Value ?? "1"));

    private static IEnumerable<XElement> Named(XElement parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    private static XElement Load(byte[] part)
    {
        using XmlReader reader = ReaderOf(part);
        return XElement.Load(reader);
    }

    private static byte[]? Read(ZipArchive zip, string path)
    {
        ZipArchiveEntry? entry = zip.Entries.FirstOrDefault(e =>
            e.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );
        if (entry is null)
        {
            return null;
        }

        var bytes = new byte[entry.Length];
        using Stream stream = entry.Open();
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static bool IsOfType(XElement relation, string type) =>
        relation.Attribute("Type")?.Value.EndsWith(type, StringComparison.Ordinal) == true;

    // A target is written like an address, relative to the part that refers to it.
    private static string? PathOf(XElement? relation, string referrer) =>
        relation?.Attribute("Target")?.Value is { } target
        && Uri.TryCreate(new Uri($"zip://part/{referrer}"), target, out Uri? path)
            ? Uri.UnescapeDataString(path.AbsolutePath[1..])
            : null;

    private byte[]? PartOfType(string type) =>
        PathOf(relations.Find(relation => IsOfType(relation, type)), WorkbookPath) is { } path ? Read(zip, path) : null;

    private Dictionary<int, string> CommentsOn(string sheetPath)
    {
        int name = sheetPath.LastIndexOf('/') + 1;
        XElement? relation = Read(zip, $"{sheetPath[..name]}_rels/{sheetPath[name..]}.rels") is { } listed
            ? Load(listed).Elements().FirstOrDefault(each => IsOfType(each, "/comments"))
            : null;
        if (PathOf(relation, sheetPath) is not { } path || Read(zip, path) is not { } part)
        {
            return [];
        }

        static int RowOf(XElement comment) =>
            int.TryParse(
                string.Concat((comment.Attribute("ref")?.Value ?? "").Where(char.IsAsciiDigit)),
                CultureInfo.InvariantCulture,
                out int line
            )
                ? line - 1
                : -1;
        return Named(Load(part), "comment")
            .GroupBy(RowOf)
            .ToDictionary(
                row => row.Key,
                row =>
                    string.Join(
                        "; ",
                        row.Select(comment => string.Concat(Named(comment, "t").Select(text => text.Value)))
                    )
            );
    }

    private HashSet<int> FindStruckStyles()
    {
        if (PartOfType("/styles") is not { } part || part.AsSpan().IndexOf("strike"u8) < 0)
        {
            return [];
        }

        XElement styles = Load(part);
        bool[] fonts = [.. Named(styles, "fonts").Take(1).Elements().Select(IsStruck)];
        return
        [
            .. Named(styles, "cellXfs")
                .Elements()
                .Index()
                .Where(style => fonts.ElementAtOrDefault((int?)style.Item.Attribute("fontId") ?? 0))
                .Select(style => style.Index),
        ];
    }

    private Dictionary<int, RichText> FindRichStrings()
    {
        Dictionary<int, RichText> found = [];
        if (PartOfType("/sharedStrings") is { } part && HasRichText(part))
        {
            foreach (var (index, element) in Named(Load(part), "si").Index())
            {
                if (RichTextOf(element) is { } text)
                {
                    found[index] = text;
                }
            }
        }

        return found;
    }
}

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
        (Read(zip, "xl/workbook.xml"), Read(zip, "xl/_rels/workbook.xml.rels")) is ({ } workbook, { } relations)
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
        return Related(relation => relation.Attribute("Id")?.Value == id) is { } part ? new(part, this) : null;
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

    private byte[]? Related(Predicate<XElement> test) =>
        relations.Find(test)?.Attribute("Target")?.Value is { } target
            ? Read(zip, target.StartsWith('/') ? target[1..] : "xl/" + target)
            : null;

    private byte[]? PartOfType(string type) =>
        Related(relation => relation.Attribute("Type")?.Value.EndsWith(type, StringComparison.Ordinal) == true);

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

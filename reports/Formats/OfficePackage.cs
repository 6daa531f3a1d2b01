using System.IO.Compression;
using System.Text;
using System.Xml;

namespace Fitting.Reports.Formats;

/// <summary>
/// The zip container of a docx or xlsx file: one main part, and parts beside it to which that refers. Each is compressed
/// as it is written. The packages of the Open XML SDK instead hold every part in memory, uncompressed, until they close.
/// </summary>
/// <param name="folder">The folder of the parts, such as "word".</param>
internal sealed class OfficePackage(Stream stream, string folder) : IDisposable
{
    /// <summary>The namespace of an attribute that refers to a part, and the stem of the types of relationship.</summary>
    public const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string PackageRelationships = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string ContentTypes = "http://schemas.openxmlformats.org/package/2006/content-types";

    private static readonly XmlWriterSettings XmlSettings = new()
    {
        Encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        NewLineChars = "\n",
    };

    private readonly ZipArchive zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);
    private readonly List<Part> parts = [];

    /// <summary>The content type of a kind of part, such as "wordprocessingml.styles".</summary>
    public static string ContentType(string kind) => $"application/vnd.openxmlformats-officedocument.{kind}+xml";

    /// <summary>Adds a part of XML.</summary>
    /// <param name="relationship">What it is to the main part, such as "styles".</param>
    /// <returns>The id by which the main part refers to it.</returns>
    public string AddXml(string name, string contentType, string relationship, Action<XmlWriter> write)
    {
        WriteXml($"{folder}/{name}", write);
        return Register(name, contentType, relationship);
    }

    /// <summary>Adds a picture.</summary>
    /// <returns>The id by which the main part refers to it.</returns>
    public string AddPng(string name, byte[] png)
    {
        using Stream entry = zip.CreateEntry($"{folder}/{name}").Open();
        entry.Write(png);
        return Register(name, "image/png", "image");
    }

    /// <summary>Adds the main part, last, and the lists of all parts.</summary>
    public void Finish(string name, string contentType, Action<XmlWriter> write)
    {
        var main = new Part("rId1", $"{folder}/{name}", contentType, "officeDocument");
        WriteXml(main.Name, write);
        WriteXml($"{folder}/_rels/{name}.rels", xml => WriteRelationships(xml, parts));
        WriteXml("_rels/.rels", xml => WriteRelationships(xml, [main]));
        WriteXml("[Content_Types].xml", xml => WriteContentTypes(xml, main));
    }

    public void Dispose() => zip.Dispose();

    private static void WriteRelationships(XmlWriter xml, IEnumerable<Part> targets)
    {
        xml.WriteStartElement("Relationships", PackageRelationships);
        foreach (Part part in targets)
        {
            xml.Leaf(
                "Relationship",
                ("Id", part.Id),
                ("Type", $"{Relationships}/{part.Relationship}"),
                ("Target", part.Name)
            );
        }

        xml.WriteEndElement();
    }

    private void WriteContentTypes(XmlWriter xml, Part main)
    {
        xml.WriteStartElement("Types", ContentTypes);
        xml.Leaf(
            "Default",
            ("Extension", "rels"),
            ("ContentType", "application/vnd.openxmlformats-package.relationships+xml")
        );
        xml.Leaf("Default", ("Extension", "xml"), ("ContentType", "application/xml"));
        xml.Leaf("Override", ("PartName", $"/{main.Name}"), ("ContentType", main.ContentType));
        foreach (Part part in parts)
        {
            xml.Leaf("Override", ("PartName", $"/{folder}/{part.Name}"), ("ContentType", part.ContentType));
        }

        xml.WriteEndElement();
    }

    private string Register(string name, string contentType, string relationship)
    {
        string id = Invariant($"rId{parts.Count + 1}");
        parts.Add(new(id, name, contentType, relationship));
        return id;
    }

    private void WriteXml(string path, Action<XmlWriter> write)
    {
        using Stream entry = zip.CreateEntry(path).Open();
        using var xml = XmlWriter.Create(entry, XmlSettings);
        xml.WriteStartDocument(standalone: true);
        write(xml);
    }

    private sealed record Part(string Id, string Name, string ContentType, string Relationship);
}

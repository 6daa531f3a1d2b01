using System.Xml;

namespace Fitting.Reports.Formats;

/// <summary>Writes an element with its attributes in one call, in the namespace of its parent.</summary>
internal static class XmlElements
{
    /// <summary>Starts an element, which the caller ends.</summary>
    public static void Start(
        this XmlWriter xml,
        string name,
        params ReadOnlySpan<(string Name, string Value)> attributes
    )
    {
        xml.WriteStartElement(name);
        foreach (var (attribute, value) in attributes)
        {
            xml.WriteAttributeString(attribute, value);
        }
    }

    /// <summary>Writes an element without content.</summary>
    public static void Leaf(
        this XmlWriter xml,
        string name,
        params ReadOnlySpan<(string Name, string Value)> attributes
    )
    {
        xml.Start(name, attributes);
        xml.WriteEndElement();
    }
}

using System.Globalization;
using System.Xml;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>Writes the paragraphs and runs of a Word document, and keeps none of them.</summary>
internal sealed class WordWriter(XmlWriter xml)
{
    public const string Namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

    private const int TwipsPerPoint = 20;

    public XmlWriter Xml => xml;

    public static string Twips(double points) => Whole(TwipsPerPoint * points);

    public static string Whole(double value) => ((int)Math.Round(value)).ToString(CultureInfo.InvariantCulture);

    /// <summary>Starts an element, which the caller ends.</summary>
    public void Start(string name, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement("w", name, Namespace);
        foreach (var (attribute, value) in attributes)
        {
            xml.WriteAttributeString("w", attribute, Namespace, value);
        }
    }

    public void End() => xml.WriteEndElement();

    public void Leaf(string name, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        Start(name, attributes);
        End();
    }

    /// <summary>Starts a paragraph, which the caller ends.</summary>
    /// <param name="alignment">In place of the style's.</param>
    public void StartParagraph(string style, bool keepsWithNext = false, string? alignment = null, double indent = 0)
    {
        Start("p");
        Start("pPr");
        Leaf("pStyle", ("val", style));
        if (keepsWithNext)
        {
            Leaf("keepNext");
        }

        if (indent > 0)
        {
            Leaf("ind", ("left", Twips(indent)));
        }

        if (alignment is not null)
        {
            Leaf("jc", ("val", alignment));
        }

        End();
    }

    /// <param name="lead">What comes first, in bold.</param>
    public void Paragraph(
        string style,
        IEnumerable<TextRun> content,
        IEnumerable<TextRun>? lead = null,
        bool keepsWithNext = false
    )
    {
        StartParagraph(style, keepsWithNext);
        Runs(lead ?? [], isBold: true);
        Runs(content);
        End();
    }

    /// <param name="size">In points, in place of the style's.</param>
    public void Runs(IEnumerable<TextRun> runs, bool isBold = false, double? size = null)
    {
        foreach (TextRun run in runs)
        {
            Start("r");
            WriteProperties(run, isBold, size);
            Start("t");
            xml.WriteAttributeString("xml", "space", null, "preserve");
            xml.WriteString(PlainText.OneLine(run.Text));
            End();
            End();
        }
    }

    private void WriteProperties(TextRun run, bool isBold, double? size)
    {
        Start("rPr");
        if (isBold)
        {
            Leaf("b");
        }

        if (run.IsItalic)
        {
            Leaf("i");
        }

        if (size is { } points)
        {
            Leaf("sz", ("val", Whole(2 * points)));
        }

        if (run.Baseline != Baseline.Normal)
        {
            Leaf("vertAlign", ("val", run.Baseline == Baseline.Lowered ? "subscript" : "superscript"));
        }

        End();
    }
}

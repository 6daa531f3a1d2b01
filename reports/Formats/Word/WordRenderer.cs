using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;
using A = DocumentFormat.OpenXml.Drawing;
using Inline = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using Picture = DocumentFormat.OpenXml.Drawing.Pictures;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Fitting.Reports.Formats;

/// <summary>
/// A document as docx on A4. Each paragraph and each row of a table is written as soon as it is made, so a long table
/// takes no memory.
/// </summary>
internal static class WordRenderer
{
    private const int EmusPerPoint = 12_700;

    /// <param name="png">Each figure's picture.</param>
    public static void Write(Stream stream, Document document, Func<Figure, byte[]> png)
    {
        using var package = new OfficePackage(stream, "word");
        string AddPart(string kind, Action<WordWriter> write) =>
            package.AddXml($"{kind}.xml", OfficePackage.ContentType($"wordprocessingml.{kind}"), kind, xml =>
                write(new(xml))
            );

        AddPart("styles", WordStyles.Write);
        AddPart("settings", WriteSettings);
        string footerId = AddPart("footer", word => WriteFooter(word, document.Prefix));
        Dictionary<string, W.Drawing> drawings = [];
        foreach (var (block, label) in document.Numbered())
        {
            if (block is Figure figure)
            {
                uint number = (uint)drawings.Count + 1;
                string pictureId = package.AddPng(Invariant($"media/image{number}.png"), png(figure));
                drawings[label] = Drawing(figure, pictureId, number);
            }
        }

        package.Finish("document.xml", OfficePackage.ContentType("wordprocessingml.document.main"), xml =>
        {
            var word = new WordWriter(xml);
            word.Start("document");
            xml.WriteAttributeString("xmlns", "m", null, WordMath.Namespace);
            word.Start("body");
            WriteBody(word, document, drawings);
            WritePage(word, footerId);
            xml.WriteEndDocument();
        });
    }

    /// <param name="drawings">By the label of their figure.</param>
    private static void WriteBody(WordWriter word, Document document, Dictionary<string, W.Drawing> drawings)
    {
        word.Paragraph("Title", Glossary.Remark(document.Title));
        foreach (string line in document.Byline)
        {
            word.Paragraph("Subtitle", [new(line)]);
        }

        var rest = new Queue<(Block Block, string Label)>(document.Numbered());
        while (rest.Count > 0)
        {
            if (TakeEquations(rest) is { Count: > 0 } equations)
            {
                new WordTables(word).Write(equations);
                continue;
            }

            var (block, label) = rest.Dequeue();
            Write(word, block, label, drawings);
        }
    }

    private static List<(MathNode Equation, string Label)> TakeEquations(Queue<(Block Block, string Label)> blocks)
    {
        List<(MathNode, string)> equations = [];
        while (blocks.TryPeek(out var next) && next.Block is Verbatim { Equation: { } equation })
        {
            equations.Add((equation, blocks.Dequeue().Label));
        }

        return equations;
    }

    private static void Write(WordWriter word, Block block, string label, Dictionary<string, W.Drawing> drawings)
    {
        switch (block)
        {
            case Heading heading:
                word.Paragraph($"Heading{heading.Level}", [new(heading.Text)]);
                break;
            case Paragraph paragraph:
                word.Paragraph(paragraph.IsReference ? "Bibliography" : "Normal", paragraph.Content);
                break;
            case Bullets list:
                TextRun[] mark = [new(list.IsWarning ? "Warning. " : "•  ")];
                list.Content.ToList().ForEach(item => word.Paragraph("List", item, mark));
                break;
            case Verbatim verbatim:
                verbatim.Lines.ToList().ForEach(line => word.Paragraph("Verbatim", [new(line)]));
                word.Paragraph("TableText", []);
                break;
            case Table table:
                TextRun[] title = [new($"{label}. "), .. table.TitleContent, new(" ")];
                word.Paragraph("Caption", table.Glossary.Label(table.Caption), title, keepsWithNext: true);
                new WordTables(word).Write(table);
                word.Paragraph("TableText", []);
                break;
            case Figure figure:
                word.StartParagraph("Normal", keepsWithNext: true, alignment: "center");
                new W.Run(drawings[label]).WriteTo(word.Xml);
                word.End();
                word.Paragraph("Caption", figure.Glossary.Label(figure.Caption), [new($"{label}. ")]);
                break;
            default:
                throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(block));
        }
    }

    // Without this, Word opens the file in the mode of an old version.
    private static void WriteSettings(WordWriter word)
    {
        word.Start("settings");
        word.Start("compat");
        word.Leaf(
            "compatSetting",
            ("name", "compatibilityMode"),
            ("uri", "http://schemas.microsoft.com/office/word"),
            ("val", "15")
        );
        word.End();
        word.End();
    }

    private static void WriteFooter(WordWriter word, string prefix)
    {
        word.Start("ftr");
        word.StartParagraph("Footer", alignment: "center");
        word.Runs([new(prefix)]);
        word.Start("fldSimple", ("instr", "PAGE"));
        word.Runs([new("1")]);
        word.Xml.WriteEndDocument();
    }

    // In twips: A4, with margins of 2 cm.
    private static void WritePage(WordWriter word, string footerId)
    {
        const string Margin = "1134";
        const string Inner = "567";
        word.Start("sectPr");
        word.Start("footerReference", ("type", "default"));
        word.Xml.WriteAttributeString("r", "id", OfficePackage.Relationships, footerId);
        word.End();
        word.Leaf("pgSz", ("w", "11906"), ("h", "16838"));
        word.Leaf(
            "pgMar",
            ("top", Margin),
            ("right", Margin),
            ("bottom", Margin),
            ("left", Margin),
            ("header", Inner),
            ("footer", Inner),
            ("gutter", "0")
        );
        word.End();
    }

    private static W.Drawing Drawing(Figure figure, string pictureId, uint id)
    {
        var size = TableLayout.SizeOf(figure);
        long width = (long)(size.Width * EmusPerPoint);
        long height = (long)(size.Height * EmusPerPoint);
        var picture = new Picture.Picture(
            new Picture.NonVisualPictureProperties(
                new Picture.NonVisualDrawingProperties { Id = 0, Name = figure.Name },
                new Picture.NonVisualPictureDrawingProperties()
            ),
            new Picture.BlipFill(new A.Blip { Embed = pictureId }, new A.Stretch(new A.FillRectangle())),
            new Picture.ShapeProperties(
                new A.Transform2D(new A.Offset { X = 0, Y = 0 }, new A.Extents { Cx = width, Cy = height }),
                new A.PresetGeometry { Preset = A.ShapeTypeValues.Rectangle }
            )
        );
        return new(
            new Inline.Inline(
                new Inline.Extent { Cx = width, Cy = height },
                new Inline.DocProperties
                {
                    Id = id,
                    Name = figure.Name,
                    Description = PlainText.OneLine(TextRun.TextOf(figure.Glossary.Label(figure.Caption))),
                },
                new A.Graphic(
                    new A.GraphicData(picture) { Uri = "http://schemas.openxmlformats.org/drawingml/2006/picture" }
                )
            )
        );
    }
}

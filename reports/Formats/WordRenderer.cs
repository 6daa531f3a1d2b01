using System.Globalization;
using System.Xml;
using DocumentFormat.OpenXml;
using Fitting.Reports.Documents;
using A = DocumentFormat.OpenXml.Drawing;
using Inline = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using Picture = DocumentFormat.OpenXml.Drawing.Pictures;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Fitting.Reports.Formats;

/// <summary>
/// A document as docx on A4, with named styles that a journal's template can replace. Each paragraph and each row of a
/// table is written as soon as it is made, so a long table takes no memory.
/// </summary>
internal static class WordRenderer
{
    private const string Namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

    private const int TwipsPerPoint = 20,
        EmusPerPoint = 12_700;

    /// <param name="png">Each figure's picture.</param>
    public static void Write(Stream stream, Document document, Func<Figure, byte[]> png)
    {
        using var package = new OfficePackage(stream, "word");
        package.AddXml("styles.xml", OfficePackage.ContentType("wordprocessingml.styles"), "styles", Styles().WriteTo);
        Dictionary<int, string> pictureIds = [];
        foreach (var (index, block) in document.Blocks.Index())
        {
            if (block is Figure figure)
            {
                pictureIds[index] = package.AddPng(Invariant($"media/image{pictureIds.Count + 1}.png"), png(figure));
            }
        }

        package.Finish("document.xml", OfficePackage.ContentType("wordprocessingml.document.main"), xml =>
            WriteBody(xml, document, pictureIds)
        );
    }

    /// <param name="pictureIds">The part that holds each figure's picture, by the index of its block.</param>
    private static void WriteBody(XmlWriter xml, Document document, Dictionary<int, string> pictureIds)
    {
        xml.WriteStartElement("w", "document", Namespace);
        xml.WriteStartElement("w", "body", Namespace);
        Paragraph("Title", Run(document.Title)).WriteTo(xml);
        foreach (var (index, (block, label)) in document.Numbered().Index())
        {
            switch (block)
            {
                case Table table:
                    Kept(Paragraph("Caption", Run($"{label}. {table.Title}. ", bold: true), Run(table.Caption)))
                        .WriteTo(xml);
                    WriteTable(xml, table);
                    Paragraph("Normal").WriteTo(xml);
                    break;
                case Figure figure:
                    W.Drawing drawing = Drawing(figure, pictureIds[index], (uint)index + 1);
                    Kept(Paragraph("Normal", new W.Run(drawing))).WriteTo(xml);
                    Paragraph("Caption", Run($"{label}. ", bold: true), Run(figure.Caption)).WriteTo(xml);
                    break;
                default:
                    foreach (W.Paragraph paragraph in Prose(block))
                    {
                        paragraph.WriteTo(xml);
                    }

                    break;
            }
        }

        Page().WriteTo(xml);
        xml.WriteEndDocument();
    }

    private static IEnumerable<W.Paragraph> Prose(Block block) =>
        block switch
        {
            Heading h => [Paragraph($"Heading{h.Level}", Run(h.Text))],
            Paragraph p => [Paragraph("Normal", Run(p.Text))],
            Bullets b => b.Items.Select(item =>
                Paragraph("List", Run(b.IsWarning ? "Warning. " : "•  ", bold: true), Run(item))
            ),
            Verbatim v => [.. v.Lines.Select(line => Paragraph("Equation", Run(line))), Paragraph("TableText")],
            _ => throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(block)),
        };

    private static W.Styles Styles() =>
        new(
            Style("Normal", "Normal", 10),
            Style("Title", "Title", 20),
            Style("Heading1", "heading 1", 15, outline: 0),
            Style("Heading2", "heading 2", 12, outline: 1),
            Style("Caption", "caption", 9),
            Style("List", "List", 10, indent: 14),
            Style("Equation", "Equation", 9.5, indent: 28, after: 1),
            Style("TableText", "Table Text", 9, after: 1)
        );

    private static W.SectionProperties Page() =>
        new(
            new W.PageSize { Width = 11906, Height = 16838 },
            new W.PageMargin
            {
                Top = 1134,
                Bottom = 1134,
                Left = 1134,
                Right = 1134,
                Header = 567,
                Footer = 567,
                Gutter = 0,
            }
        );

    private static string Whole(double value) => ((int)Math.Round(value)).ToString(CultureInfo.InvariantCulture);

    private static W.Style Style(
        string id,
        string name,
        double size,
        int? outline = null,
        int indent = 0,
        int after = 6
    ) =>
        new()
        {
            Type = W.StyleValues.Paragraph,
            StyleId = id,
            Default = id == "Normal",
            StyleName = new() { Val = name },
            StyleParagraphProperties = new()
            {
                KeepNext = outline is null ? null : new(),
                SpacingBetweenLines = new()
                {
                    Before = Whole(TwipsPerPoint * (outline is null ? 0 : 12)),
                    After = Whole(TwipsPerPoint * after),
                },
                Indentation = new()
                {
                    Left = Whole(TwipsPerPoint * indent),
                    Hanging = Whole(TwipsPerPoint * Math.Min(indent, 14)),
                },
                OutlineLevel = outline is { } level ? new() { Val = level } : null,
            },
            StyleRunProperties = new()
            {
                RunFonts = new() { Ascii = "Arial", HighAnsi = "Arial" },
                Bold = outline is null ? null : new(),
                FontSize = new() { Val = Whole(2 * size) },
            },
        };

    private static W.Run Run(string text, bool bold = false, double? size = null) =>
        new(new W.Text(PlainText.OneLine(text)) { Space = SpaceProcessingModeValues.Preserve })
        {
            RunProperties = new()
            {
                Bold = bold ? new() : null,
                FontSize = size is { } points ? new() { Val = Whole(2 * points) } : null,
            },
        };

    private static W.Paragraph Paragraph(string style, params W.Run[] runs) =>
        new(runs) { ParagraphProperties = new() { ParagraphStyleId = new() { Val = style } } };

    private static W.Paragraph Kept(W.Paragraph paragraph)
    {
        paragraph.ParagraphProperties!.KeepNext = new();
        return paragraph;
    }

    private static void WriteTable(XmlWriter xml, Table table)
    {
        TableLayout layout = TableLayout.Of(table);
        string[] widths = [.. layout.Widths.Select(width => Whole(TwipsPerPoint * (width + 2 * TableLayout.Gap)))];
        bool[] numeric = [.. table.Header.Select((_, j) => table.IsNumeric(j))];
        W.TableRow Row(IEnumerable<string> cells, bool bold, bool header) =>
            new(
                cells.Select(
                    (text, j) =>
                    {
                        W.Paragraph paragraph = Paragraph("TableText", Run(text, bold, layout.FontSize));
                        paragraph.ParagraphProperties!.Justification = new()
                        {
                            Val = numeric[j] ? W.JustificationValues.Right : W.JustificationValues.Left,
                        };
                        return new W.TableCell(header ? Kept(paragraph) : paragraph)
                        {
                            TableCellProperties = new()
                            {
                                TableCellWidth = new() { Width = widths[j], Type = W.TableWidthUnitValues.Dxa },
                                TableCellBorders = header
                                    ? new(new W.BottomBorder { Val = W.BorderValues.Single, Size = 4 })
                                    : null,
                            },
                        };
                    }
                )
            )
            {
                TableRowProperties = header ? new(new W.CantSplit(), new W.TableHeader()) : new(new W.CantSplit()),
            };

        const short Gap = (short)(TwipsPerPoint * TableLayout.Gap);
        var properties = new W.TableProperties
        {
            TableBorders = new(
                new W.TopBorder { Val = W.BorderValues.Single, Size = 8 },
                new W.BottomBorder { Val = W.BorderValues.Single, Size = 8 }
            ),
            TableLayout = new() { Type = W.TableLayoutValues.Fixed },
            TableCellMarginDefault = new(
                new W.TableCellLeftMargin { Width = Gap, Type = W.TableWidthValues.Dxa },
                new W.TableCellRightMargin { Width = Gap, Type = W.TableWidthValues.Dxa }
            ),
        };
        xml.WriteStartElement("w", "tbl", Namespace);
        properties.WriteTo(xml);
        new W.TableGrid(widths.Select(width => new W.GridColumn { Width = width })).WriteTo(xml);
        Row(table.Header, bold: false, header: true).WriteTo(xml);
        foreach (TableRow row in table.Rows)
        {
            Row(row.Cells.Select(cell => cell.Typeset), row.IsSummary, header: false).WriteTo(xml);
        }

        xml.WriteEndElement();
    }

    private static W.Drawing Drawing(Figure figure, string pictureId, uint id)
    {
        double scale = 0.85 * TableLayout.Page / Plots.Chart.Width * EmusPerPoint;
        long width = (long)(figure.Width * scale),
            height = (long)(figure.Height * scale);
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
                    Description = PlainText.OneLine(figure.Caption),
                },
                new A.Graphic(
                    new A.GraphicData(picture) { Uri = "http://schemas.openxmlformats.org/drawingml/2006/picture" }
                )
            )
        );
    }
}

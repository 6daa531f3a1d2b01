using System.Globalization;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using Fitting.Reports.Documents;
using A = DocumentFormat.OpenXml.Drawing;
using Inline = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using Picture = DocumentFormat.OpenXml.Drawing.Pictures;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Fitting.Reports.Formats;

/// <summary>A document as docx on A4, with named styles that a journal's template can replace.</summary>
internal static class WordRenderer
{
    private const int TwipsPerPoint = 20,
        EmusPerPoint = 12_700;

    /// <param name="png">Each figure's picture.</param>
    public static void Write(Stream stream, Document document, Func<Figure, byte[]> png)
    {
        using var package = WordprocessingDocument.Create(stream, WordprocessingDocumentType.Document);
        MainDocumentPart main = package.AddMainDocumentPart();
        main.AddNewPart<StyleDefinitionsPart>().Styles = new(
            Style("Normal", "Normal", 10),
            Style("Title", "Title", 20),
            Style("Heading1", "heading 1", 15, outline: 0),
            Style("Heading2", "heading 2", 12, outline: 1),
            Style("Caption", "caption", 9),
            Style("List", "List", 10, indent: 14),
            Style("Equation", "Equation", 9.5, indent: 28, after: 1),
            Style("TableText", "Table Text", 9, after: 1)
        );
        var body = new W.Body(Paragraph("Title", Run(document.Title)));
        foreach (var (index, (block, label)) in document.Numbered().Index())
        {
            body.Append(
                block switch
                {
                    Heading h => [Paragraph($"Heading{h.Level}", Run(h.Text))],
                    Paragraph p => [Paragraph("Normal", Run(p.Text))],
                    Bullets b => b.Items.Select(item =>
                        Paragraph("List", Run(b.IsWarning ? "Warning. " : "•  ", bold: true), Run(item))
                    ),
                    Verbatim v => [.. v.Lines.Select(line => Paragraph("Equation", Run(line))), Paragraph("TableText")],
                    Table t =>
                    [
                        Kept(Paragraph("Caption", Run($"{label}. {t.Title}. ", bold: true), Run(t.Caption))),
                        Render(t),
                        Paragraph("Normal"),
                    ],
                    Figure f => (IEnumerable<OpenXmlElement>)
                        [
                            Kept(Paragraph("Normal", new W.Run(Render(main, f, png(f), (uint)index + 1)))),
                            Paragraph("Caption", Run($"{label}. ", bold: true), Run(f.Caption)),
                        ],
                    _ => throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(document)),
                }
            );
        }

        body.Append(
            new W.SectionProperties(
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
            )
        );
        main.Document = new(body);
    }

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

    private static W.Table Render(Table table)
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
        return new([
            properties,
            new W.TableGrid(widths.Select(width => new W.GridColumn { Width = width })),
            Row(table.Header, false, true),
            .. table.Rows.Select(row => Row(row.Cells.Select(cell => cell.Typeset), row.IsSummary, false)),
        ]);
    }

    private static W.Drawing Render(MainDocumentPart main, Figure figure, byte[] png, uint id)
    {
        ImagePart image = main.AddImagePart(ImagePartType.Png);
        image.FeedData(new MemoryStream(png));
        double scale = 0.85 * TableLayout.Page / Plots.Chart.Width * EmusPerPoint;
        long width = (long)(figure.Width * scale),
            height = (long)(figure.Height * scale);
        var picture = new Picture.Picture(
            new Picture.NonVisualPictureProperties(
                new Picture.NonVisualDrawingProperties { Id = 0, Name = figure.Name },
                new Picture.NonVisualPictureDrawingProperties()
            ),
            new Picture.BlipFill(new A.Blip { Embed = main.GetIdOfPart(image) }, new A.Stretch(new A.FillRectangle())),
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

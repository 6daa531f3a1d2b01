using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using Fitting.Reports.Documents;

namespace Fitting.Reports.Formats;

/// <summary>Writes the XML of one worksheet, row by row from the top, and keeps none of it.</summary>
internal sealed partial class SheetWriter
{
    public const string Namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    /// <summary>The most characters that go into a cell; Excel takes a few more.</summary>
    public const int LongestCell = 32_000;

    private const int Letters = 26;

    private readonly XmlWriter xml;
    private int row;

    /// <param name="widths">Of the columns, in characters.</param>
    /// <param name="frozenRows">How many rows stay in view when the rest scrolls.</param>
    public SheetWriter(XmlWriter xml, IReadOnlyList<int> widths, int frozenRows = 0)
    {
        this.xml = xml;
        xml.WriteStartElement("worksheet", Namespace);
        if (frozenRows > 0)
        {
            Freeze(frozenRows);
        }

        if (widths.Count > 0)
        {
            SetWidths(widths);
        }

        xml.Start("sheetData");
    }

    /// <summary>Ends the present row, if there is one, and starts the next.</summary>
    public void NextRow()
    {
        if (row > 0)
        {
            xml.WriteEndElement();
        }

        row++;
        xml.Start("row", ("r", Digits(row)));
    }

    /// <summary>Writes a finite number at full precision. Columns count from 0, and must come in order.</summary>
    public void Number(int column, double value, CellStyle style)
    {
        xml.Start("c", ("r", Address(column)), ("s", Digits((int)style)));
        xml.WriteElementString("v", value.ToString("R", CultureInfo.InvariantCulture));
        xml.WriteEndElement();
    }

    /// <summary>Writes text, which is never taken for a formula.</summary>
    public void Text(int column, string text, CellStyle style)
    {
        if (text.Length == 0)
        {
            xml.Leaf("c", ("r", Address(column)), ("s", Digits((int)style)));
            return;
        }

        string plain = PlainText.Printable(text.Length > LongestCell ? text[..LongestCell] + "…" : text);
        xml.Start("c", ("r", Address(column)), ("s", Digits((int)style)), ("t", "inlineStr"));
        xml.Start("is");
        xml.Start("t");
        xml.WriteAttributeString("xml", "space", null, "preserve");
        xml.WriteString(StartOfEscape().Replace(plain, "_x005F_"));
        xml.WriteEndElement();
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    /// <summary>Writes a formula, with its value for programs that do not calculate.</summary>
    /// <param name="formula">Without the equals sign.</param>
    /// <param name="value">A string, or a double; one that is not finite stands as #N/A.</param>
    public void Formula(int column, string formula, object value, CellStyle style)
    {
        var (type, cached) = value switch
        {
            double number when double.IsFinite(number) => ("n", number.ToString("R", CultureInfo.InvariantCulture)),
            string text => ("str", StartOfEscape().Replace(PlainText.Printable(text), "_x005F_")),
            _ => ("e", "#N/A"),
        };
        xml.Start("c", ("r", Address(column)), ("s", Digits((int)style)), ("t", type));
        xml.WriteElementString("f", formula);
        xml.WriteElementString("v", cached);
        xml.WriteEndElement();
    }

    /// <summary>Closes the last row and the sheet.</summary>
    public void End() => xml.WriteEndDocument();

    private static string Digits(int value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The letters of a column, counted from 0.</summary>
    public static string ColumnName(int column) =>
        (column < Letters ? "" : ColumnName(column / Letters - 1)) + (char)('A' + column % Letters);

    // Excel reads _x0041_ as the letter A, unless the first underscore is itself written in that way.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex StartOfEscape();

    private string Address(int column) => ColumnName(column) + Digits(row);

    private void Freeze(int rows)
    {
        xml.Start("sheetViews");
        xml.Start("sheetView", ("workbookViewId", "0"));
        xml.Leaf(
            "pane",
            ("ySplit", Digits(rows)),
            ("topLeftCell", $"A{Digits(rows + 1)}"),
            ("activePane", "bottomLeft"),
            ("state", "frozen")
        );
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void SetWidths(IReadOnlyList<int> widths)
    {
        xml.Start("cols");
        foreach (var (column, width) in widths.Index())
        {
            string number = Digits(column + 1);
            xml.Leaf("col", ("min", number), ("max", number), ("width", Digits(width)), ("customWidth", "1"));
        }

        xml.WriteEndElement();
    }
}

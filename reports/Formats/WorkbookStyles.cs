using S = DocumentFormat.OpenXml.Spreadsheet;

namespace Fitting.Reports.Formats;

/// <summary>The look of a cell. Its value is its position in <see cref="WorkbookStyles.Stylesheet"/>.</summary>
internal enum CellStyle
{
    Number,
    BoldNumber,
    Text,
    BoldText,
    Header,
    Note,
    BoldNote,
    Input,
    InputText,
    SmallNumber,
    ColumnName,
    ColumnUnit,
}

/// <summary>The formats of a workbook's cells.</summary>
internal static class WorkbookStyles
{
    private const uint GeneralFormat = 0;
    private const uint ScientificFormat = 11;
    private const uint TextFormat = 49;
    private const string InputColour = "FFFFF6E0";

    public static S.Stylesheet Stylesheet() =>
        new(
            new S.Fonts(Font(bold: false), Font(bold: true)),
            // Excel reserves the first two fills.
            new S.Fills(Fill(S.PatternValues.None), Fill(S.PatternValues.Gray125), InputFill()),
            new S.Borders(new S.Border(), new S.Border(new S.BottomBorder { Style = S.BorderStyleValues.Thin })),
            new S.CellStyleFormats(
                new S.CellFormat
                {
                    NumberFormatId = GeneralFormat,
                    FontId = 0,
                    FillId = 0,
                    BorderId = 0,
                }
            ),
            new S.CellFormats(Enum.GetValues<CellStyle>().Select(Format)),
            new S.CellStyles(
                new S.CellStyle
                {
                    Name = "Normal",
                    FormatId = 0,
                    BuiltinId = 0,
                }
            )
        );

    private static S.Font Font(bool bold) =>
        new()
        {
            Bold = bold ? new() : null,
            FontSize = new() { Val = 11 },
            FontName = new() { Val = "Calibri" },
        };

    private static S.Fill Fill(S.PatternValues pattern) => new(new S.PatternFill { PatternType = pattern });

    private static S.Fill InputFill() =>
        new(new S.PatternFill(new S.ForegroundColor { Rgb = InputColour }) { PatternType = S.PatternValues.Solid });

    private static S.CellFormat Format(CellStyle style)
    {
        bool isNumber = style is CellStyle.Number or CellStyle.BoldNumber or CellStyle.Input;
        bool isBold =
            style
            is CellStyle.BoldNumber
                or CellStyle.BoldText
                or CellStyle.Header
                or CellStyle.BoldNote
                or CellStyle.ColumnName;
        bool wraps = style is CellStyle.Note or CellStyle.BoldNote;
        bool isAboveNumbers = style is CellStyle.ColumnName or CellStyle.ColumnUnit;
        return new()
        {
            NumberFormatId =
                style == CellStyle.SmallNumber ? ScientificFormat
                : isNumber ? GeneralFormat
                : TextFormat,
            FontId = isBold ? 1u : 0u,
            FillId = style is CellStyle.Input or CellStyle.InputText ? 2u : 0u,
            BorderId = style is CellStyle.Header or CellStyle.ColumnUnit ? 1u : 0u,
            FormatId = 0,
            ApplyNumberFormat = true,
            ApplyFont = true,
            ApplyBorder = true,
            ApplyFill = true,
            ApplyAlignment = wraps || isAboveNumbers,
            Alignment =
                wraps ? new() { WrapText = true }
                : isAboveNumbers ? new() { Horizontal = S.HorizontalAlignmentValues.Center, WrapText = true }
                : null,
        };
    }
}

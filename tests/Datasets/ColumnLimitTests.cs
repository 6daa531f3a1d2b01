using System.Text;
using Fitting.Datasets.Reading;

namespace Fitting.Tests.Datasets;

public class ColumnLimitTests
{
    private const string Xlsx = "xlsx";

    private static readonly string[] Header = ["T_C", "P_kbar", "m_SiO2"];
    private static readonly string[] Numbers = ["700", "10", "0.69"];

    public static TheoryData<string> Formats => [",", ";", "\t", " ", Xlsx];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Table_OneColumnTooWide_IsRefusedAtTheFirstWideLine(string format)
    {
        string[] wideHeader = [.. Header, .. Names(998)];
        string[] wideRow = [.. Numbers, .. Ones(998)];

        AssertRefused(format, line: 1, wideHeader, wideRow, wideRow);
        AssertRefused(format, line: 1, wideHeader, Numbers, Numbers);
        AssertRefused(format, line: 1, wideHeader);
        AssertRefused(format, line: 2, Header, wideRow, wideRow);
        AssertRefused(format, line: 3, Header, Numbers, wideRow);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Table_WithItsKnownColumnsBeyondTheLimit_IsRefusedForItsWidth(string format)
    {
        string[] row = [.. Ones(1000), .. Numbers];

        AssertRefused(format, line: 1, [.. Names(1000), .. Header], row, row);
    }

    [Theory]
    [InlineData(",")]
    [InlineData(" ")]
    public void Text_WhoseHeaderAloneFillsTheSample_IsRefusedForItsWidth(string format) =>
        AssertRefused(format, line: 1, [.. Header, .. Names(50_000)], [.. Numbers, .. Ones(50_000)]);

    [Theory]
    [MemberData(nameof(Formats))]
    public void Table_AsWideAsTheLimit_IsRead(string format)
    {
        string[] row = [.. Numbers, .. Ones(997)];

        Assert.Equal(
            2,
            Read(
                format,
                [
                    [.. Header, .. Names(997)],
                    row,
                    row,
                ]
            ).Rows.Count
        );
    }

    [Fact]
    public void Csv_BelowATitleOfMoreWordsThanTheLimit_IsRead()
    {
        string title = string.Join(' ', Enumerable.Repeat("synthetic", 1200));

        Assert.Equal(
            2,
            Read(
                ",",
                [
                    [title],
                    Header,
                    Numbers,
                    Numbers,
                ]
            ).Rows.Count
        );
    }

    private static IEnumerable<string> Names(int count) =>
        Enumerable.Range(0, count).Select(i => Invariant($"extra{i}"));

    private static IEnumerable<string> Ones(int count) => Enumerable.Repeat("1", count);

    private static void AssertRefused(string format, int line, params string[][] rows)
    {
        var error = Assert.Throws<InputException>(() => Read(format, rows));

        Assert.Equal("The table has more than 1000 columns, which is the limit.", error.Cause);
        Assert.EndsWith($"line {line}", error.Where, StringComparison.Ordinal);
    }

    private static ReadResult Read(string format, string[][] rows)
    {
        byte[] bytes =
            format == Xlsx
                ? WorkbookTests.Make(book => book.AddWorksheet("Runs").Cell(1, 1).InsertData(rows))
                : Encoding.UTF8.GetBytes(string.Join('\n', rows.Select(row => string.Join(format, row))));
        return TableReader.Read(bytes, "synthetic");
    }
}

using System.Security.Cryptography;

namespace Fitting.Datasets.Reading;

/// <summary>
/// The one way in for every table: CSV, TSV, a workbook, the GEMSFITS import format, or cells from memory.
/// </summary>
public static class TableReader
{
    /// <summary>Reads a file. Its format is told by its content, not its name.</summary>
    /// <param name="name">What to call the file in messages and origins; by default its path.</param>
    /// <exception cref="InputException">The file cannot be read, or not beyond doubt.</exception>
    public static ReadResult ReadFile(string path, ReadOptions? options = null, string? name = null) =>
        Read(TextDecoder.ReadBytes(path, name ?? path), name ?? path, options);

    /// <summary>Reads the content of a file.</summary>
    public static ReadResult Read(byte[] bytes, string name, ReadOptions? options = null)
    {
        options ??= new();
        int Recognise(RawTable sample) =>
            GemsfitsTable.Holds(sample) ? Limits.Columns
            : options.Columns is { } columns
                ? (
                    sample.Rows.Any(row =>
                        row.Cells.Count(NumberCell.IsNumeric) >= columns.Count(c => c.Length > 0) - 2
                        && row.Cells.Length >= columns.Count
                    )
                        ? 1
                        : 0
                )
            : HeaderRow.Find(sample, options).Score;

        List<string> notices = [];
        RawTable table = Workbook.Holds(bytes)
            ? Workbook.Parse(bytes, name, options.Sheet, Recognise)
            : DelimitedText.Parse(TextDecoder.Decode(bytes, name, options.Encoding, notices), name, Recognise);
        table.Notices.AddRange(notices);

        // A configuration may part its folders by backslashes on any system.
        options = options with { Study = options.Study ?? Path.GetFileNameWithoutExtension(name.Replace('\\', '/')) };
        ReadResult result = GemsfitsTable.Holds(table)
            ? new GemsfitsTable(table, options).Read()
            : TableInterpreter.Interpret(table, options);
        return result with { Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes)) };
    }

    /// <summary>Reads rows of cells, the header among them.</summary>
    public static ReadResult ReadCells(IEnumerable<IEnumerable<string>> rows, string name, ReadOptions? options = null)
    {
        var table = new RawTable(name);
        foreach (var (i, cells) in rows.Index())
        {
            table.Add(i + 1, [.. cells]);
        }

        return TableInterpreter.Interpret(table, options ?? new());
    }
}

using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>Finds the header among titles, and completes it from a row of units.</summary>
internal static class HeaderRow
{
    private const int MostTitleRows = 100;

    /// <summary>The row in which most cells are understood as headers, and how many those are.</summary>
    public static (int Index, int Score) Find(RawTable table, ReadOptions options)
    {
        (int Index, int Score, int Width) best = (0, 0, 0);
        bool numbersSinceBest = false;
        foreach (var (i, row) in table.Rows.Take(MostTitleRows).Index())
        {
            int numbers = row.Cells.Count(NumberCell.IsNumeric);
            bool isData = 2 * numbers > row.Filled;
            if (isData && best.Score > 1 && numbers >= Math.Max(2, best.Score - 1))
            {
                break;
            }

            // A row with numbers may hold words such as NaCl too, but no header has one number for every other cell.
            bool mayBeHeader =
                !(i == best.Index + 1 && best.Score > 1 && Continues(row, table.Rows[best.Index]))
                && !isData
                && (numbers < 2 || best.Score < 2);
            int score = mayBeHeader ? ColumnReader.Recognised(Uncommented(row.Cells), options) : 0;
            bool afterComment = score > 0 && table.Rows[best.Index].Cells[0].StartsWith('#');
            bool winsTie =
                numbers == 0 && (row.Filled > best.Width || afterComment) && !(numbersSinceBest && best.Score > 1);
            if (score > best.Score || (score == best.Score && winsTie))
            {
                best = (i, score, row.Filled);
                numbersSinceBest = false;
            }

            numbersSinceBest |= numbers > 0 && i > best.Index;
        }

        return (best.Index, best.Score);
    }

    /// <summary>The cells without the sign that makes a header a comment to NumPy or gnuplot.</summary>
    public static string[] Uncommented(string[] cells) =>
        cells[0] is ['#', _, ..]
        && cells[0].TrimStart('#', ' ') is { Length: > 0 } first
        && !first.StartsWith("of ", StringComparison.Ordinal)
            ? [first, .. cells[1..]]
            : cells;

    /// <summary>Whether the row below a header holds its units.</summary>
    public static bool IsUnits(RawRow row, RawRow header, Remarks remarks)
    {
        if (
            row.Cells.Any(cell => NumberCell.IsNumeric(cell) || NumberCell.IsSaturation(cell) || cell.Length > 30)
            || row.Cells.All(NumberCell.IsMissing)
            || row.Cells[0].StartsWith('#')
            || row.Cells.SequenceEqual(header.Cells)
        )
        {
            return false;
        }

        static bool IsSubHeader(string cell) =>
            Unit.Find(HeaderText.Key(cell)) is not null
            || cell is ['(' or '[', ..]
            || IsValueWord(cell)
            || ErrorWords.In(cell) is { Rest: "" };

        if (row.Cells.Any(IsSubHeader))
        {
            return true;
        }

        if (row.Filled == 1 || row.Cells.Any(cell => cell.Length > 8))
        {
            return false;
        }

        remarks.Add(row.Line, $"taken as a row of units: {Names.Shorten(row.Text)}.");
        return true;
    }

    /// <summary>
    /// The headers with their units. A unit under no name belongs to the name on its left, as below a merged cell.
    /// </summary>
    public static string[] WithUnits(RawRow header, RawRow units)
    {
        var joined = new string[Math.Max(header.Cells.Length, units.Cells.Length)];
        string spanning = "";
        for (int i = 0; i < joined.Length; i++)
        {
            string unit = units[i].Trim('(', ')', '[', ']');
            bool hasUnit =
                !NumberCell.IsMissing(unit)
                && units[i] != header[i]
                && !IsValueWord(unit)
                && HeaderText.Split(header[i]).Unit != unit;
            spanning = header[i].Length > 0 || units[i].Length == 0 ? header[i] : spanning;
            string name = header[i].Length == 0 && ErrorWords.In(unit) is not null ? "" : spanning;
            joined[i] =
                !hasUnit ? name
                : name.Length == 0 ? units[i]
                : $"{name} ({unit})";
        }

        return joined;
    }

    private static bool IsValueWord(string cell) =>
        HeaderText.Key(cell) is "mean" or "average" or "avg" or "value" or "measured";

    // The lower row of a header of two, in which cells that are merged downwards appear again.
    private static bool Continues(RawRow row, RawRow above) =>
        row.Spaced is null
        && !above.Cells[0].StartsWith('#')
        && row.Cells.Where((cell, i) => cell.Length > 0 && cell == above[i]).Any();
}

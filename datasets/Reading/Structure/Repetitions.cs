namespace Fitting.Datasets.Reading;

/// <summary>Values that a table writes once for several rows.</summary>
internal static class Repetitions
{
    public static bool IsDitto(string cell) =>
        cell.Length is > 0 and < 6
        && !char.IsAsciiDigit(cell[0])
        && (
            cell is "\"" or "〃" or "”" or "“" or "„" or "″" or "''" or "»" or "-\"-" or "-//-" or "do." or "do"
            || cell.Equals("ditto", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("idem", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Puts the value above in place of each ditto mark.</summary>
    public static void FillDittoMarks(TableLayout layout, Remarks remarks)
    {
        List<RawRow> body = layout.Body;
        for (int k = 1; k < body.Count; k++)
        {
            string[] cells = body[k].Cells;
            for (int i = 0; i < Math.Min(cells.Length, layout.Columns.Length); i++)
            {
                if (IsDitto(cells[i]) && body[k - 1][i].Length > 0)
                {
                    cells[i] = body[k - 1][i];
                    remarks.Add(
                        body[k].Line,
                        $"a ditto mark under '{layout.Columns[i].Title}': the value above is carried down."
                    );
                }
            }
        }
    }

    /// <summary>
    /// Fills the empty cells of a column of names from above. Numbers are never filled so: an empty one is missing.
    /// </summary>
    public static void CarryDown(List<RawRow> body, Column column, Remarks remarks, Func<RawRow, bool> needsIt)
    {
        string above = "";
        for (int k = 0; k < body.Count; k++)
        {
            RawRow row = body[k];
            if (row[column.Index].Length > 0)
            {
                above = row[column.Index];
            }
            else if (above.Length > 0 && needsIt(row))
            {
                string[] cells =
                [
                    .. Enumerable.Range(0, Math.Max(row.Cells.Length, column.Index + 1)).Select(i => row[i]),
                ];
                cells[column.Index] = above;
                body[k] = row with { Cells = cells };
                remarks.Add(row.Line, $"'{column.Title}' is empty: the name above is carried down.");
            }
        }
    }
}

using System.Globalization;
using Fitting.Data;

namespace Fitting.Datasets.Reading;

/// <summary>From cells to observations: first the shape of the table, then its columns, and only then its values.</summary>
internal sealed class TableInterpreter
{
    private readonly RawTable table;
    private readonly Remarks remarks;
    private readonly TableLayout layout;
    private readonly ColumnPlan plan;
    private readonly List<string> unmatched;

    private TableInterpreter(RawTable table, ReadOptions options)
    {
        this.table = table;
        remarks = new(table.Source);
        options = options with
        {
            Ignore = [.. options.Ignore.Where(name => !(LineIn(name) is { } line && table.Remove(line)))],
        };
        layout = new(table, options, remarks);
        unmatched = [.. ColumnReader.Unmatched(layout.Header, options)];
        Repetitions.FillDittoMarks(layout, remarks);
        try
        {
            plan = new(layout, table.Sheet, options, remarks);
        }
        catch (InputException error)
        {
            string hint = unmatched.Count > 0 ? $" No column is called '{string.Join("' or '", unmatched)}'." : "";
            throw new InputException(error.Where ?? table.Where(layout.HeaderLine), error.Cause + hint, error.Remedy);
        }
    }

    public static ReadResult Interpret(RawTable table, ReadOptions options) =>
        new TableInterpreter(table, options).Read();

    private static int? LineIn(string name) =>
        name.StartsWith("line ", StringComparison.OrdinalIgnoreCase)
        && int.TryParse(name[5..], CultureInfo.InvariantCulture, out int line)
            ? line
            : null;

    private ReadResult Read()
    {
        if (layout.Body.Count == 0)
        {
            throw new InputException(
                table.Source,
                "The table has no rows of numbers.",
                "Check that the right file, sheet and columns are named."
            );
        }

        HashSet<int> summaries = SummaryRows.Find(layout.Body, layout.Columns, plan.Options, remarks);
        Dictionary<int, string> misshapen = CheckWidths(summaries);
        CarryNamesDown();
        RemarkOnColumns();

        var parser = new RowParser(table, plan);
        List<Observation> rows = new(layout.Body.Count);
        var gaps = new string?[layout.Body.Count];
        for (int i = 0; i < gaps.Length; i++)
        {
            RawRow row = layout.Body[i];
            string? exclusion = summaries.Contains(row.Line) ? Summary(row) : Marks(row);
            gaps[i] = misshapen.GetValueOrDefault(row.Line);
            int count = rows.Count;
            try
            {
                gaps[i] ??= parser.Parse(row, i + 1, exclusion, rows);
            }
            catch (InputException error) when (exclusion is not null || plan.Options.IsStored)
            {
                gaps[i] = exclusion ?? $"{error.Where}: {error.Cause}";
            }

            if (rows.Count == count)
            {
                rows.Add(parser.Unread(row, i + 1, gaps[i]!));
            }
        }

        return new(rows, [.. table.Notices, .. remarks.Notices])
        {
            Header = layout.Header,
            Cells = [.. layout.Body.Select(row => row.Cells)],
            Gaps = gaps,
            Columns = Accounts.Of(plan, rows),
            Unmatched = unmatched,
        };
    }

    // The faults by line, of a table that must open; any other table is refused at the first.
    private Dictionary<int, string> CheckWidths(HashSet<int> summaries)
    {
        var widths = new RowWidths(table, layout, plan.Style);
        Dictionary<int, string> faults = [];
        foreach (RawRow row in layout.Body)
        {
            if (plan.Options.Columns is not null && row.Cells.Length > layout.Columns.Length)
            {
                if (row.Cells.AsSpan(layout.Columns.Length).ContainsAnyExcept(""))
                {
                    remarks.Add($"the cells after the {layout.Columns.Length} listed columns are not used.");
                }
            }
            else if (!summaries.Contains(row.Line) && widths.Fault(row, remarks) is { } fault)
            {
                faults[row.Line] = plan.Options.IsStored ? fault.Cause : throw fault;
            }
        }

        return faults;
    }

    private void CarryNamesDown()
    {
        if (plan.IsExport)
        {
            return;
        }

        // Rows above the first study's name are the file's own, and so may any later one be.
        if (plan.Meta(Fields.Study) is { } study && layout.Body[0][study.Index].Length > 0)
        {
            Repetitions.CarryDown(layout.Body, study, remarks, _ => true);
        }

        foreach (SolidColumn solid in plan.Solids.Where(solid => solid.Kind == SolidColumnKind.Declared))
        {
            Repetitions.CarryDown(layout.Body, solid.Column, remarks, _ => true);
        }

        if (plan.Fluid is { Amount: { } amount, Texts: [var names] })
        {
            Repetitions.CarryDown(layout.Body, names.Column, remarks, row => !NumberCell.IsNothing(row[amount.Index]));
        }
    }

    private void RemarkOnColumns()
    {
        foreach (Column column in layout.Columns.Where(column => column.IsQuantity || column.Use == Use.Error))
        {
            if (table.HiddenColumns.Contains(column.Index))
            {
                remarks.Add($"the column '{column.Title}' is hidden in the workbook, and is used.");
            }

            if (
                column is { Use: Use.Condition, Unit: null }
                && HeaderParser.Parse(column.Header) is { Kind: HeaderKind.State, Unit: { } unit } state
            )
            {
                string converted = state.Name == Fields.Temperature ? "K" : "bar";
                if (unit.Name != converted)
                {
                    remarks.Add(
                        $"{column.Name} is taken from '{column.Title}' as written, in {unit.Name}. "
                            + $"Only the name {state.Name} stands for the value in {converted}."
                    );
                }
            }
        }

        if (plan.Options.WeighingError is not null && plan.Weighings is null)
        {
            remarks.Add(
                "a weighing error is given, but the table has no weighings of water and solid to which it could apply."
            );
        }
    }

    private string Summary(RawRow row)
    {
        remarks.Add(row.Line, $"left out as {SummaryRows.Reason}.");
        return SummaryRows.Reason;
    }

    // A filter hides rows that are meant to stay; a line through a run is meant to remove it.
    private string? Marks(RawRow row)
    {
        if (row.IsHidden)
        {
            remarks.Add(
                row.Line,
                "hidden in the workbook, and read like the other rows. To leave a row out, give a reason in a column headed 'exclude'."
            );
        }

        bool Matters(int i) =>
            i < layout.Columns.Length
            && row[i].Length > 0
            && layout.Columns[i] is var column
            && (column.IsQuantity || column.Use == Use.Error || column.IsMeta(Fields.Run));
        if (row.Struck?.Any(Matters) != true)
        {
            return null;
        }

        remarks.Add(row.Line, "struck through in the workbook, and so left out.");
        return "struck through in the workbook";
    }
}

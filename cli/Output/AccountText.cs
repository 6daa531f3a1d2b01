using Fitting.Data;
using Fitting.Results;

namespace Fitting.Cli.Output;

/// <summary>The account of a table's columns on the terminal.</summary>
internal static class AccountText
{
    /// <summary>A line for each column. It goes beside the results, never among them.</summary>
    public static void Say(Terminal terminal, string file, IReadOnlyList<ColumnAccount> columns)
    {
        string[][] rows =
        [
            ["column", "role", "unit", "why"],
            .. columns.Select(c => (string[])[Names.Shorten(c.Header), Role(c), c.Unit, c.Reason]),
        ];
        int[] widths = [.. Enumerable.Range(0, rows[0].Length).Select(j => rows.Max(row => row[j].Length))];
        terminal.Say($"{file}:");
        foreach (string[] row in rows)
        {
            terminal.Say("  " + string.Join("  ", row.Select((cell, j) => cell.PadRight(widths[j]))).TrimEnd());
        }
    }

    /// <summary>One line on what a fit takes from a table and what it does not.</summary>
    public static string Summary(string file, IReadOnlyList<ColumnAccount> columns)
    {
        string used = string.Join(", ", columns.Select(UseOf).OfType<string>());
        var idle = columns.Where(c => c.Role == ColumnRole.Unused || c is { Role: ColumnRole.Label, Name: "" });
        string unused = string.Join(", ", idle.Select(c => $"'{c.Header}'").Distinct());
        return $"{file}: used {used}; not used: {(unused.Length > 0 ? unused : "none")}.";
    }

    private static string Role(ColumnAccount column) =>
        column is { Role: not (ColumnRole.Error or ColumnRole.Label), Name.Length: > 0 }
            ? $"{column.Role.Word()} {column.Name}"
            : column.Role.Word();

    private static string Converted(ColumnAccount column, string unit) => column.Unit == unit ? "" : " (converted)";

    private static string? UseOf(ColumnAccount column) =>
        column switch
        {
            { Role: ColumnRole.Unused } or { Role: ColumnRole.Label, Name: "" } => null,
            { Role: ColumnRole.Label, Name: "weight" } or { Role: ColumnRole.Error } =>
                $"'{column.Header}' ({column.Reason})",
            { Role: ColumnRole.Condition, Name: "T" } => $"'{column.Header}' as T in K{Converted(column, "K")}",
            { Role: ColumnRole.Condition, Name: "P" } => $"'{column.Header}' as P in bar{Converted(column, "bar")}",
            { Name: "" } when column.Role == ColumnRole.Measured => $"'{column.Header}' as a weighing",
            { Name: "" } => $"'{column.Header}' for the {(column.Role == ColumnRole.Solid ? "solid" : "fluid")}",
            { IsAsWritten: true, Unit.Length: > 0 } => $"'{column.Header}' as {column.Name} in {column.Unit}",
            _ when column.Name == column.Header => $"'{column.Header}'",
            _ => $"'{column.Header}' as {column.Name}",
        };
}

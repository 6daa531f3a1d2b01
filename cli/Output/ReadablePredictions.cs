using Fitting.Modelling;
using Fitting.Reports.Documents;

namespace Fitting.Cli.Output;

/// <summary>
/// Predictions for a person at a terminal: with units, to four digits, and with the notes below the table.
/// </summary>
/// <param name="records">As CSV has them: the conditions, each observable with any limits, and the note.</param>
internal sealed class ReadablePredictions(Records records, ModelInfo model, string[] observables, bool hasBands)
{
    private const int MostSideBySide = 4;
    private const int FieldsWithBands = 5;

    private readonly OrderedDictionary<string, int> notes = [];

    private int FieldsEach => hasBands ? FieldsWithBands : 1;

    private int Conditions => records.Fields.Count - 1 - observables.Length * FieldsEach;

    public void Print(Terminal terminal)
    {
        bool isSideBySide = !hasBands && observables.Length <= MostSideBySide;
        List<TableRow> rows =
        [
            .. records.Rows.SelectMany(row => isSideBySide ? SideBySide(row) : OneBelowAnother(row)),
        ];
        string[] header =
        [
            .. records.Fields.Take(Conditions),
            .. isSideBySide ? observables.Select(ColumnTitle) : ["Quantity", "Value"],
            .. hasBands ? ["95 % confidence", "95 % new run"] : Array.Empty<string>(),
            notes.Count > 0 ? "Note" : "",
        ];
        terminal.Print(new Table("", "", header, rows));
        foreach (var (note, number) in notes)
        {
            terminal.Print($"[{number}] {note}");
        }
    }

    private static Cell Rounded(object? value) => Numbers.Significant(value as double?);

    private static Cell Range(object? low, object? high) =>
        low is double.NaN or null ? Numbers.None : $"{Rounded(low).Text}..{Rounded(high).Text}";

    private string Title(string name) =>
        model.Observables.First(observable => observable.Name == name).Unit is { Length: > 0 } unit
            ? $"{name} ({unit.Replace("mole fraction", "mol/mol", StringComparison.Ordinal)})"
            : name;

    // A table of measurements may have a column of the same name.
    private string ColumnTitle(string name) =>
        records.Fields.Take(Conditions).Any(field => field.StartsWith(name + " ", StringComparison.Ordinal))
            ? $"calculated {Title(name)}"
            : Title(name);

    private IEnumerable<Cell> Given(IReadOnlyList<object?> row) =>
        row.Take(Conditions).Select(cell => cell is double number ? Numbers.Given(number) : (string?)cell);

    private Cell Mark(IReadOnlyList<object?> row)
    {
        if (row[^1] is not string { Length: > 0 } note)
        {
            return "";
        }

        notes.TryAdd(note, notes.Count + 1);
        return $"[{notes[note]}]";
    }

    private IEnumerable<TableRow> SideBySide(IReadOnlyList<object?> row) =>
        [new([.. Given(row), .. row.Skip(Conditions).Take(observables.Length).Select(Rounded), Mark(row)])];

    private IEnumerable<TableRow> OneBelowAnother(IReadOnlyList<object?> row)
    {
        foreach (var (k, name) in observables.Index())
        {
            object?[] values = [.. row.Skip(Conditions + k * FieldsEach).Take(FieldsEach)];
            yield return new([
                .. Given(row).Select(cell => k == 0 ? cell : ""),
                Title(name),
                Rounded(values[0]),
                .. hasBands ? [Range(values[1], values[2]), Range(values[3], values[4])] : Array.Empty<Cell>(),
                k == 0 ? Mark(row) : "",
            ]);
        }
    }
}

using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fitting.Common;
using Fitting.Reports.Documents;

namespace Fitting.Cli.Output;

/// <summary>Rows under field names. A cell is text, a number, a boolean or null.</summary>
internal sealed record Records(IReadOnlyList<string> Fields, IEnumerable<IReadOnlyList<object?>> Rows);

/// <summary>Prints tables for people, and as CSV or JSON for programs.</summary>
internal static class TablePrinter
{
    private const int NarrowestScreen = 40;

    public static JsonSerializerOptions Json { get; } =
        new()
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    public static Option<string> FormatOption(string standard = "table") =>
        new Option<string>("--format")
        {
            Description = "How to print.",
            DefaultValueFactory = _ => standard,
        }.AcceptOnlyFromAmong("table", "csv", "json");

    public static void Print(this Terminal terminal, Records records, string format)
    {
        if (format == "csv")
        {
            CsvText.Write(terminal.Out, records.Fields, records.Rows);
        }
        else if (format == "json")
        {
            terminal.Out.WriteLine(
                new JsonArray([.. records.Rows.Select(row => ToJson(records.Fields, row))]).ToJsonString(Json)
            );
        }
        else
        {
            terminal.Print(
                new Table(
                    "",
                    "",
                    records.Fields,
                    [.. records.Rows.Select(row => new TableRow([.. row.Select(ToCell)]))]
                )
            );
        }
    }

    public static JsonObject ToJson(IReadOnlyList<string> fields, IReadOnlyList<object?> row) =>
        new(
            fields
                .Zip(row, (field, cell) => KeyValuePair.Create(
                        field,
                        cell switch
                        {
                            double number => double.IsFinite(number) ? (JsonNode)number : null,
                            int count => count,
                            bool flag => flag,
                            _ => (JsonNode?)(string?)cell,
                        }
                    ))
                .DistinctBy(pair => pair.Key)
        );

    public static void Print(this Terminal terminal, Table table)
    {
        if (table.Title.Length > 0)
        {
            terminal.Print(table.Title);
        }

        int? room = terminal.ScreenWidth() is >= NarrowestScreen and int width ? width : null;
        foreach (string line in new TextGrid(table).Lines(room))
        {
            terminal.Out.WriteLine(line);
        }
    }

    private static Cell ToCell(object? cell) =>
        cell switch
        {
            double number => Numbers.Given(number, 6),
            int count => Numbers.Given(count),
            bool flag => flag ? "yes" : "no",
            _ => (string?)cell,
        };
}

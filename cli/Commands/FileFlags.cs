using System.CommandLine;
using Fitting.Datasets.Reading;

namespace Fitting.Cli.Commands;

/// <summary>The options of every command that reads a table: the twins of a data entry's keys.</summary>
internal sealed class FileFlags
{
    private readonly Option<string> sheet = new("--sheet")
    {
        Description = "The sheet of a workbook, by name or number.",
    };
    private readonly Option<string> columns = new("--columns")
    {
        Description = "For a table without a header: its headers, as in \"T (C),P (kbar),x_SiO2\".",
    };
    private readonly Option<string> mark = new Option<string>("--decimal")
    {
        Description = "The decimal mark, where the file leaves it open.",
    }.AcceptOnlyFromAmong(".", ",");
    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The text encoding, such as windows-1250.",
    };

    public FileFlags(Command command) => Array.ForEach<Option>([sheet, columns, mark, encoding], command.Add);

    public ReadResult Read(Terminal terminal, ParseResult given, string file, ReadOptions options)
    {
        ReadResult table = TableReader.ReadFile(
            terminal.PathOf(file),
            options with
            {
                Sheet = given.GetValue(sheet),
                Columns = given.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries),
                DecimalMark = given.GetValue(mark)?[0],
                Encoding = given.GetValue(encoding),
            },
            file
        );
        foreach (string notice in table.Notices)
        {
            terminal.Warn(notice);
        }

        return table;
    }
}

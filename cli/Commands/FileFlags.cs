using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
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
    private readonly Option<string[]> rename = new("--rename")
    {
        Description = "Read a column under another header, as in \"Salt=NaCl (wt%)\". May be repeated.",
    };
    private readonly Option<string[]> ignore = new("--ignore")
    {
        Description = "Pass over a column, by its header or as \"column 5\"; or over \"line 3\". May be repeated.",
    };
    private readonly Option<string> observables = new("--observables")
    {
        Description = "The measured columns, separated by commas, where the table leaves them open.",
    };
    private readonly Option<string> bounds = new("--bounds")
    {
        Description = "A column, such as \"Phase grown\", whose text makes each measured value a bound.",
    };
    private readonly Option<string[]> lower = new("--lower")
    {
        Description = "A text of that column that marks a lower bound. May be repeated.",
    };
    private readonly Option<string[]> upper = new("--upper")
    {
        Description = "A text of that column that marks an upper bound. May be repeated.",
    };
    private readonly Option<double?> weighingError = new("--weighing-error")
    {
        Description = "The standard deviation of each weighing of a weight-loss run, in mg.",
    };
    private readonly Option<string> mark = new Option<string>("--decimal")
    {
        Description = "The decimal mark, where the file leaves it open.",
    }.AcceptOnlyFromAmong(".", ",");
    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The text encoding, such as windows-1250.",
    };

    /// <param name="readsMeasurements">False for a command that takes only conditions from a table.</param>
    public FileFlags(Command command, bool readsMeasurements = true)
    {
        Array.ForEach<Option>([sheet, columns, rename, ignore, mark, encoding], command.Add);
        Array.ForEach<Option>(readsMeasurements ? [observables, bounds, lower, upper, weighingError] : [], command.Add);
    }

    /// <summary>Whether the account of each table is shown in full.</summary>
    public bool ShowsAccount { get; init; }

    public ReadResult Read(Terminal terminal, ParseResult given, string file, ReadOptions options) =>
        Read(terminal, given, [file], options)[0];

    /// <summary>Reads files with the same flags. A column to rename or ignore need be in one of them only.</summary>
    public ReadResult[] Read(Terminal terminal, ParseResult given, string[] files, ReadOptions options)
    {
        options = WithBounds(WithFlags(options, given), given);
        ReadResult[] tables = Array.ConvertAll(files, file =>
            TableReader.ReadFile(terminal.PathOf(file), options, file)
        );
        var names = options.Rename.Keys.Concat(options.Ignore);
        if (names.FirstOrDefault(name => tables.All(table => table.Unmatched.Contains(name))) is { } stray)
        {
            throw files.Length > 0
                ? DataEntry.NoSuchColumn(string.Join(", ", files), stray, tables)
                : new InputException(
                    null,
                    "--rename and --ignore apply to files, and none is named.",
                    "Name one, or drop them."
                );
        }

        foreach (var (file, table) in files.Zip(tables))
        {
            if (ShowsAccount)
            {
                AccountText.Say(terminal, file, table.Columns);
            }

            foreach (string notice in table.Notices)
            {
                terminal.Warn(notice);
            }
        }

        return tables;
    }

    // The new header is the likelier to be free of equals signs.
    private static KeyValuePair<string, string> Renaming(string text) =>
        text.LastIndexOf('=') is > 0 and int sign
            ? new(text[..sign].Trim(), text[(sign + 1)..].Trim())
            : throw new InputException(
                "--rename",
                $"'{Names.Shorten(text)}' does not give an old and a new header.",
                "Write it like --rename \"Temp=T (C)\"."
            );

    private ReadOptions WithBounds(ReadOptions options, ParseResult given)
    {
        string? column = given.GetValue(bounds);
        string[] lowerTexts = given.GetValue(lower) ?? [];
        string[] upperTexts = given.GetValue(upper) ?? [];
        if ((column is null) != (lowerTexts.Length + upperTexts.Length == 0))
        {
            throw new InputException(
                null,
                "--bounds goes with --lower or --upper.",
                "Write them like --bounds \"Phase grown\" --lower Per --upper Br."
            );
        }

        // In a table without a solubility, what is bounded is the composition of the fluid.
        return column is null
            ? options
            : options with
            {
                Bounds = new(column, lowerTexts, upperTexts),
                FallbackObservables = [.. options.FallbackObservables, "x_H2O", "x_CO2"],
            };
    }

    private ReadOptions WithFlags(ReadOptions options, ParseResult given)
    {
        var renamings = (given.GetValue(rename) ?? []).Select(Renaming).Distinct().ToList();
        if (renamings.CountBy(pair => pair.Key).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new InputException("--rename", $"'{Names.Shorten(twice)}' is given two new headers.", "Choose one.");
        }

        if (given.GetValue(observables)?.Split(',', StringSplitOptions.TrimEntries) is { } measured)
        {
            // Only a solubility needs a temperature and a pressure to mean anything.
            options = measured.Any(name => Solubility.Dissolved(name) is not null)
                ? options with
                {
                    Observables = measured,
                }
                : options with
                {
                    Observables = measured,
                    Conditions = [],
                    OptionalConditions = [.. options.Conditions, .. options.OptionalConditions],
                };
        }

        return options with
        {
            Sheet = given.GetValue(sheet),
            Columns = given.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries),
            Rename = renamings.ToDictionary(),
            Ignore = given.GetValue(ignore) ?? [],
            WeighingError = given.GetValue(weighingError) switch
            {
                null => null,
                > 0 and < double.PositiveInfinity and var milligrams => milligrams,
                _ => throw new InputException(
                    weighingError.Name,
                    "It is not above 0.",
                    "Give it in mg, such as 0.002."
                ),
            },
            DecimalMark = given.GetValue(mark)?[0],
            Encoding = given.GetValue(encoding),
        };
    }
}

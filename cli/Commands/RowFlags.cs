using System.CommandLine;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using Fitting.Datasets.Selection;
using Fitting.Models;
using Fitting.Models.Fluids;

namespace Fitting.Cli.Commands;

/// <summary>The options of every command that takes rows from the database or from files.</summary>
internal sealed class RowFlags
{
    private readonly Option<string> database = DatabaseOption();
    private readonly Option<string[]> studies = new("--study")
    {
        Description = "Studies, by id or with * and ?.",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<string[]> files = new("--file")
    {
        Description = "Tables of measurements.",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<string> where = new("--where")
    {
        Description = "A selection, such as \"P >= 5 kbar and x_NaCl = 0\".",
    };
    private readonly FileFlags fileFlags;

    /// <param name="showsAccount">Whether to show what is made of each column of a file.</param>
    public RowFlags(Command command, bool showsAccount = false)
    {
        Array.ForEach<Option>([studies, files, where, database], command.Add);
        fileFlags = new(command) { ShowsAccount = showsAccount };
    }

    public static Option<string> DatabaseOption() =>
        new("--database")
        {
            Description =
                $"A project's own database folder; by default the one that {JobConfig.DefaultName} names, if any.",
        };

    public static string? ProjectFolder(Terminal terminal, string? named, bool mustExist = true)
    {
        string config = terminal.PathOf(JobConfig.DefaultName);
        named ??= File.Exists(config)
            ? ConfigNode
                .Parse(
                    TextDecoder.Decode(TextDecoder.ReadBytes(config, JobConfig.DefaultName), JobConfig.DefaultName),
                    JobConfig.DefaultName
                )["database"]
                ?.Text
            : null;
        return named is null ? null
            : !mustExist || Directory.Exists(terminal.PathOf(named)) ? terminal.PathOf(named)
            : throw new InputException(
                named,
                "There is no such database folder.",
                "Correct the path, or create it with: solfit data add FILE --database DIR"
            );
    }

    public StudyDatabase Database(Terminal terminal, ParseResult given) =>
        new(terminal.Home, ProjectFolder(terminal, given.GetValue(database)));

    /// <summary>Whether studies or files are named, in place of the whole database.</summary>
    public bool NamesRows(ParseResult given) =>
        given.GetValue(studies) is { Length: > 0 } || given.GetValue(files) is { Length: > 0 };

    /// <summary>The files that the flags name, and those among a command's arguments.</summary>
    public string[] Files(Terminal terminal, ParseResult given, IEnumerable<string>? named) =>
        [.. given.GetValue(files) ?? [], .. (named ?? []).Where(name => IsFile(terminal, name))];

    /// <summary>The chosen studies and rows; the whole database if nothing is named.</summary>
    /// <param name="named">Further studies or files, from a command's arguments.</param>
    public (IReadOnlyList<Study> Studies, IReadOnlyList<Observation> Rows) Load(
        Terminal terminal,
        ParseResult given,
        StudyDatabase from,
        IEnumerable<string>? named = null,
        ReadOptions? options = null
    )
    {
        string[] paths = Files(terminal, given, named);
        string[] patterns = [.. given.GetValue(studies) ?? [], .. (named ?? []).Where(name => !IsFile(terminal, name))];
        RefuseModels(given, files, name => File.Exists(terminal.PathOf(name)));
        RefuseModels(given, studies, name => from.Studies.Any(study => study.Id == name));
        bool wantsReactions = options?.Observables.Any(name => name is "x_H2O" or "x_CO2" or "T") == true;
        IEnumerable<Study> Select(string pattern)
        {
            IReadOnlyList<Study> matching = from.Select(pattern);
            var relevant = matching.Where(study => study.IsOfReactions == wantsReactions).ToList();
            return relevant.Count > 0 ? relevant : matching;
        }

        var chosen = (patterns.Length + paths.Length == 0 ? ["*"] : patterns)
            .SelectMany(Select)
            .DistinctBy(study => study.Id)
            .ToList();
        IReadOnlyList<Observation> rows =
        [
            .. chosen
                .SelectMany(study => study.Rows)
                .Concat(fileFlags.Read(terminal, given, paths, options ?? new()).SelectMany(table => table.Rows))
                .Select(row => row with { Conditions = Water.WithPressure(row.Conditions) }),
        ];
        rows = given.GetValue(where) is { } clause ? new RowFilter(clause).Apply(rows) : rows;
        return rows.Count > 0
            ? (chosen, rows)
            : throw new InputException(null, "The selection holds no row.", "Widen --where.");
    }

    // These options take every word that follows them, and so a model that is named last.
    private static void RefuseModels(ParseResult given, Option<string[]> option, Func<string, bool> exists)
    {
        string? model = (given.GetValue(option) ?? [])
            .Skip(1)
            .FirstOrDefault(name => ModelCatalog.Ids.Contains(name.Split(':')[0]) && !exists(name));
        if (model is not null)
        {
            throw new InputException(
                option.Name,
                $"'{Names.Shorten(model)}' is a model, but is taken for a further value of this option.",
                "Name the models before the options."
            );
        }
    }

    private static bool IsFile(Terminal terminal, string name) =>
        File.Exists(terminal.PathOf(name))
        || Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".txt";
}

using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Optimizers;
using Fitting.Reports;
using Fitting.Reports.Supplements;
using Fitting.Results;

namespace Fitting.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "An output folder, or the folder of one fit.",
            DefaultValueFactory = _ => "out",
        };
        var formats = new Option<string[]>("--format")
        {
            Description = "The formats to write; by default all.",
        }.AcceptOnlyFromAmong([.. Enum.GetValues<SupplementFormat>().Select(format => format.Word())]);
        var only = new Option<string[]>("--only")
        {
            Description = "The fits to include, in this order; names may hold * and ?.",
        };
        var target = new Option<string>("--out") { Description = "Where to write. [default: DIR/supplement]" };
        var config = new Option<string>("--config")
        {
            Description = "The configuration whose present fits are meant; by default the one that filled the folder.",
        };
        var allowStale = new Option<bool>("--allow-stale")
        {
            Description = "Include stale, failed and left-over results too, each marked as such.",
        };
        var command = new Command(
            "report",
            "Builds the supplementary material of a paper from the results that are current."
        )
        {
            folder,
            formats,
            only,
            target,
            config,
            allowStale,
        };
        command.SetAction(given =>
        {
            string name = given.GetRequiredValue(folder);
            string destination = given.GetValue(target) ?? Path.Combine(name, "supplement");
            var (surveyed, settings) = Examine(terminal, name, given.GetValue(config));
            List<Surveyed> chosen = given.GetValue(only) is { Length: > 0 } patterns
                ? Choose(surveyed, patterns, name)
                : Choose(
                    surveyed,
                    [.. settings.Fits?.Items.Select(fit => fit.Text) ?? []],
                    settings.Fits?.Where ?? name
                );
            var (results, exit) = Admit(terminal, chosen, given.GetValue(allowStale));
            if (results.Count == 0)
            {
                terminal.Fail(
                    $"No result is current, so nothing was written; any supplement in {destination} is from an "
                        + "earlier run."
                );
                return ExitCode.Failed;
            }

            if (File.Exists(terminal.PathOf(destination)))
            {
                throw new InputException(
                    destination,
                    "This is a file, and was left as it is.",
                    "Name a folder with --out."
                );
            }

            SupplementOptions options = given.GetValue(only) is { Length: > 0 }
                ? settings.ForFewerFits()
                : settings.Options;
            var supplement = new Supplement(results, ModelOf, options with { Files = Exports(terminal, results) });
            using IDisposable held = terminal.Lock(destination);
            var wanted = Enum.GetValues<SupplementFormat>()
                .Where(format => given.GetValue(formats) is not { Length: > 0 } words || words.Contains(format.Word()));
            supplement
                .Write(terminal.PathOf(destination), wanted, terminal.Notify)
                .ToList()
                .ForEach(file => terminal.Print(Path.Combine(destination, file)));
            supplement.Reminders.ToList().ForEach(terminal.Warn);
            supplement.Problems.ToList().ForEach(terminal.Fail);
            return supplement.Problems.Count > 0 ? ExitCode.Failed : exit;
        });
        return command;
    }

    private static Dictionary<string, IReadOnlyList<Attachment>> Exports(Terminal terminal, List<FitResult> results)
    {
        var exports = results.Zip(ExportedFiles.OfAll(results), (result, exported) => (result.Name, exported)).ToList();
        foreach (string reason in exports.SelectMany(fit => fit.exported.Reasons).Distinct())
        {
            terminal.Say($"note: {reason}");
        }

        return exports.ToDictionary(fit => fit.Name, fit => fit.exported.Files);
    }

    // A plug-in is never loaded here.
    private static Model? ModelOf(FitResult result) =>
        result.Status == FitStatus.Failed || result.Provenance.Inputs.Any(PluginFiles.IsPart)
            ? null
            : ParameterSets.Restore(result).Model;

    private static SupplementSettings SettingsOf(List<JobConfig> configs, Terminal terminal) =>
        configs.FindAll(config => config.Supplement is not null) switch
        {
            [] => new(new()),
            [var only] => only.Supplement!,
            var several => throw new InputException(
                string.Join(", ", several.Select(each => terminal.Relative(each.Location))),
                "Each of these configurations has filled the folder, and describes a supplement.",
                "Name the one that is meant with --config."
            ),
        };

    private static (List<Surveyed> Fits, SupplementSettings Settings) Examine(
        Terminal terminal,
        string name,
        string? named
    )
    {
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(terminal.PathOf(name)));
        IReadOnlyList<FitResult> stored = ResultFiles.ReadAll(path, name);

        // The folder of one fit is judged among its neighbours, on which it may build.
        bool isOneFit =
            stored is [var single]
            && single.Name == Path.GetFileName(path)
            && File.Exists(Path.Combine(path, ResultFiles.ResultName));
        string root = isOneFit ? Path.GetDirectoryName(path)! : path;
        List<FitResult> all = WithoutCopies(
            root,
            isOneFit ? ResultFiles.ReadAll(root, name) : stored,
            isOneFit ? null : terminal
        );
        var survey = new Survey(terminal, root, all);
        List<JobConfig> configs = named is null
            ? Configurations(terminal, root, all)
            : [JobConfig.Load(terminal, named)];
        if (configs.Count > 1 && !isOneFit)
        {
            terminal.Warn(
                "Several configurations have filled this folder, and the fits of all count: "
                    + $"{string.Join(", ", configs.Select(each => terminal.Relative(each.Location)))}. For those of one, name it with --config."
            );
        }

        string? origin = JobList.Read(root) is [var only] ? Path.GetDirectoryName(only) : null;
        List<Surveyed> found =
            configs.Count > 0
                ? survey.Against(configs)
                :
                [
                    .. all.Select(result =>
                        survey.Unchecked(result, "its configuration was not found (name it with --config)", origin)
                    ),
                ];
        SupplementSettings settings = SettingsOf(configs, terminal);
        return isOneFit
            ? (found.FindAll(each => each.Name == stored[0].Name), new(settings.ForFewerFits()))
            : (InOrder(found), settings);
    }

    // By name, but the groups of a fit in the order of their rows, so that 10 does not come before 2.
    private static List<Surveyed> InOrder(List<Surveyed> fits) =>
        [
            .. fits.OrderBy(
                    each => each.Result?.Provenance.Group is null ? each.Name : Survey.EntryOf(each.Result),
                    StringComparer.Ordinal
                )
                .ThenBy(each => each.Result?.Provenance.Group?.Number),
        ];

    // Users keep copies of a fit's folder beside it. The one under the fit's name is the one that a refit renews.
    private static List<FitResult> WithoutCopies(string root, IReadOnlyList<FitResult> stored, Terminal? terminal)
    {
        var found = ResultFiles.FoldersIn(root).Select(Path.GetFileName).Zip(stored).ToList();
        List<FitResult> results = [];
        foreach (var (folder, result) in found)
        {
            if (
                folder != result.Name
                && found.Exists(other => other.First == result.Name && other.Second.Name == result.Name)
            )
            {
                terminal?.Warn($"The folder {folder} holds a copy of the fit '{result.Name}'. It is not included.");
            }
            else
            {
                results.Add(result);
            }
        }

        return results;
    }

    // A folder of release 0.1, or an unpacked bundle, has no list. The usual configuration is then its own if it has
    // any of its fits.
    private static List<JobConfig> Configurations(Terminal terminal, string root, IReadOnlyList<FitResult> stored)
    {
        JobConfig Load(string path) => JobConfig.Load(terminal, Path.GetRelativePath(terminal.Folder, path));
        if (JobList.Read(root).FindAll(File.Exists) is { Count: > 0 } listed)
        {
            return listed.ConvertAll(Load);
        }

        var usual = ((string?[])[root, Path.GetDirectoryName(root)])
            .OfType<string>()
            .Select(folder => Path.Combine(folder, JobConfig.DefaultName));
        return
        [
            .. usual
                .Where(File.Exists)
                .Select(Load)
                .Where(config => config.Fits.Any(entry => stored.Any(result => Survey.EntryOf(result) == entry.Name)))
                .Take(1),
        ];
    }

    private static List<Surveyed> Choose(List<Surveyed> all, string[] patterns, string name) =>
        [
            .. patterns
                .DefaultIfEmpty("*")
                .SelectMany(pattern =>
                    all.FindAll(each => Names.Matches(pattern, each.Name)) is var found
                    && found.Exists(each => each.Result is not null)
                        ? found
                        : throw new InputException(
                            name,
                            $"There is no result '{Names.Shorten(pattern)}'.",
                            Names.Suggest(pattern, all.Where(each => each.Result is not null).Select(each => each.Name))
                        )
                )
                .Distinct<Surveyed>(ReferenceEqualityComparer.Instance),
        ];

    private static (List<FitResult> Results, int Exit) Admit(Terminal terminal, List<Surveyed> chosen, bool allowsStale)
    {
        List<FitResult> results = [];
        int exit = ExitCode.Done;
        foreach (var (name, result, state, remark) in chosen)
        {
            if (state == ResultState.Current || result is null)
            {
                results.AddRange(result is null ? [] : [result]);
                Array.ForEach<string>(remark is null ? [] : [$"{name} {remark}."], terminal.Warn);
            }
            else if (allowsStale)
            {
                results.Add(result with { Warnings = [$"Outdated: this result {remark}.", .. result.Warnings] });
                terminal.Warn($"{name} {remark}. It is included, and marked.");
            }
            else if (state == ResultState.LeftOver)
            {
                terminal.Warn($"{name} {remark}. It is not included.");
            }
            else
            {
                terminal.Fail($"{name} {remark}. It is not included: run 'solfit refit', or say --allow-stale.");
                exit = ExitCode.Failed;
            }
        }

        return (results, exit);
    }
}

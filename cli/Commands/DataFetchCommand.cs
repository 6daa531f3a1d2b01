using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Datasets.Fetching;

namespace Fitting.Cli.Commands;

internal static class DataFetchCommand
{
    public static Command Create(Terminal terminal)
    {
        var names = new Argument<string[]>("SOURCE")
        {
            Description = "quartz, which is the default, or corundum.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var from = new Option<string>("--from")
        {
            Description = "Take the files from this folder instead of downloading them.",
        };
        var server = new Option<string>("--server")
        {
            Description = "A mirror that serves each file at REPOSITORY/COMMIT/PATH.",
        };
        var timeout = new Option<double>("--timeout")
        {
            Description = "Seconds to wait for each file.",
            DefaultValueFactory = _ => 60,
        };
        var recipes = new Option<string[]>("--recipe")
        {
            Description = "Follow this recipe instead of the built-in ones.",
        };
        var command = new Command(
            "fetch",
            "Downloads public transcriptions of the literature, curates them and installs them in your database."
        )
        {
            names,
            from,
            server,
            timeout,
            recipes,
        };
        command.SetAction(given =>
        {
            var fetcher = new Fetcher
            {
                Folder = given.GetValue(from) is { } folder ? terminal.PathOf(folder) : null,
                Timeout = given.GetValue(timeout) is > 0 and <= 86_400 and double seconds
                    ? TimeSpan.FromSeconds(seconds)
                    : throw new InputException(null, "--timeout is out of range.", "Give between 0 and 86400 seconds."),
            };
            if (given.GetValue(server) is { } address)
            {
                fetcher =
                    Uri.TryCreate(address, UriKind.Absolute, out Uri? uri) && uri.Scheme is "http" or "https"
                        ? fetcher with
                        {
                            Server = uri,
                        }
                        : throw new InputException(
                            null,
                            $"'{Names.Shorten(address)}' is not a web address.",
                            "Give --server one that starts with https://."
                        );
            }

            Recipe[] chosen =
            [
                .. (given.GetValue(names) ?? []).SelectMany(Named).Distinct(),
                .. (given.GetValue(recipes) ?? []).Select(path => Recipe.Load(terminal.PathOf(path))),
            ];
            var sources = Install(terminal, fetcher, chosen.Length > 0 ? chosen : Recipe.BuiltIn);
            foreach (CuratedSource source in sources)
            {
                terminal.Print(
                    $"{source.Recipe.Name}: {source.Rows.Count} rows, "
                        + $"{source.Rows.Count(row => row.Origin.Corrections is not null)} with a correction or "
                        + $"remark. {source.Recipe.Credit}"
                );
                source.Dropped.ToList().ForEach(sentence => terminal.Print($"  {sentence}"));
            }

            terminal.Print(
                $"Installed {sources.Sum(source => source.Rows.Count)} rows of "
                    + $"{sources.SelectMany(source => source.Studies.Keys).Distinct().Count()} studies in "
                    + $"{terminal.Home}."
            );
        });
        return command;
    }

    private static IReadOnlyList<CuratedSource> Install(
        Terminal terminal,
        Fetcher fetcher,
        IReadOnlyList<Recipe> recipes
    )
    {
        try
        {
            return fetcher.InstallAsync(recipes, terminal.Home, terminal.Cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            terminal.Say($"note: the database is kept in {terminal.Home}. To keep it elsewhere, set SOLFIT_HOME.");
            throw;
        }
    }

    private static IReadOnlyList<Recipe> Named(string name)
    {
        var further = Recipe.All.Where(recipe => recipe.OnRequest).ToList();
        if (name == QuartzSystem.Solid)
        {
            return Recipe.BuiltIn;
        }

        return further.Find(recipe => recipe.Name == name) is { } found
            ? [found]
            : throw new InputException(
                null,
                $"There is no source '{Names.Shorten(name)}'.",
                Names.Suggest(name, further.Select(recipe => recipe.Name).Prepend(QuartzSystem.Solid))
            );
    }
}

using Fitting.Common;
using Fitting.Datasets.Fetching;

namespace Fitting.Datasets.Database;

/// <summary>
/// The built-in studies, with those that the user has fetched or added and those of a project. Rows with the same study
/// id join.
/// </summary>
/// <param name="home">The user's folder; null for none.</param>
/// <param name="project">A project's own folder of CSV and JSON files; null for none.</param>
public sealed class StudyDatabase(string? home = null, string? project = null)
{
    private readonly Lazy<IReadOnlyList<Study>> studies = new(() => Load(home, project));

    /// <summary>SOLFIT_HOME, or else the platform's per-user data folder.</summary>
    public static string DefaultHome =>
        Environment.GetEnvironmentVariable("SOLFIT_HOME") is { Length: > 0 } set
            ? set
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
                "solfit"
            );

    /// <summary>Every study, in order of id.</summary>
    public IReadOnlyList<Study> Studies => studies.Value;

    /// <summary>The folders that hold this database's files, whether or not they exist yet.</summary>
    public IEnumerable<string> Folders => Stores(home, project).Select(store => store.Folder);

    /// <summary>The studies whose id matches a pattern with * and ?.</summary>
    /// <exception cref="InputException">None does.</exception>
    public IReadOnlyList<Study> Select(string pattern) =>
        Studies.Where(study => study.Id == pattern || Names.Matches(pattern, study.Id, ignoreCase: true)).ToList()
            is { Count: > 0 } found
            ? found
        : Unfetched(pattern).Any() ? throw NotFetched(pattern, "")
        : Recipe.All.FirstOrDefault(recipe =>
            recipe.Studies.Keys.Any(id => Names.Matches(pattern, id, ignoreCase: true))
        )
            is { } source
            ? throw NotFetched(pattern, $" {source.Name}")
        : Catalogue.Entries.Any(entry => entry.Study == pattern)
            ? throw new InputException(
                null,
                $"The study '{pattern}' is in the catalogue, but no open transcription of it is known.",
                $"Enter its rows with: solfit data add FILE --study {pattern}"
            )
        : throw new InputException(
            null,
            $"There is no study '{Names.Shorten(pattern)}'.",
            Names.Suggest(pattern, Studies.Select(study => study.Id).Concat(Unfetched("*")))
        );

    /// <summary>The studies matching a pattern to which <c>data fetch</c> would add rows.</summary>
    public IEnumerable<string> Unfetched(string pattern) =>
        Recipe
            .BuiltIn.SelectMany(recipe => recipe.Studies.Keys)
            .Distinct()
            .Where(id =>
                Names.Matches(pattern, id, ignoreCase: true)
                && !Studies.Any(study => study.Id == id && study.Stores.Contains("fetched"))
            );

    internal static string FetchedFolder(string home) => Path.Combine(home, "fetched");

    internal static string UserFolder(string home) => Path.Combine(home, "studies");

    private static InputException NotFetched(string pattern, string argument) =>
        new(
            null,
            $"The study '{Names.Shorten(pattern)}' has not been fetched yet.",
            $"Run: solfit data fetch{argument}"
        );

    private static IEnumerable<(string Folder, string Store)> Stores(string? home, string? project) =>
        (
            (IEnumerable<(string, string)>)(
                home is null ? [] : [(FetchedFolder(home), "fetched"), (UserFolder(home), "user")]
            )
        ).Concat(project is null ? [] : [(project, "project")]);

    private static List<Study> Load(string? home, string? project)
    {
        var builtIn = Embedded
            .Names("BuiltIn/", ".csv")
            .SelectMany(name =>
                StudyFile.Parse(
                    Path.GetFileName(name),
                    Embedded.Bytes(name),
                    Embedded.Bytes(Path.ChangeExtension(name, "json")),
                    "built-in"
                )
            );
        var stored = Stores(home, project)
            .Where(store => Directory.Exists(store.Folder))
            .SelectMany(store =>
                Directory
                    .GetFiles(store.Folder, "*.csv")
                    .Where(path => !Litter.Includes(path))
                    .Order(StringComparer.Ordinal)
                    .SelectMany(path => StudyFile.Load(path, store.Store))
            );
        return
        [
            .. builtIn
                .Concat(stored)
                .GroupBy(study => study.Id)
                .Select(Join)
                .OrderBy(study => study.Id, StringComparer.Ordinal),
        ];
    }

    private static Study Join(IGrouping<string, Study> parts)
    {
        string? All(Func<StudyInfo, string?> field) =>
            string.Join(" ", parts.Select(part => field(part.Info)).OfType<string>().Distinct()) is { Length: > 0 } text
                ? text
                : null;
        var info = new StudyInfo
        {
            Citation = parts.Select(part => part.Info.Citation).FirstOrDefault(citation => citation is not null),
            Credit = All(part => part.Credit),
            Notes = All(part => part.Notes),
            Caution = All(part => part.Caution),
        };
        return new(
            parts.Key,
            info,
            [.. parts.SelectMany(part => part.Rows)],
            [.. parts.SelectMany(part => part.Stores).Distinct()]
        );
    }
}

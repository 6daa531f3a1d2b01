using System.Security.Cryptography;
using Fitting.Common;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;

namespace Fitting.Datasets.Fetching;

/// <summary>Gets the files of recipes, checks their hashes, curates them and installs the studies.</summary>
public sealed record Fetcher
{
    /// <summary>A folder that holds the files already. With one, nothing is downloaded.</summary>
    public string? Folder { get; init; }

    /// <summary>The server, which must serve each file at REPOSITORY/COMMIT/PATH below this address.</summary>
    public Uri Server { get; init; } = new("https://raw.githubusercontent.com/");

    /// <summary>
    /// How long one file may take. A busy server is asked up to four times, and the pauses together may take as long again.
    /// </summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Waits before a busy server is asked again.</summary>
    internal Func<TimeSpan, CancellationToken, Task> Pause { get; init; } = Task.Delay;

    /// <summary>
    /// Installs under <paramref name="home"/>. Nothing is written until every file has arrived and passed.
    /// </summary>
    /// <exception cref="InputException">A file could not be had, or is not the pinned one.</exception>
    public async Task<IReadOnlyList<CuratedSource>> InstallAsync(
        IReadOnlyList<Recipe> recipes,
        string home,
        CancellationToken cancellation = default
    )
    {
        List<CuratedSource> sources = [];
        foreach (Recipe recipe in recipes)
        {
            if (!SafeName.IsValid(recipe.Name))
            {
                throw new InputException(
                    null,
                    $"'{Names.Shorten(recipe.Name)}' cannot be the name of a recipe.",
                    SafeName.Rule
                );
            }

            string place = Folder is null
                ? $"{Server.AbsoluteUri.TrimEnd('/')}/{recipe.Repository}/{recipe.Commit}/{recipe.Path}"
                : Path.Combine(Folder, recipe.FileName);
            byte[] bytes = Folder is null
                ? await new Downloader(Timeout, Pause).GetAsync(place, cancellation).ConfigureAwait(false)
                : TextDecoder.ReadBytes(place, place);
            string hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
            sources.Add(
                hash.Equals(recipe.Sha256, StringComparison.OrdinalIgnoreCase)
                    ? Curation.Apply(recipe, bytes)
                    : throw new InputException(
                        place,
                        $"The file has the SHA-256 {hash}, not the pinned {recipe.Sha256}.",
                        "The database is unchanged. Get the file again from its pinned commit, without opening and "
                            + "saving it."
                    )
            );
        }

        string folder = StudyDatabase.FetchedFolder(home);
        using IDisposable held = FolderLock.Acquire(folder, cancellation: cancellation);
        sources.ForEach(source =>
            StudyFile.Save(Path.Combine(folder, source.Recipe.Name + ".csv"), source.Rows, source.Studies)
        );
        return sources;
    }
}

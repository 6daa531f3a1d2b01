using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;

namespace Fitting.Datasets.Fetching;

/// <summary>
/// How to get one public file and turn it into studies. A recipe is data, and holds none of the file's rows.
/// </summary>
/// <param name="Name">Names the stored file.</param>
/// <param name="Repository">The GitHub repository, as owner/name.</param>
/// <param name="Commit">The pinned commit.</param>
/// <param name="Path">The file within it.</param>
/// <param name="Sha256">The file's hash, in hexadecimal.</param>
/// <param name="Credit">Who made the file, and its licence.</param>
/// <param name="Studies">By id.</param>
public sealed record Recipe(
    string Name,
    string Repository,
    string Commit,
    string Path,
    string Sha256,
    string Credit,
    IReadOnlyDictionary<string, RecipeStudy> Studies
)
{
    /// <summary>Every recipe that solfit holds.</summary>
    public static IReadOnlyList<Recipe> All { get; } =
    [.. Embedded.Names("Recipes/", ".json").Select(name => StoredJson.Parse<Recipe>(Embedded.Bytes(name), name))];

    /// <summary>The recipes that <c>data fetch</c> follows unless it is given a name: those of quartz.</summary>
    public static IReadOnlyList<Recipe> BuiltIn { get; } = [.. All.Where(recipe => !recipe.OnRequest)];

    /// <summary>Whether it is fetched only when it is named.</summary>
    public bool OnRequest { get; init; }

    /// <summary>The headers of a file that has none.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>Applied in order.</summary>
    public IReadOnlyList<Correction>? Corrections { get; init; }

    /// <summary>The file's name without its folders.</summary>
    internal string FileName => Path.Split('/', '\\')[^1];

    /// <summary>Reads a recipe from a JSON file.</summary>
    public static Recipe Load(string path) => StoredJson.Parse<Recipe>(TextDecoder.ReadBytes(path, path), path);
}

/// <summary>One study in a recipe.</summary>
/// <param name="Sets">Patterns for the names that the file gives it.</param>
/// <param name="Citation">The reference, or what little is known of it.</param>
public sealed record RecipeStudy(IReadOnlyList<string> Sets, string Citation)
{
    /// <summary>A doubt that every fit using the study repeats.</summary>
    public string? Caution { get; init; }
}

/// <summary>A change to some rows of a file, with its evidence.</summary>
/// <param name="Where">
/// A selection on the rows as the file has them, so <c>study</c> is the file's own name for a set.
/// </param>
/// <param name="Change">What is done, in words.</param>
/// <param name="Evidence">Why.</param>
public sealed record Correction(string Where, string Change, string Evidence)
{
    /// <summary>Leaves the rows out of the database.</summary>
    public bool Drop { get; init; }

    /// <summary>The substance that the mass listed as the row's solute really is.</summary>
    public string? Solute { get; init; }

    /// <summary>The solute's mass was listed per mass of solution, not of water.</summary>
    public bool PerSolution { get; init; }

    /// <summary>The true temperature in °C.</summary>
    public double? Celsius { get; init; }
}

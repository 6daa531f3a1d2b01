using System.Numerics;
using System.Text.Json;
using Fitting.Common;
using Fitting.Datasets.Reading;

namespace Fitting.Cli.Configuration;

/// <summary>
/// One entry of "fits", with any sweep expanded. Its content is checked when it is run, so that a fault in it stops no
/// other.
/// </summary>
/// <param name="Sweep">The name of the entry that it was expanded from, if it was.</param>
internal sealed record FitEntry(string Name, ConfigNode Node, string? Sweep = null);

/// <summary>A configuration file.</summary>
/// <param name="Folder">What its paths are relative to.</param>
/// <param name="Database">The project's own database folder, as written.</param>
internal sealed record JobConfig(string Folder, int Seed, string? Database, IReadOnlyList<FitEntry> Fits)
{
    public const string DefaultName = "fit-config.json";

    private const int MostFits = 10_000;

    public static string[] Keys { get; } =
    ["$schema", "version", "seed", "database", "userDatabase", "fits", "supplement"];

    /// <summary>Whether the studies that the user has fetched or added take part.</summary>
    public bool UsesHome { get; init; } = true;

    /// <summary>Null if the file says nothing about its supplement.</summary>
    public SupplementSettings? Supplement { get; init; }

    /// <summary>The full path of the file.</summary>
    public string Location { get; init; } = "";

    /// <summary>The full paths of the file itself, of its database and of every file that its fits name.</summary>
    public IEnumerable<string> Inputs =>
        Fits.SelectMany(ConfiguredPaths.FilesOf).Select(PathOf).Append(Location).Append(DatabasePath).OfType<string>();

    public string? DatabasePath => Database is null ? null : PathOf(Database);

    public static JobConfig Load(Terminal terminal, string name)
    {
        string path = terminal.PathOf(name);
        if (name == DefaultName && !File.Exists(path))
        {
            throw new InputException(
                name,
                "There is no such file here.",
                "Name a configuration, or make one with: solfit init"
            );
        }

        ConfigNode root = ConfigNode
            .Parse(TextDecoder.Decode(TextDecoder.ReadBytes(path, name), name), name)
            .Allow(Keys);
        if (root["version"] is { } version && version.Integer(1) > 1)
        {
            throw new InputException(
                version.Where,
                $"The configuration has version {version.Word}, from a newer solfit.",
                "Update solfit."
            );
        }

        CheckCount(root.Require("fits"));
        List<FitEntry> fits = [.. root.Require("fits").Items.SelectMany(Expand)];

        // Names become folders, and many file systems do not tell upper from lower case.
        if (
            fits.GroupBy(fit => fit.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            throw new InputException(
                twice.Last().Node.Where,
                $"Two fits are named '{twice.Key}'.",
                "Give each its own name."
            );
        }

        var config = new JobConfig(
            Path.GetDirectoryName(Path.GetFullPath(path))!,
            root["seed"]?.Integer(0) ?? 1,
            root["database"]?.Text,
            fits
        )
        {
            Location = Path.GetFullPath(path),
            UsesHome = root["userDatabase"]?.Flag ?? true,
            Supplement = root["supplement"] is { } supplement ? SupplementSettings.Of(supplement) : null,
        };
        return config.DatabasePath is null || Directory.Exists(config.DatabasePath)
            ? config
            : throw new InputException(
                root.Require("database").Where,
                $"There is no folder '{config.Database}'.",
                "Create it, or correct the path."
            );
    }

    /// <summary>Text as part of a folder's name.</summary>
    public static string Slug(string text) =>
        string.Concat(text.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_')).Trim('.')
            is { Length: > 0 } slug
            ? slug
            : "_";

    /// <summary>Paths are written with either slash, and work on every system.</summary>
    public string PathOf(string path) => Path.Combine(Folder, path.Replace('\\', '/'));

    // Sweeps are counted and not expanded, since a few lines can ask for more fits than memory holds.
    private static void CheckCount(ConfigNode fits)
    {
        if (fits.Items.Count == 0)
        {
            throw fits.Wrong($"from 1 to {MostFits} fits");
        }

        BigInteger total = 0;
        foreach (ConfigNode fit in fits.Items)
        {
            BigInteger count = Axes(fit).Aggregate(BigInteger.One, (product, axis) => product * Choices(axis).Count);
            if (count > MostFits)
            {
                throw new InputException(
                    fit.Require("sweep").Where,
                    Invariant($"The sweep makes {count} fits, and the limit is {MostFits}."),
                    "Every combination is fitted: sweep fewer keys, or fewer alternatives of each."
                );
            }

            total += count;
        }

        if (total > MostFits)
        {
            throw new InputException(
                fits.Where,
                Invariant($"The configuration makes {total} fits, and the limit is {MostFits}."),
                "Split it into several files."
            );
        }
    }

    private static IReadOnlyList<ConfigNode> Axes(ConfigNode fit) =>
        fit["sweep"]?.Allow([.. FitSettings.Keys.Except(["name", "sweep"])]).Members ?? [];

    // A list is labelled by its words or by position; an object by its keys.
    private static List<(string Label, ConfigNode Value)> Choices(ConfigNode axis)
    {
        string LabelInList(ConfigNode choice, int index) =>
            choice.Kind == JsonValueKind.String ? choice.Text : $"{axis.Key}{index + 1}";
        List<(string Label, ConfigNode Value)> choices =
            axis.Kind == JsonValueKind.Object
                ? [.. axis.Members.Select(choice => (choice.Key, choice))]
                : [.. axis.Items.Select((choice, index) => (LabelInList(choice, index), choice))];
        return choices.Count > 0 ? choices : throw axis.Wrong("a list of at least one alternative");
    }

    private static IEnumerable<FitEntry> Expand(ConfigNode fit)
    {
        ConfigNode nameNode = fit["name"] ?? fit.Allow(FitSettings.Keys).Require("name");
        IEnumerable<FitEntry> entries =
        [
            new(nameNode.Text, fit.With("sweep", null), fit["sweep"] is null ? null : nameNode.Text),
        ];
        foreach (ConfigNode axis in Axes(fit))
        {
            var choices = Choices(axis);
            entries = entries.SelectMany(entry =>
                choices.Select(choice =>
                    entry with
                    {
                        Name = $"{entry.Name}-{Slug(choice.Label)}",
                        Node = entry.Node.With(axis.Key, choice.Value),
                    }
                )
            );
        }

        return entries.Select(entry =>
            SafeName.IsValid(entry.Name)
            && entry.Name.ToLowerInvariant() is not ("index.html" or "bundle.zip" or "supplement" or "shards")
                ? entry with
                {
                    Node = entry.Node.With("name", nameNode.WithText(entry.Name)),
                }
                : throw new InputException(
                    nameNode.Where,
                    $"'{Names.Shorten(entry.Name)}' cannot name a fit, because it becomes the name of a folder beside "
                        + "index.html, shards and the supplement.",
                    SafeName.Rule
                )
        );
    }
}

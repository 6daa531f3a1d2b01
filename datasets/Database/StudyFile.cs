using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Fitting.Common;
using Fitting.Data;
using Fitting.Datasets.Fetching;
using Fitting.Datasets.Reading;

namespace Fitting.Datasets.Database;

/// <summary>The JSON file beside a stored CSV.</summary>
internal sealed record StudyManifest
{
    public const int CurrentFormat = 1;

    public int FormatVersion { get; init; } = CurrentFormat;

    /// <summary>The measured columns, if they are not among the usual ones.</summary>
    public IReadOnlyList<string>? Observables { get; init; }

    /// <summary>The standing of every row, if the CSV has no column for it.</summary>
    public Standing? Standing { get; init; }

    public IReadOnlyDictionary<string, StudyInfo>? Studies { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    WriteIndented = true,
    UseStringEnumConverter = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(StudyManifest))]
[JsonSerializable(typeof(Recipe))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static T Parse<T>(byte[] bytes, string name)
    {
        try
        {
            return (T?)JsonSerializer.Deserialize(TextDecoder.Decode(bytes, name), typeof(T), Default)
                ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name}, line {error.LineNumber + 1}",
                $"The JSON cannot be read. {error.Message.Split(" Path: ")[0]}",
                "Correct it; docs/data.md has the format."
            );
        }
    }
}

/// <summary>
/// One unit of storage: NAME.csv with rows of one or more studies, and optionally NAME.json with their citations.
/// </summary>
internal static class StudyFile
{
    public static IEnumerable<Study> Parse(string name, byte[] csv, byte[]? json, string store)
    {
        StudyManifest manifest = json is null
            ? new()
            : StoredJson.Parse<StudyManifest>(json, Path.ChangeExtension(name, "json"));
        if (manifest.FormatVersion > StudyManifest.CurrentFormat)
        {
            throw new InputException(
                name,
                $"It was stored in format {manifest.FormatVersion}, by a newer solfit.",
                "Update solfit."
            );
        }

        var options = new ReadOptions();
        return TableReader
            .Read(
                csv,
                name,
                options with
                {
                    Observables = manifest.Observables ?? options.Observables,
                    IsStored = true,
                }
            )
            .Rows.GroupBy(row => row.Study)
            .Select(rows =>
            {
                StudyInfo info = manifest.Studies?.GetValueOrDefault(rows.Key) ?? new();
                Observation Complete(Observation row) =>
                    row with
                    {
                        Caution =
                            info.Caution is not null && row.Caution is not null
                                ? $"{info.Caution}; {row.Caution}"
                                : info.Caution ?? row.Caution,
                        Origin = row.Origin with
                        {
                            Standing = manifest.Standing ?? row.Origin.Standing,
                            Source = row.Origin.Source == name ? Path.GetFileName(name) : row.Origin.Source,
                        },
                    };

                return new Study(rows.Key, info, [.. rows.Select(Complete)], [store]);
            });
    }

    public static IEnumerable<Study> Load(string csvPath, string store)
    {
        string jsonPath = Path.ChangeExtension(csvPath, "json");
        return Parse(
            csvPath,
            TextDecoder.ReadBytes(csvPath, csvPath),
            File.Exists(jsonPath) ? TextDecoder.ReadBytes(jsonPath, jsonPath) : null,
            store
        );
    }

    /// <summary>
    /// The CSV is written last, and a study exists only through it. An earlier version moves to <c>history</c>. Call
    /// with the folder locked.
    /// </summary>
    public static void Save(
        string csvPath,
        IReadOnlyList<Observation> rows,
        IReadOnlyDictionary<string, StudyInfo> studies
    )
    {
        string[] observables = [.. rows.Select(row => row.Observable).Distinct()];
        var manifest = new StudyManifest
        {
            Studies = studies,
            Observables = observables.Except(new ReadOptions().Observables).Any() ? observables : null,
        };
        using var text = new StringWriter();
        new ObservationTable(rows).WriteCsv(text);
        using var json = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                json,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            JsonSerializer.Serialize(writer, manifest, StoredJson.Default.StudyManifest);
        }

        // One file that cannot be read back would block the whole database.
        byte[] csv = System.Text.Encoding.UTF8.GetBytes(text.ToString());
        if (
            csv.Length > Limits.FileBytes
            || !ReadsBack(rows, [.. Parse(csvPath, csv, json.ToArray(), "").SelectMany(study => study.Rows)])
        )
        {
            throw new InputException(
                csvPath,
                "The rows would not read back as they are, so nothing was stored.",
                "Check for rows without any number, or split the study."
            );
        }

        // Excel reads anything but ASCII in the local code page, unless a byte-order mark says otherwise.
        byte[] marked = System.Text.Ascii.IsValid(csv) ? csv : [.. System.Text.Encoding.UTF8.Preamble, .. csv];
        (string Path, byte[] Content)[] pair =
        [
            (Path.ChangeExtension(csvPath, "json"), json.ToArray()),
            (csvPath, marked),
        ];
        RefuseOtherJson(pair[0].Path, csvPath);

        // What is replaced may have been edited by hand, so it is kept.
        using var files = new AtomicFile();
        var present = pair.Where(file => File.Exists(file.Path)).ToList();
        if (present.Exists(file => !TextDecoder.ReadBytes(file.Path, file.Path).AsSpan().SequenceEqual(file.Content)))
        {
            string stamp = DateTime.UtcNow.ToString("yyyyMMdd-HHmmss-fffffff", CultureInfo.InvariantCulture);
            foreach (var (path, _) in present)
            {
                string name = $"{Path.GetFileNameWithoutExtension(path)}.{stamp}{Path.GetExtension(path)}";
                files.Stage(Path.Combine(Path.GetDirectoryName(path)!, "history", name), AtomicFile.CopyOf(path));
            }
        }

        Array.ForEach(pair, file => files.Stage(file.Path, stream => stream.Write(file.Content)));
        files.Commit();
    }

    // A database may share its folder with a configuration.
    private static void RefuseOtherJson(string jsonPath, string csvPath)
    {
        try
        {
            if (File.Exists(jsonPath) && !File.Exists(csvPath))
            {
                StoredJson.Parse<StudyManifest>(TextDecoder.ReadBytes(jsonPath, jsonPath), jsonPath);
            }
        }
        catch (InputException)
        {
            throw new InputException(
                jsonPath,
                "This file belongs to no study, and is in the way of one. It was left as it is.",
                "Choose another id, or move the file."
            );
        }
    }

    private static bool ReadsBack(IReadOnlyList<Observation> rows, List<Observation> read) =>
        read.Count == rows.Count
        && read.Count(row => row.Exclusion is null)
            == rows.Count(row => row.Exclusion is null && double.IsFinite(row.Value));
}

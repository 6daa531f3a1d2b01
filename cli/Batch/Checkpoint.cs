using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.Json;
using Fitting.Common;

namespace Fitting.Cli.Batch;

/// <summary>
/// The finished tasks of a fit, on disk: what an interrupted run resumes from, and what a shard hands in. Numbers are
/// stored bit for bit.
/// </summary>
internal static class Checkpoint
{
    public const string Name = "checkpoint.json";

    private const int Format = 1;

    public static void Save(string path, string fingerprint, ConcurrentDictionary<string, double[]> finished) =>
        AtomicFile.Write(path, stream =>
        {
            using var json = new Utf8JsonWriter(stream);
            json.WriteStartObject();
            json.WriteNumber("formatVersion", Format);
            json.WriteString("fingerprint", fingerprint);
            json.WriteStartObject("tasks");
            foreach (var (key, values) in finished.ToArray())
            {
                json.WriteBase64String(key, MemoryMarshal.AsBytes(values.AsSpan()));
            }

            json.WriteEndObject();
            json.WriteEndObject();
        });

    /// <summary>
    /// Adds the file's tasks. Returns false, and adds none, if it is absent, damaged or of another problem.
    /// </summary>
    public static bool TryLoad(string path, string fingerprint, ConcurrentDictionary<string, double[]> finished)
    {
        try
        {
            using JsonDocument json = JsonDocument.Parse(File.ReadAllBytes(path));
            if (
                json.RootElement.GetProperty("formatVersion").GetInt32() > Format
                || json.RootElement.GetProperty("fingerprint").GetString() != fingerprint
            )
            {
                return false;
            }

            json.RootElement.GetProperty("tasks")
                .EnumerateObject()
                .Select(task =>
                    (task.Name, Values: MemoryMarshal.Cast<byte, double>(task.Value.GetBytesFromBase64()).ToArray())
                )
                .ToList()
                .ForEach(task => finished[task.Name] = task.Values);
            return true;
        }
        catch (Exception error)
            when (error
                    is FileNotFoundException
                        or DirectoryNotFoundException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
            )
        {
            return false;
        }
    }
}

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

    /// <param name="notify">Is told if another file of that name had to be set aside.</param>
    public static void Save(
        string path,
        string fingerprint,
        ConcurrentDictionary<string, double[]> finished,
        Action<string> notify
    )
    {
        using FolderWriter files = WriterOf(path, notify);
        files.Add(Path.GetFileName(path), stream =>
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
        files.Commit();
    }

    public static void Remove(string path)
    {
        if (File.Exists(path))
        {
            using FolderWriter files = WriterOf(path, null);
            files.Withdraw(Path.GetFileName(path));
            files.Commit();
        }
    }

    /// <summary>
    /// Adds the file's tasks. Returns false, and adds none, if it is absent, damaged or of another problem.
    /// </summary>
    public static bool TryLoad(string path, string fingerprint, ConcurrentDictionary<string, double[]> finished)
    {
        try
        {
            using FileStream file = AtomicFile.OpenShared(path);
            using JsonDocument json = JsonDocument.Parse(file);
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
                        or UnauthorizedAccessException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
            )
        {
            return false;
        }
    }

    // One of release 0.1 is in no record, and is known by how it begins.
    private static FolderWriter WriterOf(string path, Action<string>? notify) =>
        new(Path.GetDirectoryName(path)!, "checkpoint", notify)
        {
            KeepsTheRest = true,
            IsExpendable = _ => IsCheckpoint(path),
        };

    private static bool IsCheckpoint(string path)
    {
        ReadOnlySpan<byte> opening = "{\"formatVersion\":1,\"fingerprint\":\""u8;
        Span<byte> start = stackalloc byte[opening.Length];
        using FileStream file = AtomicFile.OpenShared(path);
        return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && start.SequenceEqual(opening);
    }
}

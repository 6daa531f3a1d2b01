namespace Fitting.Datasets.Database;

/// <summary>The data files inside the assembly.</summary>
internal static class Embedded
{
    public static IEnumerable<string> Names(string prefix, string suffix) =>
        typeof(Embedded)
            .Assembly.GetManifestResourceNames()
            .Where(name =>
                name.StartsWith(prefix, StringComparison.Ordinal) && name.EndsWith(suffix, StringComparison.Ordinal)
            )
            .Order(StringComparer.Ordinal);

    public static byte[] Bytes(string name)
    {
        using Stream stream = typeof(Embedded).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}

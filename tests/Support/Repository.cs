using System.Globalization;

namespace Fitting.Tests.Support;

/// <summary>Files in the checkout, and the third-party data that lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A folder under ../shared. Where it is absent the test is skipped, or with CI=true fails.</summary>
    public static string Shared(string folder)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", folder));
        string reason =
            $"../shared/{folder} is absent; it holds other people's data, which this repository may not carry.";
        Assert.True(Directory.Exists(path) || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Skip.IfNot(Directory.Exists(path), reason);
        return path;
    }

    /// <summary>The rows of a CSV file without quotation marks.</summary>
    public static IReadOnlyList<CsvRow> Csv(string text)
    {
        string[][] lines =
        [
            .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split(',')),
        ];
        Assert.True(lines.Length > 1, "The table has no rows.");
        return [.. lines.Skip(1).Select(cells => new CsvRow(lines[0].Zip(cells).ToDictionary()))];
    }

    public static IReadOnlyList<CsvRow> CheckValues(string name) =>
        Csv(File.ReadAllText(PathOf($"tests/CheckValues/{name}.csv")));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Fitting.sln")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}

internal sealed record CsvRow(Dictionary<string, string> Text)
{
    public double this[string column] => double.Parse(Text[column], CultureInfo.InvariantCulture);

    public bool Has(string column) => Text[column].Length > 0;
}

namespace Fitting.Datasets.Reading;

/// <summary>What the reader has to say about one table. The same remark on many lines is said once.</summary>
internal sealed class Remarks(string source)
{
    private const int MostLines = 20;

    private readonly OrderedDictionary<string, List<int>> remarks = [];

    public IEnumerable<string> Notices =>
        remarks.Select(remark => $"{source}{(remark.Value.Count > 0 ? ", " + Lines(remark.Value) : "")}: {remark.Key}");

    /// <summary>"line 3", or "lines 3, 5-9".</summary>
    public static string Lines(IReadOnlyList<int> lines)
    {
        List<string> ranges = [];
        int next = 0;
        while (next < lines.Count && ranges.Count < MostLines)
        {
            int first = next++;
            while (next < lines.Count && lines[next] == lines[next - 1] + 1)
            {
                next++;
            }

            string joint = next - first > 2 ? "-" : ", ";
            ranges.Add(
                next - first == 1 ? Invariant($"{lines[first]}") : Invariant($"{lines[first]}{joint}{lines[next - 1]}")
            );
        }

        string more = next < lines.Count ? Invariant($" and {lines.Count - next} more") : "";
        return $"{(lines.Count > 1 ? "lines" : "line")} {string.Join(", ", ranges)}{more}";
    }

    public void Add(string remark) => remarks.TryAdd(remark, []);

    public void Add(int line, string remark)
    {
        Add(remark);
        List<int> lines = remarks[remark];
        if (lines.Count == 0 || lines[^1] != line)
        {
            lines.Add(line);
        }
    }
}

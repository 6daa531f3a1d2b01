namespace Fitting.Reports.Typesetting;

/// <summary>Where text stands on its line.</summary>
internal enum Baseline
{
    Normal,
    Lowered,
    Raised,
}

/// <summary>A stretch of plain text in one style.</summary>
internal readonly record struct TextRun(string Text, bool IsItalic = false, Baseline Baseline = Baseline.Normal)
{
    /// <summary>The same text with neighbours of one style made one, and no empty run.</summary>
    public static IReadOnlyList<TextRun> Joined(IEnumerable<TextRun> runs)
    {
        List<TextRun> joined = [];
        foreach (TextRun run in runs.Where(run => run.Text.Length > 0))
        {
            if (joined is [.., var last] && last.IsItalic == run.IsItalic && last.Baseline == run.Baseline)
            {
                joined[^1] = last with { Text = last.Text + run.Text };
            }
            else
            {
                joined.Add(run);
            }
        }

        return joined;
    }

    /// <summary>The characters alone.</summary>
    public static string TextOf(IEnumerable<TextRun> runs) => string.Concat(runs.Select(run => run.Text));
}

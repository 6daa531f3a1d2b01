namespace Fitting.Reports.Typesetting;

/// <summary>Where text stands on its line.</summary>
internal enum Baseline
{
    Normal,
    Lowered,
    Raised,
}

/// <summary>A stretch of plain text in one style.</summary>
internal readonly record struct TextRun(string Text, bool IsItalic = false, Baseline Baseline = Baseline.Normal);

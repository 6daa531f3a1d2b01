namespace Fitting.Reports.Typesetting;

/// <summary>How the names of a document are typeset.</summary>
internal sealed class Glossary
{
    private readonly Dictionary<string, TextRun[]> symbols = new()
    {
        ["T"] = [new("T", IsItalic: true)],
        ["P"] = [new("P", IsItalic: true)],
        ["m_SiO2"] = [new("m", IsItalic: true), new("SiO₂", Baseline: Baseline.Lowered)],
    };

    public static Glossary Standard { get; } = new();

    /// <summary>A short text, such as the title of an axis or an entry of a legend.</summary>
    public IReadOnlyList<TextRun> Label(string text) =>
        [
            .. text.Split(' ')
                .SelectMany(
                    (word, i) => (TextRun[])[new(i == 0 ? "" : " "), .. symbols.GetValueOrDefault(word) ?? [new(word)]]
                ),
        ];
}

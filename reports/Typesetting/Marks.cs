using System.Text.RegularExpressions;

namespace Fitting.Reports.Typesetting;

/// <summary>Finds the mathematics in a text of a <see cref="Modelling.ModelNotation"/>.</summary>
internal static partial class Marks
{
    // A label in brackets may hold a dollar sign.
    private const string Content = @"(?>\[(?:[^\[\]\n]|\[[^\[\]\n]*\])*\]|[^$])+";

    /// <summary>Words and mathematics within a line, in turn.</summary>
    public static IEnumerable<(string Text, bool IsMath)> Split(string text) =>
        Inline().Split(text).Select((part, i) => (part, i % 2 == 1));

    /// <summary>Sentences, which keep their own marks, and numbered equations, in turn.</summary>
    public static IEnumerable<(string Text, bool IsMath)> SplitDisplays(string text) =>
        Display().Split(text).Select((part, i) => (part, i % 2 == 1));

    public static string Removed(string text) => string.Concat(Split(text).Select(part => part.Text));

    [GeneratedRegex($@"\$({Content})\$")]
    private static partial Regex Inline();

    [GeneratedRegex($@"\$\$({Content})\$\$")]
    private static partial Regex Display();
}

using System.Text;

namespace Fitting.Reports.Documents;

/// <summary>Makes users' text safe for any format before that format's own escaping.</summary>
public static class PlainText
{
    /// <summary>
    /// The text with control characters, which XML forbids and terminals obey, as spaces. Line feeds stay.
    /// </summary>
    public static string Printable(string text) =>
        !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? text
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune =>
                        (Rune.IsControl(rune) && rune.Value != '\n') || rune.Value is 0xFFFE or 0xFFFF
                            ? " "
                            : rune.ToString()
                    )
            );

    /// <summary>As <see cref="Printable"/>, on one line.</summary>
    public static string OneLine(string text) => Printable(text).Replace('\n', ' ');
}

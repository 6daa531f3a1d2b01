using System.IO.Enumeration;

namespace Fitting;

/// <summary>Matches the names that people type against the names that exist.</summary>
public static class Names
{
    /// <summary>
    /// Whether <paramref name="name"/> fits a pattern in which * is any run of characters and ? is one.
    /// </summary>
    public static bool Matches(string pattern, string name, bool ignoreCase = false) =>
        FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase);

    /// <summary>A remedy for an unknown name: the nearest known one, if any is near, and all the choices.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        var choices = known.Distinct().ToList();
        if (choices.Count == 0)
        {
            return "There is none to choose from.";
        }

        string list = string.Join(", ", choices);
        string lower = Shorten(typed).ToLowerInvariant();
        string nearest = choices.MinBy(choice => Distance(lower, Shorten(choice).ToLowerInvariant()))!;
        bool near = Distance(lower, Shorten(nearest).ToLowerInvariant()) <= Math.Max(1, (lower.Length + 1) / 3);
        return (near ? $"Did you mean '{nearest}'? " : "") + $"Choose from: {list}.";
    }

    /// <summary>The start of a text, short enough to quote in a one-line message.</summary>
    public static string Shorten(string text)
    {
        string head = text.Length <= 80 ? text : text[..77] + "...";
        return string.Concat(head.Select(c => char.IsControl(c) ? ' ' : c));
    }

    // Edits that turn a into b, where swapping two neighbours is one edit.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}

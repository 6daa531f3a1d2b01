using System.Text;
using System.Text.RegularExpressions;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>Takes the text of a header apart.</summary>
internal static partial class HeaderText
{
    /// <summary>The name, and the unit after it in brackets or behind a slash or comma.</summary>
    public static (string Name, string Unit) Split(string header)
    {
        int cut = header.IndexOfAny(['(', '[', '/', ',']);
        return cut <= 0
            ? (header.Trim(), "")
            : (header[..cut].Trim(), header[cut..].Trim('(', '[', '/', ',', ')', ']', ' '));
    }

    /// <summary>
    /// Letters, digits and % in lower case, so that T/°C, "T [°C]" and t_C look alike. A leading minus is kept as "neg",
    /// and so is a mark that may have been a letter once, such as the ? of a lost µ.
    /// </summary>
    public static string Key(string text) =>
        (text.TrimStart() is ['-' or '−' or '–', _, ..] ? "neg" : "") + Letters(text);

    /// <summary>As <see cref="Key"/>, for a part of a header, where a dash is no minus.</summary>
    public static string Letters(string text)
    {
        var key = new StringBuilder();
        foreach (char c in text)
        {
            if (c is 'σ' or 'Σ' or '±')
            {
                key.Append("sigma");
            }
            else if (Reduce(c) is { } letter)
            {
                key.Append(letter);
            }
        }

        return key.ToString();
    }

    /// <summary>The words, each as its key.</summary>
    public static string[] Words(string text) =>
        [.. Word().Matches(Formulas.Flatten(text)).Select(word => Letters(word.Value)).Where(word => word.Length > 0)];

    /// <summary>The header without the marks of footnotes at the end of its name or unit.</summary>
    public static string WithoutFootnotes(string header) => Footnote().Replace(header, "");

    private static char? Reduce(char c) =>
        c switch
        {
            >= '₀' and <= '₉' => (char)(c - '₀' + '0'),
            '¹' => '1',
            '²' => '2',
            '³' => '3',
            'µ' or 'μ' => 'u',
            '℃' => 'c',
            'İ' or 'ı' => 'i',
            'º' or 'ᵃ' or 'ᵇ' or 'ᶜ' or 'ᵈ' or 'ᵉ' or 'ᶠ' or 'ᵒ' => null,
            '%' or '‰' or '?' or '\uFFFD' => c,
            _ => char.IsLetter(c) || char.IsNumber(c) ? char.ToLowerInvariant(c) : null,
        };

    [GeneratedRegex(@"[\p{L}\p{N}%?\uFFFD]+")]
    private static partial Regex Word();

    // A letter after the closing bracket, or a raised digit that is no exponent.
    [GeneratedRegex(@"(?<=[)\]]) ?\^?[a-h](?:, ?[a-h])*\z|\^[a-h]\z|(?<!10|[⁻⁺⁰¹²³⁴-⁹])[¹²³⁴-⁹](?= *(?:\z|[(\[]))")]
    private static partial Regex Footnote();
}

using System.Text;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>Plain text as pdflatex prints it. Nothing in it can act as a command.</summary>
internal static class LatexText
{
    private const string Subscripts = InlineMath.LoweredDigits;
    private const string Superscripts = InlineMath.RaisedDigits;

    private static readonly Dictionary<char, string> Symbols = (
        "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho "
        + "σsigma τtau υupsilon φvarphi χchi ψpsi ωomega "
        + "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega "
        + "±pm ×times ·cdot ≈approx ≤leq ≥geq ≠neq ∞infty ∂partial √surd ′prime ∑Sigma "
        + "→rightarrow ↔leftrightarrow ←leftarrow"
    )
        .Split(' ')
        .Select(entry => (entry[0], $"$\\{entry[1..]}$"))
        .Concat([
            ('\\', @"\textbackslash{}"),
            ('~', @"\textasciitilde{}"),
            ('^', @"\textasciicircum{}"),
            ('`', @"\textasciigrave{}"),
            ('"', @"\textquotedbl{}"),
            ('\'', @"\textquotesingle{}"),
            ('{', @"\textbraceleft{}"),
            ('}', @"\textbraceright{}"),
            ('<', @"\textless{}"),
            ('>', @"\textgreater{}"),
            ('[', "{[}"),
            (']', "{]}"),
            ('*', "{*}"),
            ('\n', " "),
            ('\u00A0', "~"),
            ('−', "$-$"),
            ('–', "--{}"),
            ('—', "---{}"),
            ('†', @"\dag{}"),
            ('‡', @"\ddag{}"),
            ('‰', @"\textperthousand{}"),
            ('…', @"\dots{}"),
            ('°', @"\textdegree{}"),
            ('½', @"\textonehalf{}"),
            ('‘', "`{}"),
            ('’', "'{}"),
            ('“', "``{}"),
            ('”', "''{}"),
            ('⁻', "$^-$"),
            ('⁺', "$^+$"),
            ('″', "$''$"),
            ('ß', @"\ss{}"),
            ('ø', @"\o{}"),
            ('Ø', @"\O{}"),
            ('ł', @"\l{}"),
            ('Ł', @"\L{}"),
            ('Æ', @"\AE{}"),
            ('œ', @"\oe{}"),
            ('Œ', @"\OE{}"),
            ('þ', @"\th{}"),
            ('Þ', @"\TH{}"),
            ('ð', @"\dh{}"),
            ('Ð', @"\DH{}"),
            ('đ', @"\dj{}"),
            ('Đ', @"\DJ{}"),
            ('æ', @"\ae{}"),
            ('ı', @"\i{}"),
        ])
        .ToDictionary();

    private static readonly Dictionary<char, char> Accents =
        "\u0300`\u0301'\u0302^\u0303~\u0304=\u0306u\u0307.\u0308\"\u030Ar\u030BH\u030Cv\u0327c\u0328k"
            .Chunk(2)
            .ToDictionary(pair => pair[0], pair => pair[1]);

    // Letters with an accent, by base letter and accent; spelled out because the tool runs without the system's Unicode
    // tables.
    private static readonly Dictionary<char, string> Accented = (
        (string[])
            [
                "`àaèeìiòoùuÀAÈEÌIÒOÙU",
                "'áaéeíióoúuýyćcńnśsźzÁAÉEÍIÓOÚUĆCŚSŹZ",
                "^âaêeîiôoûuÂAÊEÎIÔOÛU",
                "~ãañnõoÃAÑNÕO",
                "\"äaëeïiöoüuÿyÄAËEÏIÖOÜU",
                "råaůuÅA",
                "včcěeňnřršsžzČCŘRŠSŽZ",
                "cçcşsÇCŞS",
                "kąaęe",
                ".żzŻZİI",
                "uğgăa",
                "Hőoűu",
                "=āaēeīiōoūu",
            ]
    )
        .SelectMany(line => line[1..].Chunk(2).Select(pair => (pair[0], $"{{\\{line[0]}{{{pair[1]}}}}}")))
        .ToDictionary();

    public static string Of(IEnumerable<TextRun> runs) => string.Concat(runs.Select(Of));

    /// <summary>The command for a character within mathematics, such as a Greek letter; null if it has none.</summary>
    public static string? MathSymbol(char c) =>
        Symbols.GetValueOrDefault(c) is ['$', .. var command, '$'] ? command : null;

    /// <param name="breaks">Whether a long word may be broken across lines.</param>
    public static string Escape(string text, bool breaks = true)
    {
        var latex = new StringBuilder();
        foreach (var (index, word) in PlainText.OneLine(text).Split(' ').Index())
        {
            Rune[] runes = [.. word.EnumerateRunes()];
            latex.Append(index > 0 ? " " : "");
            for (int i = 0; i < runes.Length; i++)
            {
                bool accented =
                    i + 1 < runes.Length
                    && runes[i].IsAscii
                    && Rune.IsLetter(runes[i])
                    && runes[i + 1].IsBmp
                    && Accents.ContainsKey((char)runes[i + 1].Value);
                latex.Append(
                    accented
                        ? $"{{\\{Accents[(char)runes[i + 1].Value]}{{{runes[i++]}}}}}"
                        : Of(runes[i], doubled: i + 1 < runes.Length && runes[i + 1] == runes[i])
                );
                latex.Append(
                    breaks && (runes.Length > TableLayout.LongestWord || !runes[i].IsAscii && !IsKnown(runes[i]))
                        ? @"\allowbreak{}"
                        : ""
                );
            }
        }

        return latex.ToString();
    }

    private static string Of(TextRun run)
    {
        string text = run.IsItalic ? $"\\textit{{{Escape(run.Text)}}}" : Escape(run.Text);
        return run.Baseline switch
        {
            Baseline.Lowered => $"\\textsubscript{{{text}}}",
            Baseline.Raised => $"\\textsuperscript{{{text}}}",
            _ => text,
        };
    }

    private static bool IsKnown(Rune rune) => !Of(rune, false).StartsWith("{[}U+", StringComparison.Ordinal);

    // A character that pdflatex has no glyph for is named, not dropped.
    private static string Of(Rune rune, bool doubled) =>
        (rune.IsBmp ? (char)rune.Value : '\uFFFF') switch
        {
            ('&' or '%' or '$' or '#' or '_') and var c => $"\\{c}",
            ('-' or ',') and var c when doubled => $"{c}\\/{{}}",
            var c when (Symbols.GetValueOrDefault(c) ?? Accented.GetValueOrDefault(c)) is { } known => known,
            var c when Subscripts.Contains(c, StringComparison.Ordinal) =>
                $"\\textsubscript{{{Subscripts.IndexOf(c, StringComparison.Ordinal)}}}",
            var c when Superscripts.Contains(c, StringComparison.Ordinal) =>
                $"\\textsuperscript{{{Superscripts.IndexOf(c, StringComparison.Ordinal)}}}",
            <= '~' and var c => c.ToString(),
            _ => $"{{[}}U+{rune.Value:X4}{{]}}",
        };
}

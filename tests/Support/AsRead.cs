using Fitting.Reports.Typesetting;

namespace Fitting.Tests.Support;

/// <summary>
/// Typeset mathematics as a reader takes it, written out as a formula. It adds no parenthesis that the page lacks, but
/// for those that the eye supplies about a fraction, a root and an exponent.
/// </summary>
internal static class AsRead
{
    public static string Formula(MathNode node) =>
        node switch
        {
            Variable variable => variable.Text,
            Upright upright => upright.Text,
            Digits digits => digits.Text,
            Sign sign => sign.Text switch
            {
                "−" => "-",
                "·" or "×" => "*",
                "≤" => "<=",
                "√" => "sqrt",
                _ => sign.Text,
            },
            Gap => "*",
            MathRow row => string.Concat(row.Items.Select(Formula)).Replace(",*", ",", StringComparison.Ordinal),
            Scripted scripted => Formula(scripted.Base)
                + (scripted.Below is { } below ? Formula(below) : "")
                + (scripted.Above is { } above ? $"^({Formula(above)})" : ""),
            Fraction fraction => $"(({Formula(fraction.Numerator)})/({Formula(fraction.Denominator)}))",
            SquareRoot root => $"sqrt({Formula(root.Radicand)})",
            Fenced fenced => $"{(fenced.Open == "|" ? "abs" : "")}({Formula(fenced.Content)})",
            Cases cases => $"if({Formula(cases.Condition)},{Formula(cases.Then)},{Formula(cases.Otherwise)})",
            _ => throw new ArgumentException($"Unknown node {node.GetType()}.", nameof(node)),
        };

    /// <summary>Runs with their styles spelled out: /x/ is in italics, _{2} lowered and ^{2} raised.</summary>
    public static string Styles(IEnumerable<TextRun> runs) =>
        string.Concat(
                runs.Select(run =>
                {
                    string text = run.IsItalic ? $"/{run.Text}/" : run.Text;
                    return run.Baseline == Baseline.Normal
                        ? text
                        : $"{(run.Baseline == Baseline.Lowered ? '_' : '^')}{{{text}}}";
                })
            )
            .Replace('\u00A0', ' ');
}

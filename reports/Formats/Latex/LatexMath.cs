using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>Mathematics for LaTeX with amsmath. No name can act as a command.</summary>
internal static class LatexMath
{
    /// <summary>The body of a display, on several lines if it is long.</summary>
    public static string Lines(MathNode equation)
    {
        string[] lines = [.. EquationLines.Of(equation).Select(Of)];
        return lines is [var only]
            ? only
            : $"\\begin{{aligned}}\n&{string.Join("\\\\\n&\\qquad{}", lines)}\n\\end{{aligned}}";
    }

    public static string Of(MathNode node) =>
        node switch
        {
            Variable { Text: [var letter] } when char.IsAsciiLetter(letter) => letter.ToString(),
            Variable variable => Word(variable.Text, "mathit", "textit"),
            Upright function when IsOperator(function) => $"\\{function.Text} ",
            Upright upright => Word(upright.Text, "mathrm", "text"),
            Digits digits => digits.Text,
            Sign { Text: "," } => ",",
            Sign sign => sign.IsInfix ? $" {Symbol(sign.Text)} " : $"{{{Symbol(sign.Text)}}}",
            Gap gap => gap.IsWide ? @"\qquad " : @"\,",
            MathRow row => string.Concat(row.Items.Where((_, i) => !IsBesideOperator(row.Items, i)).Select(Of)),
            Scripted scripted => Base(scripted.Base) + Script('_', scripted.Below) + Script('^', scripted.Above),
            Fraction fraction => $"\\frac{{{Of(fraction.Numerator)}}}{{{Of(fraction.Denominator)}}}",
            SquareRoot root => $"\\sqrt{{{Of(root.Radicand)}}}",
            Barred barred => $"\\bar{{{Of(barred.Base)}}}",
            Fenced fenced when IsTall(fenced.Content) =>
                $"{{\\left{fenced.Open}{Of(fenced.Content)}\\right{fenced.Close}}}",
            Fenced fenced => fenced.Open + Of(fenced.Content) + fenced.Close,
            Cases cases => $"\\begin{{cases}} {Of(cases.Then)} & \\text{{if }} {Of(cases.Condition)} \\\\ "
                + $"{Of(cases.Otherwise)} & \\text{{otherwise}} \\end{{cases}}",
            _ => throw new ArgumentException($"Unknown node {node.GetType()}.", nameof(node)),
        };

    private static bool IsOperator(MathNode? node) =>
        node
            is Upright
            {
                Text: "exp" or "ln" or "log" or "sin" or "cos" or "tan" or "sinh" or "cosh" or "tanh" or "min" or "max"
            };

    // TeX leaves room about an operator by itself.
    private static bool IsBesideOperator(IReadOnlyList<MathNode> items, int i) =>
        items[i] is Gap { IsWide: false }
        && (IsOperator(items.ElementAtOrDefault(i - 1)) || IsOperator(items.ElementAtOrDefault(i + 1)));

    private static string Base(MathNode node) => node is Scripted or MathRow ? $"{{{Of(node)}}}" : Of(node);

    private static string Script(char place, MathNode? script) => script is null ? "" : $"{place}{{{Of(script)}}}";

    private static bool IsTall(MathNode node) =>
        node switch
        {
            Fraction or SquareRoot or Cases or Sign { Text: "∑" } => true,
            MathRow row => row.Items.Any(IsTall),
            Fenced fenced => IsTall(fenced.Content),
            Scripted scripted => IsTall(scripted.Base),
            _ => false,
        };

    private static string Word(string text, string mathFont, string textFont)
    {
        if (text is [var letter] && LatexText.MathSymbol(letter) is { } command)
        {
            return command + " ";
        }

        return text.All(char.IsAsciiLetterOrDigit)
            ? $"\\{mathFont}{{{text}}}"
            : $"\\{textFont}{{{LatexText.Escape(text, breaks: false)}}}";
    }

    private static string Symbol(string sign) =>
        sign switch
        {
            "∑" => @"\sum",
            "^" => @"\text{\textasciicircum}",
            _ => LatexText.MathSymbol(sign[0]) ?? sign,
        };
}

using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>Mathematics as MathML Core, which browsers draw by themselves.</summary>
internal static class MathMl
{
    public static string Of(MathNode node) =>
        node switch
        {
            Variable { Text.Length: > 1 } word => $"<mi class=\"v\">{HtmlText.Escape(word.Text)}</mi>",
            Variable letter => $"<mi>{HtmlText.Escape(letter.Text)}</mi>",
            Upright upright => $"<mi mathvariant=\"normal\">{HtmlText.Escape(upright.Text)}</mi>",
            Digits digits => $"<mn>{digits.Text}</mn>",
            Sign { IsInfix: true } sign => $"<mo form=\"infix\">{HtmlText.Escape(sign.Text)}</mo>",
            Sign sign => $"<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{HtmlText.Escape(sign.Text)}</mo>",
            Gap gap => $"<mspace width=\"{(gap.IsWide ? "2em" : "0.17em")}\"></mspace>",
            MathRow row => $"<mrow>{string.Concat(row.Items.Select(Of))}</mrow>",
            Scripted { Below: { } below, Above: { } above } both => Element("msubsup", both.Base, below, above),
            Scripted { Below: { } below } lowered => Element("msub", lowered.Base, below),
            Scripted raised => Element("msup", raised.Base, raised.Above!),
            Fraction fraction => Element("mfrac", fraction.Numerator, fraction.Denominator),
            SquareRoot root => Element("msqrt", root.Radicand),
            Barred barred => $"<mover accent=\"true\">{Of(barred.Base)}<mo>¯</mo></mover>",
            Fenced fenced => $"<mrow>{Bracket(fenced.Open)}{Of(fenced.Content)}{Bracket(fenced.Close)}</mrow>",
            Cases cases => $"<mrow>{Bracket("{")}<mtable>"
                + $"<mtr><mtd>{Of(cases.Then)}</mtd><mtd><mtext>if&#160;</mtext>{Of(cases.Condition)}</mtd></mtr>"
                + $"<mtr><mtd>{Of(cases.Otherwise)}</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable></mrow>",
            _ => throw new ArgumentException($"Unknown node {node.GetType()}.", nameof(node)),
        };

    private static string Bracket(string bracket) => $"<mo stretchy=\"true\" lspace=\"0\" rspace=\"0\">{bracket}</mo>";

    private static string Element(string name, params MathNode[] children) =>
        $"<{name}>{string.Concat(children.Select(Of))}</{name}>";
}

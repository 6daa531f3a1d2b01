namespace Fitting.Reports.Typesetting;

/// <summary>Mathematics as runs of text, for a sentence, a cell or a figure.</summary>
internal static class InlineMath
{
    public const string LoweredDigits = "₀₁₂₃₄₅₆₇₈₉";
    public const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    public const string NoBreakSpace = "\u00A0";

    public static IReadOnlyList<TextRun> Of(MathNode node) => TextRun.Joined(Runs(node, Baseline.Normal));

    public static Fenced ArgumentList(IEnumerable<MathNode> arguments) =>
        new(MathNode.Row(arguments.SelectMany(argument => (MathNode[])[new Sign(","), new Gap(), argument]).Skip(2)));

    /// <summary>
    /// A fraction, a root or a choice in a form that has no height, and so can be broken across lines.
    /// </summary>
    public static MathNode Unstacked(MathNode node) =>
        node switch
        {
            Fraction fraction => MathNode.Row(
                Grouped(fraction.Numerator),
                new Sign("/"),
                Grouped(fraction.Denominator)
            ),
            SquareRoot root => MathNode.Row(new Sign("√"), new Fenced(root.Radicand)),
            Cases cases => MathNode.Row(
                new Upright("if"),
                ArgumentList([cases.Condition, cases.Then, cases.Otherwise])
            ),
            _ => node,
        };

    private static MathNode Grouped(MathNode node) => node is MathRow or Fraction ? new Fenced(node) : node;

    private static IEnumerable<TextRun> Runs(MathNode node, Baseline level)
    {
        TextRun[] Plain(string text) => [new(text, Baseline: level)];
        bool hasRoom = level == Baseline.Normal;
        return node switch
        {
            Variable variable => [new(variable.Text, IsItalic: true, level)],
            Barred barred => [new(barred.Base.Text + "\u0304", IsItalic: true, level)],
            Upright upright => Plain(upright.Text),
            Digits digits => Plain(digits.Text),
            Sign { IsInfix: true, Text: "×" } when hasRoom => Plain($"{NoBreakSpace}×{NoBreakSpace}"),
            Sign sign => Plain(sign.IsInfix && hasRoom ? $" {sign.Text} " : sign.Text),
            Gap gap => Plain(gap.IsWide ? " " : NoBreakSpace),
            MathRow row => row.Items.SelectMany(item => Runs(item is Fraction ? new Fenced(item) : item, level)),
            Fenced fenced => [.. Plain(fenced.Open), .. Runs(fenced.Content, level), .. Plain(fenced.Close)],
            Scripted scripted =>
            [
                .. Runs(scripted.Base, level),
                .. Script(scripted.Below, level, Baseline.Lowered),
                .. Script(scripted.Above, level, Baseline.Raised),
            ],
            _ => Runs(Unstacked(node), level),
        };
    }

    // Runs have one level of scripts. On a second, digits have characters of their own, and all else is spelled out.
    private static IEnumerable<TextRun> Script(MathNode? script, Baseline level, Baseline place)
    {
        if (script is null)
        {
            return [];
        }

        if (level == Baseline.Normal)
        {
            return Runs(script, place);
        }

        bool isLowered = place == Baseline.Lowered;
        if (script is Digits { Text: var text } && text.All(char.IsAsciiDigit))
        {
            string digits = isLowered ? LoweredDigits : RaisedDigits;
            return [new(string.Concat(text.Select(digit => digits[digit - '0'])), Baseline: level)];
        }

        return Runs(
            MathNode.Row(new Sign(isLowered ? "_" : "^"), script is Scripted ? new Fenced(script) : Grouped(script)),
            level
        );
    }
}

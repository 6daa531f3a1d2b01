namespace Fitting.Reports.Typesetting;

/// <summary>
/// Breaks an equation into lines that fit a printed page. It breaks before a sign, or else between factors. A part that
/// is itself too wide is opened up: brackets then keep their size, and a fraction gets a slash.
/// </summary>
internal static class EquationLines
{
    // In ems: the width of the page, less an indent and the equation's number, with room for error.
    private const double Widest = 36;
    private const double ScriptSize = 0.75;

    public static IReadOnlyList<MathNode> Of(MathNode equation)
    {
        if (Width(equation) <= Widest)
        {
            return [equation];
        }

        List<MathNode> rest = [.. Pieces(equation)];
        List<MathNode> lines = [];
        while (rest.Count > 0)
        {
            int count = LengthOfLine(rest);
            lines.Add(MathNode.Row(rest[..count]));

            // A product that runs on says so.
            bool isWithinProduct = rest[(count - 1)..] is [not Sign { Text: "," }, Gap, ..];
            rest = [.. rest.Skip(count).SkipWhile(piece => piece is Gap)];
            if (isWithinProduct)
            {
                rest.Insert(0, new Sign("×", IsInfix: true));
            }
        }

        return lines;
    }

    private static int LengthOfLine(List<MathNode> pieces)
    {
        int fitting = 0;
        for (double width = 0; fitting < pieces.Count && width + Width(pieces[fitting]) <= Widest; fitting++)
        {
            width += Width(pieces[fitting]);
        }

        Predicate<MathNode>[] breaks =
        [
            piece => piece is Gap { IsWide: true },
            piece => piece is Sign { IsInfix: true, Text: "+" or "−" or "=" },
            piece => piece is Gap or Sign { IsInfix: true } or Sign { Text: "/" },
        ];
        if (fitting == pieces.Count)
        {
            return fitting;
        }

        // A name that is wider than the page runs over its edge.
        int next = pieces.FindIndex(Math.Max(fitting, 2), breaks[^1]);
        return breaks
            .Select(kind => pieces.FindLastIndex(fitting, kind))
            .FirstOrDefault(place => place > 2, next < 0 ? pieces.Count : next);
    }

    private static IEnumerable<MathNode> Pieces(MathNode node)
    {
        const double WidestPiece = Widest - 4;
        return node switch
        {
            MathRow row => row.Items.SelectMany(Pieces),
            _ when Width(node) <= WidestPiece => [node],
            Fenced fenced => Opened(fenced),
            Fraction => Opened(new Fenced(InlineMath.Unstacked(node))),
            SquareRoot or Cases => Pieces(InlineMath.Unstacked(node)),
            Scripted { Above: { } above } power when Width(above) > WidestPiece / 2 =>
            [
                .. Pieces(power.Below is null ? power.Base : power with { Above = null }),
                new Sign("^"),
                .. Opened(new Fenced(above)),
            ],
            Scripted { Base: Fenced fenced } power => [.. Opened(fenced)[..^1], power with { Base = new Sign(")") }],
            _ => [node],
        };
    }

    // Bars on different lines would not show which of them opens.
    private static MathNode[] Opened(Fenced fenced) =>
        [
            .. fenced.Open == "|" ? [new Upright("abs")] : Array.Empty<MathNode>(),
            new Sign("("),
            .. Pieces(fenced.Content),
            new Sign(")"),
        ];

    private static double Width(MathNode? node) =>
        node switch
        {
            Variable variable => Letters(variable.Text),
            Upright upright => Letters(upright.Text),
            Digits digits => 0.5 * digits.Text.Length,
            Barred barred => Width(barred.Base),
            Sign sign => sign.IsInfix ? 1.3 : 0.6,
            Gap gap => gap.IsWide ? 2 : 0.2,
            MathRow row => row.Items.Sum(Width),
            Scripted scripted => Width(scripted.Base)
                + ScriptSize * Math.Max(Width(scripted.Below), Width(scripted.Above)),
            Fraction fraction => 0.4 + Math.Max(Width(fraction.Numerator), Width(fraction.Denominator)),
            SquareRoot root => 1 + Width(root.Radicand),
            Fenced fenced => 1.3 + Width(fenced.Content),
            Cases cases => 3
                + Math.Max(Width(cases.Then), Width(cases.Otherwise))
                + Math.Max(1 + Width(cases.Condition), 4.5),
            _ => 0,
        };

    // A letter that pdflatex lacks is printed as its code.
    private static double Letters(string text) =>
        text.Sum(c =>
            c >= '\u0400' ? 4.5
            : char.IsUpper(c) ? 0.8
            : 0.55
        );
}

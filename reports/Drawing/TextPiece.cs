using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Drawing;

/// <summary>Text as it is drawn: in one face, at one size and height.</summary>
/// <param name="Size">As a multiple of the line's font size.</param>
/// <param name="Rise">Above the baseline, likewise.</param>
internal readonly record struct TextPiece(string Text, TrueTypeFont Font, double Size, double Rise)
{
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉₊₋";
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string Ordinary = "0123456789+−";

    /// <summary>As a multiple of the line's font size.</summary>
    public double Width => Size * Font.Width(Text);

    /// <summary>
    /// Unicode's small digits become ordinary ones that are set small, since few fonts have them all, and those that do
    /// make them too small to stand inside a subscript.
    /// </summary>
    public static TextPiece[] Of(IEnumerable<TextRun> runs)
    {
        List<TextPiece> pieces = [];
        foreach (TextRun run in runs)
        {
            TrueTypeFont font = run.IsItalic ? TrueTypeFont.Italic : TrueTypeFont.Upright;
            TextPiece style = new TextPiece("", font, 1, 0).At(run.Baseline);
            foreach (TextPiece piece in run.Text.Select(style.Holding))
            {
                if (pieces is [.., var last] && last with { Text = piece.Text } == piece)
                {
                    pieces[^1] = last with { Text = last.Text + piece.Text };
                }
                else
                {
                    pieces.Add(piece);
                }
            }
        }

        return [.. pieces];
    }

    private TextPiece Holding(char character)
    {
        int lowered = Subscripts.IndexOf(character, StringComparison.Ordinal);
        int raised = Superscripts.IndexOf(character, StringComparison.Ordinal);
        if (lowered < 0 && raised < 0)
        {
            return this with { Text = character.ToString() };
        }

        return At(lowered < 0 ? Baseline.Raised : Baseline.Lowered) with
        {
            Text = Ordinary[Math.Max(lowered, raised)].ToString(),
            Font = TrueTypeFont.Upright,
        };
    }

    private TextPiece At(Baseline baseline)
    {
        double smaller = Size < 1 ? 0.62 : 0.76;
        return baseline switch
        {
            Baseline.Lowered => this with { Size = smaller, Rise = Rise - 0.2 * Size },
            Baseline.Raised => this with { Size = smaller, Rise = Rise + 0.36 * Size },
            _ => this,
        };
    }
}

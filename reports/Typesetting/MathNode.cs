namespace Fitting.Reports.Typesetting;

/// <summary>Mathematics as it is seen on a page. All text in it is plain: each renderer escapes it.</summary>
internal abstract record MathNode
{
    /// <summary>Whether it is a name of several letters, which needs room about it.</summary>
    public bool IsWord =>
        this is Upright { Text.Length: > 1 } or Variable { Text.Length: > 1 } or Scripted { Base.IsWord: true };

    /// <summary>The nodes side by side; a single one as it is.</summary>
    public static MathNode Row(params IEnumerable<MathNode> nodes)
    {
        MathNode[] items = [.. nodes.SelectMany(node => node is MathRow row ? row.Items : [node])];
        return items is [var only] ? only : new MathRow(items);
    }
}

/// <summary>A variable, in italics.</summary>
internal sealed record Variable(string Text) : MathNode;

/// <summary>A word, a function's name or a descriptive subscript.</summary>
internal sealed record Upright(string Text) : MathNode;

/// <summary>Digits, with a decimal point if they need one.</summary>
internal sealed record Digits(string Text) : MathNode;

/// <param name="IsInfix">Whether it stands between two operands, with room on both sides, where a line may break.</param>
internal sealed record Sign(string Text, bool IsInfix = false) : MathNode;

/// <summary>Room: between two factors, or, if it is wide, between two equations on one line.</summary>
internal sealed record Gap(bool IsWide = false) : MathNode;

internal sealed record MathRow(IReadOnlyList<MathNode> Items) : MathNode;

internal sealed record Scripted(MathNode Base, MathNode? Below, MathNode? Above) : MathNode;

internal sealed record Fraction(MathNode Numerator, MathNode Denominator) : MathNode;

internal sealed record SquareRoot(MathNode Radicand) : MathNode;

/// <summary>A variable under a bar, as a partial molar quantity.</summary>
internal sealed record Barred(Variable Base) : MathNode;

/// <summary>Between brackets that grow with it.</summary>
internal sealed record Fenced(MathNode Content, string Open = "(", string Close = ")") : MathNode;

/// <summary>One value if a condition holds, and another otherwise.</summary>
internal sealed record Cases(MathNode Condition, MathNode Then, MathNode Otherwise) : MathNode;

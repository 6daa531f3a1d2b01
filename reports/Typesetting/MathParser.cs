using System.Text.RegularExpressions;

namespace Fitting.Reports.Typesetting;

/// <summary>
/// Reads the linear notation of <see cref="Modelling.ModelNotation"/>. Factors stand side by side or are joined by *. A
/// slash divides the product before it by the one factor after it. Braces group without being seen.
/// </summary>
internal sealed partial class MathParser
{
    private const int DeepestNesting = 400;

    private static readonly HashSet<string> Functions =
    [
        .. "exp ln log log10 erf sin cos tan asin acos atan sinh cosh tanh min max".Split(' '),
    ];

    private readonly Func<string, MathNode> symbolOf;
    private Match token;
    private int depth;

    // Off in running text and in exponents, where a fraction keeps its slash.
    private bool stacks;

    private MathParser(string text, Func<string, MathNode> symbolOf, bool stacks)
    {
        token = Token().Match(text);
        this.symbolOf = symbolOf;
        this.stacks = stacks;
    }

    /// <param name="symbolOf">Gives the symbol of a name.</param>
    /// <param name="isDisplay">Whether it stands on a line of its own.</param>
    /// <exception cref="FormatException">The text is not in the notation.</exception>
    public static MathNode Parse(string text, Func<string, MathNode> symbolOf, bool isDisplay)
    {
        var parser = new MathParser(text, symbolOf, isDisplay);
        List<MathNode> items = [parser.Expression()];
        while (parser.Skip(","))
        {
            items.AddRange([new Sign(","), new Gap(IsWide: true), parser.Expression()]);
        }

        return parser.token.Success ? throw parser.Unexpected() : MathNode.Row(items);
    }

    /// <summary>A number such as 2.5e-5, with its power of ten.</summary>
    public static MathNode Number(string text)
    {
        if (text.Split('e', 'E') is not [var mantissa, var exponent])
        {
            return new Digits(text);
        }

        var size = new Digits(exponent.TrimStart('+', '-', '−').TrimStart('0').PadLeft(1, '0'));
        MathNode signed = exponent[0] is '-' or '−' ? MathNode.Row(new Sign("−"), size) : size;
        var power = new Scripted(new Digits("10"), null, signed);
        return mantissa == "1" ? power : MathNode.Row(new Digits(mantissa), new Sign("×", IsInfix: true), power);
    }

    private static MathNode Bare(MathNode node) => node is Fenced { Open: "(" } fenced ? fenced.Content : node;

    // A fraction above or below a bar keeps its parentheses, since two bars may look alike.
    private static MathNode Tier(MathNode node) => Bare(node) is Fraction inner ? new Fenced(inner) : Bare(node);

    private static MathNode Enclosed(MathNode node) =>
        node is MathRow or Fraction or Scripted { Above: not null } ? new Fenced(node) : node;

    private static Scripted Raised(MathNode node, MathNode exponent) =>
        node is Scripted { Above: null } lowered
            ? lowered with
            {
                Above = exponent,
            }
            : new Scripted(IsOneSymbol(node) ? node : Enclosed(node), null, exponent);

    // Such as ΔG, or a name with its label.
    private static bool IsOneSymbol(MathNode node) =>
        node is MathRow row && !row.Items.Any(item => item is Sign or Gap or Fenced);

    private static bool StartsWithDigits(MathNode node) =>
        node switch
        {
            Digits => true,
            MathRow row => StartsWithDigits(row.Items[0]),
            Scripted scripted => StartsWithDigits(scripted.Base),
            Fraction fraction => StartsWithDigits(fraction.Numerator),
            _ => false,
        };

    [GeneratedRegex(
        @"(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
            + @"|(?<name>[\p{L}_][\p{L}0-9_]*(?:\[(?:[^\[\]\n]|\[[^\[\]\n]*\])*\]|∗)?)"
            + @"|(?<power>[²³⁴])|\*\*|\S"
    )]
    private static partial Regex Token();

    private MathNode Expression()
    {
        List<MathNode> items = [];
        do
        {
            if (Skip("−") || Skip("-"))
            {
                items.Add(new Sign("−"));
            }

            items.Add(Product());
        } while (TakeInfix(items));

        return MathNode.Row(items);
    }

    private bool TakeInfix(List<MathNode> items)
    {
        if (token.Value is not ("+" or "−" or "-" or "=" or "<" or ">" or "≤" or "≥" or "≠"))
        {
            return false;
        }

        items.Add(new Sign(Take().Replace('-', '−'), IsInfix: true));
        return true;
    }

    private MathNode Product()
    {
        List<MathNode> items = [Factor()];
        while (true)
        {
            if (Skip("/"))
            {
                MathNode divisor = Factor();
                items = stacks
                    ? [new Fraction(Tier(MathNode.Row(items)), Tier(divisor))]
                    :
                    [
                        .. items,
                        new Sign("/"),
                        divisor is MathRow { Items: [Digits, ..] } ? new Fenced(divisor) : divisor,
                    ];
                continue;
            }

            bool isExplicit = Skip("*") || Skip("·");
            if (!isExplicit && !IsAtFactor())
            {
                return MathNode.Row(items);
            }

            // Side by side, two numbers or two words would read as one, and a factor after a slash as a divisor.
            MathNode factor = Factor();
            bool needsDot =
                isExplicit
                && (
                    StartsWithDigits(factor)
                    || factor.IsWord
                    || items[^1].IsWord
                    || items is [.., Sign { Text: "/" }, _]
                );
            items.AddRange([needsDot ? new Sign("·", IsInfix: true) : new Gap(), factor]);
        }
    }

    private bool IsAtFactor() =>
        token.Groups["number"].Success || token.Groups["name"].Success || token.Value is "(" or "{" or "√" or "∂";

    private MathNode Factor()
    {
        if (++depth > DeepestNesting)
        {
            throw new FormatException("The expression is nested too deeply.");
        }

        MathNode factor = Atom();
        if (token.Groups["power"].Success)
        {
            factor = Raised(factor, new Digits("234"["²³⁴".IndexOf(Take(), StringComparison.Ordinal)].ToString()));
        }
        else if (Skip("^") || Skip("**"))
        {
            factor = Raised(factor, Exponent());
        }

        depth--;
        return factor;
    }

    private MathNode Exponent()
    {
        bool stacked = stacks;
        stacks = false;
        MathNode exponent = Skip("−") || Skip("-") ? MathNode.Row(new Sign("−"), Factor()) : Bare(Factor());
        stacks = stacked;
        return exponent;
    }

    private MathNode Atom()
    {
        Match taken = token;
        Take();
        if (taken.Groups["number"].Success)
        {
            return Number(taken.Value);
        }

        return taken.Value switch
        {
            "(" => new Fenced(Closed(Expression(), ")")),
            "{" => stacks ? Closed(Expression(), "}") : Enclosed(Closed(Expression(), "}")),
            "√" => new SquareRoot(Bare(Factor())),
            "∂" => MathNode.Row(new Upright("∂"), Factor()),
            "Σ" when IsAtFactor() && token.Index > taken.Index + 1 => new Sign("∑"),
            _ when taken.Groups["name"].Success => Named(taken),
            _ => throw new FormatException($"'{taken.Value}' cannot begin a factor."),
        };
    }

    // A name is called only if its parenthesis follows at once: f(T) is a call, and f (1 − x) a product.
    private MathNode Named(Match name)
    {
        if (token.Value == "(" && token.Index == name.Index + name.Length)
        {
            return Call(name.Value, Arguments());
        }

        return name.Value is "ln" or "log" && IsAtFactor()
            ? MathNode.Row(new Upright(name.Value), new Gap(), Factor())
            : symbolOf(name.Value);
    }

    private List<MathNode> Arguments()
    {
        Take();
        List<MathNode> arguments = [Expression()];
        while (Skip(","))
        {
            arguments.Add(Expression());
        }

        return Closed(arguments, ")");
    }

    private MathNode Call(string name, List<MathNode> arguments)
    {
        switch (name, arguments)
        {
            case ("sqrt", [var radicand]):
                return new SquareRoot(radicand);
            case ("abs", [var content]):
                return new Fenced(content, "|", "|");
            case ("if", [var condition, var then, var otherwise]) when stacks:
                return new Cases(condition, then, otherwise);
        }

        MathNode function =
            name == "log10" ? new Scripted(new Upright("log"), new Digits("10"), null)
            : Functions.Contains(name) ? new Upright(name)
            : symbolOf(name);
        return MathNode.Row(function, InlineMath.ArgumentList(arguments));
    }

    private T Closed<T>(T content, string bracket) => Skip(bracket) ? content : throw Unexpected();

    private string Take()
    {
        string taken = token.Value;
        token = token.NextMatch();
        return taken;
    }

    private bool Skip(string symbol)
    {
        if (token.Value != symbol)
        {
            return false;
        }

        Take();
        return true;
    }

    private FormatException Unexpected() => new($"'{token.Value}' is not expected at {token.Index}.");
}

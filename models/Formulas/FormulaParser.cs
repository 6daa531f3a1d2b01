using System.Globalization;
using System.Text.RegularExpressions;

namespace Fitting.Models.Formulas;

/// <summary>
/// Parses lines of "name = expression" by recursive descent. ^ is right-associative and binds tighter than a leading
/// minus. A semicolon ends a line, and so does a line break that "name =" follows; any other break is a space.
/// </summary>
internal sealed partial class FormulaParser
{
    private const string SolveExample = "x = solve(ln(x) + x = a, 0, 1)";
    private const string IfExample = "if(x < 1, a, b)";

    private static readonly Dictionary<string, Operation> Comparisons = new()
    {
        ["<"] = Operation.Less,
        ["<="] = Operation.LessOrEqual,
        [">"] = Operation.Greater,
        [">="] = Operation.GreaterOrEqual,
        ["=="] = Operation.Equal,
        ["!="] = Operation.NotEqual,
    };

    private readonly FormulaText text;
    private Match token;
    private int endOfPrevious;
    private int depth;

    private FormulaParser(string written)
    {
        text = new(written);
        token = Token().Match(written.Replace('−', '-'));
    }

    private int Position => token.Success ? token.Index : text.Value.Length;

    private bool IsAtDefinition => token.Groups["name"].Success && token.NextMatch().Value == "=";

    private bool IsAfterLineBreak => text.Value.AsSpan(endOfPrevious..Position).Contains('\n');

    public static Formula Parse(string text) =>
        text.Length <= Limits.ExpressionLength
            ? new FormulaParser(text).Lines()
            : throw new InputException(
                null,
                $"The formula has {text.Length} characters; the limit is {Limits.ExpressionLength}.",
                "Write so large a model as a plug-in."
            );

    [GeneratedRegex(
        @"(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
            + @"|(?<name>[\p{L}_][\p{L}0-9_]*(?:\[(?:[^\[\]\n]|\[[^\[\]\n]*\])*\])?)"
            + @"|\*\*|[<>=!]=|\S"
    )]
    private static partial Regex Token();

    private Formula Lines()
    {
        List<Definition> lines = [];
        do
        {
            lines.Add(Line());
            if (token.Success && !Skip(";") && !(IsAfterLineBreak && IsAtDefinition))
            {
                throw token.Value == ")"
                    ? Fault("this ')' closes nothing", "Remove it, or add its '('.")
                    : MissingOperator();
            }
        } while (token.Success);

        return new(text, lines);
    }

    private Definition Line()
    {
        if (!IsAtDefinition)
        {
            throw Fault(
                "the left side must be the name of the measured column, or of an intermediate",
                "Write it as y = ..., and for a fit to its logarithm set \"residual\": \"log\"."
            );
        }

        NameNode left = Name();
        Take();
        bool solves = token.Value == Functions.Solve && token.NextMatch().Value == "(";
        return new(left, solves ? Solve() : Sum());
    }

    private SolveNode Solve()
    {
        Node Limit() =>
            Skip(",") ? Sum() : throw Fault("solve takes an equation and two limits", $"Write it like {SolveExample}.");

        Take();
        Take();
        Node left = Sum();
        Node right = Skip("=") || Skip("==") ? Sum() : new NumberNode(0);
        SolveNode solve = Closed(new SolveNode(left, right, Limit(), Limit()));
        return token.Value is "+" or "-" or "*" or "/" or "^" or "**" ? throw SolveIsNotAlone() : solve;
    }

    private Node Sum() => Chain(Product, ("+", Operation.Add), ("-", Operation.Subtract));

    private Node Product() => Chain(Signed, ("*", Operation.Multiply), ("/", Operation.Divide));

    private Node Chain(Func<Node> operand, (string Sign, Operation Does) one, (string Sign, Operation Does) other)
    {
        Node first = operand();
        List<(Operation, Node)> rest = [];
        while (token.Value == one.Sign || token.Value == other.Sign)
        {
            rest.Add((Take() == one.Sign ? one.Does : other.Does, operand()));
        }

        return rest.Count == 0 ? first : new ChainNode(first, rest);
    }

    // Every kind of nesting passes through here.
    private Node Signed()
    {
        if (++depth > Limits.ExpressionDepth)
        {
            throw Fault($"it is nested more than {Limits.ExpressionDepth} levels deep", "Simplify it.");
        }

        Node result =
            Skip("-") ? new NegationNode(Signed())
            : Skip("+") ? Signed()
            : Power();
        depth--;
        return result;
    }

    private Node Power()
    {
        Node left = Atom();
        return Skip("^") || Skip("**") ? new PowerNode(left, Signed()) : left;
    }

    private Node Atom()
    {
        if (Skip("("))
        {
            return Closed(Sum());
        }

        if (token.Groups["number"].Success)
        {
            double number = double.Parse(token.Value, CultureInfo.InvariantCulture);
            if (!double.IsFinite(number))
            {
                throw Fault("this number is too large", "Rescale it.");
            }

            Take();
            return new NumberNode(number);
        }

        if (!token.Groups["name"].Success)
        {
            throw Fault("a number, a name or '(' is needed", "Complete the expression.");
        }

        if (token.NextMatch().Value == "(")
        {
            return Call();
        }

        return Functions.Reserved.ContainsKey(token.Value)
            ? throw Fault($"'{token.Value}' is a function", $"Write {token.Value}(...).")
            : Name();
    }

    // From the text as written, since a label may hold a true minus sign.
    private NameNode Name()
    {
        var name = new NameNode(text.Value.Substring(token.Index, token.Length), token.Index);
        Take();
        return name;
    }

    private Node Call()
    {
        string name = token.Value;
        int position = Position;
        if (!Functions.Callable.Contains(name))
        {
            throw Fault(
                $"'{Names.Shorten(name)}' is not a function",
                name == "log"
                    ? "Write ln or log10."
                    : "For a product write *. " + Names.Suggest(name, Functions.Callable)
            );
        }

        if (name == Functions.Solve)
        {
            throw SolveIsNotAlone();
        }

        Take();
        Take();
        if (name == Functions.If)
        {
            return Closed(Conditional());
        }

        List<Node> arguments = [Sum()];
        while (!Functions.OfOne.ContainsKey(name) && Skip(","))
        {
            arguments.Add(Sum());
        }

        CallNode call = Closed(new CallNode(name, arguments));
        CheckArguments(call, position);
        return call;
    }

    private void CheckArguments(CallNode call, int position)
    {
        string name = call.Function;
        if (Functions.OfSeveral.ContainsKey(name) && call.Arguments.Count < 2)
        {
            throw text.Fault(position, $"{name} takes two values or more", $"Write {name}(a, b).");
        }

        IReadOnlyList<string>? wanted =
            name == Functions.WaterDensity ? FluidFunction.State : FluidFunction.Named(name)?.Arguments;
        if (wanted is not null && wanted.Count != call.Arguments.Count)
        {
            string what =
                wanted.Count == 2 ? "a temperature and a pressure" : "a temperature, a pressure and two mole fractions";
            throw text.Fault(
                position,
                $"{name} takes {what}",
                $"Write {name} alone, or {name}({string.Join(", ", wanted)})."
            );
        }
    }

    private ConditionalNode Conditional()
    {
        Node Branch() =>
            Skip(",")
                ? Sum()
                : throw Fault("if takes one comparison and two values", $"Write it like {IfExample}, or nest two.");

        Node left = Sum();
        if (!Comparisons.TryGetValue(token.Value, out Operation comparison))
        {
            throw Fault("if needs a comparison here", $"Use < <= > >= == or !=, as in {IfExample}.");
        }

        Take();
        return new(left, comparison, Sum(), Branch(), Branch());
    }

    private T Closed<T>(T node)
    {
        if (Skip(")"))
        {
            return node;
        }

        bool lineEnds = !token.Success || token.Value == ";" || (IsAfterLineBreak && IsAtDefinition);
        throw lineEnds
            ? text.Fault(token.Success ? endOfPrevious : Position, "a ')' is missing", "Close the parenthesis.")
            : MissingOperator();
    }

    private string Take()
    {
        string taken = token.Value;
        endOfPrevious = token.Index + token.Length;
        token = token.NextMatch();
        return taken;
    }

    private bool Skip(string symbol) => token.Value == symbol && Take() == symbol;

    private InputException SolveIsNotAlone() =>
        Fault("solve must be a whole right side", $"Give the unknown a line of its own, like {SolveExample}.");

    private InputException MissingOperator() =>
        Comparisons.ContainsKey(token.Value)
            ? Fault("a comparison can only be the first part of an if", $"Write it like {IfExample}.")
            : Fault(
                $"an operator is needed before '{Names.Shorten(token.Value)}'",
                token.Value == "="
                    ? "Complete the line before it, and begin each line with a name and =."
                    : "Use + - * / ^, and a point in decimal numbers."
            );

    private InputException Fault(string cause, string remedy) => text.Fault(Position, cause, remedy);
}

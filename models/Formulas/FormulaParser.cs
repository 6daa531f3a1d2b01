using System.Globalization;
using System.Text.RegularExpressions;

namespace Fitting.Models.Formulas;

/// <summary>
/// Parses "y = expression" by recursive descent. ^ is right-associative and binds tighter than a leading minus.
/// </summary>
internal sealed partial class FormulaParser
{
    private static readonly Dictionary<string, Operation> Functions = Enum.GetValues<Operation>()
        .Where(operation => operation > Operation.Negate)
        .ToDictionary(operation => operation.ToString().ToLowerInvariant());

    private readonly string text;
    private readonly List<Step> steps = [];
    private readonly Dictionary<Step, int> known = [];
    private readonly Dictionary<string, int> defined = [];
    private Match token;
    private int depth;

    private FormulaParser(string text)
    {
        this.text = text;
        token = Token().Match(text);
    }

    public static Formula Parse(string text) =>
        text.Length <= Limits.ExpressionLength
            ? new FormulaParser(text.Replace('−', '-')).Equation()
            : throw new InputException(
                null,
                $"The formula has {text.Length} characters; the limit is {Limits.ExpressionLength}.",
                "Write so large a model as a plug-in."
            );

    [GeneratedRegex(
        @"(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?<name>[\p{L}_][\p{L}0-9_]*(?:\[[^\]\n]*\])?)|\*\*|\S"
    )]
    private static partial Regex Token();

    private Formula Equation()
    {
        string measured = token.Value;
        if (!token.Groups["name"].Success || token.NextMatch().Value != "=")
        {
            throw Fault(
                "the left side must be the name of the measured column",
                "Write it as y = ..., and for a fit to its logarithm set \"residual\": \"log\"."
            );
        }

        token = token.NextMatch().NextMatch();
        int result = Sum();
        Skip(";");
        if (token.Groups["name"].Success && token.NextMatch().Value == "=")
        {
            defined[measured] = result;
            return Equation();
        }

        if (token.Success)
        {
            throw token.Value == ")"
                ? Fault("this ')' closes nothing", "Remove it, or add its '('.")
                : MissingOperator();
        }

        return steps.Any(step => step.Name == measured)
            ? throw new InputException(
                null,
                $"The formula has '{measured}' on both sides.",
                "Solve it for the measured quantity."
            )
            : new(measured, steps, result);
    }

    private int Sum()
    {
        int left = Product();
        while (token.Value is "+" or "-")
        {
            left = Emit(new(Take() == "+" ? Operation.Add : Operation.Subtract, left, Product()));
        }

        return left;
    }

    private int Product()
    {
        int left = Signed();
        while (token.Value is "*" or "/")
        {
            left = Emit(new(Take() == "*" ? Operation.Multiply : Operation.Divide, left, Signed()));
        }

        return left;
    }

    // Every kind of nesting passes through here.
    private int Signed()
    {
        if (++depth > Limits.ExpressionDepth)
        {
            throw Fault($"it is nested more than {Limits.ExpressionDepth} levels deep", "Simplify it.");
        }

        int result =
            Skip("-") ? Emit(new(Operation.Negate, Signed()))
            : Skip("+") ? Signed()
            : Power();
        depth--;
        return result;
    }

    private int Power()
    {
        int left = Atom();
        if (!Skip("^") && !Skip("**"))
        {
            return left;
        }

        int power = Signed();
        return Emit(
            steps[power] is { Operation: Operation.Number, Number: 2 }
                ? new(Operation.Multiply, left, left)
                : new(Operation.Power, left, power)
        );
    }

    private int Atom()
    {
        if (Skip("("))
        {
            return Closed(Sum());
        }

        if (token.Groups["number"].Success)
        {
            double number = double.Parse(token.Value, CultureInfo.InvariantCulture);
            int step = double.IsFinite(number)
                ? Emit(new(Operation.Number, Number: number))
                : throw Fault("this number is too large", "Rescale it.");
            Take();
            return step;
        }

        return token.Groups["name"].Success
            ? Named()
            : throw Fault("a number, a name or '(' is needed", "Complete the expression.");
    }

    private int Named()
    {
        string name = token.Value;
        bool called = token.NextMatch().Value == "(";
        if (called && name != "rho_H2O" && !Functions.ContainsKey(name))
        {
            throw Fault(
                $"'{Names.Shorten(name)}' is not a function",
                name == "log" ? "Write ln or log10." : "For a product write *. " + Names.Suggest(name, Functions.Keys)
            );
        }

        if (!called && Functions.ContainsKey(name))
        {
            throw Fault($"'{name}' is a function", $"Write {name}(...).");
        }

        Take();
        if (defined.TryGetValue(name, out int earlier))
        {
            return earlier;
        }

        if (!Skip("("))
        {
            return Emit(
                name switch
                {
                    "pi" => new(Operation.Number, Number: Math.PI),
                    "rho_H2O" => new(
                        Operation.WaterDensity,
                        Emit(new(Operation.Name, Name: "T")),
                        Emit(new(Operation.Name, Name: "P"))
                    ),
                    _ => new(Operation.Name, Name: name),
                }
            );
        }

        int argument = Sum();
        return Closed(
            Emit(
                name != "rho_H2O" ? new(Functions[name], argument)
                : Skip(",") ? new(Operation.WaterDensity, argument, Sum())
                : throw Fault("rho_H2O takes a temperature and a pressure", "Write rho_H2O alone, or rho_H2O(T, P).")
            )
        );
    }

    private int Closed(int step) =>
        Skip(")")
            ? step
            : throw (token.Success ? MissingOperator() : Fault("a ')' is missing", "Close the parenthesis."));

    private int Emit(Step step)
    {
        if (known.TryAdd(step, steps.Count))
        {
            steps.Add(step);
        }

        return known[step];
    }

    private string Take()
    {
        string taken = token.Value;
        token = token.NextMatch();
        return taken;
    }

    private bool Skip(string symbol) => token.Value == symbol && Take() == symbol;

    private InputException MissingOperator() =>
        Fault(
            $"an operator is needed before '{Names.Shorten(token.Value)}'",
            "Use + - * / ^, and a point in decimal numbers."
        );

    private InputException Fault(string cause, string remedy) =>
        new(
            null,
            $"In the formula \"{Names.Shorten(text)}\", at "
                + $"{(token.Success ? $"character {token.Index + 1}" : "the end")}: {cause}.",
            remedy
        );
}

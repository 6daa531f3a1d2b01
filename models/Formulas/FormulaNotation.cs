using System.Globalization;
using Fitting.Modelling;

namespace Fitting.Models.Formulas;

/// <summary>
/// Writes a formula's tree in the notation of <see cref="ModelNotation"/>, with the parentheses that its shape needs.
/// </summary>
internal static class FormulaNotation
{
    private static readonly Dictionary<Operation, string> Signs = new()
    {
        [Operation.Add] = "+",
        [Operation.Subtract] = "−",
        [Operation.Less] = "<",
        [Operation.LessOrEqual] = "≤",
        [Operation.Greater] = ">",
        [Operation.GreaterOrEqual] = "≥",
        [Operation.Equal] = "=",
        [Operation.NotEqual] = "≠",
    };

    public static string Line(Definition line) =>
        line.Right is SolveNode solve
            ? $"${line.Left.Name}$ is the lowest root between ${Of(solve.Low)}$ and ${Of(solve.High)}$ of "
                + $"$${Of(solve.Left)} = {Of(solve.Right)}$$"
            : $"$${line.Left.Name} = {Of(line.Right)}$$";

    private static string Of(Node node) =>
        node switch
        {
            NumberNode number => number.Value.ToString("R", CultureInfo.InvariantCulture),
            NameNode name => name.Name,
            NegationNode negation => "−" + Term(negation.Operand),
            ChainNode sum when IsSum(sum) => (IsSum(sum.First) ? Term(sum.First) : Of(sum.First))
                + string.Concat(sum.Rest.Select(next => $" {Signs[next.Operator]} {Term(next.Operand)}")),
            ChainNode product => Product(product),
            PowerNode power => $"{Base(power.Base)}^({Of(power.Exponent)})",
            CallNode call => $"{call.Function}({string.Join(", ", call.Arguments.Select(Of))})",
            ConditionalNode choice => $"if({Of(choice.Left)} {Signs[choice.Comparison]} {Of(choice.Right)}, "
                + $"{Of(choice.Then)}, {Of(choice.Otherwise)})",
            _ => throw new ArgumentException($"{node.GetType()} is no part of an expression.", nameof(node)),
        };

    private static bool IsSum(Node node) =>
        node is ChainNode { Rest: [{ Operator: Operation.Add or Operation.Subtract }, ..] };

    private static string Base(Node node) =>
        node is NameNode or NumberNode or CallNode { Function: "abs" } ? Of(node) : $"({Of(node)})";

    // After a plus or a minus.
    private static string Term(Node node)
    {
        string text = Of(node);
        return IsSum(node) || text.StartsWith('−') ? $"({text})" : text;
    }

    // Divisors in a row go under one bar.
    private static string Product(ChainNode product)
    {
        string text = product.First is NegationNode ? Of(product.First) : Factor(product.First);
        for (int k = 0; k < product.Rest.Count; )
        {
            Node[] divisors =
            [
                .. product
                    .Rest.Skip(k)
                    .TakeWhile(next => next.Operator == Operation.Divide)
                    .Select(next => next.Operand),
            ];
            text += divisors switch
            {
                [] => $" * {Factor(product.Rest[k].Operand)}",
                [ChainNode or NegationNode or ConditionalNode] => $" / ({Of(divisors[0])})",
                [var only] => $" / {Of(only)}",
                _ => $" / ({string.Join(" * ", divisors.Select(Factor))})",
            };
            k += Math.Max(1, divisors.Length);
        }

        return text;
    }

    private static string Factor(Node node)
    {
        string text = Of(node);
        return IsSum(node) || node is ConditionalNode || text.StartsWith('−') ? $"({text})"
            : node is ChainNode ? $"{{{text}}}"
            : text;
    }
}

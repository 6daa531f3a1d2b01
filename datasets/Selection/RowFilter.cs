using System.Globalization;
using System.Text.RegularExpressions;
using Fitting.Data;

namespace Fitting.Datasets.Selection;

/// <summary>A <c>where</c> clause, such as <c>P >= 5 kbar and not (study = "anderson-*" or x_NaCl > 0)</c>.</summary>
public sealed partial class RowFilter
{
    private readonly string text;
    private readonly List<Comparison> comparisons = [];
    private readonly Test test;
    private Match token;
    private int depth;

    /// <summary>Parses a clause.</summary>
    /// <exception cref="InputException">It is not one.</exception>
    public RowFilter(string text)
    {
        if (text.Length > Limits.ExpressionLength)
        {
            throw new InputException(
                null,
                $"The selection has {text.Length} characters; the limit is {Limits.ExpressionLength}.",
                "Use the exclude column for single rows."
            );
        }

        this.text = text;
        token = Token().Match(text.Replace('−', '-'));
        test = Any();
        if (token.Success)
        {
            throw Fault("'and' or 'or' is needed");
        }
    }

    // Null where the row lacks the quantity.
    private delegate bool? Test(Observation row);

    /// <summary>
    /// The rows that pass. A row that lacks a quantity fails, unless it is excluded already: then it stays, to be
    /// counted.
    /// </summary>
    /// <exception cref="InputException">The clause names something that none of the rows has.</exception>
    public IReadOnlyList<Observation> Apply(IReadOnlyList<Observation> rows)
    {
        comparisons.ForEach(comparison => comparison.Check(rows));
        return [.. rows.Where(row => test(row) ?? row.Exclusion is not null)];
    }

    [GeneratedRegex(
        """(?<sign><=|>=|==|!=|<>|[<>=≤≥≠])|"(?<quoted>[^"]*)"|'(?<quoted>[^']*)'|&&|\|\||(?<word>[^\s<>=≤≥≠!()"'&|]+)|\S"""
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"\A(?<number>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(?<unit>[^0-9,.-].*)?\z")]
    private static partial Regex Quantity();

    private Test Any()
    {
        List<Test> parts = [All()];
        while (Skip("or") || Skip("||"))
        {
            parts.Add(All());
        }

        return row => parts.Aggregate((bool?)false, (sum, part) => sum | part(row));
    }

    private Test All()
    {
        List<Test> parts = [Single()];
        while (Skip("and") || Skip("&&"))
        {
            parts.Add(Single());
        }

        return Both(parts);
    }

    private static Test Both(List<Test> parts) =>
        row => parts.Aggregate((bool?)true, (product, part) => product & part(row));

    private Test Single()
    {
        if (++depth > Limits.ExpressionDepth)
        {
            throw Fault($"it is nested more than {Limits.ExpressionDepth} levels deep");
        }

        Test result;
        if (Skip("not") || Skip("!"))
        {
            Test inner = Single();
            result = row => !inner(row);
        }
        else if (Skip("("))
        {
            result = Any();
            _ = Skip(")") ? 0 : throw Fault("a ')' is needed");
        }
        else
        {
            result = Chain();
        }

        depth--;
        return result;
    }

    // name < value, value < name, or value < name < value.
    private Test Chain()
    {
        List<Test> parts = [];
        Operand left = Take();
        do
        {
            string sign = token.Groups["sign"].Success ? token.Value : throw Fault("one of = != < <= > >= is needed");
            token = token.NextMatch();
            Operand right = Take();
            comparisons.Add(
                left.Number is null
                    ? new(left.Text, sign, right, mirrored: false)
                    : new(right.Text, sign, left, mirrored: true)
            );
            parts.Add(comparisons[^1].Holds);
            left = right;
        } while (token.Groups["sign"].Success);

        return Both(parts);
    }

    private Operand Take()
    {
        List<string> words = [];
        if (token.Groups["quoted"].Success)
        {
            string quoted = token.Groups["quoted"].Value;
            token = token.NextMatch();
            return new(quoted, null, "");
        }

        for (
            ;
            token.Groups["word"].Success && token.Value.ToLowerInvariant() is not ("and" or "or");
            token = token.NextMatch()
        )
        {
            words.Add(token.Value);
        }

        string joined = words.Count > 0 ? string.Join(' ', words) : throw Fault("a name or a value is needed");
        Match quantity = Quantity().Match(joined);
        return new(
            joined,
            quantity.Success ? double.Parse(quantity.Groups["number"].Value, CultureInfo.InvariantCulture) : null,
            quantity.Groups["unit"].Value.Trim()
        );
    }

    private bool Skip(string word)
    {
        bool found = token.Success && token.Value.Equals(word, StringComparison.OrdinalIgnoreCase);
        token = found ? token.NextMatch() : token;
        return found;
    }

    private InputException Fault(string cause) =>
        new(
            null,
            $"In the selection \"{Names.Shorten(text)}\", at "
                + $"{(token.Success ? $"character {token.Index + 1}" : "the end")}: {cause}.",
            "Write it like: P >= 5 kbar and T < 900 C and x_NaCl = 0."
        );
}

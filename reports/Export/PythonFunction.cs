using System.Text;
using Fitting.Portable;
using static Fitting.Reports.Export.PythonText;

namespace Fitting.Reports.Export;

/// <summary>Writes one Python function, with a line for each named term just before it is first needed.</summary>
internal sealed class PythonFunction
{
    private const int CoefficientsPerLine = 5;

    private readonly StringBuilder text = new();
    private readonly HashSet<Term> written = [];
    private readonly PythonNames names;
    private readonly PythonArithmetic arithmetic;
    private readonly PythonExpression expression;
    private readonly string indent;
    private readonly string? unknown;

    /// <param name="summary">The docstring. It is never a user's text.</param>
    public PythonFunction(
        string name,
        IEnumerable<string> arguments,
        string summary,
        PythonNames names,
        PythonArithmetic arithmetic
    )
        : this(names, arithmetic, Indent, unknown: null)
    {
        text.Append(Bracketed("", $"def {name}(", Joined(arguments), "):"));
        text.Append(Indent).Append("\"\"\"").Append(summary).Append("\"\"\"\n");
    }

    private PythonFunction(PythonNames names, PythonArithmetic arithmetic, string indent, string? unknown)
    {
        (this.names, this.arithmetic, this.indent, this.unknown) = (names, arithmetic, indent, unknown);
        expression = new(names, arithmetic);
    }

    /// <summary>Takes the coefficients out of their dict, by name.</summary>
    public void Unpack(IEnumerable<string> coefficients)
    {
        foreach (string[] group in coefficients.Chunk(CoefficientsPerLine))
        {
            string targets = string.Join(", ", group.Select(name => names[Term.Leaf(TermKind.Coefficient, name)]));
            string source = group is [var only]
                ? $"coefficients[{Quoted(only)}]"
                : $"itemgetter({Joined(group.Select(Quoted))})(coefficients)";
            if (arithmetic == PythonArithmetic.Tolerant)
            {
                source = group.Length == 1 ? $"Real({source})" : $"map(Real, {source})";
            }

            text.Append(Statement(indent, $"{targets} = ", source));
        }

        text.Append('\n');
    }

    public void Define(IEnumerable<Term> results)
    {
        foreach (Term step in Term.Steps(results, unknown).Where(written.Add))
        {
            Term value = step.Operands[0];
            if (value.Kind == TermKind.Function)
            {
                DefineInner(names[step], value);
                continue;
            }

            string right = expression.Of(value);
            text.Append(Statement(indent, $"{names[step]} = ", MayBePlain(value) ? $"Real({right})" : right));
        }
    }

    public void Guard(Guard guard)
    {
        Define([guard.When]);
        string inner = indent;
        if (guard.When.Kind != TermKind.Number)
        {
            text.Append(Statement(indent, "if ", expression.Of(guard.When), ":"));
            inner += Indent;
        }

        text.Append(
            Bracketed(inner, guard.Kind == GuardKind.Note ? "warn(" : "raise NoValue(", Prose(guard.Text), ")")
        );
    }

    public string Returning(Term result)
    {
        Define([result]);
        return text.Append(Statement(indent, "return ", expression.Of(result))).ToString();
    }

    public string Returning(IEnumerable<(string Name, Term Term)> results) =>
        text.Append(
                Bracketed(
                    indent,
                    "return {",
                    Dictionary(results.Select(result => (result.Name, expression.Of(result.Term))))[1..^1],
                    "}"
                )
            )
            .ToString();

    public override string ToString() => text.ToString();

    // Arithmetic on literals alone gives a float, which a later line could divide by 0.
    private bool MayBePlain(Term value) =>
        arithmetic == PythonArithmetic.Tolerant
        && Term.Parts([value]).All(part => part.Kind == TermKind.Number || part.Kind >= TermKind.Add);

    private void DefineInner(string name, Term function)
    {
        var (argument, body) = (function.Operands[0], function.Operands[1]);
        PythonNames own = names.Inner();
        PythonArithmetic kind = arithmetic == PythonArithmetic.Plain ? PythonArithmetic.Complex : arithmetic;
        text.Append(text[^2] == '\n' ? "" : "\n")
            .Append(indent)
            .Append("def ")
            .Append(name)
            .Append('(')
            .Append(own[argument])
            .Append("):\n");
        text.Append(new PythonFunction(own, kind, indent + Indent, argument.Name).Returning(body)).Append('\n');
    }
}

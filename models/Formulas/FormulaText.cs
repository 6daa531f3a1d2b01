namespace Fitting.Models.Formulas;

/// <summary>The text of a formula, which can say where a fault lies.</summary>
internal sealed record FormulaText(string Value)
{
    /// <summary>The line, counted from 1, of an index.</summary>
    public int LineOf(int position) => Value.AsSpan(0, position).Count('\n') + 1;

    /// <param name="position">An index; the length of the text for its end.</param>
    public InputException Fault(int position, string cause, string remedy)
    {
        string[] lines = Value.Split('\n');
        int line = LineOf(position);
        int character = position - Value.AsSpan(0, position).LastIndexOf('\n');
        string which = lines.Length > 1 ? $"line {line} of the formula," : "the formula";
        string place = position < Value.Length ? $"character {character}" : "the end";
        return new(
            null,
            $"In {which} \"{Names.Shorten(lines[line - 1].TrimEnd('\r'))}\", at {place}: {cause}.",
            remedy
        );
    }
}

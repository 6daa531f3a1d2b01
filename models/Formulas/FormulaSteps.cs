namespace Fitting.Models.Formulas;

/// <summary>A formula whose names have their meanings: distinct steps, in the order of evaluation.</summary>
/// <param name="Inputs">The parameters and columns, in the order of their first use.</param>
/// <param name="Replaceable">The bare names with a built-in value that are no parameter and no line.</param>
/// <param name="Residuals">For the step of each root, the step that evaluates its equation there.</param>
internal sealed record FormulaSteps(
    IReadOnlyList<Step> Steps,
    IReadOnlyList<LineStep> Lines,
    IReadOnlyList<FormulaInput> Inputs,
    IReadOnlyList<string> Replaceable,
    IReadOnlyDictionary<int, int> Residuals
);

/// <summary>The step that is the value of a line.</summary>
/// <param name="IsIntermediate">Whether a later line uses it.</param>
internal sealed record LineStep(NameNode Left, int Step, bool IsIntermediate)
{
    public string Name => Left.Name;
}

internal sealed record FormulaInput(string Name, Need Need);

/// <summary>How much a formula needs a column; the greater need prevails.</summary>
internal enum Need
{
    /// <summary>It may be a column, or be needed by a built-in that may be one.</summary>
    Possible,

    /// <summary>A solute of the bare activity of water, which is 0 unless given.</summary>
    ZeroUnlessGiven,

    Required,
}

/// <summary>What a name such as R or f_H2O stands for.</summary>
internal enum Meaning
{
    /// <summary>No table has been seen: the row's value if it has one, and otherwise the built-in.</summary>
    Undecided,
    Column,
    BuiltIn,
}

namespace Fitting.Models.Formulas;

internal enum Operation
{
    Number,
    Name,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    WaterDensity,
    Negate,
    Exp,
    Ln,
    Log10,
    Sqrt,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Erf,
}

/// <summary>One step of a formula. A and B are the indices of earlier steps, or null.</summary>
internal readonly record struct Step(
    Operation Operation,
    int? A = null,
    int? B = null,
    double Number = 0,
    string? Name = null
);

/// <summary>A parsed formula: steps in the order of evaluation, each distinct subexpression once.</summary>
/// <param name="Measured">The left side.</param>
/// <param name="Result">The step that is the right side.</param>
internal sealed record Formula(string Measured, IReadOnlyList<Step> Steps, int Result)
{
    public IEnumerable<string> Names => Steps.Select(step => step.Name).OfType<string>();
}

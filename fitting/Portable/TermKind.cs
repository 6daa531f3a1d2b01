namespace Fitting.Portable;

/// <summary>What a <see cref="Term"/> is. A truth is 1 or 0.</summary>
public enum TermKind
{
    /// <summary>A number. A physical constant has a name too.</summary>
    Number,

    /// <summary>An input of the model, or an argument of a routine.</summary>
    Variable,

    /// <summary>One of the model's coefficients.</summary>
    Coefficient,

    /// <summary>The argument of the <see cref="Function"/> around it.</summary>
    Unknown,

    /// <summary>A column of a table, in the row that the <see cref="Sum"/> around it has reached.</summary>
    Column,

    /// <summary>Its operand, which gets a line or a cell of its own.</summary>
    Named,

    /// <summary>The value of a routine at the operands.</summary>
    Call,

    /// <summary>The second operand as a function of the first, to be handed to a routine.</summary>
    Function,

    /// <summary>The sum of its operand over the rows of a table.</summary>
    Sum,

    /// <summary>The second operand if the first is true, the third if it is false, and NaN if it is NaN.</summary>
    If,

    /// <summary>Whether an optional input has been given.</summary>
    IsGiven,

    /// <summary>Whether an input that takes labels has the one that is this term's name.</summary>
    HasLabel,

    /// <summary>Whether its operand is NaN.</summary>
    IsNaN,

    /// <summary>Both. The second operand counts only if the first is true.</summary>
    And,

    /// <summary>Either. The second operand counts only if the first is not true.</summary>
    Or,

    /// <summary>The opposite.</summary>
    Not,

    /// <summary>a &lt; b. Like every comparison, it is NaN if an operand is.</summary>
    Less,

    /// <summary>a ≤ b.</summary>
    LessOrEqual,

    /// <summary>a &gt; b.</summary>
    Greater,

    /// <summary>a ≥ b.</summary>
    GreaterOrEqual,

    /// <summary>a = b.</summary>
    Equal,

    /// <summary>a ≠ b.</summary>
    NotEqual,

    /// <summary>a + b.</summary>
    Add,

    /// <summary>a − b.</summary>
    Subtract,

    /// <summary>a b.</summary>
    Multiply,

    /// <summary>a/b.</summary>
    Divide,

    /// <summary>a to the power b.</summary>
    Power,

    /// <summary>−a.</summary>
    Negate,

    /// <summary>The lesser of two.</summary>
    Min,

    /// <summary>The greater of two.</summary>
    Max,

    /// <summary>The absolute value.</summary>
    Abs,

    /// <summary>e to the power a.</summary>
    Exp,

    /// <summary>The natural logarithm.</summary>
    Ln,

    /// <summary>The decimal logarithm.</summary>
    Log10,

    /// <summary>The square root.</summary>
    Sqrt,

    /// <summary>The error function.</summary>
    Erf,

    /// <summary>The sine. Angles are in radians.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The tangent.</summary>
    Tan,

    /// <summary>The inverse sine.</summary>
    Asin,

    /// <summary>The inverse cosine.</summary>
    Acos,

    /// <summary>The inverse tangent.</summary>
    Atan,

    /// <summary>The hyperbolic sine.</summary>
    Sinh,

    /// <summary>The hyperbolic cosine.</summary>
    Cosh,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,
}

namespace Fitting.Models.Formulas;

/// <summary>A formula as it was written. Its names have no meaning yet.</summary>
internal sealed record Formula(FormulaText Text, IReadOnlyList<Definition> Lines);

/// <summary>One line: a name, and what it stands for.</summary>
internal sealed record Definition(NameNode Left, Node Right);

/// <summary>A part of a right side. Parentheses leave no node: they are in the shape of the tree.</summary>
internal abstract record Node;

internal sealed record NumberNode(double Value) : Node;

/// <param name="Name">With its label, if it has one, as in a[A].</param>
/// <param name="Position">Its index in the text.</param>
internal sealed record NameNode(string Name, int Position) : Node;

internal sealed record NegationNode(Node Operand) : Node;

/// <summary>
/// A sum or a product, evaluated from the left. It is flat, so that no tree is deeper than its text is nested.
/// </summary>
internal sealed record ChainNode(Node First, IReadOnlyList<(Operation Operator, Node Operand)> Rest) : Node;

internal sealed record PowerNode(Node Base, Node Exponent) : Node;

/// <summary>A function of <see cref="Functions"/> or a <see cref="FluidFunction"/>, with its arguments.</summary>
internal sealed record CallNode(string Function, IReadOnlyList<Node> Arguments) : Node;

/// <summary>if(Left Comparison Right, Then, Otherwise).</summary>
internal sealed record ConditionalNode(Node Left, Operation Comparison, Node Right, Node Then, Node Otherwise) : Node;

/// <summary>
/// solve(Left = Right, Low, High). It is always a whole right side, and the name of its line is the unknown.
/// </summary>
internal sealed record SolveNode(Node Left, Node Right, Node Low, Node High) : Node;

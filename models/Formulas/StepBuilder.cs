using Fitting.Chemistry;

namespace Fitting.Models.Formulas;

/// <summary>Gives each name of a formula its meaning, and turns the lines into steps.</summary>
/// <remarks>
/// Lines above a solve may use its unknown. They are built on a trial value, which the equation varies, and built once
/// more on the root for the lines below.
/// </remarks>
internal sealed class StepBuilder
{
    // Each equation copies the steps that depend on its unknown.
    private const int MostEquations = 20;

    private readonly Formula formula;
    private readonly IReadOnlyCollection<string> parameters;
    private readonly Func<string, Meaning> meaningOf;
    private readonly List<Step> steps = [];
    private readonly Dictionary<Step, int> known = [];
    private readonly Dictionary<string, Definition> definitions = [];
    private readonly Dictionary<string, int> values = [];
    private readonly HashSet<string> used = [];
    private readonly List<(string Part, string Unknown)> parts = [];
    private readonly OrderedDictionary<string, Need> inputs = [];
    private readonly List<string> replaceable = [];
    private readonly Dictionary<int, int> residuals = [];
    private Definition current;

    private StepBuilder(Formula formula, IReadOnlyCollection<string> parameters, Func<string, Meaning> meaningOf)
    {
        (this.formula, this.parameters, this.meaningOf) = (formula, parameters, meaningOf);
        current = formula.Lines[0];
    }

    /// <exception cref="InputException">A name is defined twice, or used before it has a value.</exception>
    public static FormulaSteps Build(
        Formula formula,
        IReadOnlyCollection<string> parameters,
        Func<string, Meaning> meaningOf
    ) => new StepBuilder(formula, parameters, meaningOf).Build();

    private FormulaSteps Build()
    {
        foreach (Definition line in formula.Lines)
        {
            Declare(line);
        }

        foreach (Definition line in formula.Lines)
        {
            current = line;
            int value = line.Right is SolveNode solve ? Root(line.Left, solve) : Add(line.Right);
            values[line.Left.Name] = value;
        }

        return new(
            steps,
            [
                .. formula
                    .Lines.Select(line => line.Left)
                    .Select(n => new LineStep(n, values[n.Name], used.Contains(n.Name))),
            ],
            [.. inputs.Select(input => new FormulaInput(input.Key, input.Value))],
            [.. replaceable.Distinct()],
            residuals
        );
    }

    private void Declare(Definition line)
    {
        NameNode left = line.Left;
        if (parameters.Contains(left.Name))
        {
            throw Fault(
                left,
                $"{Quoted(left.Name)} is a parameter, so it cannot be a left side",
                "Rename the line, or take the name out of \"parameters\"."
            );
        }

        if (!definitions.TryAdd(left.Name, line))
        {
            throw Fault(
                left,
                $"{Quoted(left.Name)} is defined already, on line {LineOf(left.Name)}",
                "Give each line a name of its own."
            );
        }
    }

    private int Add(Node node) =>
        node switch
        {
            NumberNode number => Constant(number.Value),
            NameNode name => Resolve(name),
            NegationNode negation => Emit(new(Operation.Negate, Add(negation.Operand))),
            ChainNode chain => chain.Rest.Aggregate(Add(chain.First), (left, link) =>
                Emit(new(link.Operator, left, Add(link.Operand)))
            ),
            PowerNode power => Power(Add(power.Base), Add(power.Exponent)),
            CallNode call => Call(call.Function, [.. call.Arguments.Select(Add)]),
            ConditionalNode choice => Emit(
                new(
                    Operation.If,
                    Emit(new(choice.Comparison, Add(choice.Left), Add(choice.Right))),
                    Add(choice.Then),
                    Add(choice.Otherwise)
                )
            ),
            _ => throw new ArgumentException("A solve is a whole right side.", nameof(node)),
        };

    private int Power(int left, int exponent) =>
        Emit(
            steps[exponent] is { Operation: Operation.Number, Number: 2 }
                ? new(Operation.Multiply, left, left)
                : new(Operation.Power, left, exponent)
        );

    private int Call(string function, int[] arguments)
    {
        if (Functions.OfSeveral.TryGetValue(function, out Operation operation))
        {
            return arguments.Aggregate((left, right) => Emit(new(operation, left, right)));
        }

        return Emit(
            function == Functions.WaterDensity ? new(Operation.WaterDensity, arguments)
            : Functions.OfOne.TryGetValue(function, out operation) ? new(operation, arguments)
            : new(Operation.Call, arguments) { Function = FluidFunction.Named(function) }
        );
    }

    private int Resolve(NameNode node, Need need = Need.Required)
    {
        string name = node.Name;
        if (name is Functions.Pi or Functions.WaterDensity)
        {
            return Reserved(node);
        }

        if (values.TryGetValue(name, out int value))
        {
            used.Add(name);
            used.UnionWith(parts.Where(entry => entry.Part == name).Select(entry => entry.Unknown));
            return value;
        }

        if (definitions.TryGetValue(name, out Definition? later))
        {
            return later.Right is SolveNode ? Trial(name) : throw NotYetDefined(node);
        }

        return Functions.IsReplaceable(name) && !parameters.Contains(name) ? ColumnOrBuiltIn(node) : Input(name, need);
    }

    // The measured column of a single line may have such a name, since nothing could refer to that line.
    private int Reserved(NameNode node)
    {
        if (
            definitions.TryGetValue(node.Name, out Definition? line)
            && (definitions.Count > 1 || line.Right is SolveNode)
        )
        {
            throw Fault(node, $"{Quoted(node.Name)} is both built in and a left side", "Rename the left side.");
        }

        return node.Name == Functions.Pi
            ? Constant(Math.PI)
            : Call(node.Name, [.. FluidFunction.State.Select(name => Resolve(node with { Name = name }))]);
    }

    private int ColumnOrBuiltIn(NameNode node)
    {
        replaceable.Add(node.Name);
        switch (meaningOf(node.Name))
        {
            case Meaning.Column:
                return Input(node.Name, Need.Required);
            case Meaning.BuiltIn:
                return BuiltIn(node, Need.Required);
            default:
                int column = Input(node.Name, Need.Possible);
                bool lacksArgument = FluidFunction.Named(node.Name)?.Arguments.Any(IsStillToBeDefined) == true;
                return lacksArgument
                    ? column
                    : Emit(
                        new(Operation.If, Emit(new(Operation.IsGiven, column)), column, BuiltIn(node, Need.Possible))
                    );
        }
    }

    private bool IsStillToBeDefined(string name) =>
        !values.ContainsKey(name) && definitions.GetValueOrDefault(name) is { Right: not SolveNode };

    private int BuiltIn(NameNode node, Need need)
    {
        if (FluidFunction.Named(node.Name) is not { } fluid)
        {
            return Constant(Physical.R);
        }

        Need NeedOf(string name) => need == Need.Required && Solutes.IsCondition(name) ? Need.ZeroUnlessGiven : need;
        int Argument(string name)
        {
            int given = Resolve(node with { Name = name }, NeedOf(name));
            return Solutes.IsCondition(name) && steps[given].Name == name && steps[given].Operation == Operation.Name
                ? Emit(new(Operation.If, Emit(new(Operation.IsGiven, given)), given, Constant(0)))
                : given;
        }

        return Call(fluid.Name, [.. fluid.Arguments.Select(Argument)]);
    }

    private int Input(string name, Need need)
    {
        inputs[name] = inputs.TryGetValue(name, out Need earlier) && earlier > need ? earlier : need;
        return Emit(new(Operation.Name) { Name = name });
    }

    private int Root(NameNode unknown, SolveNode solve)
    {
        int trial = Trial(unknown.Name);
        int residual = Emit(new(Operation.Subtract, Add(solve.Left), Add(solve.Right)));
        int[] limits = [Add(solve.Low), Add(solve.High)];
        CheckEquation(unknown, residual, limits);

        bool[] moves = new bool[steps.Count];
        foreach (var (i, step) in steps.Index())
        {
            moves[i] = i == trial || step.Operands.Any(operand => moves[operand]);
        }

        var (equation, given) = ImplicitEquation.Extract(unknown.Name, steps, moves, residual);
        int root = Emit(new(Operation.Call, [.. limits, .. given]) { Function = equation });
        int[] atRoot = [.. Enumerable.Range(0, moves.Length)];
        foreach (int i in Enumerable.Range(0, moves.Length).Where(i => moves[i]))
        {
            atRoot[i] =
                i == trial ? root : Emit(steps[i] with { Operands = [.. steps[i].Operands.Select(k => atRoot[k])] });
        }

        residuals[root] = atRoot[residual];
        foreach (string part in values.Keys.Where(name => moves[values[name]]).ToList())
        {
            if (!used.Contains(part))
            {
                throw Fault(
                    definitions[part].Left,
                    $"this line uses {Quoted(unknown.Name)} before it is solved for, and is no part of its equation",
                    $"Move it below line {LineOf(unknown.Name)}."
                );
            }

            values[part] = atRoot[values[part]];
            parts.Add((part, unknown.Name));
        }

        return root;
    }

    private void CheckEquation(NameNode unknown, int residual, int[] limits)
    {
        IEnumerable<string> UnknownsIn(int result)
        {
            bool[] needed = Step.NeededFor(result, steps);
            return steps.Where((step, i) => needed[i] && step.Operation == Operation.Trial).Select(step => step.Name!);
        }

        string own = Quoted(unknown.Name);
        if (residuals.Count == MostEquations)
        {
            throw Fault(unknown, $"it solves more than {MostEquations} equations", "Write the model as a plug-in.");
        }

        if (!UnknownsIn(residual).Contains(unknown.Name))
        {
            throw Fault(unknown, $"the equation does not hold its unknown, {own}", "The left side names the unknown.");
        }

        if (limits.SelectMany(UnknownsIn).Contains(unknown.Name))
        {
            throw Fault(unknown, $"the limits of {own} depend on {own} itself", "Give limits that are known before.");
        }

        if (limits.Append(residual).SelectMany(UnknownsIn).FirstOrDefault(name => name != unknown.Name) is { } other)
        {
            throw Fault(
                unknown,
                $"{own} depends on {Quoted(other)}, which is not solved for until line {LineOf(other)}",
                "Equations are solved one at a time, from the top. If each needs the other, that is a cycle: "
                    + "eliminate one unknown."
            );
        }

        if (
            steps[limits[0]] is { Operation: Operation.Number } low
            && steps[limits[1]] is { Operation: Operation.Number } high
            && low.Number >= high.Number
        )
        {
            throw Fault(unknown, $"the lower limit of {own} is not below the upper", "Give the lower one first.");
        }
    }

    private InputException NotYetDefined(NameNode node) =>
        node.Name == current.Left.Name
            ? Fault(
                node,
                $"it has {Quoted(node.Name)} on both sides",
                $"Solve it for that quantity, or write {Names.Shorten(node.Name)} = solve(left = right, low, high)."
            )
            : Fault(
                node,
                $"{Quoted(node.Name)} is used before line {LineOf(node.Name)} defines it",
                "Move that line up. If the lines need each other, that is a cycle: write it as one solve(...)."
            );

    private int Trial(string unknown) => Emit(new(Operation.Trial) { Name = unknown });

    private int Constant(double number) => Emit(new(Operation.Number) { Number = number });

    private int Emit(Step step)
    {
        if (known.TryAdd(step, steps.Count))
        {
            steps.Add(step);
        }

        return known[step];
    }

    private int LineOf(string name) => formula.Text.LineOf(definitions[name].Left.Position);

    private static string Quoted(string name) => $"'{Names.Shorten(name)}'";

    private InputException Fault(NameNode at, string cause, string remedy) =>
        formula.Text.Fault(at.Position, cause, remedy);
}

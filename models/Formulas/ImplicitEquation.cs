using System.Buffers;

namespace Fitting.Models.Formulas;

/// <summary>
/// The lowest root x of F(x, g) = 0 between two limits. Its arguments are the limits, and then g: the parts of the
/// equation that do not depend on x. By the implicit function theorem, ∂x/∂g = −(∂F/∂g)/(∂F/∂x).
/// </summary>
internal sealed class ImplicitEquation : StepFunction
{
    private const int LimitCount = 2;

    private readonly string unknown;
    private readonly CompiledFormula residual;
    private readonly int givenCount;

    private ImplicitEquation(string unknown, CompiledFormula residual, int givenCount) =>
        (this.unknown, this.residual, this.givenCount) = (Names.Shorten(unknown), residual, givenCount);

    /// <summary>Makes a routine of its own of the steps that move with the unknown.</summary>
    /// <returns>The equation, and the steps that are its g.</returns>
    public static (ImplicitEquation Equation, int[] Given) Extract(
        string unknown,
        IReadOnlyList<Step> steps,
        bool[] moves,
        int residual
    )
    {
        bool[] needed = Step.NeededFor(residual, steps);
        int[] moving = [.. Enumerable.Range(0, steps.Count).Where(i => needed[i] && moves[i])];
        int[] given = [.. moving.SelectMany(i => steps[i].Operands).Where(i => !moves[i]).Distinct()];

        // The trial value is the first step that moves. It and g are the parameters of the routine.
        int[] order = [moving[0], .. given, .. moving[1..]];
        var place = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        string[] names = [.. Enumerable.Range(0, given.Length + 1).Select(k => Invariant($"{k}"))];
        Step[] own =
        [
            .. names.Select(name => new Step(Operation.Name) { Name = name }),
            .. moving[1..].Select(i => steps[i] with { Operands = [.. steps[i].Operands.Select(k => place[k])] }),
        ];
        return (new(unknown, new CompiledFormula(own, place[residual], names), given.Length), given);
    }

    public override double Value(double[] arguments)
    {
        using var function = new Residual(this, arguments);
        return RootScan.Lowest(function, arguments[0], arguments[1], countOthers: false).Root;
    }

    public override void Differentiate(double[] arguments, double value)
    {
        using var function = new Residual(this, arguments);
        ReadOnlySpan<double> gradient = function.GradientAt(value);
        arguments.AsSpan(0, LimitCount).Clear();
        for (int k = 0; k < givenCount; k++)
        {
            arguments[LimitCount + k] = -gradient[1 + k] / gradient[0];
        }
    }

    /// <summary>What a reader must know if the equation has no root here, or several; otherwise null.</summary>
    public string? Note(double[] arguments)
    {
        using var function = new Residual(this, arguments);
        var (root, hasOthers) = RootScan.Lowest(function, arguments[0], arguments[1], countOthers: true);
        return double.IsNaN(root) ? $"the equation for {unknown} has no root within its limits"
            : hasOthers ? $"the equation for {unknown} has several roots within its limits, and the lowest is taken"
            : null;
    }

    /// <summary>F as a function of x alone, on borrowed memory.</summary>
    private readonly struct Residual : RootScan.IFunction, IDisposable
    {
        private readonly CompiledFormula compiled;
        private readonly double[] variables;
        private readonly double[] gradient;
        private readonly double[] scratch;

        public Residual(ImplicitEquation equation, double[] arguments)
        {
            compiled = equation.residual;
            variables = ArrayPool<double>.Shared.Rent(equation.givenCount + 1);
            gradient = ArrayPool<double>.Shared.Rent(equation.givenCount + 1);
            scratch = ArrayPool<double>.Shared.Rent(compiled.ScratchLength);
            arguments.AsSpan(LimitCount, equation.givenCount).CopyTo(variables.AsSpan(1));
        }

        public double At(double x)
        {
            variables[0] = x;
            return compiled.Value(variables, [], 0, gradient, scratch);
        }

        public double[] GradientAt(double x)
        {
            variables[0] = x;
            compiled.ValueAndGradient(variables, [], 0, gradient, scratch);
            return gradient;
        }

        public void Dispose()
        {
            ArrayPool<double>.Shared.Return(variables);
            ArrayPool<double>.Shared.Return(gradient);
            ArrayPool<double>.Shared.Return(scratch);
        }
    }
}

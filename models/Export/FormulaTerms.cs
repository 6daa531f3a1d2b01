using Fitting.Models.Formulas;
using Fitting.Models.Recording;
using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>The steps of a formula as terms, operation for operation, with each line under its own name.</summary>
internal sealed class FormulaTerms
{
    private static readonly Routine LowestRoot = new(
        "lowest_root",
        "The lowest root between two limits.",
        "function",
        "low",
        "high"
    )
    {
        Solver = new(Solvers.Source("lowest_root"), (given, function) =>
            RootScan.Lowest(new Residual(function), given[1], given[2], countOthers: false).Root
        ),
    };

    private readonly FormulaSteps formula;
    private readonly Func<string, Term> meaningOf;
    private readonly Func<string, Term[], Term, Term> overridden;
    private readonly Dictionary<int, string> lineOf;
    private readonly Term[] terms;

    /// <param name="meaningOf">The term of a parameter or a column.</param>
    /// <param name="overridden">Given a property's name, arguments and value, the term to stand for it.</param>
    public FormulaTerms(
        FormulaSteps formula,
        Func<string, Term> meaningOf,
        Func<string, Term[], Term, Term>? overridden = null
    )
    {
        this.formula = formula;
        this.meaningOf = meaningOf;
        this.overridden = overridden ?? ((_, _, value) => value);
        lineOf = formula.Lines.DistinctBy(line => line.Step).ToDictionary(line => line.Step, line => line.Name);
        terms = new Term[formula.Steps.Count];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = Translate(i, terms);
        }
    }

    public Term this[int step] => terms[step];

    public Term Line(string name) => terms[formula.Lines.First(line => line.Name == name).Step];

    // Python would raise on 1/0 before it met any number of the module's own kind.
    private static Term WithoutFailingConstants(Term term)
    {
        static bool IsConstant(Term part) =>
            part.Kind == TermKind.Number
            || (part.Kind is >= TermKind.Add and <= TermKind.Negate && part.Operands.All(IsConstant));

        double value = IsConstant(term) ? new TermEvaluator(_ => double.NaN).Evaluate(term) : 0;
        return double.IsFinite(value) ? term : value;
    }

    private Term Translate(int i, Term[] earlier)
    {
        Step step = formula.Steps[i];
        Term[] operands = Array.ConvertAll(step.Operands, operand => earlier[operand]);
        Term term = step.Operation switch
        {
            Operation.Number => step.Number is Physical.R or Math.PI ? Symbol.Number(step.Number) : step.Number,
            Operation.Name => meaningOf(step.Name!),
            Operation.Trial => double.NaN,

            // A column is given, or else is 0 by default; a name that is none stands as NaN.
            Operation.IsGiven => operands[0] is { Kind: TermKind.Number, Number: double.NaN } ? 0 : 1,
            Operation.If when operands[0].Kind == TermKind.Number => operands[operands[0].Number == 1 ? 1 : 2],
            Operation.Multiply when step.Operands[0] == step.Operands[1] => new(TermKind.Power, operands[0], 2),
            Operation.WaterDensity => overridden(
                Functions.WaterDensity,
                operands,
                WaterRoutines.Density.Call(operands)
            ),
            Operation.Call when step.Function is FluidFunction fluid => overridden(
                fluid.Name,
                operands,
                FormulaFluids.Value(fluid, operands)
            ),
            Operation.Call => LowestRoot.Call(Equation(i, earlier), operands[0], operands[1]),
            _ => new(Enum.Parse<TermKind>(step.Operation.ToString()), operands),
        };
        term = WithoutFailingConstants(term);
        return step.Operands.Length > 0 && lineOf.TryGetValue(i, out string? name) ? term.Named(name) : term;
    }

    // The steps that evaluate the equation at its root, with the unknown in place of the root.
    private Term Equation(int root, Term[] earlier)
    {
        int residual = formula.Residuals[root];
        string name = lineOf.GetValueOrDefault(root, "x");
        bool[] needed = Step.NeededFor(residual, formula.Steps);
        Term[] inside = [.. earlier];
        inside[root] = Term.Leaf(TermKind.Unknown, name);
        for (int i = root + 1; i <= residual; i++)
        {
            inside[i] = needed[i] ? Translate(i, inside) : double.NaN;
        }

        return new Term(TermKind.Function, inside[root], inside[residual]).Named($"equation_for_{name}");
    }

    private readonly struct Residual(Func<double, double> function) : RootScan.IFunction
    {
        public double At(double x) => function(x);
    }
}

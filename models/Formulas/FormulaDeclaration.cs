using Fitting.Chemistry;
using Fitting.Modelling;

namespace Fitting.Models.Formulas;

/// <summary>What a formula declares about itself, as any model does.</summary>
internal static class FormulaDeclaration
{
    public static ModelInfo Of(Formula syntax, FormulaSteps formula, string[] parameters, NameChoices choices)
    {
        FormulaText text = syntax.Text;
        ObservableInfo[] observables =
        [
            .. formula
                .Lines.Select(line =>
                    Observable(line.Name, choices.Measured?.Contains(line.Name) ?? !line.IsIntermediate)
                )
                .OrderBy(observable => !observable.Standard),
        ];
        bool isSolubility = observables.Any(o => o.Standard && Solubility.Dissolved(o.Name) is not null);
        var options = new Dictionary<string, string> { [FormulaModel.Id] = text.Value };
        choices.Write(options, formula);
        string[] lines =
            formula.Lines.Count == 1 ? [text.Value] : [.. formula.Lines.Select((_, k) => TextOf(text, formula, k))];
        var legend = new ModelNotation([.. Legend(formula, choices)]);
        return new(
            FormulaModel.Id,
            [.. parameters.Select(name => new ParameterInfo(name, "", null))],
            [
                .. formula
                    .Inputs.Where(input => !parameters.Contains(input.Name))
                    .Select(input => Condition(input, isSolubility)),
            ],
            observables
        )
        {
            Title = string.Join("; ", lines),
            Notation = new([.. syntax.Lines.Select(FormulaNotation.Line), .. legend.Lines])
            {
                Equations = [.. lines, .. legend.Equations],
                Legend = [.. Units(formula, parameters)],
            },
            Solid = isSolubility ? ModelInfo.AnySolid : null,
            Options = options,
        };
    }

    private static string TextOf(FormulaText text, FormulaSteps formula, int line)
    {
        int end = line + 1 < formula.Lines.Count ? formula.Lines[line + 1].Left.Position : text.Value.Length;
        return text.Value[formula.Lines[line].Left.Position..end]
            .TrimEnd()
            .TrimEnd(';')
            .TrimEnd()
            .ReplaceLineEndings(" ");
    }

    private static IEnumerable<string> Legend(FormulaSteps formula, NameChoices choices)
    {
        if (
            formula.Replaceable.Contains(Functions.GasConstant)
            && choices.MeaningOf(Functions.GasConstant) == Meaning.BuiltIn
        )
        {
            yield return Invariant($"where $R$ is the gas constant, {Physical.R} J/(mol K)");
        }

        foreach (FluidFunction fluid in formula.Steps.Select(step => step.Function).OfType<FluidFunction>().Distinct())
        {
            yield return $"where ${fluid.Name}({string.Join(", ", fluid.Arguments)})$ is {fluid.Description}";
        }
    }

    private static IEnumerable<string> Units(FormulaSteps formula, string[] parameters)
    {
        if (formula.Steps.Any(step => step.Operation == Operation.WaterDensity))
        {
            yield return $"${Functions.WaterDensity}$ is the density of pure water in g/cm³, from IAPWS-95.";
        }

        foreach (
            string name in formula
                .Inputs.Select(input => input.Name)
                .Except(parameters)
                .Where(name => UnitOf(name) != "")
        )
        {
            yield return $"${name}$ is in {UnitOf(name)}.";
        }
    }

    private static ObservableInfo Observable(string name, bool isMeasured)
    {
        bool isSolubility = Solubility.Dissolved(name) is not null;
        return new(name, isSolubility && name[0] == 'm' ? "mol/kg" : UnitOf(name))
        {
            Residual = isSolubility ? ResidualKind.Log : ResidualKind.Absolute,
            Standard = isMeasured,
        };
    }

    private static ConditionInfo Condition(FormulaInput input, bool isSolubility)
    {
        bool isOptional = input.Need == Need.Possible;
        bool isZeroUnlessGiven =
            input.Need == Need.ZeroUnlessGiven || (isSolubility && Solutes.IsCondition(input.Name));
        return new(input.Name, UnitOf(input.Name))
        {
            Optional = isOptional,
            Default = isZeroUnlessGiven && !isOptional ? 0 : null,
        };
    }

    private static string UnitOf(string name) =>
        name switch
        {
            "T" => "K",
            "P" => "bar",
            _ => "",
        };
}

using System.Buffers;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.Formulas;

/// <summary>
/// A model written as text, such as <c>y = b1*(1 - exp(-b2*x))</c>. <c>T</c> is in K, <c>P</c> in bar and
/// <c>rho_H2O</c> in g/cm³.
/// </summary>
public sealed class FormulaModel : Model
{
    /// <summary>The id of every formula model.</summary>
    public const string Id = "formula";

    // An optional condition: a row's own R comes before the constant.
    private const string GasConstant = "R";

    private readonly CompiledFormula compiled;
    private readonly bool needsWater;
    private readonly bool isSolubility;

    /// <summary>
    /// Parses a formula. The left side is the observable; each name on the right that is not a parameter is a
    /// condition.
    /// </summary>
    /// <exception cref="InputException">The text is not a formula, or does not use one of the parameters.</exception>
    public FormulaModel(string formula, params IEnumerable<string> parameters)
    {
        Formula parsed = FormulaParser.Parse(formula);
        string[] names = [.. parameters.Distinct()];
        if (names.Length > Limits.Parameters)
        {
            throw new InputException(
                null,
                $"The formula has {names.Length} parameters; the limit is {Limits.Parameters}.",
                "Split the problem."
            );
        }

        if (names.Except(parsed.Names).FirstOrDefault() is { } unused)
        {
            throw new InputException(
                null,
                $"The formula has no parameter '{Names.Shorten(unused)}'.",
                Names.Suggest(unused, parsed.Names)
            );
        }

        compiled = new CompiledFormula(parsed, names);
        needsWater =
            parsed.Names.Contains("T")
            && parsed.Names.Contains("P")
            && parsed.Steps.Any(step => step.Operation == Operation.WaterDensity);
        isSolubility = Solubility.Dissolved(parsed.Measured) is not null;
        Info = new(
            Id,
            [.. names.Select(name => new ParameterInfo(name, "", null))],
            [
                .. parsed
                    .Names.Except(names)
                    .Select(name => new ConditionInfo(name, UnitOf(name))
                    {
                        Default = isSolubility && Solutes.IsCondition(name) ? 0 : null,
                        Optional = name == GasConstant,
                    }),
            ],
            [
                new(parsed.Measured, UnitOf(parsed.Measured, isSolubility))
                {
                    Residual = isSolubility ? ResidualKind.Log : ResidualKind.Absolute,
                },
            ]
        )
        {
            Title = formula,
            Equations = [formula],
            Solid = isSolubility ? ModelInfo.AnySolid : null,
            Options = new Dictionary<string, string> { [Id] = formula },
        };
    }

    /// <inheritdoc/>
    public override ModelInfo Info { get; }

    private string Measured => Info.Observables[0].Name;

    /// <inheritdoc/>
    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows) =>
        [
            .. rows.Select(row =>
                Solubility.OnScale(
                    row.Conditions.IsSaturated ? row with { Conditions = Water.WithPressure(row.Conditions) } : row,
                    Measured
                )
            ),
        ];

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        (isSolubility ? Info.ForeignSolute(conditions) : null)
        ?? (
            needsWater
            && conditions.Find("T") is not null
            && (conditions.IsSaturated || conditions.Find("P") is not null)
                ? Water.Refusal(conditions)
                : null
        );

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        needsWater && conditions.Find("T") is not null && conditions.Find("P") is not null
            ? Water.Notes(conditions)
            : [];

    /// <inheritdoc/>
    public override IPreparedModel Prepare(IReadOnlyList<Query> queries)
    {
        if ((long)queries.Count * compiled.InputCount > Limits.JacobianEntries)
        {
            throw new InputException(
                null,
                $"Rows times the formula's terms exceeds the limit of {Limits.JacobianEntries}.",
                "Select fewer rows."
            );
        }

        var inputs = new double[queries.Count * compiled.InputCount];
        for (int i = 0; i < queries.Count; i++)
        {
            Conditions conditions = queries[i].Conditions.Find("T") is null
                ? queries[i].Conditions
                : Water.WithPressure(queries[i].Conditions);
            compiled.PrepareRow(
                name => conditions.Find(name) ?? (name == GasConstant ? Physical.R : double.NaN),
                inputs.AsSpan(i * compiled.InputCount)
            );
        }

        return new Prepared(compiled, inputs);
    }

    private static string UnitOf(string name, bool isSolubility = false) =>
        name switch
        {
            "T" => "K",
            "P" => "bar",
            ['m', ..] when isSolubility => "mol/kg",
            _ => "",
        };

    private sealed class Prepared(CompiledFormula compiled, double[] inputs) : IPreparedModel
    {
        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values) =>
            Run(compiled.Value, parameters, [], values, null);

        public void Differentiate(
            ReadOnlySpan<double> parameters,
            ReadOnlySpan<int> free,
            Span<double> values,
            ColumnMatrix jacobian
        ) => Run(compiled.ValueAndGradient, parameters, free, values, jacobian);

        private void Run(
            CompiledFormula.Routine routine,
            ReadOnlySpan<double> parameters,
            ReadOnlySpan<int> free,
            Span<double> values,
            ColumnMatrix? jacobian
        )
        {
            double[] p = ArrayPool<double>.Shared.Rent(parameters.Length),
                gradient = ArrayPool<double>.Shared.Rent(parameters.Length);
            parameters.CopyTo(p);
            for (int i = 0, width = compiled.InputCount; i < values.Length; i++)
            {
                values[i] = routine(p, inputs, i * width, gradient);
                for (int j = 0; j < free.Length; j++)
                {
                    jacobian![i, j] = gradient[free[j]];
                }
            }

            ArrayPool<double>.Shared.Return(p);
            ArrayPool<double>.Shared.Return(gradient);
        }
    }
}

using Fitting.Modelling;
using Fitting.Prediction;
using Fitting.Results;

namespace Fitting.Portable;

/// <summary>A fitted model as data, from which a program or a workbook is written that works without solfit.</summary>
/// <param name="Outputs">The term of each observable that it gives.</param>
/// <param name="Guards">In the order in which they are to be tested.</param>
public sealed record PortableModel(
    FittedModel Fitted,
    IReadOnlyList<PortableInput> Inputs,
    IReadOnlyList<(ObservableInfo Observable, Term Term)> Outputs,
    IReadOnlyList<Guard> Guards
)
{
    /// <summary>The name of the fit, or else the model's id.</summary>
    public string Name => Fitted.Result?.Name ?? Fitted.Model.Info.Id;

    /// <summary>The sub-models that stand in for those of the source, anywhere in the model's range.</summary>
    public IReadOnlyList<string> Substitutes { get; init; } = [];

    /// <summary>States with what solfit predicts there.</summary>
    public IReadOnlyList<CheckState> Checks { get; init; } = [];

    /// <summary>
    /// Whether a term may be infinite or undefined without spoiling those that do not use it, as in a user's formula.
    /// </summary>
    public bool ToleratesUndefinedTerms { get; init; }

    /// <summary>The routine that gives the pressure of boiling water, if P may be written as sat.</summary>
    public Routine? BoilingPressure { get; init; }

    /// <summary>
    /// Where the calibration rows lie, by the inputs. Of several regions of one kind, the first counts.
    /// </summary>
    public IReadOnlyList<CalibratedRegion> CalibratedRegions =>
        Fitted.Result is not { } result
            ? []
            :
            [
                .. CalibratedRegion
                    .OfAllStages(result)
                    .Select(region =>
                        region with
                        {
                            Spans = region.Spans.Where(span => Inputs.Any(i => i.Name == span.Key)).ToDictionary(),
                        }
                    ),
            ];

    /// <summary>
    /// For each uncertain coefficient, its row of L, where the covariance is L Lᵀ. It includes what was inherited from
    /// an earlier fit. Empty for published values, and if the data do not determine every free coefficient.
    /// </summary>
    public IReadOnlyList<(string Name, double[] Row)> CovarianceRoot()
    {
        if (
            Fitted.Result is not { } result
            || result.Parameters.Any(parameter => !parameter.Identifiable)
            || (result.Covariance is null && result is not { Inherited: not null, FreeParameters: [] })
        )
        {
            return [];
        }

        RootColumns root = JointRoot.Of(Fitted).Whole;
        return
        [
            .. root.Moving.Select(k =>
                (Fitted.Model.Info.Parameters[k].Name, Array.ConvertAll(root.Columns, column => column[k]))
            ),
        ];
    }

    /// <summary>The value of a variable, a coefficient or a test for a label, at a check state.</summary>
    public double ValueAt(CheckState state, Term leaf) =>
        leaf.Kind switch
        {
            TermKind.Coefficient => Fitted.Parameters[
                Fitted.Model.Info.Parameters.Index().First(parameter => parameter.Item.Name == leaf.Name).Index
            ],
            TermKind.HasLabel => state.Labels.GetValueOrDefault(leaf.Operands[0].Name!) == leaf.Name ? 1 : 0,
            _ => state.Numbers.GetValueOrDefault(leaf.Name!, double.NaN),
        };
}

/// <summary>Something that the user of an exported model gives.</summary>
/// <param name="Condition">Its name, unit, default and range. An optional one is a property of the fluid.</param>
public sealed record PortableInput(ConditionInfo Condition)
{
    /// <summary>Its name, which may be any text.</summary>
    public string Name => Condition.Name;

    /// <summary>What a property is, and what is taken if it is not given.</summary>
    public string? Description { get; init; }

    /// <summary>The value of a property that is not given.</summary>
    public Term? Otherwise { get; init; }

    /// <summary>The labels that it takes in place of a number; empty for a number.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];
}

/// <summary>What follows when the condition of a <see cref="Guard"/> holds.</summary>
public enum GuardKind
{
    /// <summary>There is no prediction.</summary>
    Refusal,

    /// <summary>There is none in a workbook, which lacks a routine that Python has.</summary>
    WorkbookRefusal,

    /// <summary>The prediction comes with a warning.</summary>
    Note,
}

/// <summary>A condition under which there is no prediction, or one with a warning.</summary>
/// <param name="Text">The reason, in lower case and without a full stop.</param>
public sealed record Guard(GuardKind Kind, Term When, string Text);

/// <summary>A state, and solfit's prediction of each standard observable there.</summary>
/// <param name="Expected">NaN where solfit has none.</param>
public sealed record CheckState(
    IReadOnlyDictionary<string, double> Numbers,
    IReadOnlyDictionary<string, string> Labels,
    IReadOnlyDictionary<string, double> Expected
)
{
    /// <summary>The relative difference from solfit that an exported model must keep within.</summary>
    public const double Tolerance = 1e-8;

    /// <summary>Whether a value is the expected one, or is missing like it.</summary>
    public bool Agrees(string observable, double value) =>
        double.IsFinite(Expected[observable])
            ? Math.Abs(value - Expected[observable]) <= Tolerance * Math.Abs(Expected[observable])
            : !double.IsFinite(value);
}

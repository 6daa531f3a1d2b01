using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Makes a molality of a solubility on any scale. A second scale, or the weighings, are the same measurement again:
/// they check the first, and lend it their error if it has none.
/// </summary>
internal sealed class SolubilityReader(ColumnPlan plan, CellReader cells)
{
    private const string NameTheFormula = "Put the formula in the header, as in 'Al2O3 (wt%)' or 'Al2O3 out (mg)'.";

    private readonly WeightLoss? weightLoss = plan.Weighings is { } columns ? new(columns, plan, cells) : null;
    private readonly bool takesAnySolubility = plan.Options.TakesAnySolubility;
    private readonly Substance? asked = Solubility.Dissolved(plan.Options.OwnSolubility ?? "");
    private readonly Dictionary<string, Mineral?> minerals = [];

    /// <param name="given">The cell of <paramref name="column"/>, in the base unit of its scale.</param>
    public Measurement Convert(RowReading row, Measurement given, Column column, Column[] scales, Fluid fluid)
    {
        NumberCell cell = given.Cell;
        Molal first = ToMolal(row, column, cell.Value, given.Solid, fluid.Solvent);
        cells.Require(
            first.Value is >= 0 and < double.PositiveInfinity,
            row,
            column,
            "it gives no molality in this fluid"
        );
        CheckForSaltOfSameElement(row, first, fluid);
        FluorideAnalysis.Check(row, column, given.Solid, fluid);

        double? sigma = cell.Sigma * first.Slope;
        foreach (Column other in scales)
        {
            double? lent = other == column ? null : CheckAgainst(row, first, other, given.Solid, fluid.Solvent);
            sigma ??= lent;
        }

        double? weighed = plan.Weighings is null ? null : CheckAgainstWeighings(row, first, given, fluid.Solvent);
        sigma ??= weighed;
        if (first.Substance == QuartzSystem.Dissolved && column.Unit!.Dimension == Dimension.MoleFraction)
        {
            return given with
            {
                Observable = QuartzSystem.MoleFraction,
                Cell = cell with { Sigma = cell.Sigma ?? sigma / first.Slope },
            };
        }

        string observable =
            Solubility.Dissolved(column.Name) == first.Substance ? column.Name : Solubility.MolalityOf(first.Substance);
        return OnCustomaryScale(
            given with
            {
                Observable = observable,
                Cell = cell with { Value = first.Value, Sigma = sigma },
            }
        );
    }

    /// <summary>Null, with the reason in the row, if the weighings give no solubility.</summary>
    public Measurement? FromWeighings(RowReading row, string? solid, Fluid fluid)
    {
        Substance formula = plan.Weighings!.NamedFormula
            ?? FormulaOfSolid(row, solid, plan.Weighings.Dissolved, inMoles: false);
        if (MineralOf(solid)?.IsReportedAs(formula) == false)
        {
            row.LeaveOutAloud(
                $"the solid is {solid}, but what was weighed is {formula}",
                "Correct the one or the other."
            );
        }

        return weightLoss!.Read(row, formula, fluid.Solvent) is { } cell
            ? OnCustomaryScale(
                new(Solubility.MolalityOf(formula), cell, weightLoss.Given(row), weightLoss.GivenUnit) { Solid = solid }
            )
            : null;
    }

    /// <summary>
    /// Left to itself, the reader counts corundum as Al and rutile as TiO2, however they were analysed.
    /// </summary>
    public Measurement OnCustomaryScale(Measurement measurement)
    {
        Substance? customary = takesAnySolubility ? MineralOf(measurement.Solid)?.Dissolved : null;
        if (
            customary is null
            || customary == QuartzSystem.Dissolved
            || Solubility.Dissolved(measurement.Observable)?.MolesOf(customary) is not { } moles
        )
        {
            return measurement;
        }

        NumberCell cell = measurement.Cell;
        return measurement with
        {
            Observable = Solubility.MolalityOf(customary),
            Cell = cell with { Value = cell.Value * moles, Sigma = cell.Sigma * moles },
        };
    }

    // An analysis for Ca cannot tell calcite from the CaCl2 that was put in.
    private static void CheckForSaltOfSameElement(RowReading row, Molal analysis, Fluid fluid)
    {
        if (analysis.Substance.IsElement && HoldsElement(fluid, analysis.Substance.Formula))
        {
            row.LeaveOutAloud(
                $"'{analysis.Column.Title}' may include the {analysis.Substance} of a solute",
                "Give what the solid alone adds, under a header with the solid's formula."
            );
        }

        static bool HoldsElement(Fluid fluid, string element) =>
            fluid.Holds(solute => Substance.Parse(solute)?.LeadingElement == element);
    }

    private Molal ToMolal(RowReading row, Column column, double value, string? solid, Solvent solvent)
    {
        Unit unit = column.Unit!;
        Substance counted = column.Meaning.Substance
            ?? FormulaOfSolid(row, solid, Solubility.Dissolved(column.Name)!, inMoles: !unit.IsByMass);
        if (unit.Dimension == Dimension.Molality)
        {
            return new(column, counted, value, 1);
        }

        // The mass of the solution includes all of what dissolved, not only the element that was analysed for.
        Substance? whole =
            counted.IsElement && unit.Dimension != Dimension.MoleFraction ? MineralOf(solid)?.Formula ?? asked : null;
        var (held, moles) = whole is not null && counted.MolesOf(whole) is { } ratio ? (whole, ratio) : (counted, 1);
        double factor = unit.IsByMass ? moles * (held.MolarMass / counted.MolarMass) : moles;
        return new(
            column,
            counted,
            solvent.Molality(held, unit.Dimension, value * factor) / moles,
            solvent.MolalitySlope(held, unit.Dimension, value * factor) * factor / moles
        );
    }

    // Returns the error of the other scale as one of the first molality.
    private double? CheckAgainst(RowReading row, Molal first, Column other, string? solid, Solvent solvent)
    {
        if (cells.TryRead(row, other) is not { } cell)
        {
            return null;
        }

        Molal second = ToMolal(row, other, cell.Value, solid, solvent);
        if (second.Substance.MolesOf(first.Substance) is not { } moles)
        {
            return null;
        }

        if (SecondScale.Differ(first.Value, second.Value * moles))
        {
            double rounding =
                cells.Rounding(row, first.Column) * first.Slope + cells.Rounding(row, other) * second.Slope * moles;
            SecondScale.Report(row, (first.Column.Title, first.Value), (other.Title, second.Value * moles), rounding);
        }

        return cell.Sigma * second.Slope * moles;
    }

    // Likewise. Weighings are a weak witness, since the author may have corrected them or weighed something else.
    private double? CheckAgainstWeighings(RowReading row, Molal first, Measurement given, Solvent solvent)
    {
        Substance formula = plan.Weighings!.NamedFormula ?? MineralOf(given.Solid)?.Formula ?? plan.Weighings.Dissolved;
        NumberCell? weighed;
        try
        {
            weighed = weightLoss!.Read(new(row.Row, null), formula, solvent);
        }
        catch (InputException)
        {
            return null;
        }

        if (
            weighed is not { } cell
            || cell.Kind != given.Cell.Kind
            || formula.MolesOf(first.Substance) is not { } moles
        )
        {
            return null;
        }

        if (SecondScale.Differ(first.Value, cell.Value * moles))
        {
            string titles = string.Join("', '", plan.Weighings.All.Select(column => column.Title));
            double rounding = cells.Rounding(row, first.Column) * first.Slope;
            SecondScale.Report(
                row,
                (first.Column.Title, first.Value),
                (titles, cell.Value * moles),
                rounding,
                mayLeaveOut: false
            );
        }

        return cell.Sigma * moles;
    }

    // For a value that names no substance: that of the row's solid, else the one expected.
    private Substance FormulaOfSolid(RowReading row, string? solid, Substance expected, bool inMoles)
    {
        if (MineralOf(solid) is { } mineral)
        {
            if (inMoles && mineral.Formula.MolesOf(mineral.Dissolved) != 1)
            {
                row.LeaveOutAloud(
                    $"the solubility of {solid} may count moles of {mineral.Formula} or of {mineral.Dissolved}",
                    NameTheFormula
                );
            }

            return mineral.Formula;
        }

        if ((solid is not null && takesAnySolubility) || expected.IsElement)
        {
            row.LeaveOutAloud($"the formula of {solid ?? "the solid"} is not known", NameTheFormula);
        }

        return expected;
    }

    private Mineral? MineralOf(string? solid)
    {
        if (solid is not null && !minerals.ContainsKey(solid))
        {
            minerals[solid] = Mineral.Named(solid);
        }

        return solid is null ? null : minerals[solid];
    }

    /// <summary>The value of one column as a molality.</summary>
    /// <param name="Slope">Its derivative by the value on the column's own scale.</param>
    private readonly record struct Molal(Column Column, Substance Substance, double Value, double Slope);
}

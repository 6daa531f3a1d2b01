using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>One measured value of a row, in the program's units.</summary>
/// <param name="Given">The cell as written.</param>
internal readonly record struct Measurement(string Observable, NumberCell Cell, string Given, string GivenUnit)
{
    public string? Solid { get; init; }
}

/// <summary>Reads what a row measured. A solubility on a second scale is the same measurement, and checks the first.</summary>
internal sealed class MeasurementReader(ColumnPlan plan, CellReader cells)
{
    private readonly SolidReader solids = new(plan);
    private readonly WeightLoss? weightLoss = plan.Weighings is { } columns ? new(columns, plan, cells) : null;
    private readonly bool takesAnySolubility = plan.Options.TakesAnySolubility;
    private readonly Dictionary<string, Mineral?> minerals = [];

    /// <summary>The mole fraction of what dissolves; 0 for a measurement that is no solubility.</summary>
    public static double MoleFraction(Measurement measurement, Solvent solvent) =>
        measurement.Observable == QuartzSystem.MoleFraction ? measurement.Cell.Value
        : Solubility.Dissolved(measurement.Observable) is null ? 0
        : measurement.Cell.Value / (measurement.Cell.Value + solvent.Moles);

    public void Read(RowReading row, Fluid fluid, List<Measurement> found)
    {
        foreach (Column[] scales in plan.Measured)
        {
            if (CellReader.FirstFilled(row, scales) is { } column)
            {
                found.Add(Read(row, column, scales, fluid.Solvent));
            }
        }

        if (plan.Weighings is { AreTheMeasurement: true } weighings)
        {
            string? solid = solids.Read(row, weighings.Solid);
            Substance formula = weighings.NamedFormula
                ?? FormulaOfSolid(row, solid, weighings.Dissolved, inMoles: false);
            if (weightLoss!.Read(row, formula, fluid.Solvent) is { } cell)
            {
                found.Add(
                    OnCustomaryScale(
                        new(Solubility.MolalityOf(formula), cell, weightLoss.Given(row), weightLoss.GivenUnit)
                        {
                            Solid = solid,
                        }
                    )
                );
            }
        }
    }

    /// <summary>What stands for the measurement in a row that has none.</summary>
    public Measurement Absent(RowReading row)
    {
        Column? first = plan.Measured.Count > 0 ? plan.Measured[0][0] : null;
        string observable = first?.Name
            ?? (plan.Weighings is { } weighings ? Solubility.MolalityOf(weighings.Dissolved) : "");
        if (observable.Length > 0)
        {
            row.LeaveOut($"missing value of {observable}");
        }

        return OnCustomaryScale(
            new(observable, new(double.NaN), first is null ? "" : row[first], first?.Meaning.UnitText ?? "")
            {
                Solid = solids.Read(row, first?.Meaning.Solid ?? plan.Weighings?.Solid),
            }
        );
    }

    // The molality of a value on any scale, with its derivative by that value.
    private static (double Value, double Slope) Molality(
        Substance substance,
        Dimension scale,
        double value,
        Solvent solvent
    ) =>
        scale == Dimension.Molality
            ? (value, 1)
            : (solvent.Molality(substance, scale, value), solvent.MolalitySlope(substance, scale, value));

    private Measurement Read(RowReading row, Column column, Column[] scales, Solvent solvent)
    {
        NumberCell cell = cells.Read(row, column);
        cells.Require(
            cell.Sigma is null or > 0,
            row,
            column,
            "a sigma must be above 0; leave it empty if it is unknown"
        );
        var measurement = new Measurement(column.Name, cell, row[column], column.Meaning.UnitText)
        {
            Solid = solids.Read(row, column.Meaning.Solid),
        };
        if (!column.Meaning.IsSolubility)
        {
            return measurement;
        }

        Substance substance = SubstanceOf(row, column, measurement.Solid);
        var (molality, slope) = Molality(substance, column.Unit!.Dimension, cell.Value, solvent);
        cells.Require(
            molality is >= 0 and < double.PositiveInfinity,
            row,
            column,
            "it gives no molality in this fluid"
        );
        double? sigma = cell.Sigma * slope;
        foreach (Column other in scales)
        {
            double? borrowed =
                other == column
                    ? null
                    : CheckAgainst(row, (column, substance, molality, slope), other, measurement, solvent);
            sigma ??= borrowed;
        }

        if (plan.Weighings is { } weighings)
        {
            double? weighed = CheckAgainstWeighings(
                row,
                weighings,
                (column, substance, molality, slope),
                cell.Kind,
                solvent
            );
            sigma ??= weighed;
        }

        if (substance == QuartzSystem.Dissolved && column.Unit.Dimension == Dimension.MoleFraction)
        {
            return measurement with
            {
                Observable = QuartzSystem.MoleFraction,
                Cell = cell with { Sigma = cell.Sigma ?? sigma / slope },
            };
        }

        string observable =
            Solubility.Dissolved(column.Name) == substance ? column.Name : Solubility.MolalityOf(substance);
        return OnCustomaryScale(
            measurement with
            {
                Observable = observable,
                Cell = cell with { Value = molality, Sigma = sigma },
            }
        );
    }

    // Returns the error of the other scale as one of the molality.
    private double? CheckAgainst(
        RowReading row,
        (Column Column, Substance Substance, double Molality, double Slope) first,
        Column other,
        Measurement measurement,
        Solvent solvent
    )
    {
        Substance substance = other.Meaning.Substance ?? SubstanceOf(row, other, measurement.Solid);
        if (cells.TryRead(row, other) is not { } cell || substance.MolesOf(first.Substance) is not { } moles)
        {
            return null;
        }

        var (molality, slope) = Molality(substance, other.Unit!.Dimension, cell.Value, solvent);
        SecondScale.Compare(row, (first.Column.Title, first.Molality), (other.Title, molality * moles), () =>
            cells.Rounding(row, first.Column) * first.Slope + cells.Rounding(row, other) * slope * moles
        );
        return cell.Sigma * slope * moles;
    }

    // Returns the weighing error as one of the molality. Weighings that cannot be read are no reason to doubt a value.
    private double? CheckAgainstWeighings(
        RowReading row,
        WeighingColumns weighings,
        (Column Column, Substance Substance, double Molality, double Slope) first,
        ObservationKind kind,
        Solvent solvent
    )
    {
        NumberCell? weighed;
        try
        {
            weighed = weightLoss!.Read(new(row.Row, null), weighings.Dissolved, solvent);
        }
        catch (InputException)
        {
            return null;
        }

        if (
            weighed is not { } cell
            || cell.Kind != kind
            || weighings.Dissolved.MolesOf(first.Substance) is not { } moles
        )
        {
            return null;
        }

        string titles = string.Join("', '", weighings.All.Select(column => column.Title));
        SecondScale.Compare(
            row,
            (first.Column.Title, first.Molality),
            (titles, cell.Value * moles),
            () => cells.Rounding(row, first.Column) * first.Slope,
            mayLeaveOut: false
        );
        return cell.Sigma * moles;
    }

    private Substance SubstanceOf(RowReading row, Column column, string? solid) =>
        column.Meaning.Substance
        ?? FormulaOfSolid(row, solid, Solubility.Dissolved(column.Name)!, inMoles: !column.Unit!.IsByMass);

    // For a value that names no substance: that of the row's solid, else the one expected.
    private Substance FormulaOfSolid(RowReading row, string? solid, Substance expected, bool inMoles)
    {
        const string Remedy = "Put the formula in the header, as in 'Al2O3 (wt%)' or 'Al2O3 out (mg)'.";
        if (MineralOf(solid) is { } mineral)
        {
            if (inMoles && mineral.Formula.MolesOf(mineral.Dissolved) != 1)
            {
                row.LeaveOutAloud(
                    $"the solubility of {solid} may count moles of {mineral.Formula} or of {mineral.Dissolved}",
                    Remedy
                );
            }

            return mineral.Formula;
        }

        if ((solid is not null && takesAnySolubility) || expected.IsElement)
        {
            row.LeaveOutAloud($"the formula of {solid ?? "the solid"} is not known", Remedy);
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

    // Left to itself, the reader counts corundum as Al and rutile as TiO2, however they were analysed.
    private Measurement OnCustomaryScale(Measurement measurement)
    {
        if (
            !takesAnySolubility
            || MineralOf(measurement.Solid)?.Dissolved is not { } customary
            || QuartzSystem.Describes(measurement.Observable)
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
}

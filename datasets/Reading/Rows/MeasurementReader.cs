using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>One measured value of a row, in the program's units.</summary>
/// <param name="Given">The cell as written.</param>
internal readonly record struct Measurement(string Observable, NumberCell Cell, string Given, string GivenUnit)
{
    public string? Solid { get; init; }

    /// <summary>The mole fraction of what dissolves; 0 for a measurement that is no solubility.</summary>
    public double MoleFractionIn(Solvent solvent) =>
        Observable == QuartzSystem.MoleFraction ? Cell.Value
        : Solubility.Dissolved(Observable) is null ? 0
        : Cell.Value / (Cell.Value + solvent.Moles);
}

/// <summary>Reads what a row measured, and of which solid.</summary>
internal sealed class MeasurementReader(ColumnPlan plan, CellReader cells)
{
    private readonly SolidReader solids = new(plan);
    private readonly SaturationCheck saturation = new(plan);
    private readonly SolubilityReader solubilities = new(plan, cells);

    public void Read(RowReading row, Fluid fluid, List<Measurement> found)
    {
        foreach (Column[] scales in plan.Measured)
        {
            if (CellReader.FirstFilled(row, scales) is not { } column)
            {
                continue;
            }

            NumberCell cell = cells.Read(row, column);
            cells.Require(
                cell.Sigma is null or > 0,
                row,
                column,
                "a sigma must be above 0; leave it empty if it is unknown"
            );
            var measurement = new Measurement(column.Name, cell, row[column], column.Meaning.UnitText)
            {
                Solid = solids.Read(row, column),
            };
            found.Add(
                column.Meaning.IsSolubility
                    ? solubilities.Convert(row, measurement, column, scales, fluid)
                    : measurement
            );
        }

        if (
            plan.Weighings is { AreTheMeasurement: true }
            && solubilities.FromWeighings(row, solids.Read(row, null), fluid) is { } weighed
        )
        {
            found.Add(weighed);
        }

        if (found.Exists(IsSolubilityAsPoint))
        {
            saturation.Apply(row);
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

        var absent = new Measurement(
            observable,
            new(double.NaN),
            first is null ? "" : row[first],
            first?.Meaning.UnitText ?? ""
        );
        return solubilities.OnCustomaryScale(absent with { Solid = solids.Read(row, first) });
    }

    private static bool IsSolubilityAsPoint(Measurement measurement) =>
        measurement.Cell.Kind == ObservationKind.Point
        && (
            measurement.Observable == QuartzSystem.MoleFraction
            || Solubility.Dissolved(measurement.Observable) is not null
        );
}

using Fitting.Chemistry;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>Reads the conditions of a row other than its solutes.</summary>
internal sealed class ConditionReader(ColumnPlan plan, CellReader cells)
{
    private const double CriticalTemperature = 647.096;

    // By this much two units may differ through convention: 273 for 273.15, or atm for bar.
    private const double SameTemperature = 1;
    private const double SamePressure = 0.02;

    /// <summary>Adds them to the row, and says whether it is on the boiling curve.</summary>
    /// <param name="areNeeded">False for a row that gives only an end point.</param>
    public bool Read(RowReading row, Solvent solvent, bool areNeeded)
    {
        bool saturated = false;
        foreach (Column[] units in plan.Conditions)
        {
            if (CellReader.FirstFilled(row, units) is not { } column)
            {
                Lack(row, units[0], areNeeded);
            }
            else if (column.Name == Fields.Pressure && NumberCell.IsSaturation(row[column]))
            {
                saturated = true;
            }
            else
            {
                NumberCell cell = OnItsScale(cells.ReadExact(row, column), column, solvent);
                row.Add(
                    column.Name,
                    cell.Value,
                    units.Length > 1 ? CheckOtherUnits(row, column, cell, units, solvent) : cell.Sigma
                );
            }
        }

        if (saturated && row.Values.Exists(entry => entry is { Key: Fields.Temperature, Value: > CriticalTemperature }))
        {
            throw new InputException(
                cells.Where(row),
                "P is 'sat', but water does not boil above 373.946 °C.",
                "Give the pressure, or correct T or its unit."
            );
        }

        return saturated;
    }

    // A formula may have a solubility among its conditions.
    private static NumberCell OnItsScale(NumberCell cell, Column column, Solvent solvent)
    {
        if (
            column
            is not { Name: ['m', ..], Meaning.IsSolubility: true, Unit.Dimension: var scale and not Dimension.Molality }
        )
        {
            return cell;
        }

        Substance substance = column.Meaning.Substance ?? Solubility.Dissolved(column.Name)!;
        return new(
            solvent.Molality(substance, scale, cell.Value),
            Sigma: cell.Sigma * solvent.MolalitySlope(substance, scale, cell.Value)
        );
    }

    private void Lack(RowReading row, Column column, bool areNeeded)
    {
        if (!areNeeded || !plan.Options.Conditions.Contains(column.Name))
        {
            return;
        }

        if (
            row.Gap is null
            && row[column].Length == 0
            && column.Meaning.Kind == HeaderKind.State
            && row.Row != plan.Body[0]
        )
        {
            row.Remark(
                $"'{column.Title}' is empty, so the row is left out. If the value above is meant, write it or a ditto mark (\")."
            );
        }

        row.LeaveOut($"missing value of {column.Name}");
    }

    // Returns the first error that any of the columns has.
    private double? CheckOtherUnits(RowReading row, Column first, NumberCell cell, Column[] units, Solvent solvent)
    {
        double? sigma = cell.Sigma;
        foreach (Column column in units.Where(column => column != first))
        {
            if (cells.TryRead(row, column) is not { } read)
            {
                continue;
            }

            NumberCell other = OnItsScale(read, column, solvent);
            double allowed =
                first.Unit?.Dimension == Dimension.Temperature ? SameTemperature : SamePressure * Math.Abs(cell.Value);
            double excess = Math.Abs(other.Value - cell.Value) - allowed;
            if (excess > 0 && excess > cells.Rounding(row, first) + cells.Rounding(row, column))
            {
                row.LeaveOutAloud(
                    $"'{first.Title}' and '{column.Title}' disagree",
                    "Correct the wrong one, or ignore its column."
                );
            }

            sigma ??= other.Sigma;
        }

        return sigma;
    }
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>Turns one cell and its errors into a number in the program's units, refusing values that cannot be.</summary>
internal sealed class CellReader(RawTable table, ColumnPlan plan)
{
    // Two errors of one value may differ by this factor through rounding, as 0.01 and 0.014 do.
    private const double ErrorsAgree = 1.5;

    /// <summary>The first of a quantity's columns that has a value in this row; null if none has.</summary>
    public static Column? FirstFilled(RowReading row, Column[] columns)
    {
        foreach (Column column in columns)
        {
            if (!NumberCell.IsMissing(row[column]) && !NumberCell.IsSpreadsheetError(row[column]))
            {
                return column;
            }
        }

        foreach (Column column in columns)
        {
            IsBroken(row, column);
        }

        return null;
    }

    /// <summary>The cell with its sigma, in K, bar, g, mol/kg, g/kg or a fraction.</summary>
    public NumberCell Read(RowReading row, Column column) => Read(row, column, column.Meaning, row[column]);

    /// <summary>As <see cref="Read(RowReading, Column)"/>, under another meaning or with the text mended.</summary>
    public NumberCell Read(RowReading row, Column column, HeaderMeaning meaning, string text)
    {
        NumberCell cell = Number(row, column, text);
        bool isPercentOfOne = cell.Percent && !IsInPercent(meaning);
        if (isPercentOfOne)
        {
            Require(
                meaning.Unit is null or { IsFraction: true, Factor: 1 },
                row,
                column,
                "a percentage does not suit the column's unit"
            );
            cell = cell with { Value = Unit.MolePercent.ToBase(cell.Value), Sigma = cell.Sigma / 100 };
        }

        Unit? unit = meaning.Unit;
        double ratio = meaning.CountingRatio;
        double value = unit is null ? cell.Value : unit.ToBase(cell.Value) * ratio;
        RequirePossible(row, column, meaning, value);
        var scale = new Scale(
            Slope: unit is null ? 1 : unit.Slope(cell.Value) * ratio,
            Whole: Math.Abs(cell.Value) * (unit?.Factor ?? 1) * ratio,
            ratio,
            isPercentOfOne
        );
        if (unit is { LogBase: > 0 })
        {
            scale = scale with { Whole = value };
        }

        return cell with
        {
            Value = value,
            Sigma = OwnError(cell, text, column, scale) ?? StatedError(row, column, scale),
            Kind = unit is { IsNegated: true } ? Reversed(cell.Kind) : cell.Kind,
        };
    }

    /// <summary>For a column that only confirms another: null if its cell is no possible value.</summary>
    public NumberCell? TryRead(RowReading row, Column column)
    {
        try
        {
            return NumberCell.IsNumeric(WithoutFootnote(row[column])) ? Read(row, column) : null;
        }
        catch (InputException error)
        {
            row.Remark($"'{column.Title}' cannot serve as a check: {error.Cause}");
            return null;
        }
    }

    /// <summary>A value that may not be a bound, as a condition may not.</summary>
    public NumberCell ReadExact(RowReading row, Column column)
    {
        NumberCell cell = Read(row, column);
        Require(cell.Kind == ObservationKind.Point, row, column, "only a measured value can be a bound");
        return cell;
    }

    /// <summary>A number that is not negative, such as a weight or an error; null if it is missing.</summary>
    public NumberCell? ReadSize(RowReading row, Column column, string what)
    {
        if (NumberCell.IsMissing(row[column]) || IsBroken(row, column))
        {
            return null;
        }

        NumberCell cell = Number(row, column, row[column].TrimStart('±', ' '));
        if (cell.Value < 0)
        {
            throw Impossible(row, column, $"{what} cannot be negative");
        }

        return cell;
    }

    /// <summary>How far a value may be off through the rounding of its cell, in the unit of <see cref="Read(RowReading, Column)"/>.</summary>
    public double Rounding(RowReading row, Column column)
    {
        NumberCell cell = NumberCell.TryParse(row[column], plan.Style) ?? new(0);
        double rounding =
            NumberCell.Rounding(row[column], plan.Style) / (cell.Percent && !IsInPercent(column.Meaning) ? 100 : 1);
        return rounding * (column.Unit?.Slope(cell.Value) ?? 1) * column.Meaning.CountingRatio;
    }

    public void Require(bool condition, RowReading row, Column column, string rule)
    {
        if (!condition)
        {
            throw Impossible(row, column, rule);
        }
    }

    public string Where(RowReading row) => table.Where(row.Row.Line);

    public string Where(RowReading row, Column column) => $"{Where(row)}, column '{column.Title}'";

    private static bool IsBroken(RowReading row, Column column)
    {
        if (!NumberCell.IsSpreadsheetError(row[column]))
        {
            return false;
        }

        if (row[column] == NumberCell.Uncalculated)
        {
            row.LeaveOutAloud(
                $"'{column.Title}' holds a formula that was never calculated",
                "Open the workbook in a spreadsheet program, recalculate it and save it."
            );
        }
        else
        {
            row.LeaveOutAloud($"'{column.Title}' holds the error {row[column]}", "Correct the cell.");
        }

        return true;
    }

    private static bool IsInPercent(HeaderMeaning meaning) => meaning.UnitText.Contains('%', StringComparison.Ordinal);

    private static ObservationKind Reversed(ObservationKind kind) =>
        kind switch
        {
            ObservationKind.LowerBound => ObservationKind.UpperBound,
            ObservationKind.UpperBound => ObservationKind.LowerBound,
            _ => kind,
        };

    private static double? OwnError(NumberCell cell, string text, Column column, Scale scale) =>
        column.BracketsAreErrors || !text.Contains('(', StringComparison.Ordinal)
            ? cell.Sigma * scale.Slope / column.Coverage
            : null;

    private double? StatedError(RowReading row, Column column, Scale scale)
    {
        double? sigma = null;
        foreach (ErrorRule rule in column.Errors)
        {
            if (ReadSize(row, rule.Column, "a sigma") is not { } cell)
            {
                continue;
            }

            double stated = ErrorFrom(cell, rule, column, scale);
            if (column.Use == Use.Measured)
            {
                Require(
                    stated > 0 || (rule.IsShare && cell.Value > 0),
                    row,
                    rule.Column,
                    "a sigma must be above 0; leave it empty if it is unknown"
                );
            }

            if (sigma is { } first && Math.Max(first, stated) > ErrorsAgree * Math.Min(first, stated))
            {
                throw new InputException(
                    Where(row, rule.Column),
                    $"'{column.Errors[0].Column.Title}' and '{rule.Column.Title}' give different errors of '{column.Title}'.",
                    $"Choose one, and pass over the other with \"ignore\" or --ignore \"{rule.Column.Written}\"."
                );
            }

            sigma ??= stated;
        }

        if (sigma is null && column.Meaning.Errors?.Constant is { } constant)
        {
            return (constant.Percent && !IsInPercent(column.Meaning) ? scale.Whole / 100 : scale.Slope)
                * constant.Value
                / column.Coverage;
        }

        return sigma;
    }

    // A cell such as 5 % is a share of the value, unless the value is in per cent itself.
    private static double ErrorFrom(NumberCell cell, ErrorRule rule, Column owner, Scale scale)
    {
        double amount = cell.Value * rule.Factor;
        if (rule.IsShare)
        {
            return amount * scale.Whole;
        }

        if (cell.Percent && !IsInPercent(owner.Meaning))
        {
            return amount / 100 * (scale.IsPercentOfOne ? scale.Slope : scale.Whole);
        }

        return amount * (rule.Unit is { } own ? own.Factor * scale.Ratio : scale.Slope);
    }

    private void RequirePossible(RowReading row, Column column, HeaderMeaning meaning, double value)
    {
        if (meaning.Unit is not { } unit)
        {
            bool isSize =
                meaning.Name
                is Fields.WaterActivity
                    or Fields.CarbonicActivity
                    or QuartzSystem.Ratio
                    or Fields.WaterVolume;
            Require(!isSize || value >= 0, row, column, "it cannot be negative");
            return;
        }

        bool mayBeAll = !meaning.IsSolubility && !QuartzSystem.Describes(meaning.Name);
        Require(unit.Dimension != Dimension.Temperature || value > 0, row, column, "it is not above absolute zero");
        Require(
            unit.Dimension != Dimension.Pressure || value > 0,
            row,
            column,
            "a pressure must be above 0; write sat for the boiling curve"
        );
        Require(
            double.IsFinite(value) && (value >= 0 || meaning.Weighed == Weighed.SolidLost),
            row,
            column,
            "an amount cannot be negative"
        );
        Require(
            !unit.IsFraction || value < 1 || (value == 1 && mayBeAll),
            row,
            column,
            "a fraction must be below 1, or 100 %"
        );
    }

    // A letter after a number is a footnote only if the table has that footnote: 5d may be five days.
    private string WithoutFootnote(string cell) =>
        cell is [_, .., >= 'a' and <= 'h'] && plan.Text.FootnoteLetters.Contains(cell[^1])
            ? cell[..^1].TrimEnd(' ', '^')
            : cell;

    private NumberCell Number(RowReading row, Column column, string text)
    {
        try
        {
            return NumberCell.Parse(WithoutFootnote(text), plan.Style);
        }
        catch (InputException error)
        {
            throw error.At(Where(row, column));
        }
    }

    private InputException Impossible(RowReading row, Column column, string rule) =>
        new(
            Where(row, column),
            $"'{Names.Shorten(row[column])}' is impossible here: {rule}.",
            "Correct the value, or the unit in the header."
        );

    /// <summary>How an error goes into the program's units at one value.</summary>
    /// <param name="Slope">Per unit of the cell.</param>
    /// <param name="Whole">The value of which a relative error is a share.</param>
    /// <param name="Ratio">From the formula that the cell counts to the one that is kept.</param>
    /// <param name="IsPercentOfOne">Whether the cell has a per cent sign in a column of plain fractions.</param>
    private readonly record struct Scale(double Slope, double Whole, double Ratio, bool IsPercentOfOne);
}

using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// The solubility of a weight-loss run: m = (before − after)/(M · water). With independent weighings,
/// (σ_m/m)² = (σ_before² + σ_after²)/(before − after)² + (σ_water/water)². If nothing is left, the fluid could have
/// held more, and m is a lower bound; if some is left but was not weighed, all that was loaded is an upper bound.
/// </summary>
internal sealed partial class WeightLoss(WeighingColumns columns, ColumnPlan plan, CellReader cells)
{
    // Where "+" means that some of the solid remained, a dash means that none did.
    private readonly bool dashMeansNone = columns.After is { } after && plan.CellsOf(after).Any(IsUnweighedRest);

    private readonly double? balance = plan.Options.WeighingError * Unit.Milligram.Factor;

    /// <summary>The weighings as written, for the origin of the row.</summary>
    public string Given(RowReading row) =>
        (columns.After is { } rest ? $"{row[columns.Before!]} to {row[rest]}" : row[columns.Lost!])
        + $" in {row[columns.Fluid]}";

    public string GivenUnit =>
        $"{(columns.After is null ? columns.Lost : columns.Before)!.Unit!.Name} of solid "
        + $"in {columns.Fluid.Unit!.Name} of {(IsWater ? "water" : "fluid")}";

    private bool IsWater => columns.Fluid.Meaning.Weighed == Weighed.Water;

    /// <summary>
    /// The molality of the solid's formula; null, with the reason in the row, if the weighings give none.
    /// </summary>
    public NumberCell? Read(RowReading row, Substance formula, Solvent solvent)
    {
        if (Weighing(row, columns.Fluid) is not { } fluid || Loss(row) is not { } loss)
        {
            return null;
        }

        cells.Require(fluid.Value > 0, row, columns.Fluid, "a run needs some fluid");
        if (loss.Value <= 0)
        {
            row.LeaveOut("the solid lost no mass");
            return null;
        }

        if (
            columns is { Before: { } before, After: not null, Lost: { } lost }
            && cells.TryRead(row, lost) is { } stated
            && SecondScale.Differ(loss.Value, stated.Value)
        )
        {
            double rounding = 2 * cells.Rounding(row, before) + cells.Rounding(row, lost);
            SecondScale.Report(
                row,
                ($"{before.Title}' less '{columns.After.Title}", loss.Value),
                (lost.Title, stated.Value),
                rounding
            );
        }

        double kilogramsOfWater = fluid.Value / (IsWater ? 1000 : solvent.Grams);
        double molality = loss.Value / formula.MolarMass / kilogramsOfWater;
        double share = double.Hypot((loss.Sigma ?? 0) / loss.Value, (fluid.Sigma ?? 0) / fluid.Value);
        return new(molality, loss.Kind, share > 0 ? molality * share : null);
    }

    private static bool IsUnweighedRest(string cell) =>
        cell.ToLowerInvariant() is "+" or "'+" or "tr" or "tr." or "trace" or ">0" or "> 0";

    private NumberCell? Loss(RowReading row)
    {
        if (columns.After is null)
        {
            return StatedLoss(row, columns.Lost!);
        }

        if (Weighing(row, columns.Before!) is not { } before)
        {
            return null;
        }

        string rest = row[columns.After];
        if (IsUnweighedRest(rest))
        {
            return before with { Kind = ObservationKind.UpperBound };
        }

        bool isNone =
            rest.Equals("none", StringComparison.OrdinalIgnoreCase)
            || (dashMeansNone && rest is "-" or "–" or "—" or "−");
        return (isNone ? new(0) : Weighing(row, columns.After)) switch
        {
            null => null,
            { Value: 0 } => before with { Kind = ObservationKind.LowerBound },
            { } after => new(before.Value - after.Value, Sigma: double.Hypot(before.Sigma ?? 0, after.Sigma ?? 0)),
        };
    }

    private NumberCell? StatedLoss(RowReading row, Column lost)
    {
        if (Weighing(row, lost, weighings: 2) is not { } stated)
        {
            return null;
        }

        NumberCell loss = lost.Meaning.IsChange ? stated with { Value = -stated.Value } : stated;
        if (columns.Before is not { } before || NumberCell.IsMissing(row[before]))
        {
            return loss;
        }

        if (cells.TryRead(row, before) is not { Kind: ObservationKind.Point } loaded)
        {
            row.LeaveOutAloud(
                $"'{before.Title}' is no plain number, so it is open whether any solid was left",
                "Write the number alone, or leave the cell empty."
            );
            return loss;
        }

        double rest = loaded.Value - loss.Value;
        double rounding = Math.Max(cells.Rounding(row, before), cells.Rounding(row, lost));
        if (rest < -rounding)
        {
            row.LeaveOutAloud($"'{lost.Title}' is more than '{before.Title}'", "Correct the one or the other.");
        }
        else if (rest <= rounding && loss.Kind == ObservationKind.Point)
        {
            row.Remark($"'{lost.Title}' is all of '{before.Title}', so the solubility is a lower bound.");
            return loss with { Kind = ObservationKind.LowerBound };
        }

        return loss;
    }

    // A loss that is given as such is the difference of two weighings.
    private NumberCell? Weighing(RowReading row, Column column, int weighings = 1)
    {
        if (CellReader.FirstFilled(row, [column]) is null)
        {
            string hint = column == columns.After ? " (write 0 if none was left, or + if some was left unweighed)" : "";
            row.LeaveOut($"missing value of {column.Title}{hint}");
            return null;
        }

        // In "1.5 + tr" the trace is negligible.
        string text = row[column];
        NumberCell cell = cells.Read(
            row,
            column,
            column.Meaning,
            text.Contains('+', StringComparison.Ordinal) ? Trace().Replace(text, "") : text
        );
        cells.Require(
            cell.Kind == ObservationKind.Point || (column == columns.Lost && !column.Meaning.IsChange),
            row,
            column,
            "a weighing cannot be a bound"
        );
        bool wasWeighed = column.Unit != Unit.WaterMicrolitre;
        return cell with { Sigma = cell.Sigma ?? (wasWeighed ? balance * Math.Sqrt(weighings) : null) };
    }

    [GeneratedRegex(@" *\+ *tr(?:ace|\.)?\z")]
    private static partial Regex Trace();
}

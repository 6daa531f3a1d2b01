using System.Globalization;
using Fitting.Common;
using Fitting.Data;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>Turns one row of cells into observations in the program's units, refusing values that cannot be.</summary>
internal sealed class RowParser(RawTable table, ColumnPlan plan, DecimalStyle style, string defaultStudy)
{
    private const double CriticalTemperature = 647.096;

    private readonly Dictionary<string, string> studies = [];

    public static bool IsSaturation(string cell) =>
        cell.Length is > 2 and < 12
        && !char.IsAsciiDigit(cell[0])
        && HeaderParser.Key(cell) is "sat" or "psat" or "svp" or "saturation" or "saturated";

    public IEnumerable<Observation> Parse(RawRow row, int number)
    {
        List<KeyValuePair<string, double>> values = [],
            sigmas = [];
        string? missing = null;
        Solvent solvent = ReadConditions(row, values, sigmas, ref missing, out bool saturated);
        Dictionary<string, string>? labels = ReadExtras(row, values);
        string study = Text(row, "study") ?? defaultStudy,
            run = Text(row, "run") ?? number.ToString(CultureInfo.InvariantCulture);
        var template = new Observation(new Conditions(values, saturated), "", double.NaN)
        {
            Study = studies.TryAdd(study, study) ? study : studies[study],
            Run = run,
            Weight = Optional(row, plan.Meta("weight"), "a weight cannot be negative")?.Value ?? 1,
            ConditionSigmas = sigmas.Count > 0 ? new Conditions(sigmas) : null,
            Exclusion = Exclusion(row)
                ?? missing
                ?? (
                    run.ToLowerInvariant() is "mean" or "average" or "total" or "sum" or "sd" or "median"
                        ? "a summary of other rows"
                        : null
                ),
            Note = Text(row, "note"),
            Labels = labels,
        };

        // Solubility in a second unit is the same measurement again.
        var present = plan
            .Measured.Where(c => !NumberCell.IsMissing(row[c.Index]))
            .DistinctBy(c => c.IsSolubility ? "" : c.Name)
            .ToList();
        if (present.Count > 0)
        {
            return present.Select(column => Measure(row, column, template, solvent));
        }

        Column? first = plan.Measured.Count > 0 ? plan.Measured[0] : null;
        return
        [
            template with
            {
                Observable = first?.Name ?? "",
                Exclusion = template.Exclusion ?? (first is null ? null : Absent(first)),
                Origin = OriginOf(row, first),
            },
        ];
    }

    private static string Absent(Column column) =>
        $"missing value of {column.Name}" + (column.Kind == ColumnKind.Solute ? " (write 0 for none)" : "");

    private Solvent ReadConditions(
        RawRow row,
        List<KeyValuePair<string, double>> values,
        List<KeyValuePair<string, double>> sigmas,
        ref string? missing,
        out bool saturated
    )
    {
        List<(Species Species, Dimension Scale, double Amount)> solutes = [];
        saturated = false;
        foreach (Column column in plan.Needed)
        {
            if (column.Name == "P" && IsSaturation(row[column.Index]))
            {
                saturated = true;
            }
            else if (NumberCell.IsMissing(row[column.Index]))
            {
                missing ??=
                    plan.IsOptional(column)
                    || plan.Measured.Any(c =>
                        c.Name.EndsWith("_end", StringComparison.Ordinal) && row[c.Index].Length > 0
                    )
                        ? null
                        : Absent(column);
            }
            else
            {
                NumberCell cell = InBaseUnit(row, column);
                Require(cell.Kind == ObservationKind.Point, row, column, "only a measured value can be a bound");
                if (column.Kind == ColumnKind.Solute)
                {
                    solutes.Add((column.Species!, column.Unit!.Dimension, cell.Value));
                    continue;
                }

                values.Add(new(column.Name, cell.Value));
                Column? stated = plan.Meta("sigma_" + column.Name);
                if (
                    (
                        cell.Sigma
                        ?? Optional(row, stated, "a sigma cannot be negative")?.Value * (stated?.Unit?.Factor ?? 1)
                    )
                    is > 0
                        and double sigma
                )
                {
                    sigmas.Add(new(column.Name, sigma));
                }
            }
        }

        if (
            plan.Meta("x_solute") is { } amount
            && Optional(row, amount, "a mole fraction cannot be negative") is { Value: > 0 } named
        )
        {
            Species? species = Species.FindSolute(Text(row, "solute") ?? "");
            Require(
                species is not null,
                row,
                amount,
                $"the column 'solute' must name one of {string.Join(", ", Species.Solutes.Select(s => s.Formula))}"
            );
            solutes.Add((species!, Dimension.MoleFraction, named.Value));
        }

        if (saturated && values.Exists(entry => entry is { Key: "T", Value: > CriticalTemperature }))
        {
            throw new InputException(
                table.Where(row.Line),
                "P is 'sat', but water does not boil above 373.946 °C.",
                "Give the pressure, or correct T or its unit."
            );
        }

        Solvent solvent = Solvent.Of(solutes);
        values.AddRange(
            solutes.Select(s =>
                KeyValuePair.Create(s.Species.Condition, solvent.SoluteFraction(s.Species, s.Scale, s.Amount))
            )
        );
        return
            solvent.IsPossible
            || (
                solutes.TrueForAll(s => s.Scale == Dimension.MoleFraction)
                && solutes.Sum(s => s.Amount) <= 1
                && !plan.Measured.Any(c => c.Kind == ColumnKind.Silica)
            )
            ? solvent
            : throw new InputException(
                table.Where(row.Line),
                "The solutes leave no room for water.",
                "Check their values and units."
            );
    }

    private Dictionary<string, string>? ReadExtras(RawRow row, List<KeyValuePair<string, double>> values)
    {
        Dictionary<string, string>? labels = null;
        foreach (Column column in plan.Extra.Where(column => row[column.Index].Length > 0))
        {
            if (NumberCell.IsNumeric(row[column.Index]) && Lenient(row[column.Index]) is { } value)
            {
                values.Add(new(column.Name, column.Unit?.ToBase(value) ?? value));
            }
            else
            {
                (labels ??= [])[column.Name] = CsvText.Unguard(row[column.Index]);
            }
        }

        return labels;
    }

    private double? Lenient(string cell)
    {
        try
        {
            return NumberCell.Parse(cell, style) is { Kind: ObservationKind.Point, Percent: false } number
                ? number.Value
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Observation Measure(RawRow row, Column column, Observation template, Solvent solvent)
    {
        Column? stated = plan.Meta("sigma_" + column.Name)
            ?? (plan.Meta("sigma") is { } shared && ColumnPlan.SigmaSuits(shared, column) ? shared : null);
        NumberCell? sigma = Optional(row, stated, "a sigma cannot be negative");
        NumberCell cell = InBaseUnit(
            row,
            column,
            sigma is { } s && stated!.UnitText == "%" ? s with { Percent = true } : sigma,
            stated?.Unit
        );
        Require(
            cell.Sigma is null or > 0,
            row,
            sigma is null ? column : stated!,
            "a sigma must be above 0; leave it empty if it is unknown"
        );
        if (column is { Name: "m_SiO2", Unit.Dimension: var scale and not Dimension.Molality })
        {
            double molality = solvent.SilicaMolality(scale, cell.Value);
            double slope =
                (scale == Dimension.MassFraction ? solvent.Grams / ((1 - cell.Value) * (1 - cell.Value)) : 1)
                / Species.Silica.MolarMass;
            cell = cell with { Value = molality, Sigma = cell.Sigma * slope };
        }

        return template with
        {
            Observable = column.Name,
            Value = cell.Value,
            Kind = cell.Kind,
            Sigma = cell.Sigma,
            Origin = OriginOf(row, column),
        };
    }

    // The cell and its sigma in K, bar, mol/kg, g/kg or a fraction. A sigma from another column is in this column's
    // unit unless it has its own.
    private NumberCell InBaseUnit(RawRow row, Column column, NumberCell? sigma = null, Unit? sigmaUnit = null)
    {
        NumberCell cell = Number(row, column);
        bool percentColumn = column.UnitText.Contains('%', StringComparison.Ordinal);
        if (cell.Percent && !percentColumn)
        {
            Require(
                column.Unit is null or { Dimension: Dimension.MoleFraction or Dimension.MassFraction, Factor: 1 },
                row,
                column,
                "a percentage does not suit the column's unit"
            );
            cell = cell with { Value = Unit.MolePercent.ToBase(cell.Value), Sigma = cell.Sigma / 100 };
        }

        double? given = cell.Sigma
            ?? (
                sigma is { Percent: true } && !percentColumn
                    ? Math.Abs(cell.Value) * sigma.Value.Value / 100
                    : sigma?.Value
            );
        if (column.Unit is not { } unit)
        {
            Require(
                column.Name is not ("a_H2O" or "a_CO2" or "solubility_ratio" or "Vbar_H2O") || cell.Value >= 0,
                row,
                column,
                "it cannot be negative"
            );
            return cell with { Sigma = given };
        }

        // Silicon is weighed as SiO2 from here on, since that is what the solution holds.
        double mass =
            column.Species == Species.Silicon && unit.Dimension is Dimension.MassFraction or Dimension.MassPerWater
                ? Species.Silica.MolarMass / Species.Silicon.MolarMass
                : 1;
        double value = unit.ToBase(cell.Value) * mass;
        Require(unit.Dimension != Dimension.Temperature || value > 0, row, column, "it is not above absolute zero");
        Require(
            unit.Dimension != Dimension.Pressure || value > 0,
            row,
            column,
            "a pressure must be above 0; write sat for the boiling curve"
        );
        Require(value >= 0 && double.IsFinite(value), row, column, "an amount cannot be negative");
        Require(
            unit.Dimension is not (Dimension.MoleFraction or Dimension.MassFraction)
                || value < 1
                || (value == 1 && column.Kind == ColumnKind.Solute),
            row,
            column,
            "a fraction must be below 1, or 100 %"
        );
        return cell with
        {
            Value = value,
            Sigma =
                given
                * (cell.Sigma is null && sigmaUnit is not null ? sigmaUnit.Factor : unit.Slope(cell.Value) * mass),
        };
    }

    private NumberCell? Optional(RawRow row, Column? column, string ifNegative)
    {
        if (column is null || NumberCell.IsMissing(row[column.Index]))
        {
            return null;
        }

        NumberCell cell = Number(row, column, row[column.Index].TrimStart('±', ' '));
        Require(cell.Value >= 0, row, column, ifNegative);
        return cell;
    }

    private NumberCell Number(RawRow row, Column column, string? text = null)
    {
        try
        {
            return NumberCell.Parse(text ?? row[column.Index], style);
        }
        catch (InputException error)
        {
            throw error.At(Where(row, column));
        }
    }

    private void Require(bool condition, RawRow row, Column column, string rule)
    {
        if (!condition)
        {
            throw new InputException(
                Where(row, column),
                $"'{Names.Shorten(row[column.Index])}' is impossible here: {rule}.",
                "Correct the value, or the unit in the header."
            );
        }
    }

    private string Where(RawRow row, Column column) =>
        $"{table.Where(row.Line)}, column '{Names.Shorten(column.Header)}'";

    private string? Text(RawRow row, string name) =>
        plan.Meta(name) is { } column && row[column.Index].Length > 0 ? CsvText.Unguard(row[column.Index]) : null;

    private string? Exclusion(RawRow row) =>
        (Text(row, "exclude") ?? "") switch
        {
            var text when NumberCell.IsMissing(text) || text.ToLowerInvariant() is "no" or "n" or "false" or "0" =>
                null,
            var text => text.ToLowerInvariant() is "yes" or "y" or "true" or "1" or "x" ? "excluded in the file" : text,
        };

    // A stored study carries the origin that its rows had when they were first read.
    private Origin OriginOf(RawRow row, Column? column) =>
        new(
            Text(row, "source_file") ?? table.Source,
            int.TryParse(Text(row, "source_line"), CultureInfo.InvariantCulture, out int line) ? line : row.Line,
            Text(row, "given") ?? (column is null ? "" : row[column.Index]),
            Text(row, "given_unit") ?? column?.UnitText ?? ""
        )
        {
            Standing =
                Text(row, "standing") is not { } text ? Standing.Measured
                : Enum.GetNames<Standing>().Contains(text, StringComparer.OrdinalIgnoreCase)
                    ? Enum.Parse<Standing>(text, true)
                : throw new InputException(
                    Where(row, plan.Meta("standing")!),
                    $"'{Names.Shorten(text)}' is no standing.",
                    "Write measured, quoted or derived."
                ),
            Corrections = Text(row, "corrections"),
        };
}

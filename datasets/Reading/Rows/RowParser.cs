using System.Globalization;
using Fitting.Chemistry;
using Fitting.Common;
using Fitting.Data;

namespace Fitting.Datasets.Reading;

/// <summary>Turns one row of cells into observations, as the plan of its table says.</summary>
internal sealed class RowParser
{
    private readonly RawTable table;
    private readonly ColumnPlan plan;
    private readonly string defaultStudy;
    private readonly CellReader cells;
    private readonly FluidReader fluids;
    private readonly FluidChecks checks;
    private readonly MishapCheck mishaps;
    private readonly ConditionReader conditions;
    private readonly MeasurementReader measurements;
    private readonly Column[] endPoints;
    private readonly Dictionary<string, string> studies = [];
    private readonly List<Measurement> found = [];

    public RowParser(RawTable table, ColumnPlan plan)
    {
        (this.table, this.plan) = (table, plan);
        defaultStudy = plan.Options.Study ?? table.Source;
        cells = new(table, plan);
        fluids = new(plan, cells);
        checks = new(plan, cells);
        mishaps = new(plan);
        conditions = new(plan, cells);
        measurements = new(plan, cells);
        endPoints = [.. plan.Measured.SelectMany(scales => scales).Where(column => Fields.IsEndPoint(column.Name))];
    }

    /// <summary>Adds one observation for each measured value, or one excluded observation if there is none.</summary>
    /// <param name="number">The row's place in the table, which names a run that has no label.</param>
    /// <param name="exclusion">A reason to leave it out that the shape of the table gives.</param>
    /// <returns>Why its conditions are not fully known, or null.</returns>
    public string? Parse(RawRow raw, int number, string? exclusion, List<Observation> rows)
    {
        exclusion = StatedExclusion(raw) ?? exclusion;
        var row = new RowReading(raw, exclusion is null ? plan.Remarks : null);
        bool needsConditions =
            endPoints.Length == 0 || !Array.Exists(endPoints, column => raw[column.Index].Length > 0);
        Fluid fluid = fluids.Read(row, needsConditions);
        bool saturated = conditions.Read(row, fluid.Solvent, needsConditions);
        fluids.AddTo(row, fluid);

        found.Clear();
        measurements.Read(row, fluid, found);
        plan.Bounds?.Apply(row, found, cells.Where(row));
        bool needsFraction = plan.Fluid.Checks.Count > 0 && found.Count > 0;
        checks.Apply(row, fluid, needsFraction ? found.Max(each => each.MoleFractionIn(fluid.Solvent)) : 0);
        double weight = Weight(row);
        if (found.Count == 0)
        {
            found.Add(measurements.Absent(row));
        }

        mishaps.Apply(row);
        Dictionary<string, string>? labels = ReadExtras(row);
        var state = new Conditions(row.Values, saturated);
        foreach (Measurement measurement in found)
        {
            Observation observation = Labelled(
                raw,
                number,
                state,
                measurement,
                exclusion ?? row.Gap,
                weight,
                labels,
                row.Sigmas is null ? null : new(row.Sigmas)
            );
            rows.Add(plan.Fluid.AsWritten.Count > 0 ? OnOwnScale(observation, fluid) : observation);
        }

        return row.Gap;
    }

    /// <summary>What stands for a row that cannot be read, and is no reason to refuse its table.</summary>
    public Observation Unread(RawRow raw, int number, string reason)
    {
        Measurement absent = measurements.Absent(new(raw, null));
        return Labelled(raw, number, Conditions.Of(), absent, StatedExclusion(raw) ?? reason, 1, null, null);
    }

    private Observation Labelled(
        RawRow raw,
        int number,
        Conditions state,
        Measurement measurement,
        string? exclusion,
        double weight,
        Dictionary<string, string>? labels,
        Conditions? sigmas
    )
    {
        string study = Text(raw, Fields.Study) ?? defaultStudy;
        return new(state, measurement.Observable, measurement.Cell.Value)
        {
            Kind = measurement.Cell.Kind,
            Sigma = measurement.Cell.Sigma,
            Solid = measurement.Solid,
            Study = studies.TryAdd(study, study) ? study : studies[study],
            Run = Text(raw, Fields.Run) ?? number.ToString(CultureInfo.InvariantCulture),
            Weight = weight,
            ConditionSigmas = sigmas,
            Exclusion = exclusion,
            Note = Text(raw, Fields.Note),
            Caution = plan.Caution,
            Labels = labels,
            Origin = OriginOf(raw, measurement),
        };
    }

    // A formula that takes a solute under a name of its own cannot change the scale later, since it needs that solute.
    private Observation OnOwnScale(Observation row, Fluid fluid)
    {
        var solutes = new Conditions(
            fluid.Solutes.Select(solute =>
                KeyValuePair.Create(Solutes.ConditionOf(solute.Formula), fluid.Solvent.FractionOf(solute))
            )
        );
        return Solubility.OnScale(row with { Conditions = solutes }, plan.Options.OwnSolubility ?? "") with
        {
            Conditions = row.Conditions,
        };
    }

    private double Weight(RowReading row) =>
        plan.Meta(Fields.Weight) is { } column && cells.ReadSize(row, column, "a weight") is { } weight
            ? weight.Value / (weight.Percent ? 100 : 1)
            : 1;

    private Dictionary<string, string>? ReadExtras(RowReading row)
    {
        Dictionary<string, string>? labels = null;
        foreach (var (column, name) in plan.Extras)
        {
            string cell = row[column];
            if (cell.Length == 0 || NumberCell.IsSpreadsheetError(cell))
            {
                continue;
            }

            // In a column that nobody asked for, 2(3) is more likely a label than a number with its error.
            if (
                cell[^1] != ')'
                && NumberCell.TryParse(cell, plan.Style) is { Kind: ObservationKind.Point, Percent: false } number
            )
            {
                bool converts = column.Meaning is { Kind: HeaderKind.State, Power: 0 };
                row.Add(name, converts ? column.Unit!.ToBase(number.Value) : number.Value, null);

                // As labels, 1.1 and 1.10 are two.
                if (!converts && plan.Options.Labels.Contains(name))
                {
                    (labels ??= [])[name] = cell;
                }

                if (!converts && plan.Options.GroupedBy.Contains(name))
                {
                    (labels ??= [])[ReadOptions.AsWritten(name)] = cell;
                }
            }
            else
            {
                (labels ??= [])[name] = CsvText.Unguard(cell);
            }
        }

        return labels;
    }

    private string? Text(RawRow row, string name) =>
        plan.Meta(name) is { } column && row[column.Index].Length > 0 ? CsvText.Unguard(row[column.Index]) : null;

    private string? StatedExclusion(RawRow row) =>
        Text(row, Fields.Exclude) switch
        {
            null => null,
            var text when NumberCell.IsMissing(text) || text.ToLowerInvariant() is "no" or "n" or "false" or "0" =>
                null,
            var text => text.ToLowerInvariant() is "yes" or "y" or "true" or "1" or "x" ? "excluded in the file" : text,
        };

    // A stored study carries the origin that its rows had when they were first read.
    private Origin OriginOf(RawRow row, Measurement measurement) =>
        new(
            Text(row, Fields.SourceFile) ?? table.Source,
            int.TryParse(Text(row, Fields.SourceLine), CultureInfo.InvariantCulture, out int line) ? line : row.Line,
            Text(row, Fields.Given) ?? measurement.Given,
            Text(row, Fields.GivenUnit) ?? measurement.GivenUnit
        )
        {
            Standing = StandingOf(row),
            Corrections = Text(row, Fields.Corrections),
        };

    private Standing StandingOf(RawRow row)
    {
        if (Text(row, Fields.Standing) is not { } text)
        {
            return Standing.Measured;
        }

        return
            char.IsLetter(text[0])
            && !text.Contains(',', StringComparison.Ordinal)
            && Enum.TryParse(text, ignoreCase: true, out Standing standing)
            ? standing
            : throw new InputException(
                $"{table.Where(row.Line)}, column '{plan.Meta(Fields.Standing)!.Title}'",
                $"'{Names.Shorten(text)}' is no standing.",
                "Write measured, quoted or derived."
            );
    }
}

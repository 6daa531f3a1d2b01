using System.Globalization;
using Fitting.Chemistry;
using Fitting.Common;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Datasets.Units;

namespace Fitting.Datasets;

/// <summary>Observations as a table that the reader turns back into the same observations.</summary>
public sealed class ObservationTable
{
    private readonly List<(string Header, Func<Observation, object?> Cell)> columns = [];
    private readonly IReadOnlyList<Observation> rows;

    /// <summary>Lays out the rows. A column that would be empty throughout is left out.</summary>
    public ObservationTable(IReadOnlyList<Observation> rows)
    {
        this.rows = rows;
        Add(Fields.Study, row => row.Study);
        Add(Fields.Run, row => row.Run);
        if (rows.Any(row => row.Solid is not null))
        {
            Add(Fields.Solid, row => Solubility.SolidOf(row) ?? row.Labels?.GetValueOrDefault(Fields.Solid));
        }

        foreach (
            string name in rows.SelectMany(row =>
                    row.Conditions.IsSaturated ? row.Conditions.Names.Append("P") : row.Conditions.Names
                )
                .Distinct()
                .OrderBy(name =>
                    name is "T" ? 0
                    : name is "P" ? 1
                    : 2
                )
        )
        {
            // Celsius reads better, and is used wherever it gives back the very same kelvins.
            bool celsius =
                name == "T"
                && rows.All(row =>
                    row.Conditions.Find("T") is not { } t || Unit.Celsius.ToBase(Display.Value("T", t)) == t
                );
            Add(celsius ? "T (C)" : Headed(name), row => name == "P" && row.Conditions.IsSaturated ? "sat"
                : row.Conditions.Find(name) is { } value ? (celsius ? Display.Value("T", value) : value)
                : Solutes.IsCondition(name)
                && row.Exclusion?.StartsWith($"missing value of {name}", StringComparison.Ordinal) != true
                    ? 0.0
                : row.Labels?.GetValueOrDefault(name));
        }

        foreach (string name in rows.Select(row => row.Observable).Distinct())
        {
            columns.Add((Headed(name), row => row.Observable != name || double.IsNaN(row.Value) ? null
                    : row.Kind == ObservationKind.Point ? row.Value
                    : (row.Kind == ObservationKind.LowerBound ? ">" : "<")
                        + row.Value.ToString("R", CultureInfo.InvariantCulture)));
        }

        Add(Fields.Sigma, row => row.Sigma);
        foreach (string name in rows.SelectMany(row => row.ConditionSigmas?.Names ?? []).Distinct())
        {
            Add("sigma_" + Headed(name), row => row.ConditionSigmas?.Find(name));
        }

        Add(Fields.Weight, row => row.Weight == 1 ? null : row.Weight);
        foreach (
            string name in rows.SelectMany(row => row.Labels?.Keys ?? [])
                .Distinct()
                .Except(columns.Select(column => column.Header).ToList())
        )
        {
            Add(name, row => row.Labels?.GetValueOrDefault(name));
        }

        Add(Fields.Exclude, row => row.Exclusion);
        Add(Fields.Note, row => row.Note);
        Add(Fields.Standing, row => row.Origin.Standing.ToString().ToLowerInvariant());
        Add(Fields.Given, row => row.Origin.GivenValue);
        Add(Fields.GivenUnit, row => row.Origin.GivenUnit);
        Add(Fields.Corrections, row => row.Origin.Corrections);
        Add(Fields.SourceFile, row => row.Origin.Source);
        Add(Fields.SourceLine, row => row.Origin.Line > 0 ? row.Origin.Line : null);
    }

    /// <summary>The headers, with units.</summary>
    public IReadOnlyList<string> Header => [.. columns.Select(column => column.Header)];

    /// <summary>The cells: numbers, text or null.</summary>
    public IEnumerable<IReadOnlyList<object?>> Rows =>
        rows.Select(row => columns.ConvertAll(column => column.Cell(row)));

    /// <summary>Writes the table as CSV.</summary>
    public void WriteCsv(TextWriter writer) => CsvText.Write(writer, Header, Rows);

    private static string Headed(string name) =>
        name switch
        {
            "T" or "T_end" => name + " (K)",
            "P" or "P_end" => name + " (bar)",
            ['m', ..] when Solubility.Dissolved(name) is not null => name + " (mol/kg)",
            _ => name,
        };

    private void Add(string header, Func<Observation, object?> cell)
    {
        if (rows.Any(row => cell(row) is not (null or "")))
        {
            columns.Add((header, cell));
        }
    }
}

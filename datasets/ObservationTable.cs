using System.Globalization;
using Fitting.Common;
using Fitting.Data;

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
        Add("study", row => row.Study);
        Add("run", row => row.Run);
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
                    row.Conditions.Find("T") is not { } t || Units.Unit.Find("c")!.ToBase(Display.Value("T", t)) == t
                );
            Add(celsius ? "T (C)" : Headed(name), row => name == "P" && row.Conditions.IsSaturated ? "sat"
                : row.Conditions.Find(name) is { } value ? (celsius ? Display.Value("T", value) : value)
                : name is ['x', '_', >= 'A' and <= 'Z', ..] and not "x_H2O"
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

        Add("sigma", row => row.Sigma);
        foreach (string name in rows.SelectMany(row => row.ConditionSigmas?.Names ?? []).Distinct())
        {
            Add("sigma_" + Headed(name), row => row.ConditionSigmas?.Find(name));
        }

        Add("weight", row => row.Weight == 1 ? null : row.Weight);
        foreach (
            string name in rows.SelectMany(row => row.Labels?.Keys ?? [])
                .Distinct()
                .Except(columns.Select(column => column.Header).ToList())
        )
        {
            Add(name, row => row.Labels?.GetValueOrDefault(name));
        }

        Add("exclude", row => row.Exclusion);
        Add("note", row => row.Note);
        Add("standing", row => row.Origin.Standing.ToString().ToLowerInvariant());
        Add("given", row => row.Origin.GivenValue);
        Add("given_unit", row => row.Origin.GivenUnit);
        Add("corrections", row => row.Origin.Corrections);
        Add("source_file", row => row.Origin.Source);
        Add("source_line", row => row.Origin.Line > 0 ? row.Origin.Line : null);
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
            "m_SiO2" => name + " (mol/kg)",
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

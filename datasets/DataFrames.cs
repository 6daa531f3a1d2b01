using System.Globalization;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Results;
using Microsoft.Data.Analysis;

namespace Fitting.Datasets;

/// <summary>
/// <see cref="DataFrame"/> in and out, for notebooks. Do not fill a frame with <c>DataFrame.LoadCsv</c>, which keeps
/// only seven digits: use <see cref="TableReader"/> and <see cref="ToDataFrame(IReadOnlyList{Observation})"/>.
/// </summary>
public static class DataFrames
{
    /// <summary>Reads a frame whose column names are headers with units, as in a file.</summary>
    public static ReadResult ToObservations(this DataFrame frame, ReadOptions? options = null)
    {
        static string Text(object? cell) =>
            cell switch
            {
                double number => NumberCell.Write(number),
                _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
            };

        return TableReader.ReadCells(
            frame.Rows.Select(row => row.Select(Text)).Prepend(frame.Columns.Select(column => column.Name)),
            "DataFrame",
            options
        );
    }

    /// <summary>
    /// The rows as a frame. A column with a bound or <c>sat</c> in it is text; the other numbers are doubles.
    /// </summary>
    public static DataFrame ToDataFrame(this IReadOnlyList<Observation> rows)
    {
        var table = new ObservationTable(rows);
        var cells = table.Rows.ToList();
        return new(table.Header.Select((name, j) => Column(name, cells.ConvertAll(row => row[j]))));
    }

    /// <summary>Each row of a fit with its measured and calculated value. T is in K and P in bar.</summary>
    public static DataFrame RowsToDataFrame(this FitResult result)
    {
        DataFrameColumn Of(string name, Func<RowResult, object?> cell) => Column(name, [.. result.Rows.Select(cell)]);
        return new([
            Of("study", row => row.Study),
            Of("run", row => row.Run),
            Of("role", row => row.Role.ToString()),
            Of("kind", row => row.Kind.ToString()),
            Of("observable", row => row.Observable),
            .. result
                .Rows.SelectMany(row => row.Conditions.Names)
                .Distinct()
                .Select(name => Of(name, row => row.Conditions.Find(name))),
            Of("measured", row => row.Measured),
            Of("calculated", row => row.Calculated),
            Of("residual", row => row.Residual),
        ]);
    }

    /// <summary>The parameters of a fit with their standard errors.</summary>
    public static DataFrame ParametersToDataFrame(this FitResult result)
    {
        DataFrameColumn Of(string name, Func<ParameterEstimate, object?> cell) =>
            Column(name, [.. result.Parameters.Select(cell)]);
        return new(
            Of("name", p => p.Name),
            Of("unit", p => p.Unit),
            Of("published", p => p.Published),
            Of("value", p => p.Value),
            Of("standardError", p => p.StandardError)
        );
    }

    private static DataFrameColumn Column(string name, List<object?> cells) =>
        cells.Exists(cell => cell is string)
            ? new StringDataFrameColumn(
                name,
                cells.Select(cell => cell is null ? null : Convert.ToString(cell, CultureInfo.InvariantCulture))
            )
            : new DoubleDataFrameColumn(
                name,
                cells.Select(cell =>
                    cell is null ? (double?)null : Convert.ToDouble(cell, CultureInfo.InvariantCulture)
                )
            );
}

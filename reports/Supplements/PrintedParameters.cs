using System.Globalization;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Supplements;

/// <summary>
/// The table from which a reader implements a fit, and the proof that it suffices: its text is read back and run
/// through the model.
/// </summary>
internal sealed class PrintedParameters
{
    private const int ValueColumn = 3;

    private readonly FitResult result;
    private readonly TableRow[] rows;

    /// <param name="model">Null if it is not at hand, as with a plug-in.</param>
    public PrintedParameters(FitResult result, Model? model)
    {
        this.result = result;
        rows =
        [
            .. result.Parameters.Select(
                (p, k) =>
                    new TableRow([
                        p.Name,
                        p.Unit,
                        p.StandardError > 0 ? WithError(p.Value, p.StandardError.Value).Replace('-', '−')
                        : p.Fixed ? "fixed"
                        : p.Note,
                        Given(
                            result.Printing?.Values[k] ?? p.Value,
                            result.Printing is null
                                ? 17
                                : Math.Max(result.Printing.Digits, p.Value == p.Published ? 15 : 0)
                        ),
                        Significant(p.StandardError, 2),
                        Given(p.Published),
                    ])
            ),
        ];
        if (model is not null && result.Rows.Count > 0)
        {
            var read = rows.ToDictionary(
                row => row.Cells[0].Text,
                row => double.Parse(row.Cells[ValueColumn].Text, CultureInfo.InvariantCulture)
            );
            double[] again = model.Predict(
                [.. result.Rows.Select(row => new Query(row.Conditions, row.Observable))],
                [.. model.Info.Parameters.Select(p => read[p.Name])]
            );
            Change = Rounding.Change(
                [.. result.Rows.Select(row => (row.Observable, row.Calculated ?? double.NaN))],
                again
            );
        }
    }

    /// <summary>
    /// The largest relative difference between the fit's predictions and those from the table; null if it could not be
    /// read back.
    /// </summary>
    public double? Change { get; }

    public string? Problem =>
        Change > Rounding.Tolerance
            ? $"The printed parameters of '{result.Name}' reproduce its predictions only to "
                + $"{Text(100 * Change.Value, 2)} %. The result was edited, or this version computes the model "
                + "differently: fit it again."
            : null;

    public IEnumerable<Block> Blocks()
    {
        yield return new Table(
            "Parameters",
            "In parentheses is the standard error, in units of the last digits. Compute with the value to use: "
                + "correlated coefficients need more digits than their errors suggest. "
                + (
                    Change is { } change
                        ? "Read back from this table, the values reproduce every prediction of the fit to "
                            + $"{Text(100 * change, 1)} %."
                    : result.Printing is { } printing
                        ? "When the fit was made, these digits reproduced every prediction to "
                            + $"{Text(100 * printing.WorstChange, 1)} %; the table itself was not read back."
                    : "All digits are printed."
                )
                + Pages.FitTables.ClusteringCaveat(result),
            ["Parameter", "Unit", "Estimate", "Value to use", "Standard error", "Published"],
            rows
        );
        if (result.Printing is { CheckValues.Count: > 0 } checks)
        {
            string[] names = [.. checks.CheckValues.SelectMany(check => check.Conditions.Names).Distinct()];
            yield return new Table(
                "Check values",
                "Predictions with the printed values, to test an implementation.",
                [.. names.Select(name => Plots.FitFigures.Quantity(result, name)), "Quantity", "Value"],
                [
                    .. checks.CheckValues.Select(check => new TableRow([
                        .. names.Select(name => Given(check.Conditions.Find(name), 12)),
                        Plots.FitFigures.Quantity(result, check.Observable),
                        Significant(check.Value, 8),
                    ])),
                ]
            );
        }
    }
}

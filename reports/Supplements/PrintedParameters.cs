using System.Globalization;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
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
    private const int FewRows = 16;

    // Fewer parameters without effect take less room in the table than in a sentence.
    private const int FewestIdle = 4;

    private readonly FitResult result;
    private readonly TableRow[] rows;
    private readonly HashSet<string> idle = [];

    /// <param name="model">Null if it is not at hand, as with a plug-in.</param>
    public PrintedParameters(FitResult result, Model? model)
    {
        this.result = result;
        rows = [.. result.Parameters.Select(Line)];
        if (model is null || result.Rows.Count == 0)
        {
            return;
        }

        var read = rows.ToDictionary(
            row => row.Cells[0].Text,
            row => double.Parse(row.Cells[ValueColumn].Text, CultureInfo.InvariantCulture)
        );
        double[] values = [.. model.Info.Parameters.Select(p => read[p.Name])];
        Query[] queries = [.. result.Rows.Select(row => new Query(row.Conditions, row.Observable))];
        double[] again = model.Predict(queries, values);
        Change = Rounding.Change([.. result.Rows.Select(row => (row.Observable, row.Calculated ?? double.NaN))], again);

        // A few rows show the effect of nearly any parameter that has one, which spares the rest.
        bool IsIdle(int k)
        {
            double[] moved = [.. values];
            moved[k] = 1.01 * moved[k] + 1e-6;
            bool Agrees(int count) => model.Predict(queries[..count], moved).SequenceEqual(again.Take(count));
            return Agrees(Math.Min(queries.Length, FewRows)) && Agrees(queries.Length);
        }

        string[] unused =
        [
            .. model.Info.Parameters.Where((p, k) => result[p.Name].Fixed && IsIdle(k)).Select(p => p.Name),
        ];
        idle = unused.Length >= FewestIdle ? [.. unused] : [];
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

    /// <summary>
    /// The workbook has every parameter. A page names those that are 0 or have no effect in the caption.
    /// </summary>
    public IEnumerable<Block> Blocks()
    {
        bool IsListed(ParameterEstimate p) => !(p is { Fixed: true, Value: 0 } || idle.Contains(p.Name));
        yield return new Table(
            "Parameters",
            string.Join(' ', Caption()) + FitTables.ClusteringCaveat(result),
            ["Parameter", "Unit", "Estimate", "Value to use", "Standard error", "Published"],
            [.. rows.Zip(result.Parameters, (row, p) => IsListed(p) ? row : row with { Medium = Medium.Workbook })]
        );
        if (result.Printing is { CheckValues.Count: > 0 } printing)
        {
            yield return CheckValues(printing.CheckValues);
        }
    }

    private TableRow Line(ParameterEstimate p, int k)
    {
        int digits = result.Printing is null ? 17 : Math.Max(result.Printing.Digits, p.Value == p.Published ? 15 : 0);
        return new([
            p.Name,
            p.Unit,
            p.StandardError > 0 ? Estimate(p.Value, p.StandardError.Value)
            : p.Fixed ? "fixed"
            : ReaderText.WithoutAdvice(p.Note ?? ""),
            Given(result.Printing?.Values[k] ?? p.Value, digits),
            Significant(p.StandardError, 2),
            Given(p.Published),
        ]);
    }

    private IEnumerable<string> Caption()
    {
        if (result.Parameters.Any(p => p.StandardError > 0))
        {
            yield return "In parentheses is the standard error, in units of the last digits. The values to "
                + "use have more digits than their errors suggest, since correlated coefficients cancel.";
        }

        yield return Change is { } change
            ? $"Read back from this table, the values reproduce every prediction of the fit {Within(change)}."
        : result.Printing is { } printing
            ? $"When the fit was made, these digits reproduced every prediction {Within(printing.WorstChange)}; "
                + "the table itself was not read back."
        : "All digits are printed.";
        foreach (ParameterSplit split in result.Splits ?? [])
        {
            yield return $"The parameter {split.Parameter} has a value for each {split.By}, whose label is "
                + "in brackets.";
        }

        string[] zeros =
        [
            .. result
                .Parameters.Where(p => p is { Fixed: true, Value: 0 } && !idle.Contains(p.Name))
                .Select(p => p.Name),
        ];
        if (zeros.Length > 0)
        {
            yield return $"The fit held {string.Join(" = ", zeros)} = 0.";
        }

        if (idle.Count > 0)
        {
            yield return $"The other {idle.Count} parameters have no effect on these rows and were not fitted; "
                + "the workbook lists them.";
        }
    }

    private static string Within(double change) => change == 0 ? "exactly" : $"to {Text(100 * change, 1)} %";

    private Table CheckValues(IReadOnlyList<CheckValue> checks)
    {
        string Title(string name) => Plots.FitFigures.Quantity(result, name);
        string[] all = [.. checks.SelectMany(check => check.Conditions.Names).Distinct()];
        string[] labelled = [.. Quantities.LabelColumns(all)];
        string[] names = [.. all.Where(name => !Quantities.IsMark(name))];
        bool IsAbsentSolute(string name) =>
            Chemistry.Solutes.IsCondition(name) && checks.All(check => check.Conditions.Find(name) is null or 0);
        string[] shown = [.. names.Where(name => !IsAbsentSolute(name))];
        string absent = shown.Length == names.Length ? "" : $" In all, {string.Join(" = ", names.Except(shown))} = 0.";
        bool isOneQuantity = checks.All(check => check.Observable == checks[0].Observable);
        return new(
            "Check values",
            "Predictions with the printed values, to test an implementation." + absent,
            [
                .. shown.Select(Title),
                .. labelled,
                .. isOneQuantity ? [Title(checks[0].Observable)] : (string[])["Quantity", "Value"],
            ],
            [
                .. checks.Select(check => new TableRow([
                    .. shown.Select(name => Given(check.Conditions.Find(name), 12)),
                    .. labelled.Select(column => new Cell(Quantities.LabelOf(check.Conditions, column) ?? "")
                    {
                        Style = CellText.Literal,
                    }),
                    .. FitTables.When<Cell>(!isOneQuantity, Title(check.Observable)),
                    Significant(check.Value, 8),
                ])),
            ]
        );
    }
}

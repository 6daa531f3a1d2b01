using System.Text.Encodings.Web;
using System.Text.Json;
using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Supplements;

/// <summary>
/// What only the workbook holds of a fit: each of its rows in full, its covariance, and its configuration.
/// </summary>
internal static class WorkbookTables
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static IEnumerable<Block> Of(FitResult result)
    {
        IEnumerable<Block> blocks =
        [
            .. result
                .Rows.GroupBy(row => (row.Role, row.Observable))
                .OrderBy(block => block.Key.Role)
                .Select(block => Rows(result, [.. block])),
            .. result.Covariance is { } covariance ? [Covariances(covariance)] : Array.Empty<Block>(),
            .. Configuration(result),
        ];
        return blocks.Select(block => block with { Medium = Medium.Workbook });
    }

    /// <summary>100 (calculated − measured)/measured.</summary>
    public static Cell Deviation(RowResult row, int decimals) =>
        Decimals(row.Measured == 0 ? null : 100 * (row.Calculated - row.Measured) / Math.Abs(row.Measured), decimals);

    /// <summary>The conditions that any of the rows has other than 0.</summary>
    public static string[] Conditions(IEnumerable<RowResult> rows) =>
        [.. rows.SelectMany(row => row.Conditions).Where(c => c.Value != 0).Select(c => c.Key).Distinct()];

    public static Cell Condition(RowResult row, string name) =>
        Given(row.Conditions.Find(name) is { } value ? Display.Value(name, value) : null, 6);

    private static Table Rows(FitResult result, RowResult[] rows)
    {
        string[] names = Conditions(rows);
        bool hasBounds = rows.Any(row => row.Kind != ObservationKind.Point);
        bool hasSigmas = rows.Any(row => row.Sigma is not null);
        bool hasWeights = rows.Any(row => row.Weight != 1);
        bool hasRemarks = rows.Any(row => RowRemarks.Of(row).Any());
        TableRow Line(RowResult row) =>
            new([
                row.Study,
                row.Run,
                .. names.Select(name => Condition(row, name)),
                .. When<Cell>(hasBounds, Sign(row.Kind)),
                Given(row.Measured, 5),
                .. When(hasSigmas, Given(row.Sigma, 3)),
                .. When(hasWeights, Given(row.Weight, 3)),
                Significant(row.Calculated, 5),
                Deviation(row, 2),
                .. When<Cell>(hasRemarks, string.Join("; ", RowRemarks.Of(row))),
            ]);

        return new(
            rows[0].Role == Role.Calibration ? "Calibration rows" : "Validation rows",
            $"Values of {Plots.FitFigures.Quantity(result, rows[0].Observable)}. The deviation is 100 "
                + "(calculated − measured)/measured."
                + (hasBounds ? " A sign marks a half-bracket, whose deviation is from its bound." : ""),
            [
                "Study",
                "Run",
                .. names.Select(name => Pages.Quantities.TitleOf(result, name)),
                .. When(hasBounds, "Bound"),
                "Measured",
                .. When(hasSigmas, "Sigma"),
                .. When(hasWeights, "Weight"),
                "Calculated",
                "Deviation (%)",
                .. When(hasRemarks, "Remark"),
            ],
            [.. rows.Select(Line)]
        );
    }

    private static Table Covariances(Covariance covariance) =>
        new(
            "Covariance",
            "Of the fitted parameters, in their own units.",
            ["", .. covariance.Parameters],
            [
                .. covariance.Parameters.Select(
                    (name, i) => new TableRow([name, .. covariance.Matrix[i].Select(value => Significant(value))])
                ),
            ]
        );

    private static IEnumerable<Block> Configuration(FitResult result)
    {
        if (result.Provenance.Configuration is not { } configuration)
        {
            return [];
        }

        var lines = configuration
            .AsObject()
            .Select(key => $"\"{key.Key}\": {key.Value?.ToJsonString(Readable) ?? "null"}");
        return [new Paragraph("The configuration, with its defaults filled in:"), new Verbatim([.. lines])];
    }
}

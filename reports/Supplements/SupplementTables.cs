using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Supplements;

/// <summary>The tables that a supplement has beyond a fit's own report.</summary>
internal static class SupplementTables
{
    private const int ColumnsPerTable = 13;

    public static IEnumerable<Table> Correlations(Covariance? covariance) =>
        covariance is not { Parameters.Count: > 1 }
            ? []
            : Enumerable
                .Range(0, covariance.Parameters.Count - 1)
                .Chunk(ColumnsPerTable)
                .Select(columns => new Table(
                    "Correlations",
                    "Between the fitted parameters. For propagating errors, take the full-precision values from the "
                        + "workbook or result.json.",
                    ["", .. columns.Select(j => covariance.Parameters[j])],
                    [
                        .. covariance
                            .Parameters.Index()
                            .Skip(columns[0] + 1)
                            .Select(p => new TableRow([
                                p.Item,
                                .. columns.Select(j =>
                                    j < p.Index ? Decimals(covariance.Correlation[p.Index][j], 3) : ""
                                ),
                            ])),
                    ]
                ));

    /// <summary>Every row. Remarks are listed once, after the table, and the rows carry their numbers.</summary>
    public static IEnumerable<Block> Rows(FitResult result)
    {
        static string? Remark(RowResult row) =>
            string.Join(
                "; ",
                (
                    (string?[])
                        [
                            row.Note,
                            row.Origin is { Standing: not Standing.Measured } origin ? origin.Standing.Word() : null,
                            row.Origin?.Corrections is { } correction ? $"corrected: {correction}" : null,
                        ]
                ).OfType<string>()
            )
                is { Length: > 0 } text
                ? text
                : null;

        var remarks = result
            .Rows.Select(Remark)
            .OfType<string>()
            .Distinct()
            .Index()
            .ToDictionary(remark => remark.Item, remark => remark.Index + 1);
        foreach (var block in result.Rows.GroupBy(row => (row.Role, row.Observable)).OrderBy(block => block.Key.Role))
        {
            string[] names =
            [
                .. block.SelectMany(row => row.Conditions).Where(c => c.Value != 0).Select(c => c.Key).Distinct(),
            ];
            bool bounds = block.Any(row => row.Kind != ObservationKind.Point),
                sigmas = block.Any(row => row.Sigma is not null),
                weights = block.Any(row => row.Weight != 1),
                noted = block.Any(row => Remark(row) is not null);
            yield return new Table(
                block.Key.Role == Role.Calibration ? "Calibration rows" : "Validation rows",
                $"Values of {Plots.FitFigures.Quantity(result, block.Key.Observable)}. The deviation is 100 "
                    + "(calculated − measured)/measured."
                    + (bounds ? " A sign marks a half-bracket, whose deviation is from its bound." : ""),
                [
                    "Study",
                    "Run",
                    .. names.Select(Display.Title),
                    .. When(bounds, "Bound"),
                    "Measured",
                    .. When(sigmas, "Sigma"),
                    .. When(weights, "Weight"),
                    "Calculated",
                    "Deviation (%)",
                    .. When(noted, "Remark"),
                ],
                [
                    .. block.Select(row => new TableRow([
                        row.Study,
                        row.Run,
                        .. names.Select(name =>
                            Given(row.Conditions.Find(name) is { } value ? Display.Value(name, value) : null, 6)
                        ),
                        .. When<Cell>(
                            bounds,
                            row.Kind == ObservationKind.Point ? ""
                                : row.Kind == ObservationKind.LowerBound ? ">"
                                : "<"
                        ),
                        Given(row.Measured, 5),
                        .. When(sigmas, Given(row.Sigma, 3)),
                        .. When(weights, Given(row.Weight, 3)),
                        Significant(row.Calculated, 5),
                        Decimals(
                            row.Measured == 0 ? null : 100 * (row.Calculated - row.Measured) / Math.Abs(row.Measured)
                        ),
                        .. When(noted, Remark(row) is { } remark ? Given(remarks[remark]) : ""),
                    ])),
                ]
            );
        }

        if (remarks.Count > 0)
        {
            yield return new Table(
                "Remarks on the rows",
                "",
                ["Remark", "Text"],
                [.. remarks.Select(remark => new TableRow([Given(remark.Value), remark.Key]))]
            );
        }
    }

    public static IEnumerable<Block> Provenance(FitResult result) =>
        [
            new Table(
                "Inputs",
                $"Made with solfit {result.Provenance.Version} and seed {result.Provenance.Seed}.",
                ["Input", "Kind", "SHA-256"],
                [.. result.Provenance.Inputs.Select(input => new TableRow([input.Name, input.Kind, input.Sha256]))]
            ),
            new Bullets([
                .. result
                    .Provenance.Inputs.Where(input => input.Credit is not null)
                    .GroupBy(input => input.Credit, input => input.Name)
                    .Select(credit => $"{string.Join(", ", credit)}: {credit.Key}"),
            ]),
            .. When<Block>(
                result.Provenance.Configuration is not null,
                new Paragraph("The configuration, with its defaults filled in:")
            ),
            .. When<Block>(
                result.Provenance.Configuration is not null,
                new Verbatim([
                    .. (result.Provenance.Configuration?.AsObject() ?? []).Select(key =>
                        $"\"{key.Key}\": {key.Value?.ToJsonString(Readable).Replace(",\"", ", \"", StringComparison.Ordinal) ?? "null"}"
                    ),
                ])
            ),
        ];

    private static System.Text.Json.JsonSerializerOptions Readable { get; } =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
}

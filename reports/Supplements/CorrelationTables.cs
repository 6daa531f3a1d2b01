using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Supplements;

/// <summary>The lower triangle of the correlations, in as many tables as it takes to fit a page.</summary>
internal static class CorrelationTables
{
    private const int ColumnsPerTable = 13;

    public static IEnumerable<Table> Of(Covariance? covariance) =>
        covariance is not { Parameters.Count: > 1 }
            ? []
            : Enumerable
                .Range(0, covariance.Parameters.Count - 1)
                .Chunk(ColumnsPerTable)
                .Select(columns => new Table(
                    "Correlations",
                    "Between the fitted parameters. Propagating errors needs more digits, which the workbook has.",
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
}

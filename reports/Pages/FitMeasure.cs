using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>
/// The one figure that sums up a fit, with the baseline parameters and the fitted ones. It is the AARD, unless the rows
/// are mostly bounds without a partner, or are fitted by their differences and come so near 0 that a few would make up
/// the AARD.
/// </summary>
/// <param name="Name">"AARD %", "AAD" or "bounds met".</param>
public sealed record FitMeasure(string Name, Cell Before, Cell After, Cell HeldOutBefore, Cell HeldOutAfter)
{
    private const string Aard = "AARD %";

    // Of the mean size of the measured values.
    private const double NearZero = 0.1;

    /// <summary>Whether it is the AARD.</summary>
    public bool IsAard => Name == Aard;

    /// <summary>The measure, from the result alone.</summary>
    public static FitMeasure Of(FitResult result)
    {
        var verdict = FitVerdict.Of(result);
        var aard = new FitMeasure(
            Aard,
            Decimals(result.Statistics?.AardPercentBefore),
            Decimals(result.Statistics?.AardPercent),
            Decimals(verdict.AardPercentBefore),
            Decimals(verdict.AardPercentAfter)
        );
        RowResult[] rows =
        [
            .. result.Rows.Where(row =>
                row.Role == Role.Calibration && row.Observable == result.Statistics?.Observable
            ),
        ];
        if (rows.Length == 0)
        {
            return aard;
        }

        if (2 * rows.Count(row => row is { Kind: not ObservationKind.Point, Partner: null }) > rows.Length)
        {
            return BoundsMet(result);
        }

        bool byDifferences = result.Method?.Residuals.GetValueOrDefault(rows[0].Observable) == ResidualKind.Absolute;
        bool comesNearZero =
            rows.Min(row => Math.Abs(row.Measured)) < NearZero * rows.Average(row => Math.Abs(row.Measured));
        return byDifferences && comesNearZero ? AbsoluteDeviation(result, aard) : aard;
    }

    private static FitMeasure AbsoluteDeviation(FitResult result, FitMeasure aard)
    {
        OverallDeviation? fitted = result.Overall.FirstOrDefault(o =>
            o is { Role: Role.Calibration, Averaging: Averaging.Pooled }
            && o.Observable == result.Statistics?.Observable
        );
        OverallDeviation? validation = FitPage.Validation(result);

        // A cross-validation is judged by its AARD, which then says so.
        Cell HeldOut(double? aad, Cell relative) =>
            validation is not null ? Significant(aad, 3)
            : relative.Number is null ? relative
            : relative with { Text = $"{relative.Text} %" };

        return new(
            "AAD",
            Significant(fitted?.AadBefore, 3),
            Significant(fitted?.Aad, 3),
            HeldOut(validation?.AadBefore, aard.HeldOutBefore),
            HeldOut(validation?.Aad, aard.HeldOutAfter)
        );
    }

    private static FitMeasure BoundsMet(FitResult result)
    {
        static Cell Share(int met, int count) => count == 0 ? None : new Cell(Invariant($"{met}/{count}"), met);
        Cell Met(Role role, Func<RowResult, double?> value)
        {
            RowResult[] bounds = [.. result.Rows.Where(row => row.Role == role && row.Kind != ObservationKind.Point)];
            bool IsMet(RowResult row) =>
                row.Kind == ObservationKind.LowerBound ? value(row) >= row.Measured : value(row) <= row.Measured;
            return Share(bounds.Count(IsMet), bounds.Length);
        }

        bool hasValidation = result.Rows.Any(row => row.Role == Role.Validation);
        BoundsSummary? folds = hasValidation
            ? null
            : result.CrossValidations.Select(method => method.Pooled.Bounds).FirstOrDefault();
        return new(
            "bounds met",
            Met(Role.Calibration, row => row.CalculatedBefore),
            Met(Role.Calibration, row => row.Calculated),
            Met(folds is null ? Role.Validation : Role.Calibration, row => row.CalculatedBefore),
            folds is null ? Met(Role.Validation, row => row.Calculated) : Share(folds.Met, folds.Count)
        );
    }
}

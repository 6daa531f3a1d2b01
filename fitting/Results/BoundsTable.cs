using Fitting.Data;
using Fitting.Estimation;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>Counts the half-brackets that a model meets.</summary>
internal static class BoundsTable
{
    private const int MostMisses = 5;

    /// <summary>Null if none of the rows is a half-bracket.</summary>
    /// <param name="rows">Indices into the fit's rows, of calibration rows.</param>
    /// <param name="calculated">The model's value for such an index.</param>
    public static BoundsSummary? Of(Estimate estimate, IEnumerable<int> rows, Func<int, double> calculated)
    {
        PreparedFit fit = estimate.Fit;
        double Miss(int i) => Sample.SideOf(fit.Rows[i].Kind) * (fit.Rows[i].Value - calculated(i));
        double InSigmas(int i) =>
            Math.Abs(Misfit.Of(fit.ResidualOf(fit.Rows[i]), calculated(i), fit.Rows[i].Value).Residual)
            / estimate.Noise.Sigma(fit.Positions[i]!.Value);
        BoundMiss Record(int i)
        {
            Observation row = fit.Rows[i];
            return new(row.Study, row.Run, row.Conditions, row.Observable, row.Kind, row.Value, Miss(i));
        }

        int[] bounds = [.. rows.Where(i => fit.Rows[i].Kind != ObservationKind.Point)];
        if (bounds.Length == 0)
        {
            return null;
        }

        int[] predicted = Array.FindAll(bounds, i => double.IsFinite(calculated(i)));
        int[] missed = [.. predicted.Where(i => Miss(i) > 0).OrderByDescending(InSigmas)];
        int met = predicted.Length - missed.Length;
        return new(
            bounds.Length,
            met,
            met + missed.Count(i => InSigmas(i) <= 1),
            [.. missed.Take(MostMisses).Select(Record)]
        )
        {
            Unpredicted = bounds.Length - predicted.Length,
        };
    }

    /// <summary>The indices of the fit's rows that entered its objective.</summary>
    public static IEnumerable<int> Fitted(PreparedFit fit) =>
        Enumerable.Range(0, fit.Rows.Count).Where(i => fit.Positions[i] is not null);
}

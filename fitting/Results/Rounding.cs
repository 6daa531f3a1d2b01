using System.Globalization;
using Fitting.Data;

namespace Fitting.Results;

/// <summary>A prediction with the printed parameters, by which a reader can test an implementation.</summary>
public sealed record CheckValue(Conditions Conditions, string Observable, double Value);

/// <summary>
/// The parameters as they must be printed. Correlated coefficients cancel, so they need many more digits than their
/// errors suggest.
/// </summary>
/// <param name="Digits">
/// The fewest significant digits with which every row's prediction stays within <see cref="Tolerance"/>, and does with
/// more.
/// </param>
/// <param name="Values">All parameters, rounded to them.</param>
/// <param name="WorstChange">The largest relative change of a prediction that this rounding causes.</param>
public sealed record Rounding(
    int Digits,
    IReadOnlyList<double> Values,
    double WorstChange,
    IReadOnlyList<CheckValue> CheckValues
)
{
    /// <summary>0.01 %.</summary>
    public const double Tolerance = 1e-4;

    private const int CheckCount = 5;

    /// <summary>
    /// The largest relative difference between two sets of predictions. One that passes through zero is measured
    /// against a thousandth of the largest of its kind.
    /// </summary>
    public static double Change(IReadOnlyList<(string Observable, double Value)> exact, IReadOnlyList<double> other)
    {
        var floors = exact
            .Where(row => double.IsFinite(row.Value))
            .GroupBy(row => row.Observable, row => row.Value)
            .ToDictionary(kind => kind.Key, kind => kind.Min() * kind.Max() > 0 ? 0 : 1e-3 * kind.Max(Math.Abs));
        return exact
            .Select(
                (row, i) =>
                    !double.IsFinite(row.Value) || row.Value == other[i] ? 0
                    : Math.Abs(other[i] - row.Value) / Math.Max(Math.Abs(row.Value), floors[row.Observable])
                        is var change
                    && double.IsNaN(change)
                        ? double.PositiveInfinity
                    : change
            )
            .Max();
    }

    internal static Rounding Of(PreparedFit fit, IReadOnlyList<double> parameters)
    {
        double[] Predict(IEnumerable<double> with)
        {
            var values = new double[fit.Rows.Count];
            fit.RowModel.Evaluate([.. with], values);
            return values;
        }

        // A published value is printed as its source prints it.
        double[] Round(int digits) =>
            [
                .. parameters.Select(
                    (value, k) =>
                        value == fit.Parameters[k].Info.Published
                            ? value
                            : double.Parse(
                                value.ToString(Invariant($"e{digits - 1}"), CultureInfo.InvariantCulture),
                                CultureInfo.InvariantCulture
                            )
                ),
            ];

        // Half the tolerance, and two counts in a row, so that a lucky cancellation on these rows does not pass.
        var exact = fit.Rows.Select(row => row.Observable).Zip(Predict(parameters)).ToList();
        int digits = Enumerable
            .Range(4, 13)
            .FirstOrDefault(
                d =>
                    Change(exact, Predict(Round(d))) <= Tolerance / 2
                    && Change(exact, Predict(Round(d + 1))) <= Tolerance / 2,
                17
            );
        double[] printed = Predict(Round(digits));
        int[] distinct =
        [
            .. Enumerable
                .Range(0, printed.Length)
                .Where(i => double.IsFinite(printed[i]))
                .DistinctBy(i => (fit.Rows[i].Conditions, fit.Rows[i].Observable))
                .OrderBy(i => printed[i]),
        ];
        var chosen = Enumerable
            .Range(0, Math.Min(CheckCount, distinct.Length))
            .Select(k =>
                distinct[
                    (int)((long)k * (distinct.Length - 1) / Math.Max(1, Math.Min(CheckCount, distinct.Length) - 1))
                ]
            );
        return new(
            digits,
            Round(digits),
            Change(exact, printed),
            [.. chosen.Select(i => new CheckValue(fit.Rows[i].Conditions, fit.Rows[i].Observable, printed[i]))]
        );
    }
}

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
        double ChangeOf((string Observable, double Value) row, int i)
        {
            if (!double.IsFinite(row.Value) || row.Value == other[i])
            {
                return 0;
            }

            double change = Math.Abs(other[i] - row.Value) / Math.Max(Math.Abs(row.Value), floors[row.Observable]);
            return double.IsNaN(change) ? double.PositiveInfinity : change;
        }

        return exact.Select(ChangeOf).Max();
    }
}

using System.Globalization;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>Finds the digits with which a fit's parameters must be printed, and predictions to check them by.</summary>
internal static class PrintedDigits
{
    private const int LeastDigits = 4;
    private const int AllDigits = 17;
    private const int CheckCount = 5;

    public static Rounding Of(PreparedFit fit, IReadOnlyList<double> parameters)
    {
        // A published value is printed as its source prints it.
        double[] Round(int digits) =>
            [
                .. parameters.Select(
                    (value, k) => value == fit.Parameters[k].Info.Published ? value : Rounded(value, digits)
                ),
            ];

        // Half the tolerance, and two counts in a row, so that a lucky cancellation on these rows does not pass.
        var exact = fit.Rows.Select(row => row.Observable).Zip(fit.PredictRows([.. parameters])).ToList();
        bool Suffice(int digits) => Rounding.Change(exact, fit.PredictRows(Round(digits))) <= Rounding.Tolerance / 2;

        int needed = Enumerable
            .Range(LeastDigits, AllDigits - LeastDigits)
            .FirstOrDefault(digits => Suffice(digits) && Suffice(digits + 1), AllDigits);
        double[] printed = fit.PredictRows(Round(needed));
        return new(needed, Round(needed), Rounding.Change(exact, printed), CheckValues(fit, printed));
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(
            value.ToString(Invariant($"e{digits - 1}"), CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );

    // Evenly spaced among the distinct states, from the lowest prediction to the highest.
    private static CheckValue[] CheckValues(PreparedFit fit, double[] printed)
    {
        int[] distinct =
        [
            .. Enumerable
                .Range(0, printed.Length)
                .Where(i => double.IsFinite(printed[i]))
                .DistinctBy(i => (fit.Rows[i].Conditions, fit.Rows[i].Observable))
                .OrderBy(i => printed[i]),
        ];
        int count = Math.Min(CheckCount, distinct.Length);
        var chosen = Enumerable
            .Range(0, count)
            .Select(k => distinct[(int)((long)k * (distinct.Length - 1) / Math.Max(1, count - 1))]);
        return [.. chosen.Select(i => new CheckValue(fit.Rows[i].Conditions, fit.Rows[i].Observable, printed[i]))];
    }
}

namespace Fitting.Datasets.Reading;

/// <summary>Holds two columns of one amount against each other.</summary>
internal static class SecondScale
{
    // Authors differ on whether a salt counts as dissociated, and on what a share is a share of. That explains some per
    // cent, but not a third.
    private const double Noticeable = 0.03;
    private const double Gross = 1.0 / 3;

    /// <param name="rounding">What the digits shown may account for. It is computed only if needed.</param>
    /// <param name="mayLeaveOut">False where the second is too weak a witness to overrule the first.</param>
    public static void Compare(
        RowReading row,
        (string Title, double Value) first,
        (string Title, double Value) second,
        Func<double> rounding,
        bool mayLeaveOut = true
    )
    {
        double difference = Math.Abs(first.Value - second.Value) / Math.Max(first.Value, second.Value);
        if (!(difference > Noticeable))
        {
            return;
        }

        double unexplained = difference - rounding() / Math.Max(first.Value, second.Value);
        if (unexplained > Gross && mayLeaveOut)
        {
            row.LeaveOutAloud(
                $"'{first.Title}' and '{second.Title}' disagree",
                "Correct the wrong one, or ignore its column."
            );
        }
        else if (unexplained > Noticeable)
        {
            row.Remark(
                $"'{first.Title}' and '{second.Title}' disagree by more than {Invariant($"{100 * Noticeable:F0}")} %. The first is used."
            );
        }
    }
}

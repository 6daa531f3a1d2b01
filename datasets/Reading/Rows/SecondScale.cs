namespace Fitting.Datasets.Reading;

/// <summary>Holds two columns of one amount against each other.</summary>
internal static class SecondScale
{
    // Authors differ on whether a salt counts as dissociated, and on what a share is a share of. That explains some per
    // cent, but not a third.
    private const double Noticeable = 0.03;
    private const double Gross = 1.0 / 3;

    public static bool Differ(double first, double second) =>
        Math.Abs(first - second) > Noticeable * Math.Max(first, second);

    /// <param name="rounding">The difference that the digits shown may account for.</param>
    /// <param name="mayLeaveOut">False where the second is too weak a witness to overrule the first.</param>
    public static void Report(
        RowReading row,
        (string Title, double Value) first,
        (string Title, double Value) second,
        double rounding,
        bool mayLeaveOut = true
    )
    {
        double unexplained = (Math.Abs(first.Value - second.Value) - rounding) / Math.Max(first.Value, second.Value);
        string disagree = $"'{first.Title}' and '{second.Title}' disagree";
        if (unexplained > Gross && mayLeaveOut)
        {
            row.LeaveOutAloud(disagree, "Correct the wrong one, or ignore its column.");
        }
        else if (unexplained > Noticeable)
        {
            row.Remark(
                $"{disagree} by more than {(unexplained > Gross ? "a third" : Invariant($"{100 * Noticeable:F0} %"))}. The first is used."
            );
        }
    }
}

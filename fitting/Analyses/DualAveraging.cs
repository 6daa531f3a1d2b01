namespace Fitting.Analyses;

/// <summary>
/// Tunes the logarithm of the step size until the mean acceptance meets a target (Nesterov's dual averaging, with the
/// constants of Hoffman and Gelman).
/// </summary>
/// <param name="Centre">The value towards which the steps are shrunk.</param>
/// <param name="Current">The value to try next.</param>
/// <param name="Mean">The value to keep after the warm-up.</param>
internal readonly record struct DualAveraging(int Count, double Centre, double Shortfall, double Current, double Mean)
{
    private const double TargetAcceptance = 0.9;
    private const double Shrinkage = 0.05;
    private const double Delay = 10;
    private const double Forgetting = 0.75;

    public static DualAveraging First => new(Count: 0, Centre: 0, Shortfall: 0, Current: -1, Mean: -1);

    /// <summary>
    /// The step size for a logarithm, on a grid of 3 %. The tuning would amplify the last bit of a residual into
    /// another chain; on a grid, a change of units or of processor seldom alters a step.
    /// </summary>
    public static double StepSize(double logarithm) => Math.Exp(Math.Round(32 * logarithm) / 32);

    public DualAveraging After(double acceptance)
    {
        int count = Count + 1;
        double shortfall = Shortfall + (TargetAcceptance - acceptance - Shortfall) / (count + Delay);
        double current = Centre - Math.Sqrt(count) / Shrinkage * shortfall;
        return new(count, Centre, shortfall, current, Mean + (current - Mean) * Math.Pow(count, -Forgetting));
    }

    /// <summary>Begun anew from what it has found, for a new metric.</summary>
    public DualAveraging Restarted() => new(Count: 0, Centre: Mean + 1, Shortfall: 0, Current: Mean, Mean);
}

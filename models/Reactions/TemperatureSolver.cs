using Fitting.Modelling;

namespace Fitting.Models.Reactions;

/// <summary>
/// Finds the temperature at which a reaction is in equilibrium with a given fluid: the lowest, within the range of the
/// fugacities, at which ΔG turns negative on heating. Without such a one it takes the lowest at which ΔG turns
/// positive.
/// </summary>
/// <param name="stateAt">The reaction at a temperature in K.</param>
/// <param name="x">The mole fraction of the released species.</param>
internal sealed class TemperatureSolver(Func<double, ReactionState> stateAt, double x)
{
    private const int Cells = 30;
    private const double Tolerance = 1e-12;

    private readonly ReactionState[] grid = [.. Enumerable.Range(0, Cells + 1).Select(k => stateAt(GridPoint(k)))];

    /// <summary>That of CORK, in K.</summary>
    public static Interval Range { get; } = new(373.15, 1873.15);

    /// <summary>NaN if there is none. It writes the derivatives unless <paramref name="gradient"/> is empty.</summary>
    public double Solve(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        double[] values = [.. parameters];
        double DeltaG(double t) => stateAt(t).DeltaG(x, values);

        Roots.Sample[] samples =
        [
            .. grid.Select((state, k) => new Roots.Sample(GridPoint(k), state.DeltaG(x, values))),
        ];
        int[] crossings =
        [
            .. Enumerable
                .Range(0, Cells)
                .Where(k => samples[k].Value * samples[k + 1].Value <= 0)
                .OrderBy(k => samples[k].Value < samples[k + 1].Value),
        ];
        if (
            crossings is not [var cell, ..]
            || Roots.FalsePosition(DeltaG, samples[cell], samples[cell + 1], Tolerance, Tolerance) is not { } root
        )
        {
            gradient.Fill(double.NaN);
            return double.NaN;
        }

        if (!gradient.IsEmpty)
        {
            stateAt(root).DifferentiateTemperature(x, parameters, gradient);
        }

        return root;
    }

    private static double GridPoint(int k) => Range.Min + (Range.Max - Range.Min) * k / Cells;
}

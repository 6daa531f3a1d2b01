using Fitting.LinearAlgebra;

namespace Fitting.Estimation;

/// <summary>Finds what the data do determine of parameters that they cannot determine one by one.</summary>
internal static class Combinations
{
    private const double Negligible = 1e-6;

    /// <summary>
    /// The coefficients, in the parameters' own units and with a leading 1, of the simplest linear combinations that
    /// are determined: the reduced row echelon form of the determined directions.
    /// </summary>
    public static IEnumerable<double[]> Of(Information information)
    {
        double[] Undetermined(double[] direction) =>
            [.. direction.Select((v, j) => information.Identifiable[j] ? 0 : v)];

        List<double[]> rows = [.. information.Directions.Select(Undetermined)];
        List<(int Pivot, double[] Row)> reduced = [];
        for (int j = 0; j < information.Scales.Length && rows.Count > 0; j++)
        {
            double[] pivot = rows.MaxBy(row => Math.Abs(row[j]))!;
            if (Math.Abs(pivot[j]) < 100 * Negligible)
            {
                continue;
            }

            rows.Remove(pivot);
            foreach (double[] row in rows.Concat(reduced.Select(entry => entry.Row)))
            {
                Vectors.AddScaled(row, -row[j] / pivot[j], pivot);
            }

            reduced.Add((j, pivot));
        }

        return reduced.Select(entry => InOwnUnits(entry.Row, entry.Pivot, information.Scales));
    }

    /// <summary>
    /// Whether the parameters trade off along straight lines, as in a + b, so that the combinations hold everywhere.
    /// Along a curve, as in a·b, they are only its tangent at the optimum. A long step along each trade-off tells.
    /// </summary>
    public static bool HoldEverywhere(Estimate estimate)
    {
        Information information = estimate.Uncertainty.Information;
        IReadOnlyList<double> x = estimate.Optimum.X;
        Objective objective = estimate.NewObjective();
        bool IsStraight(double[] move)
        {
            double effect = move.Select((way, j) => way == 0 ? 0 : Math.Abs(x[j]) * information.Scales[j]).Max();
            double[] moved = objective.Standardise([.. x.Select((value, j) => value + 0.3 * effect * move[j])]);
            Vectors.AddScaled(moved, -1, information.Residuals);
            return Vectors.Norm(moved) <= 1e-6 * effect;
        }

        return information.TradeOffs.All(IsStraight);
    }

    private static double[] InOwnUnits(double[] row, int pivot, double[] scales) =>
        [
            .. row.Select(
                (v, j) => Math.Abs(v / row[pivot]) < Negligible ? 0 : v * scales[j] / (row[pivot] * scales[pivot])
            ),
        ];
}

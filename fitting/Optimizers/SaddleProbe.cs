namespace Fitting.Optimizers;

/// <summary>
/// Where the Jacobian has lost rank, a zero gradient may mark a saddle, as a = b = 0 does for a·b. This looks along
/// the lost directions, by up to the parameters' own size, for a lower cost.
/// </summary>
internal static class SaddleProbe
{
    private static readonly double[] Shares = [0.01, -0.01, 0.5, -0.5, 0.9, -0.9, 0.99, -0.99, 0.999, -0.999];

    /// <summary>Whether it has moved the search to a lower point.</summary>
    public static bool TryLeave(SearchState state)
    {
        LocalModel here = state.Here;
        if (here.Rank == state.Count || here.Length <= 10 * here.Rounding)
        {
            return false;
        }

        foreach (double[] direction in Directions(here))
        {
            double unit = direction
                .Select((way, j) => (here.X[j] == 0 ? 1 : Math.Abs(here.X[j])) / Math.Abs(way))
                .Min();
            foreach (double share in Shares)
            {
                bool lower = state.Propose(direction, share * unit) && state.EvaluateTrial() < here.Cost * (1 - 1e-9);
                if (lower && state.LineariseTrial())
                {
                    state.AcceptTrial();
                    return true;
                }
            }
        }

        return false;
    }

    // A product falls only if its factors move together, with the right sign: hence the sum, with one sign turned too.
    private static List<double[]> Directions(LocalModel here)
    {
        List<double[]> directions = [.. here.FlatDirections()];
        if (directions.Count > 1)
        {
            double[] sum = [.. here.X.Select((_, j) => directions.Sum(direction => direction[j]))];
            directions.Add(sum);
            directions.Add([.. sum.Select((value, j) => value - 2 * directions[0][j])]);
        }

        return directions;
    }
}

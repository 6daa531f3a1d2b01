namespace Fitting.Reports.Plots;

/// <summary>
/// Chooses the rows to draw of more than a plot has room for. A sample shows where the rows are dense, and no row is
/// left out unless another is drawn at nearly the same place.
/// </summary>
internal static class Thinning
{
    /// <summary>How many rows of the largest residuals are always drawn.</summary>
    public const int Outliers = 500;

    private const int Sample = 1000;

    // A cell of this grid is about as large as two marks.
    private const int Columns = 56;
    private const int Rows = 36;

    /// <param name="places">Of each row, in proportion to the distances in the plot.</param>
    /// <param name="residual">The size of a row's residual.</param>
    /// <param name="series">Tells a row's series, none of which vanishes.</param>
    /// <param name="share">Of the figure that this plot takes.</param>
    /// <returns>Indices of the places, rising.</returns>
    public static int[] Choose(
        (double X, double Y)[] places,
        Func<int, double> residual,
        Func<int, int> series,
        double share
    )
    {
        var all = Enumerable.Range(0, places.Length);
        HashSet<int> chosen = [.. all.OrderByDescending(residual).Take(Outliers), .. all.DistinctBy(series)];

        // Steps of an irrational share do not fall in with any period in the order of the rows.
        const double GoldenShare = 0.618_033_988_75;
        int Scattered(int k) => (int)(k * GoldenShare % 1 * places.Length);
        chosen.UnionWith(Enumerable.Range(0, (int)(share * Sample)).Select(Scattered));

        var (left, right) = (places.Min(place => place.X), places.Max(place => place.X));
        var (bottom, top) = (places.Min(place => place.Y), places.Max(place => place.Y));
        double fineness = Math.Sqrt(share);
        int Step(double value, double low, double high, int count) =>
            high > low ? (int)(fineness * count * (value - low) / (high - low)) : 0;
        int Cell(int k) => Step(places[k].X, left, right, Columns) * (Rows + 1) + Step(places[k].Y, bottom, top, Rows);

        // The first row of a cell would always be of the first study.
        HashSet<int> covered = [.. chosen.Select(Cell)];
        foreach (int k in all.Select(Scattered).Concat(all))
        {
            if (covered.Add(Cell(k)))
            {
                chosen.Add(k);
            }
        }

        return [.. chosen.Order()];
    }
}

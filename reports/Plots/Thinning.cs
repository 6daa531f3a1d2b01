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
    private const int OffersInScatteredOrder = 20_000;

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
        int[] cells = Cells(places, Math.Sqrt(share));
        HashSet<int> chosen = [.. Largest(places.Length, residual), .. FirstOfEach(places.Length, series)];

        // Steps of an irrational share do not fall in with any period in the order of the rows.
        const double GoldenShare = 0.618_033_988_75;
        int Scattered(int k) => (int)(double.Truncate(k * GoldenShare * places.Length) % places.Length);
        chosen.UnionWith(Enumerable.Range(0, (int)(share * Sample)).Select(Scattered));

        var isCovered = new bool[(Columns + 1) * (Rows + 1)];
        foreach (int k in chosen)
        {
            isCovered[cells[k]] = true;
        }

        // Some rows are offered in scattered order first, or each cell would go to the first study that reaches it.
        for (int offer = -OffersInScatteredOrder; offer < places.Length; offer++)
        {
            int k = offer < 0 ? Scattered(-offer) : offer;
            if (!isCovered[cells[k]])
            {
                isCovered[cells[k]] = true;
                chosen.Add(k);
            }
        }

        return [.. chosen.Order()];
    }

    private static int[] Cells((double X, double Y)[] places, double fineness)
    {
        var (left, bottom) = places[0];
        var (right, top) = places[0];
        foreach (var (x, y) in places)
        {
            (left, right) = (Math.Min(left, x), Math.Max(right, x));
            (bottom, top) = (Math.Min(bottom, y), Math.Max(top, y));
        }

        double across = right > left ? fineness * Columns / (right - left) : 0;
        double up = top > bottom ? fineness * Rows / (top - bottom) : 0;
        int Step(double distance, int most) => (int)Math.Min(distance, most);
        return Array.ConvertAll(places, at =>
            Step(across * (at.X - left), Columns) * (Rows + 1) + Step(up * (at.Y - bottom), Rows)
        );
    }

    private static IEnumerable<int> Largest(int count, Func<int, double> size)
    {
        var largest = new PriorityQueue<int, double>();
        for (int k = 0; k < count; k++)
        {
            if (largest.Count < Outliers)
            {
                largest.Enqueue(k, size(k));
            }
            else
            {
                largest.EnqueueDequeue(k, size(k));
            }
        }

        return largest.UnorderedItems.Select(entry => entry.Element);
    }

    private static List<int> FirstOfEach(int count, Func<int, int> series)
    {
        HashSet<int> seen = [];
        List<int> firsts = [];
        for (int k = 0; k < count; k++)
        {
            if (seen.Add(series(k)))
            {
                firsts.Add(k);
            }
        }

        return firsts;
    }
}

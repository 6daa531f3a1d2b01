using OxyPlot;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>The frame of a plot that is being drawn, in small cells, and which of them are occupied.</summary>
internal sealed class PlotRaster
{
    // In pixels.
    private const double Side = 2;

    private readonly OxyRect frame;
    private readonly int columns;
    private readonly int rows;
    private readonly bool[,] occupied;

    public PlotRaster(PlotModel plot)
    {
        frame = plot.PlotArea;
        (columns, rows) = (Math.Max(1, (int)(frame.Width / Side)), Math.Max(1, (int)(frame.Height / Side)));
        occupied = new bool[columns, rows];
        Cells =
        [
            .. from i in Enumerable.Range(0, columns)
            from j in Enumerable.Range(0, rows)
            select new ScreenPoint(frame.Left + Side * (i + 0.5), frame.Top + Side * (j + 0.5)),
        ];
        foreach (Series series in plot.Series)
        {
            Occupy(series);
        }
    }

    /// <summary>Their middles.</summary>
    public IReadOnlyList<ScreenPoint> Cells { get; }

    public void Occupy(OxyRect box)
    {
        var (left, top) = CellAt(box.TopLeft);
        var (right, bottom) = CellAt(box.BottomRight);
        for (int i = Math.Max(left, 0); i <= Math.Min(right, columns - 1); i++)
        {
            for (int j = Math.Max(top, 0); j <= Math.Min(bottom, rows - 1); j++)
            {
                occupied[i, j] = true;
            }
        }
    }

    /// <summary>A test of whether a box covers only these cells, and none that is occupied now.</summary>
    public Func<OxyRect, bool> FreeAmong(IEnumerable<ScreenPoint> cells)
    {
        // A summed-area table: the number of free cells above and to the left of each corner.
        var free = new int[columns + 1, rows + 1];
        foreach (var (i, j) in cells.Select(CellAt))
        {
            free[i + 1, j + 1] = occupied[i, j] ? 0 : 1;
        }

        for (int i = 1; i <= columns; i++)
        {
            for (int j = 1; j <= rows; j++)
            {
                free[i, j] += free[i - 1, j] + free[i, j - 1] - free[i - 1, j - 1];
            }
        }

        return box =>
        {
            var (left, top) = CellAt(box.TopLeft);
            var (right, bottom) = CellAt(box.BottomRight + new ScreenVector(Side, Side));
            bool isInside = left >= 0 && top >= 0 && right <= columns && bottom <= rows;
            return isInside
                && free[right, bottom] - free[left, bottom] - free[right, top] + free[left, top]
                    == (right - left) * (bottom - top);
        };
    }

    private (int Column, int Row) CellAt(ScreenPoint point) =>
        ((int)Math.Floor((point.X - frame.Left) / Side), (int)Math.Floor((point.Y - frame.Top) / Side));

    private void Occupy(Series series)
    {
        if (series is MarkSeries marks)
        {
            ScreenPoint[] places = [.. marks.Points.Select(point => marks.Transform(point.X, point.Y))];
            foreach (ScreenPoint[] ends in places.Chunk(marks is BracketSeries ? 2 : 1))
            {
                Occupy(new OxyRect(ends[0], ends[^1]).Inflate(1.4 * marks.MarkerSize, 1.4 * marks.MarkerSize));
            }
        }
        else if (series is CurveSeries line)
        {
            ScreenPoint[] places = [.. line.ItemsSource.Cast<DataPoint>().Select(point => line.Transform(point))];
            foreach (
                var (from, to) in places.Zip(places.Skip(1)).Where(ends => ends.First.DistanceTo(ends.Second) < 1e4)
            )
            {
                int steps = (int)(from.DistanceTo(to) / Side) + 1;
                for (int k = 0; k <= steps; k++)
                {
                    Occupy(new OxyRect(from + (to - from) * ((double)k / steps), OxySize.Empty));
                }
            }
        }
    }
}

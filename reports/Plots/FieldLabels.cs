using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Annotations;

namespace Fitting.Reports.Plots;

/// <summary>
/// Names the fields of a diagram. A name goes where its field has most room: level, on two lines or upright, whichever
/// fits first. A field too narrow for any of these gets its name nearby, with a line that points into it.
/// </summary>
internal sealed class FieldLabels(Func<double, double, string?> nameAt) : Annotation
{
    private const double NameSize = FlowingPlot.NumberSize;

    // In pixels: the room around a name that is enough, then less and less. And that around a name with a pointer.
    private static readonly double[] Margins = [30, 20, 12, 6, 3, 0];
    private static readonly double[] PointerMargins = [12, 6, 2];

    public override void Render(IRenderContext rc)
    {
        var raster = new PlotRaster(PlotModel);
        var fields = raster
            .Cells.GroupBy(cell =>
                nameAt(PlotModel.DefaultXAxis.InverseTransform(cell.X), PlotModel.DefaultYAxis.InverseTransform(cell.Y))
            )
            .Where(field => field.Key is not null)
            .Select(field => (Name: Chart.Literal(field.Key!), Cells: field.ToArray()))
            .ToList();

        // The narrow ones choose first, since they need room in their neighbours.
        foreach (var (name, cells) in fields.OrderBy(field => field.Cells.Length))
        {
            var centre = new ScreenPoint(cells.Average(cell => cell.X), cells.Average(cell => cell.Y));
            if (!WriteInside(rc, raster, name, cells, centre))
            {
                PointInto(rc, raster, name, cells.MinBy(centre.DistanceToSquared));
            }
        }
    }

    private static bool WriteInside(
        IRenderContext context,
        PlotRaster raster,
        string name,
        ScreenPoint[] cells,
        ScreenPoint centre
    )
    {
        string twoLines = context.Wrapped(name, NameSize, context.WidthOf(name, NameSize) - 1);
        (string Text, int Angle)[] ways = twoLines.Contains('\n', StringComparison.Ordinal)
            ? [(name, 0), (twoLines, 0), (name, -90)]
            : [(name, 0), (name, -90)];
        Func<OxyRect, bool> isFree = raster.FreeAmong(cells);
        foreach (var (text, angle) in ways)
        {
            OxySize size = context.MeasureText(text, TextFitting.Font, NameSize);
            size = angle == 0 ? size : new(size.Height, size.Width);
            if (Nearest(centre, cells, size, Margins, isFree) is { } box)
            {
                context.Write(box.Center, text, NameSize, angle: angle);
                raster.Occupy(box);
                return true;
            }
        }

        return false;
    }

    private static void PointInto(IRenderContext context, PlotRaster raster, string name, ScreenPoint target)
    {
        OxySize size = context.MeasureText(name, TextFitting.Font, NameSize);
        if (Nearest(target, raster.Cells, size, PointerMargins, raster.FreeAmong(raster.Cells)) is { } box)
        {
            OxyRect around = box.Inflate(2, 1);
            var start = new ScreenPoint(
                Math.Clamp(target.X, around.Left, around.Right),
                Math.Clamp(target.Y, around.Top, around.Bottom)
            );
            context.DrawLine([start, target], OxyColors.Black, 0.6, EdgeRenderingMode.PreferGeometricAccuracy);
            context.Write(box.Center, name, NameSize);
            raster.Occupy(box);
        }
    }

    // The free box of this size that is nearest to a point, among those with the widest of the margins.
    private static OxyRect? Nearest(
        ScreenPoint to,
        IEnumerable<ScreenPoint> places,
        OxySize size,
        double[] margins,
        Func<OxyRect, bool> isFree
    )
    {
        OxyRect[] boxes =
        [
            .. places
                .OrderBy(to.DistanceToSquared)
                .Select(at => new OxyRect(at.X - size.Width / 2, at.Y - size.Height / 2, size.Width, size.Height)),
        ];
        return margins
            .SelectMany(margin => boxes.Where(box => isFree(box.Inflate(margin, margin))))
            .Cast<OxyRect?>()
            .FirstOrDefault();
    }
}

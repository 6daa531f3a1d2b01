namespace Fitting.Reports.Plots;

/// <summary>An axis: its title, whether it is logarithmic, and its ends if they are not to follow the data.</summary>
public sealed record Scale(string Title, bool Logarithmic = false, double? Min = null, double? Max = null)
{
    // Beyond this, the arithmetic of an axis overflows.
    private const double Largest = 1e150;

    /// <summary>Logarithmic if the values are positive and span more than a factor of 30.</summary>
    public static Scale For(string title, IEnumerable<double> values)
    {
        double[] all = [.. values.Where(double.IsFinite)];
        return new(title, all.Length > 0 && all.Min() > 0 && all.Max() > 30 * all.Min());
    }

    /// <summary>Whether a value has a place on such an axis.</summary>
    internal bool Takes(double value) => Math.Abs(value) < Largest && !(Logarithmic && value <= 0);

    /// <summary>A number in proportion to the distance along the axis.</summary>
    internal double Along(double value) => Logarithmic ? Math.Log(value) : value;

    /// <summary>With its ends a little beyond these values, if they differ.</summary>
    /// <param name="margin">As a share of their span.</param>
    internal Scale Around(IEnumerable<double> values, double margin = 0.06)
    {
        double[] all = [.. values.Where(Takes).Select(Along).DefaultIfEmpty()];
        double room = margin * (all.Max() - all.Min());
        double Back(double along) => Logarithmic ? Math.Exp(along) : along;

        return room > 0 ? this with { Min = Back(all.Min() - room), Max = Back(all.Max() + room) } : this;
    }
}

namespace Fitting.Reports.Plots;

/// <summary>An axis: its title, whether it is logarithmic, and its ends if they are not to follow the data.</summary>
public sealed record Scale(string Title, bool Logarithmic = false, double? Min = null, double? Max = null)
{
    // Beyond this, the arithmetic of an axis overflows.
    private const double Largest = 1e150;

    /// <summary>Logarithmic if the values are positive and span more than a factor of 30.</summary>
    public static Scale For(string title, IEnumerable<double> values)
    {
        var (least, most) = Ends(values, double.IsFinite);
        return new(title, least > 0 && most > 30 * least);
    }

    /// <summary>Whether a value has a place on such an axis.</summary>
    internal bool Takes(double value) => Math.Abs(value) < Largest && !(Logarithmic && value <= 0);

    /// <summary>A number in proportion to the distance along the axis.</summary>
    internal double Along(double value) => Logarithmic ? Math.Log(value) : value;

    /// <summary>With its ends a little beyond these values, if they differ.</summary>
    /// <param name="margin">As a share of their span.</param>
    internal Scale Around(IEnumerable<double> values, double margin = 0.06)
    {
        var (least, most) = Ends(values, Takes);
        double room = most > least ? margin * (Along(most) - Along(least)) : 0;
        double Back(double along) => Logarithmic ? Math.Exp(along) : along;

        return room > 0 ? this with { Min = Back(Along(least) - room), Max = Back(Along(most) + room) } : this;
    }

    // Infinite and crossed if no value counts.
    private static (double Least, double Most) Ends(IEnumerable<double> values, Predicate<double> counts)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            (least, most) = counts(value) ? (Math.Min(least, value), Math.Max(most, value)) : (least, most);
        }

        return (least, most);
    }
}

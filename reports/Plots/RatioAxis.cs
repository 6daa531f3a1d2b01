using OxyPlot.Axes;

namespace Fitting.Reports.Plots;

/// <summary>An axis of natural logarithms that is marked in round factors, or in round per cent.</summary>
internal sealed class RatioAxis : LinearAxis
{
    private const int MostTicks = 8;

    private readonly bool inFactors;

    public RatioAxis(bool inFactors)
    {
        this.inFactors = inFactors;
        LabelFormatter = value =>
            Ticks.Signed(Documents.Numbers.AsGiven(inFactors ? Math.Exp(value) : 100 * (Math.Exp(value) - 1), most: 3));
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        // From fine to coarse.
        IEnumerable<IEnumerable<double>> choices = inFactors ? Factors() : Percentages();
        majorLabelValues = majorTickValues = choices
            .Select(ticks => ticks.Where(tick => tick >= ActualMinimum && tick <= ActualMaximum).ToList())
            .FirstOrDefault(ticks => ticks.Count <= MostTicks && Ticks.HaveRoom(this, [.. ticks], LabelFormatter))
            ?? [0];
        minorTickValues = [];
    }

    private static IEnumerable<int> About0(int reach) => Enumerable.Range(-reach, 2 * reach + 1);

    private static IEnumerable<IEnumerable<double>> Factors()
    {
        static IEnumerable<double> InEachDecade(params double[] steps) =>
            About0(MostTicks).SelectMany(decade => steps.Select(step => Math.Log(step * Math.Pow(10, decade))));

        yield return InEachDecade(1, 1.5, 2, 3, 5, 7);
        yield return InEachDecade(1, 2, 5);
        yield return InEachDecade(1, 3);
        for (int decades = 1; decades < 100; decades++)
        {
            double step = decades * Math.Log(10);
            yield return About0(MostTicks).Select(k => k * step);
        }
    }

    private static IEnumerable<IEnumerable<double>> Percentages() =>
        from exponent in Enumerable.Range(-8, 9)
        from digit in (double[])[1, 2, 5]
        select About0(MostTicks).Select(k => Math.Log(1 + k * digit * Math.Pow(10, exponent)));
}

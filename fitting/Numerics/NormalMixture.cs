using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Fitting.Numerics;

/// <summary>
/// A distribution about 0 that is normal with one of several variances. Student's t is one, and so is the error of a
/// run in a laboratory whose scatter is not known. Variances that lie close together are merged, to keep it small.
/// </summary>
internal sealed class NormalMixture
{
    // In the logarithm of a variance. Merging over this width moves a quantile by less than a thousandth.
    private const double MergeWidth = 0.2;
    private const double NegligibleLogWeight = -14;

    private readonly (double Variance, double Weight)[] parts;

    private NormalMixture(IEnumerable<(double Variance, double Weight)> unmerged)
    {
        // A part is shared between its two neighbours on a grid, so that the result changes smoothly with it.
        SortedDictionary<double, (double LogSum, double Weight)> bins = [];
        void Add(double bin, double log, double weight)
        {
            var (logSum, total) = bins.GetValueOrDefault(bin);
            bins[bin] = (logSum + weight * log, total + weight);
        }

        foreach (var (variance, weight) in unmerged)
        {
            double log = Math.Log(Math.Max(variance, 1e-300));
            double below = Math.Floor(log / MergeWidth);
            double share = log / MergeWidth - below;
            Add(below, log, weight * (1 - share));
            Add(below + 1, log, weight * share);
        }

        double sum = bins.Values.Sum(bin => bin.Weight);
        parts =
        [
            .. bins
                .Values.Where(bin => bin.Weight > 0)
                .Select(bin => (Math.Exp(bin.LogSum / bin.Weight), bin.Weight / sum)),
        ];
    }

    /// <summary>The geometric mean of the variances.</summary>
    public double TypicalVariance => Math.Exp(parts.Sum(part => part.Weight * Math.Log(part.Variance)));

    public static NormalMixture Normal(double sd) => new([(sd * sd, 1)]);

    /// <summary>Any one of several distributions, with equal chances.</summary>
    public static NormalMixture AnyOf(IEnumerable<NormalMixture> choices) =>
        new(choices.SelectMany(choice => choice.parts));

    /// <summary>Each variance changed.</summary>
    public NormalMixture Map(Func<double, double> change) =>
        new(parts.Select(part => (change(part.Variance), part.Weight)));

    /// <summary>With each normal distribution replaced by Student's t of the same scale.</summary>
    public NormalMixture WithTails(double freedom)
    {
        if (freedom > 1e4)
        {
            return this;
        }

        // y = ln(ν/χ²) has the density exp(−ν/2 (y + exp(−y))), on which the trapezoid rule converges quickly.
        double step = Math.Min(0.7, 1 / Math.Sqrt(freedom));
        double LogWeight(int k) => -freedom / 2 * (k * step + Math.Exp(-k * step) - 1);
        var nodes = Enumerable
            .Range(-10, 70)
            .Where(k => LogWeight(k) > NegligibleLogWeight)
            .Select(k => (Factor: Math.Exp(k * step), Weight: Math.Exp(LogWeight(k))))
            .ToList();
        return new(parts.SelectMany(part => nodes.Select(n => (part.Variance * n.Factor, part.Weight * n.Weight))));
    }

    /// <summary>The half-width that holds a given probability, once an independent normal error is added.</summary>
    public double HalfWidth(double probability, double addedVariance)
    {
        if (!double.IsFinite(addedVariance))
        {
            return double.NaN;
        }

        double[] spreads = Array.ConvertAll(parts, part => Constants.Sqrt2 * Math.Sqrt(part.Variance + addedVariance));
        double Excess(double logWidth)
        {
            double width = Math.Exp(logWidth);
            return parts.Select((part, k) => part.Weight * SpecialFunctions.Erf(width / spreads[k])).Sum()
                - probability;
        }

        double standard = SpecialFunctions.ErfInv(probability);
        double least = Math.Log(standard * spreads.Min());
        double most = Math.Log(standard * spreads.Max());
        if (!(most - least > 1e-9))
        {
            return Math.Exp(most);
        }

        return Brent.TryFindRoot(Excess, least - 1e-6, most + 1e-6, 1e-10, 200, out double root)
            ? Math.Exp(root)
            : double.NaN;
    }
}

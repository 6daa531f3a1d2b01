using MathNet.Numerics.Statistics;

namespace Fitting.Optimizers;

/// <summary>
/// A Gaussian process through the logarithm of what the points tried so far promise, which chooses the next point.
/// </summary>
internal sealed class Surrogate(int dimensions)
{
    private const int MostPoints = 120;
    private const int Candidates = 100;

    private readonly List<(double[] Point, double Promise)> seen = [];
    private double[] lengths = [.. Enumerable.Repeat(0.5, dimensions)];

    public void Add(double[] point, double promise) => seen.Add((point, promise));

    /// <summary>Fits the process's lengths to the points so far.</summary>
    public void Refit()
    {
        if (seen.Count > 0)
        {
            var (points, values) = Recent();
            lengths = GaussianProcess.FitLengths(points, values, lengths);
        }
    }

    /// <summary>Of many candidates, the one that is new and has the largest expected improvement.</summary>
    public double[] Choose(Func<double[]> draw)
    {
        var (points, values) = Recent();
        var process = new GaussianProcess(points, values, lengths);
        bool IsNew(double[] candidate) =>
            !seen.Exists(past => past.Point.Zip(candidate).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9));

        double best = values.Min();
        var ranked = Enumerable
            .Range(0, Candidates)
            .Select(_ => draw())
            .OrderByDescending(candidate => process.ExpectedImprovement(candidate, best));
        return ranked.FirstOrDefault(IsNew) ?? draw();
    }

    // Standardised. A point where the model fails counts as a little worse than the worst.
    private (double[][] Points, double[] Values) Recent()
    {
        var recent = seen.TakeLast(MostPoints).ToList();
        double[] logs = [.. recent.Select(past => Math.Log(Math.Max(past.Promise, 1e-300)))];
        double worst = logs.Where(double.IsFinite).DefaultIfEmpty(0).Max() + 1;
        logs = Array.ConvertAll(logs, value => Math.Min(value, worst));
        double mean = logs.Mean();
        double spread = Math.Max(logs.PopulationStandardDeviation(), 1e-12);
        return ([.. recent.Select(past => past.Point)], Array.ConvertAll(logs, value => (value - mean) / spread));
    }
}

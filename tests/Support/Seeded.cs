namespace Fitting.Tests.Support;

/// <summary>
/// Property tests in which every case, not only the first, is fixed by its seed, so that a run never differs from the
/// last.
/// </summary>
internal static class Seeded
{
    public static void Repeat(int cases, Action<Random> property) =>
        Assert.All(Enumerable.Range(1, cases), seed => property(new Random(seed * 7919)));

    public static double Between(this Random random, double low, double high) =>
        low + (high - low) * random.NextDouble();
}

using Fitting.Data;
using Fitting.Objectives;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Support;

/// <summary>Made-up studies of the line y = 10 + 2x. None of these numbers is a measurement.</summary>
internal static class Laboratories
{
    public static StudyEffects Offsets { get; } = new(Offset: true, Scatter: false);

    public static StudyEffects Scatters { get; } = new(Offset: false, Scatter: true);

    /// <summary>Each study covers its own part of x, with an offset of the given standard deviation.</summary>
    /// <param name="scatter">Of each study, by its number.</param>
    public static Observation[] Studies(Random random, int[] sizes, double offsetSd, Func<int, double> scatter)
    {
        IEnumerable<Observation> Study(int size, int number)
        {
            double offset = offsetSd * random.Gaussian();
            double from = random.Between(0, 6);
            double[] x = [.. Enumerable.Range(0, size).Select(_ => from + random.Between(0, 4))];
            return Points([.. x.Select(at => (at, 10 + 2 * at + offset + scatter(number) * random.Gaussian()))])
                .Select(row => row with { Study = Name(number) });
        }

        return [.. sizes.SelectMany(Study)];
    }

    public static Observation[] Unbalanced(Random random) => Studies(random, [3, 12, 5, 1, 20, 8, 2, 9], 1, _ => 0.3);

    public static string Name(int number) => Invariant($"synthetic-{number:D3}");

    public static FitProblem Line(IEnumerable<Observation> rows, StudyEffects? effects) =>
        Problem("y = a + b*x", [.. rows], ("a", At(1)), ("b", At(1))) with
        {
            StudyEffects = effects,
        };
}

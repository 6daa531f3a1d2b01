using Fitting.Modelling;
using static Fitting.Bench.Search.SearchCase;

namespace Fitting.Bench.Search;

/// <summary>Unlike synthetic problems with many minima. No optimiser has a setting of its own for any of them.</summary>
internal static class SearchSuite
{
    /// <summary>Those that were in view while the optimisers were written.</summary>
    public static IEnumerable<SearchCase> Development =>
        [
            Synthetic(
                "three waves",
                Sum(3, "a#*sin(w#*x + p#)"),
                [
                    .. Each("a", 0, 5, 2, 1.2, 0.7),
                    .. Each("w", 0.1, 30, 3.1, 11.7, 22.4),
                    .. Each("p", -4, 4, 0.4, -2, 1.3),
                ]
            ),
            Synthetic(
                "five peaks",
                Sum(5, "a#*exp(-((x - c#)/s#)^2)"),
                [
                    .. Each("a", 0, 10, 5, 2, 3, 1, 4),
                    .. Each("c", -10, 20, 1.2, 3, 4.1, 6.5, 8.8),
                    .. Each("s", 0.05, 5, 0.3, 0.5, 0.25, 0.4, 0.3),
                ]
            ),
            Synthetic(
                "modulated wave",
                "a*sin(w*x + b*sin(v*x))",
                [new("a", 1.5, 0, 5), new("w", 6.3, 0, 15), new("b", 2.2, 0, 6), new("v", 1.7, 0, 6)]
            ),
            Synthetic(
                "rational",
                "(a0 + a1*x + a2*x^2 + a3*x^3)/(1 + b1*x + b2*x^2 + b3*x^3)",
                [
                    new("a0", 2, -20, 20),
                    new("a1", 1.5, -20, 20),
                    new("a2", -0.9, -5, 5),
                    new("a3", 0.1, -1, 1),
                    new("b1", -0.25, -5, 5),
                    new("b2", -0.02, -1, 1),
                    new("b3", 0.007, -0.1, 0.1),
                ]
            ),
            Synthetic(
                "broken line",
                "a + b*x + " + Sum(4, "d#*max(0, x - c#)"),
                [
                    new("a", 1, -10, 10),
                    new("b", 2, -10, 10),
                    .. Each("d", -10, 10, -5, 6, -4, 3),
                    .. Each("c", 0, 10, 1.5, 3, 6.2, 8.5),
                ]
            ),
            Synthetic(
                "buried sources",
                Sum(4, "q#/sqrt((x - u#)^2 + (z - v#)^2 + 0.3)"),
                [
                    .. Each("q", -10, 10, 4, -3, 2, -1.5),
                    .. Each("u", -5, 15, 2, 7.5, 5, 3),
                    .. Each("v", -5, 15, 3, 2, 8, 6),
                ]
            ),
            Synthetic(
                "rippled",
                "u + 0.6*sin(5*u)".Replace(
                    "u",
                    "(a + b*sin(x) + c*cos(x) + d*z/5 + e*sin(z))",
                    StringComparison.Ordinal
                ),
                [
                    new("a", 1, -8, 8),
                    new("b", 2, -8, 8),
                    new("c", -1.5, -8, 8),
                    new("d", 1.2, -8, 8),
                    new("e", -2.4, -8, 8),
                ]
            ),
        ];

    /// <summary>Those that were first run when the optimisers were finished.</summary>
    public static IEnumerable<SearchCase> Unseen =>
        [
            Synthetic(
                "damped waves",
                Sum(2, "exp(-k#*x)*(a#*sin(w#*x) + b#*cos(w#*x))"),
                [
                    .. Each("k", 0, 3, 0.3, 0.1),
                    .. Each("a", -5, 5, 3, -0.5),
                    .. Each("b", -5, 5, 1, 0.8),
                    .. Each("w", 0, 40, 14.2, 5.3),
                ]
            ),
            Synthetic(
                "spectral lines",
                "g + " + Sum(4, "a#/(1 + ((x - c#)/s#)^2)"),
                [
                    new("g", 0.2, 0.01, 2),
                    .. Each("a", 0, 20, 12, 1, 4, 0.6),
                    .. Each("c", 0, 10, 2, 2.9, 6, 8.7),
                    .. Each("s", 0.01, 2, 0.1, 0.15, 0.08, 0.2),
                ],
                ResidualKind.Log
            ),
            Synthetic(
                "sharp steps",
                "g + " + Sum(4, "a#*tanh(k#*(x - c#))"),
                [
                    new("g", 1, -10, 10),
                    .. Each("a", -5, 5, 2, -1, 1.5, -2),
                    .. Each("k", 0.1, 20, 6, 9, 4, 8),
                    .. Each("c", -5, 15, 1.5, 4, 5.5, 8.6),
                ]
            ),
            Synthetic(
                "plane wave",
                "a*sin(u*x + v*z + p) + b*x",
                [
                    new("a", 1, 0, 4),
                    new("u", 3.3, -8, 8),
                    new("v", -2.1, -8, 8),
                    new("p", 0.7, -4, 4),
                    new("b", 0.2, -2, 2),
                ]
            ),
            Synthetic(
                "jumps",
                "g + " + Sum(3, "if(x < c#, 0, a#)"),
                [new("g", 1, -10, 10), .. Each("a", -5, 5, 2, -3, 1.5), .. Each("c", 0, 10, 2.2, 5.1, 7.9)]
            ),
        ];

    private static string Sum(int count, string term) =>
        string.Join(
            " + ",
            Enumerable.Range(1, count).Select(k => term.Replace("#", Invariant($"{k}"), StringComparison.Ordinal))
        );

    private static IEnumerable<Unknown> Each(string name, double min, double max, params double[] truths) =>
        truths.Select((truth, k) => new Unknown(Invariant($"{name}{k + 1}"), truth, min, max));
}

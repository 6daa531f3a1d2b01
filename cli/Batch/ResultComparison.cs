using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>Compares a stored result with a rerun, number by number.</summary>
internal static class ResultComparison
{
    /// <summary>
    /// Another processor may round differently, and an optimum is only ever found to a small share of its standard
    /// error.
    /// </summary>
    public const double Tolerance = 1e-6;

    /// <returns>How many numbers were compared, and a sentence for each that differs.</returns>
    public static (int Compared, IReadOnlyList<string> Differences) Of(FitResult stored, FitResult rerun)
    {
        var expected = Numbers(stored).ToList();
        var actual = Numbers(rerun).DistinctBy(number => number.Name).ToDictionary(number => number.Name);
        bool Agrees((string Name, double? Value, double Scale) number) =>
            actual.TryGetValue(number.Name, out var other)
            && (
                number.Value == other.Value
                || Math.Abs(number.Value - other.Value ?? double.NaN)
                    <= Tolerance * Math.Max(Math.Abs(other.Value ?? 0), other.Scale)
            );

        return (
            expected.Count,
            [
                .. stored.Status != rerun.Status
                    ? [$"the status is {rerun.Status.Word()}, not {stored.Status.Word()}"]
                    : Array.Empty<string>(),
                .. expected
                    .Where(number => !Agrees(number))
                    .Select(number =>
                        Invariant(
                            $"{number.Name} is {actual.GetValueOrDefault(number.Name).Value:G10}, not {number.Value:G10}"
                        )
                    ),
                .. actual
                    .Keys.Except(expected.Select(number => number.Name))
                    .Select(name => $"{name} is not in the stored result"),
            ]
        );
    }

    // Scale is the size below which a number is as good as 0.
    private static IEnumerable<(string Name, double? Value, double Scale)> Numbers(FitResult result) =>
        [
            .. result.Parameters.SelectMany(
                (p, k) =>
                    (IEnumerable<(string, double?, double)>)
                        [
                            (p.Name, p.Value, 100 * p.StandardError ?? 0),
                            ($"the standard error of {p.Name}", p.StandardError, 100 * p.StandardError ?? 0),
                            (
                                $"{p.Name} as printed",
                                result.Printing?.Values.ElementAtOrDefault(k),
                                100 * Math.Max(p.StandardError ?? 0, Math.Abs(p.Value))
                            ),
                            .. p.Intervals.SelectMany(interval =>
                                interval.Value.Select(
                                    (end, side) =>
                                        (
                                            $"the {(side == 0 ? "low" : "high")} {interval.Key} limit of {p.Name}",
                                            end,
                                            100 * p.StandardError ?? 0
                                        )
                                )
                            ),
                        ]
            ),
            ("the RSS", result.Statistics?.Rss, 1e-12),
            ("the AARD", result.Statistics?.AardPercent, 1),
            ("the AAD", result.Statistics?.Aad, 1e-9),
            .. result.Studies.Select(s =>
                ($"the {s.Role.Word()} AARD of {s.Observable} in {s.Study}", s.AardPercent, 10.0)
            ),
            .. result.CrossValidations.Select(v =>
                ($"the {v.Method} AARD", v.Pooled.AardPercent, 100 * v.Pooled.AardPercent ?? 0)
            ),
            .. result.Rows.SelectMany(
                (row, i) =>
                    ((string, double?, double)[])
                        [
                            ($"the measured value of row {i + 1}", row.Measured, 0),
                            ($"the calculated value of row {i + 1}", row.Calculated, Math.Abs(row.Measured) + 1e-9),
                        ]
            ),
        ];
}

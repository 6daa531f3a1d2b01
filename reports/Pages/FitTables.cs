using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>The tables of one fit.</summary>
internal static class FitTables
{
    private const int MostLeftOut = 300;

    public static IEnumerable<Block> Parameters(FitResult result)
    {
        var free = result.Parameters.Where(p => !p.Fixed).ToList();
        bool published = free.Any(p => p.Published is not null),
            units = free.Any(p => p.Unit.Length > 0),
            remarks = free.Any(p => Remark(p).Length > 0);
        if (free.Count > 0)
        {
            yield return new Table(
                "Parameters",
                "Standard errors and 95 % intervals are from the covariance. t and p test each parameter against 0, "
                    + "with the others free. The fitted values have the digits that it takes to reproduce the fit."
                    + ClusteringCaveat(result),
                [
                    "Parameter",
                    .. When(units, "Unit"),
                    published ? "Published" : "Start",
                    "Fitted",
                    "Standard error",
                    "95 % from",
                    "to",
                    "t",
                    "p",
                    .. When(remarks, "Remark"),
                ],
                [
                    .. free.Select(p =>
                    {
                        IReadOnlyList<double?> ends = p.Intervals.GetValueOrDefault("covariance") ?? [null, null];
                        return new TableRow([
                            p.Name,
                            .. When<Cell>(units, p.Unit),
                            Given(published ? p.Published : p.Start),
                            Significant(
                                p.Value,
                                Math.Max(result.Printing?.Digits ?? 7, DigitsFor(p.Value, p.StandardError))
                            ),
                            Significant(p.StandardError, 2),
                            .. ends.Select(end => Significant(end, DigitsFor(end ?? 0, p.StandardError))),
                            Significant(p.TValue, 3),
                            Significant(p.PValue, 2),
                            .. When<Cell>(remarks, Remark(p)),
                        ]);
                    }),
                ]
            );
        }

        if (free.Count < result.Parameters.Count)
        {
            int digits = Math.Max(10, result.Printing?.Digits ?? 0);
            var held = result
                .Parameters.Where(p => p.Fixed)
                .Select(p =>
                    $"{p.Name}\u00A0=\u00A0{AsGiven(p.Value, digits)}"
                    + (p.Published is { } value && value != p.Value ? $" (published: {AsGiven(value)})" : "")
                );
            yield return new Paragraph($"Held fixed: {string.Join(", ", held)}.");
        }
    }

    /// <summary>A sentence to end the caption of a table of standard errors with, if they are too small.</summary>
    public static string ClusteringCaveat(FitResult result) =>
        result.Clustering is null ? "" : " The residuals cluster by study, so these errors are too small.";

    public static IEnumerable<Table> Combinations(FitResult result) =>
        result.Combinations.Count == 0
            ? []
            :
            [
                new(
                    "What is determined",
                    "The combinations of the unidentifiable parameters that the data do fix."
                        + (
                            result.Combinations[0].IsLocal
                                ? " They are tangents of a curved relation, and hold near the optimum only."
                                : ""
                        ),
                    ["Combination", "Value", "Standard error"],
                    [
                        .. result.Combinations.Select(c => new TableRow([
                            new(c.Expression) { Style = CellText.Expression },
                            Significant(c.Value, 7),
                            Significant(c.StandardError, 2),
                        ])),
                    ]
                ),
            ];

    public static IEnumerable<Table> Deviations(FitResult result)
    {
        foreach (var role in result.Studies.GroupBy(study => study.Role))
        {
            bool several = role.DistinctBy(study => study.Observable).Count() > 1;
            TableRow Line(
                string name,
                string observable,
                int count,
                double? aardBefore,
                double? aard,
                double? aadBefore,
                double? aad,
                bool summary
            ) =>
                new(
                    [
                        name,
                        .. When<Cell>(several, observable),
                        Given(count),
                        Decimals(aardBefore),
                        Decimals(aard),
                        Significant(aadBefore, 3),
                        Significant(aad, 3),
                    ],
                    summary
                );

            string unit = several
                ? "each observable's unit"
                : Plots.FitFigures.Quantity(result, role.First().Observable);
            yield return new(
                role.Key == Role.Calibration
                    ? "Deviations of the calibration rows"
                    : "Deviations of the validation rows",
                Standing(result, role.Key)
                    + "AARD is the mean of |calculated − measured|/measured and AAD the mean of |calculated − "
                    + $"measured|, in {unit}. Before is with the {result.Method?.Baseline} parameters."
                    + (
                        role.Count() > role.DistinctBy(study => study.Observable).Count()
                            ? " Pooled weighs each row alike, the mean of studies each study."
                            : ""
                    )
                    + (
                        result.Rows.Any(row => row.Role == role.Key && row.Partner is not null)
                            ? " A bracket counts once, at its midpoint."
                            : ""
                    ),
                [
                    "Study",
                    .. When(several, "Observable"),
                    "Rows",
                    "AARD before (%)",
                    "AARD after (%)",
                    "AAD before",
                    "AAD after",
                ],
                [
                    .. role.GroupBy(study => study.Observable)
                        .SelectMany(block =>
                            block
                                .Select(s =>
                                    Line(
                                        s.Study,
                                        s.Observable,
                                        s.Count,
                                        s.AardPercentBefore,
                                        s.AardPercent,
                                        s.AadBefore,
                                        s.Aad,
                                        false
                                    )
                                )
                                .Concat(
                                    result
                                        .Overall.Where(o =>
                                            o.Role == role.Key && o.Observable == block.Key && block.Count() > 1
                                        )
                                        .Select(o =>
                                            Line(
                                                Label(o.Averaging),
                                                o.Observable,
                                                o.Count,
                                                o.AardPercentBefore,
                                                o.AardPercent,
                                                o.AadBefore,
                                                o.Aad,
                                                true
                                            )
                                        )
                                )
                        ),
                ]
            );
        }
    }

    public static string Label(Averaging averaging) => averaging == Averaging.Pooled ? "Pooled" : "Mean of studies";

    public static Table Finding(FindingTable table) =>
        new(
            table.Title,
            table.Caption,
            table.Columns,
            [.. table.Rows.Select(row => new TableRow([row.Label, .. row.Values.Select(GivenOrRounded)]))]
        );

    public static IEnumerable<Table> LeftOut(FitResult result, bool all) =>
        result.LeftOut.Count == 0
            ? []
            :
            [
                new(
                    "Rows left out",
                    "Rows that were selected but not used, and why."
                        + (
                            !all && result.LeftOut.Count > MostLeftOut
                                ? $" These are the first {MostLeftOut}; result.json has all {result.LeftOut.Count}."
                                : ""
                        ),
                    ["Study", "Runs", "Reason"],
                    [
                        .. result
                            .LeftOut.Take(all ? int.MaxValue : MostLeftOut)
                            .GroupBy(row => (row.Study, row.Reason), row => row.Run)
                            .SelectMany(group =>
                                group
                                    .Chunk(30)
                                    .Select(runs => new TableRow([
                                        group.Key.Study,
                                        string.Join(", ", runs),
                                        group.Key.Reason,
                                    ]))
                            ),
                    ]
                ),
            ];

    public static Table Inputs(FitResult result) =>
        new(
            "Inputs",
            $"Made with solfit {result.Provenance.Version} and seed {result.Provenance.Seed}. result.json holds the "
                + "whole configuration and the full hashes.",
            ["Input", "Reference", "SHA-256"],
            [
                .. result.Provenance.Inputs.Select(input => new TableRow([
                    input.Name,
                    $"{input.Citation ?? input.Kind} {input.Credit}".Trim(),
                    input.Sha256[..Math.Min(12, input.Sha256.Length)],
                ])),
            ]
        );

    /// <summary>For each file that the fit read, what was made of each of its columns.</summary>
    public static IEnumerable<Table> Columns(FitResult result) =>
        result
            .Provenance.Inputs.Where(input => input.Columns is not null)
            .Select(input => new Table(
                "Columns",
                $"How the columns of {input.Name} were read.",
                ["Column", "Role", "Gives", "Unit", "Why"],
                [
                    .. input.Columns!.Select(column => new TableRow([
                        column.Header,
                        column.Role.Word(),
                        column.Role == ColumnRole.Error ? "" : column.Name,
                        column.Unit,
                        column.Reason,
                    ])),
                ]
            ));

    /// <summary>A measured value, with the sign of a half-bracket.</summary>
    public static Cell Measured(ObservationKind kind, double value) => new(Sign(kind) + AsGiven(value, 6), value);

    /// <summary>The conditions of a row that are not 0, with the temperature first.</summary>
    public static string State(Conditions conditions)
    {
        var stated = conditions.Where(c => c.Value != 0).OrderBy(c => c.Key != "T");
        return new Conditions(stated, conditions.IsSaturated).ToString();
    }

    public static string Sign(ObservationKind kind) =>
        kind switch
        {
            ObservationKind.LowerBound => ">",
            ObservationKind.UpperBound => "<",
            _ => "",
        };

    public static T[] When<T>(bool condition, T item) => condition ? [item] : [];

    private static string Standing(FitResult result, Role role)
    {
        if (role == Role.Calibration)
        {
            return "These rows were fitted, so the figures after the fit are in-sample. "
                + (NoiseMethodText.HasOffsets(result) ? "No study's offset is taken out of them. " : "");
        }

        var seen = result.Rows.Where(row => row is { Role: Role.Validation, Seen: true }).ToList();
        string studies = string.Join(", ", seen.Select(row => row.Study).Distinct());
        return seen.Count == 0
            ? "These rows were not fitted. "
            : $"This fit held these rows out, but its starting set has seen {seen.Count} of them ({studies}): it was "
                + "fitted to those, so they are no independent test. ";
    }

    private static string Remark(ParameterEstimate p) =>
        string.Join(
            "; ",
            (
                (string?[])[p.Note, p.Prior is { } prior ? $"prior {AsGiven(prior.Mean)} ± {AsGiven(prior.Sd)}" : null]
            ).OfType<string>()
        );
}

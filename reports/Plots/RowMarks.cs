using Fitting.Data;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>Draws the rows of a fit: points as markers, brackets as brackets, lone bounds as arrows.</summary>
internal static class RowMarks
{
    /// <summary>The most rows in one figure.</summary>
    public const int Most = 2000;

    private const int MostStudies = 35;

    /// <summary>What the marks mean, as far as these rows have them.</summary>
    public static string Key(IReadOnlyList<RowResult> rows, IReadOnlyList<int> shown) =>
        (shown.Any(i => rows[i].Role == Role.Validation) ? " Open markers are validation rows." : "")
        + (shown.Any(i => rows[i].Partner is not null) ? " Bars span brackets." : "")
        + (
            shown.Any(i => rows[i] is { Partner: null, Kind: not ObservationKind.Point })
                ? " Arrows point from a half-bracket to the side it permits."
                : ""
        )
        + (
            shown.Count > Most
                ? $" Of {shown.Count} rows, the {Most / 4} with the largest residuals and an even sample of the rest "
                    + "are drawn."
                : ""
        );

    /// <summary>One series per study.</summary>
    public static Chart ByStudy(
        this Chart chart,
        IReadOnlyList<RowResult> rows,
        IReadOnlyList<int> shown,
        Func<RowResult, (double X, double Y)> place,
        bool upright,
        bool rising
    )
    {
        var styles = rows.Select(row => row.Study)
            .Distinct()
            .Take(MostStudies)
            .Index()
            .ToDictionary(study => study.Item, study => study.Index);
        foreach (var study in Thinned(rows, shown).GroupBy(i => styles.GetValueOrDefault(rows[i].Study, Chart.Grey)))
        {
            chart.Marks(
                rows,
                [.. study],
                place,
                study.Key,
                study.Key == Chart.Grey ? "other studies" : rows[study.First()].Study,
                upright,
                rising
            );
        }

        return chart;
    }

    /// <param name="rising">Whether a larger measured value lies further up, or further right.</param>
    public static void Marks(
        this Chart chart,
        IReadOnlyList<RowResult> rows,
        IReadOnlyList<int> shown,
        Func<RowResult, (double X, double Y)> place,
        int style,
        string? label,
        bool upright,
        bool rising
    )
    {
        RowResult[] own = [.. Thinned(rows, shown).Select(i => rows[i])];
        bool onlyValidation = own.All(row => row.Role == Role.Validation);
        foreach (Role role in own.Select(row => row.Role).Distinct())
        {
            bool labelled = (role == Role.Validation) == onlyValidation;
            chart.Points(
                own.Where(row => row.Kind == ObservationKind.Point && row.Role == role).Select(place),
                style,
                labelled ? label : null,
                role == Role.Validation,
                shown.Count > 400 ? 2.4 : 3.6
            );
        }

        chart.Brackets(
            own.Where(row => row is { Kind: ObservationKind.LowerBound, Partner: not null })
                .Select(row => (place(row), place(rows[row.Partner!.Value]))),
            style,
            upright
        );
        chart.Bounds(
            own.Where(row => row is { Kind: ObservationKind.LowerBound, Partner: null }).Select(place),
            style,
            upright,
            rising
        );
        chart.Bounds(
            own.Where(row => row is { Kind: ObservationKind.UpperBound, Partner: null }).Select(place),
            style,
            upright,
            !rising
        );
    }

    private static IEnumerable<int> Thinned(IReadOnlyList<RowResult> rows, IReadOnlyList<int> shown) =>
        shown.Count <= Most
            ? shown
            : shown
                .OrderByDescending(i => Math.Abs(rows[i].Residual ?? 0))
                .Take(Most / 4)
                .Union(
                    Enumerable.Range(0, Most * 3 / 4).Select(k => shown[(int)((long)k * shown.Count / (Most * 3 / 4))])
                )
                .Order();
}

using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>What changed between a fit's last result and its new one.</summary>
public static class ChangePage
{
    private const int MostRows = 500;

    /// <summary>The page.</summary>
    public static Document Of(FitChange change) =>
        new(
            $"Changes to {change.Name}",
            [
                new Bullets(Sentences(change)),
                .. AgainstBaseline(change),
                Parameters(change),
                .. FitTables.When(
                    change.Added.Count > 0,
                    Rows(
                        "Rows that came",
                        "The old value is a true prediction, unless the same run is among the rows that went.",
                        change.Added
                    )
                ),
                .. FitTables.When(
                    change.Removed.Count > 0,
                    Rows(
                        "Rows that went",
                        "A row whose value, conditions, role or weight changed is listed as having gone and come.",
                        change.Removed
                    )
                ),
            ]
        );

    /// <summary>The change in a few sentences.</summary>
    public static IReadOnlyList<string> Sentences(FitChange change) =>
        [
            $"{MethodText.Count(change.Added.Count, "row")} came and {change.Removed.Count} went."
                + (change.OtherChanges.Count > 0 ? $" Also changed: {string.Join(", ", change.OtherChanges)}." : ""),
            .. change.NewRowsBefore.AardPercent is null ? [] : (string[])[NewRows(change)],
            $"The AARD of the calibration rows was {Decimals(change.AardPercentBefore).Text} % and is "
                + $"{Decimals(change.AardPercentAfter).Text} %.",
            .. change
                .Parameters.Where(p => p.Shift is not null)
                .OrderByDescending(p => Math.Abs(p.Shift!.Value))
                .Take(1)
                .Select(p =>
                    $"The largest move is that of {p.Name}, by {Decimals(p.Shift).Text} of its old standard errors."
                ),
            .. Validation(change),
            .. CrossValidations(change),
        ];

    private static string NewRows(FitChange change)
    {
        string before = $"{Decimals(change.NewRowsBefore.AardPercent).Text} %";
        string after = $"{Decimals(change.NewRowsAfter.AardPercent).Text} %";
        int known = FittedAlready(change);
        int heldOut = change.Added.Count(row => row.Role == Role.Validation);
        if (known + heldOut == 0)
        {
            return $"The old coefficients predicted the new rows with an AARD of {before}; the new ones fit them to "
                + $"{after}.";
        }

        return string.Join(
            ' ',
            [
                $"On the rows that came, the AARD is {before} with the old coefficients and {after} with the new ones.",
                .. FitTables.When(
                    known > 0,
                    $"The old ones had been fitted to {known} of them, perhaps in another version, so theirs is no test."
                ),
                .. FitTables.When(heldOut > 0, $"The new fit holds out {heldOut} of them."),
            ]
        );
    }

    // A row comes again if its role, weight or study changed, or if its value or its conditions were corrected.
    private static int FittedAlready(FitChange change)
    {
        var measurements = (change.Earlier?.Rows ?? [])
            .Where(row => row.Role == Role.Calibration || row.Seen)
            .Select(row => (row.Conditions, row.Observable, row.Measured))
            .ToHashSet();
        ChangedRow[] gone = [.. change.Removed.Where(row => row.Role == Role.Calibration)];
        var states = gone.Select(row => (row.Study, row.Conditions, row.Observable)).ToHashSet();
        var values = gone.Select(row => (row.Study, row.Measured, row.Observable)).ToHashSet();
        var runs = gone.Where(row => row.Run != "").Select(row => (row.Study, row.Run)).ToHashSet();
        return change.Added.Count(row =>
            measurements.Contains((row.Conditions, row.Observable, row.Measured))
            || states.Contains((row.Study, row.Conditions, row.Observable))
            || values.Contains((row.Study, row.Measured, row.Observable))
            || runs.Contains((row.Study, row.Run))
        );
    }

    private static string[] Validation(FitChange change)
    {
        bool hadRows = change.Earlier?.Rows.Any(row => row.Role == Role.Validation) == true;
        if (change.Validation.Count == 0)
        {
            return FitTables.When(hadRows, "The old result had validation rows, and the new one has none.");
        }

        string rows =
            !HaveChanged(change, Role.Validation) ? "The validation rows are the same as before."
            : hadRows
                ? "The validation rows have changed. Both figures here are on the present ones, so the one before "
                    + "need not be that of the old report."
            : "The old result had no validation rows; both figures here are on the present ones.";
        var text = new HeldOutText(change.Validation, "the new fit", "the old one");
        return [string.Join(' ', [.. text.Sentences(), "Before is with the old coefficients.", rows])];
    }

    // The old fit's folds cannot be run on the new rows, so each figure is as its result reported it.
    private static IEnumerable<string> CrossValidations(FitChange change)
    {
        foreach (CrossValidation now in change.Later?.CrossValidations ?? [])
        {
            CrossValidation? was = change.Earlier?.CrossValidations.FirstOrDefault(old => old.Method == now.Method);
            if (was?.Pooled.AardPercent is null || now.Pooled.AardPercent is null)
            {
                continue;
            }

            bool sameRows =
                !HaveChanged(change, Role.Calibration)
                && was.Unpredicted + now.Unpredicted == 0
                && was.Pooled.Count == now.Pooled.Count;
            yield return $"The AARD in {now.Method} cross-validation was {Decimals(was.Pooled.AardPercent).Text} % "
                + $"and is {Decimals(now.Pooled.AardPercent).Text} %, "
                + (sameRows ? "on the same rows." : "but not on the same rows, so the two are not comparable.");
        }
    }

    private static bool HaveChanged(FitChange change, Role role) =>
        change.Added.Concat(change.Removed).Any(row => row.Role == role);

    private static IEnumerable<Block> AgainstBaseline(FitChange change) =>
        change.Later is { } result
            ?
            [
                new Heading("Verdict on the new fit"),
                new Paragraph(FitVerdict.Of(result).Statement),
                new Heading("What moved"),
            ]
            : [];

    private static Table Parameters(FitChange change) =>
        new(
            "Parameters",
            "The move is the new value less the old, over the old standard error.",
            ["Parameter", "Old", "Standard error", "New", "Standard error", "Move"],
            [
                .. change.Parameters.Select(p => new TableRow([
                    p.Name,
                    Significant(p.Before, 7),
                    Significant(p.ErrorBefore, 2),
                    Significant(p.After, 7),
                    Significant(p.ErrorAfter, 2),
                    Decimals(p.Shift),
                ])),
            ]
        );

    private static Table Rows(string title, string caption, IReadOnlyList<ChangedRow> rows) =>
        new(
            title,
            caption + (rows.Count > MostRows ? $" These are the first {MostRows}; changes.json has all." : ""),
            ["Study", "Run", "Role", "Conditions", "Observable", "Measured", "Old coefficients", "New coefficients"],
            [
                .. rows.Take(MostRows)
                    .Select(row => new TableRow([
                        row.Study,
                        row.Run,
                        row.Role.Word(),
                        row.Conditions.ToString(),
                        row.Observable,
                        FitTables.Measured(row.Kind, row.Measured),
                        Significant(row.Before, 5),
                        Significant(row.After, 5),
                    ])),
            ]
        );
}

using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>The rows, offset, scatter and weight of each study of one observable.</summary>
internal static class StudyEffectsTable
{
    public static Table Of(FitResult result, ShownStudies shown)
    {
        var units = ResidualUnits.Of(result, shown.Effects.Observable);
        Column[] columns = [.. Columns(shown, units)];
        return new(
            "Study effects",
            string.Join(' ', Caption(result, shown, units)) + shown.Selection,
            [.. columns.Select(column => column.Header)],
            [.. shown.Studies.Select(study => new TableRow([.. columns.Select(column => column.Cell(study))]))]
        );
    }

    /// <summary>A study's offset, down to the second digit of its error.</summary>
    public static Cell Offset(StudyEffect study)
    {
        if (study is not { Offset: { } offset, OffsetStandardError: > 0 and double error })
        {
            return Significant(study.Offset, 3);
        }

        int decimals = 1 - (int)Math.Floor(Math.Log10(error));
        double rounded = Math.Round(offset * Math.Pow(10, decimals)) / Math.Pow(10, decimals);
        return new(decimals is >= 0 and <= 6 ? Decimals(offset, decimals).Text : AsGiven(rounded), offset);
    }

    private static IEnumerable<Column> Columns(ShownStudies shown, ResidualUnits units)
    {
        yield return new("Study", study => study.Study);
        yield return new("Rows", study => Given(study.Count));
        if (shown.HasOffsets)
        {
            yield return new("Offset", Offset);
            yield return new("Standard error", study => Significant(study.OffsetStandardError, 2));
            if (units.Kind != ResidualKind.Absolute)
            {
                yield return Plainer("Offset", study => study.Offset, shown, units);
            }
        }

        yield return new("Scatter", study => Significant(study.Scatter, 2));
        if (units.Kind != ResidualKind.Absolute)
        {
            yield return Plainer("Scatter", study => study.Scatter, shown, units);
        }

        if (HasAddedErrors(shown))
        {
            yield return new("With stated errors", study => Significant(study.TypicalSigma, 2));
        }

        yield return new("Weight (%)", study => Decimals(100 * study.WeightShare));
    }

    private static Column Plainer(
        string name,
        Func<StudyEffect, double?> amount,
        ShownStudies shown,
        ResidualUnits units
    ) =>
        units.AreFactors(shown.Studies.Select(amount).OfType<double>())
            ? new($"{name} (factor)", study => Significant(Math.Exp(amount(study) ?? double.NaN), 3))
            : new($"{name} (%)", study => Decimals(amount(study) is { } known ? units.Percent(known) : null, 1));

    private static bool HasAddedErrors(ShownStudies shown) =>
        shown.Studies.Any(study => Math.Abs(study.TypicalSigma - study.Scatter) > 0.01 * study.Scatter);

    private static IEnumerable<string> Caption(FitResult result, ShownStudies shown, ResidualUnits units)
    {
        yield return $"Values are in {units.Name}.";
        if (shown.HasOffsets)
        {
            yield return "An offset is measured minus model, so a positive one marks a study that reads high. It is "
                + "shrunk towards 0 as far as the study's rows leave it in doubt.";
        }

        yield return shown.HasScatters
            ? "The scatter is the study's own, shrunk towards the common level."
            : "The studies have no scatters of their own: each is given the median noise of its rows.";
        if (result.Method?.Loss.Kind == LossKind.Student)
        {
            yield return "It is the scale of Student's t, and less than a standard deviation.";
        }

        if (HasAddedErrors(shown))
        {
            yield return "The column with stated errors is the median noise of the study's rows, once their sigmas, "
                + "weights and errors of conditions are allowed for.";
        }

        if (units.IsLogarithmic)
        {
            yield return "A factor is exp(value), and per cent are 100 (exp(value) − 1).";
        }

        yield return shown.HasOffsets
            ? "The weight is the study's share in the level of the model, by 1/(τ² + the variance of its mean): "
                + "more rows do not average an offset away."
            : "The weight is the study's share of the sum of the rows' inverse variances.";
        if (result.Method?.Loss.Kind != LossKind.Squared)
        {
            yield return "Rows that the loss sets aside count less.";
        }
    }

    private sealed record Column(string Header, Func<StudyEffect, Cell> Cell);
}

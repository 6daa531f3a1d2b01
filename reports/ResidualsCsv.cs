using Fitting.Common;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Reports;

/// <summary>The columns of residuals.csv.</summary>
internal static class ResidualsCsv
{
    public static void Write(TextWriter writer, FitResult result)
    {
        string[] splitBy = [.. (result.Splits ?? []).Select(split => split.By).Distinct()];
        bool IsMark(string name) => name.EndsWith(']') && splitBy.Contains(ParameterSplit.Stem(name));
        string[] conditions =
        [
            .. result.Rows.SelectMany(row => row.Conditions.Names).Distinct().Where(name => !IsMark(name)),
        ];
        string[] labels = [.. splitBy.Except(["study", "run", .. conditions])];
        CsvText.Write(
            writer,
            [
                "study",
                "run",
                "role",
                .. labels,
                .. conditions.Select(name => Plots.FitFigures.Quantity(result, name)),
                "observable",
                "unit",
                "kind",
                "measured",
                "calculated",
                "calculated_before",
                "residual",
                "deviation_percent",
                "sigma",
                "weight",
                "effective_sigma",
                "leverage",
                "studentised_residual",
                "influence",
                .. result.CrossValidations.Select(validation => validation.Method),
                "note",
            ],
            result.Rows.Select(
                (row, i) =>
                    (IEnumerable<object?>)
                        [
                            row.Study,
                            row.Run,
                            row.Role.Word(),
                            .. labels.Select(by => RowLabels.In(row.Conditions, by)),
                            .. conditions.Select(name => (object?)row.Conditions.Find(name)),
                            row.Observable,
                            result.Description?.Units.GetValueOrDefault(row.Observable),
                            row.Kind.Word(),
                            row.Measured,
                            row.Calculated,
                            row.CalculatedBefore,
                            row.Residual,
                            row.Kind == ObservationKind.Point
                                ? 100 * (row.Calculated - row.Measured) / Math.Abs(row.Measured)
                                : null,
                            row.Sigma,
                            row.Weight,
                            row.Diagnostics?.EffectiveSigma,
                            row.Diagnostics?.Leverage,
                            row.Diagnostics?.Studentised,
                            row.Diagnostics?.Influence,
                            .. result.CrossValidations.Select(validation => (object?)validation.Predictions[i]),
                            row.Note,
                        ]
            )
        );
    }
}

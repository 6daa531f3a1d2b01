using Fitting.Common;
using Fitting.Data;

namespace Fitting.Datasets.Reading;

/// <summary>The column that says on which side of each row's value the true one lies.</summary>
internal sealed class BoundSides
{
    private readonly BoundsColumn rule;

    public BoundSides(ColumnPlan plan, BoundsColumn rule)
    {
        this.rule = rule;
        if (rule.Lower.FirstOrDefault(text => Holds(rule.Upper, text)) is { } both)
        {
            throw new InputException(
                null,
                $"'{Names.Shorten(both)}' is to mark both a lower and an upper bound.",
                "Choose one."
            );
        }

        Column = ColumnReader.Named(rule.Column, plan.Columns) is [{ Use: Use.Open } only]
            ? only
            : throw new InputException(
                null,
                $"There is no single column '{Names.Shorten(rule.Column)}' to take the bounds from.",
                Names.Suggest(rule.Column, plan.Open.Select(column => column.Written))
            );
        Column.Assign(Use.Bounds, $"{Listed(rule.Lower)} makes a lower bound, and {Listed(rule.Upper)} an upper bound");
        string[] cells = [.. plan.CellsOf(Column).Select(CsvText.Unguard).Distinct()];
        foreach (string text in rule.Lower.Concat(rule.Upper).Where(text => !Holds(cells, text)))
        {
            plan.Remarks.Add($"no row has '{Names.Shorten(text)}' under '{Column.Title}', so it makes no bound.");
        }
    }

    public Column Column { get; }

    /// <summary>Questions the measured columns that are unlikely to be the bounded ones.</summary>
    public void Check(IEnumerable<Column> measured, Remarks remarks)
    {
        foreach (Column column in measured)
        {
            if (column.Unit?.IsNegated == true)
            {
                throw new InputException(
                    null,
                    $"A lower bound on '{column.Title}' is an upper bound on {column.Name}, so "
                        + $"'{Column.Title}' may mean either.",
                    "Write each bound in its cell, as >2.5."
                );
            }

            if (HeaderText.Words(column.Header).Any(word => word is "initial" or "starting" or "nominal" or "loaded"))
            {
                remarks.Add(
                    $"'{column.Title}' is taken for the bound. If the fluid changed during the runs, ignore "
                        + $"this column and rename that of the final composition to {column.Name}."
                );
            }
        }
    }

    /// <summary>Makes a row's measured value a bound, or leaves the row out.</summary>
    public void Apply(RowReading row, List<Measurement> found, string where)
    {
        string text = CsvText.Unguard(row[Column]);
        bool isLower = Holds(rule.Lower, text);
        if (!isLower && !Holds(rule.Upper, text))
        {
            row.LeaveOut(
                text.Length == 0
                    ? $"'{Column.Title}' is empty, so it is neither bound"
                    : $"'{Column.Title}' is '{Names.Shorten(text)}', which is neither bound"
            );
            return;
        }

        if (found.Count > 1)
        {
            throw new InputException(
                where,
                $"The row gives {found[0].Observable} and {found[1].Observable}, and "
                    + $"'{Column.Title}' can bound only one.",
                "Choose one with \"observables\" or --observables, or pass over the other."
            );
        }

        if (found is not [var measurement])
        {
            return;
        }

        ObservationKind kind = isLower ? ObservationKind.LowerBound : ObservationKind.UpperBound;
        if (measurement.Cell.Kind != ObservationKind.Point && measurement.Cell.Kind != kind)
        {
            throw new InputException(
                where,
                $"'{Names.Shorten(measurement.Given)}' and '{Names.Shorten(text)}' are opposite bounds.",
                "Correct one of them, or exchange the lower and upper texts."
            );
        }

        found[0] = measurement with { Cell = measurement.Cell with { Kind = kind } };
    }

    private static bool Holds(IEnumerable<string> texts, string text) =>
        texts.Any(each => each.Trim().Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));

    private static string Listed(IReadOnlyList<string> texts) =>
        texts.Count == 0 ? "nothing" : string.Join(" or ", texts.Select(text => $"'{Names.Shorten(text)}'"));
}

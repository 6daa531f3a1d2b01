using Fitting.Chemistry;

namespace Fitting.Datasets.Reading;

/// <summary>The columns that change no number. Most are carried along, so that rows can be selected by them.</summary>
internal static class UnusedColumns
{
    /// <summary>Closes the account, and returns the columns to carry along with the name of each.</summary>
    public static List<(Column Column, string Name)> Assign(ColumnPlan plan)
    {
        foreach (Column column in plan.Open)
        {
            bool followsQuantity = column.Index > 0 && plan.Columns[column.Index - 1].IsQuantity;
            if (
                column.Header.Length != 1
                && !column.Header.Any(char.IsAsciiLetter)
                && followsQuantity
                && column.Content.HasNumbers
            )
            {
                plan.Remarks.Add(
                    $"'{column.Title}' has numbers under no header that is understood, and is not used. "
                        + $"If they are the errors of '{plan.Columns[column.Index - 1].Title}', "
                        + $"say --rename \"{column.Title}=1σ\"."
                );
            }

            if (
                plan.IsAboutFluids
                && !plan.IsExport
                && Vocabulary.Dilution.Mentions(column)
                && column.Content.HasNumbers
            )
            {
                plan.Remarks.Add(
                    $"'{column.Title}' is not applied: the analyses are taken to be corrected for it already. If they "
                        + $"are, say --ignore \"{column.Title}\"; if not, correct them in the table."
                );
            }

            column.Assign(Use.Unused, ReasonFor(column));
        }

        return
        [
            .. plan
                .Columns.Select(column => (Column: column, Name: CarriedName(column, plan)))
                .Where(extra => extra.Name.Length > 0)
                .DistinctBy(extra => extra.Name),
        ];
    }

    private static string ReasonFor(Column column) =>
        column switch
        {
            { Header: "" } => "it has no header",
            { Meaning.Kind: HeaderKind.Amount } when column.Content.HasNothing => "it is empty or 0 throughout",
            { Meaning.Problem: not null } => "its unit is not understood, and it is not needed",
            _ => "the model has no need of it",
        };

    // Empty for a column that is not carried. A name that would mean something else when read back is not used.
    private static string CarriedName(Column column, ColumnPlan plan)
    {
        bool isCarried =
            column.Use
            is Use.Unused
                or Use.FluidText
                or Use.FluidCheck
                or Use.UnknownSolute
                or Use.SolidText
                or Use.Weighing
                or Use.Bounds;
        if (!isCarried || (column.Use == Use.SolidText && column.Header == Fields.Solid))
        {
            return "";
        }

        string bare = HeaderText.Split(column.Header).Name;
        if (column.Meaning is { Kind: HeaderKind.Plain or HeaderKind.State, Problem: null })
        {
            bool clashes =
                plan.Options.IsCondition(column.Name) || (plan.IsAboutFluids && Solutes.IsCondition(column.Name));
            return clashes || column.Name == Fields.Solute || (column.Name == Fields.Sigma && !column.Content.HasText)
                ? ""
                : column.Name;
        }

        return column.Meaning.Kind switch
        {
            HeaderKind.Error => plan.IsExport && bare != Fields.Sigma ? bare : "",
            HeaderKind.Meta or HeaderKind.State => "",
            _ when bare == column.Header && (column.Meaning.Kind == HeaderKind.Mass || column.Use != Use.Unused) =>
                bare,
            _ => HeaderParser.Parse(bare).Kind == HeaderKind.Plain && bare.Length > 1 ? bare : "",
        };
    }
}

using Fitting.Chemistry;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>Decides which columns hold what was measured.</summary>
internal static class MeasuredColumns
{
    /// <summary>For each quantity, its columns, best first.</summary>
    public static List<Column[]> Assign(ColumnPlan plan)
    {
        ReadOptions options = plan.Options;
        NameBareSolubilities(plan);
        FluorideAnalysis.Recognise(plan);
        var sound = plan.Open.FindAll(column => column.Meaning is { Problem: null, Kind: not HeaderKind.Error });
        var chosen = sound.FindAll(column => IsAskedFor(column, options));
        if (options.TakesAnySolubility)
        {
            chosen.RemoveAll(column => column.Meaning.IsSolubility);
            chosen = [.. chosen.Concat(WhatDissolves(plan, sound)).OrderBy(column => column.Index)];
        }

        if (chosen.Count == 0)
        {
            chosen = sound.FindAll(c => options.FallbackObservables.Contains(c.Name) && !options.IsCondition(c.Name));
        }

        string? own = options.Observables.Count > 0 ? options.Observables[0] : null;
        List<Column[]> quantities = ByQuantity(
            chosen
                .OrderBy(c => c.Name != own)
                .ThenBy(c => c.Unit is { Factor: not 1 })
                .ThenBy(c => c.Meaning.ReportedAs is not null)
        );
        foreach (Column[] scales in quantities)
        {
            foreach (Column column in scales)
            {
                column.Assign(Use.Measured, ReasonFor(column, scales[0], plan));
            }
        }

        return quantities;
    }

    public static void RequireSome(ColumnPlan plan)
    {
        if (plan.Options.Observables.Count > 0 && plan.Measured.Count == 0 && plan.Weighings is null)
        {
            var unreadable = plan.Open.Find(column =>
                column.Meaning.Problem is not null
                && (
                    IsAskedFor(column, plan.Options) || (plan.Options.TakesAnySolubility && column.Meaning.IsSolubility)
                )
            );
            throw unreadable?.Meaning.Problem
                ?? Undecided(plan)
                ?? BrineReversals.Refusal(plan)
                ?? plan.Missing(plan.Options.Observables[0]);
        }
    }

    /// <summary>Refuses a solubility that stands below a header such as "Starting solution".</summary>
    public static void RefuseChargesAsSolubilities(ColumnPlan plan, TableLayout layout)
    {
        if (
            layout.Titles is not [.., var above]
            || above.Line != layout.HeaderLine - 1
            || above.Spaced is not null
            || plan.IsLenient
        )
        {
            return;
        }

        foreach (
            Column column in plan.Measured.SelectMany(scales => scales).Where(column => column.Meaning.IsSolubility)
        )
        {
            string spanning = above[column.Index];
            if (HeaderText.Words(spanning) is { Length: < 4 } words && words.Any(Vocabulary.Charge.Contains))
            {
                throw new InputException(
                    null,
                    $"The column '{column.Title}' stands below '{spanning}', so it may be what was loaded and not "
                        + "what dissolved.",
                    $"Pass over the column with --ignore \"column {column.Index + 1}\"; or, if it is the "
                        + $"solubility, over the line above with --ignore \"line {above.Line}\"."
                );
            }
        }
    }

    // Columns such as "SiO2 in (wt%)" and "SiO2 out (wt%)", or weighings of which one is lacking.
    private static InputException? Undecided(ColumnPlan plan)
    {
        if (Solubility.Dissolved(plan.Options.OwnSolubility ?? "") is not { } own)
        {
            return null;
        }

        static string Titles(IEnumerable<Column> columns) =>
            string.Join(", ", columns.Select(column => $"'{column.Title}'"));
        string all = $"The columns are: {string.Join(", ", plan.Columns.Select(column => column.Title))}.";
        static bool IsMass(Column column) =>
            column.Meaning.Kind == HeaderKind.Mass
            || Unit.Find(HeaderText.Key(HeaderText.Split(column.Header).Unit))?.Dimension == Dimension.Mass;

        List<Column> masses = plan.Open.FindAll(IsMass);
        if (masses.Count > 1 || masses.Exists(column => column.Meaning.Weighed == Weighed.SolidLost))
        {
            return new(
                null,
                $"There is no column for {plan.Options.OwnSolubility}, and the masses {Titles(masses)} are not "
                    + $"enough to compute it. {all}",
                "A weight-loss run needs columns like 'H2O (mg)', 'crystal before (mg)' and 'crystal after (mg)'. "
                    + "Give them such headers with \"rename\" or --rename. For a solid other than quartz, write its "
                    + "formula in place of 'crystal'."
            );
        }

        var mentioning = plan.Open.FindAll(column =>
            column.Meaning.Kind == HeaderKind.Plain
            && HeaderText.Words(column.Header).Contains(HeaderText.Key(own.Formula))
        );
        return mentioning.Count == 0
            ? null
            : new(
                null,
                $"There is no column for {plan.Options.OwnSolubility}: {Titles(mentioning)} may be what was "
                    + $"loaded, left or calculated, and not what dissolved. {all}",
                ColumnPlan.HowToSettle(
                    mentioning[^1],
                    $"a header of formula and unit alone, such as '{own} (wt%)', if it is the solubility"
                )
            );
    }

    private static string ReasonFor(Column column, Column first, ColumnPlan plan)
    {
        if (column != first)
        {
            return $"a second scale, checked against '{first.Title}' and used where that is empty";
        }

        if (column.Meaning is { MolesPerReported: not null } analysis)
        {
            return $"the measured value: all {analysis.ReportedAs} is taken to come from {analysis.Substance}";
        }

        bool variesByRow = column.Meaning is { IsSolubility: true, Substance: null } && plan.NamedSolids.Count > 1;
        return variesByRow ? "the measured value, of each row's own solid" : "the measured value";
    }

    private static bool IsAskedFor(Column column, ReadOptions options) =>
        options.Observables.Contains(column.Name)
        || (
            column.Meaning.IsSolubility && options.Observables.Any(name => Solubility.AreOneQuantity(name, column.Name))
        );

    // "Solubility (wt%)" is of the table's one solid, else of what the caller has in mind.
    private static void NameBareSolubilities(ColumnPlan plan)
    {
        foreach (Column column in plan.Open.Where(column => column.Meaning is { IsSolubility: true, Substance: null }))
        {
            Substance? meant = plan.Options.TakesAnySolubility
                ? (plan.NamedSolids is [var only] ? only.Dissolved : null)
                : Solubility.Dissolved(plan.Options.OwnSolubility ?? "");
            if (meant is not null && meant != QuartzSystem.Dissolved)
            {
                column.Meaning = column.Meaning with { Name = Solubility.MolalityOf(meant) };
            }
        }
    }

    // Of the analyses in a table, that of its solid is the solubility, and silica if it names no solid. Another
    // analysis of the same runs is a solute. One of other runs is another solubility, as in a table of several
    // minerals.
    private static IEnumerable<Column> WhatDissolves(ColumnPlan plan, List<Column> sound)
    {
        bool IsStoredSolute(Column column) =>
            plan.IsExport && column.Unit?.Dimension == Dimension.MoleFraction && !QuartzSystem.Describes(column.Name);
        static Substance Of(Column[] scales) => Solubility.Dissolved(scales[0].Name)!;

        List<Column[]> analyses = ByQuantity(
            sound.Where(column => column.Meaning.IsSolubility && !IsStoredSolute(column))
        );
        var leading =
            analyses.Count > 1
                ? analyses.FindAll(scales => plan.NamedSolids.Exists(solid => solid.IsReportedAs(Of(scales))))
                : analyses;
        bool namesOtherSolids =
            plan.NamedSolids.Count == 0
            && plan.Solids.Exists(solid => solid.Column.Content.Texts.Any(cell => solid.NameIn(cell) is not null));
        if (leading.Count == 0 && !namesOtherSolids)
        {
            leading = analyses.FindAll(scales => Of(scales) == QuartzSystem.Dissolved);
        }

        Column[] led = [.. leading.SelectMany(scales => scales)];
        var others = analyses.Except(leading).Where(scales => !plan.ShareARow(scales, led)).ToList();
        if (leading.Count == 0 && others.Skip(1).Any(scales => plan.ShareARow(scales, others[0])))
        {
            throw new InputException(
                null,
                "Any of these may be the solubility: "
                    + $"{string.Join(", ", others.Select(scales => $"'{scales[0].Title}'"))}.",
                $"Choose one with --observables, as in --observables {others[0][0].Name}."
            );
        }

        return led.Concat(others.SelectMany(scales => scales));
    }

    private static List<Column[]> ByQuantity(IEnumerable<Column> columns)
    {
        static bool AreOne(Column a, Column b) =>
            a.Meaning.IsSolubility && b.Meaning.IsSolubility
                ? Solubility.AreOneQuantity(a.Name, b.Name) && OtherSolid(a) == OtherSolid(b)
                : a.Name == b.Name;
        static string? OtherSolid(Column column) =>
            column.Meaning.Solid is { IsQuartz: false } solid && solid.IsReportedAs(QuartzSystem.Dissolved)
                ? solid.Name
                : null;

        List<List<Column>> quantities = [];
        foreach (Column column in columns)
        {
            if (quantities.Find(scales => AreOne(scales[0], column)) is { } same)
            {
                same.Add(column);
            }
            else
            {
                quantities.Add([column]);
            }
        }

        return quantities.ConvertAll(scales => scales.ToArray());
    }
}

using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>How a column can show that a fluid holds more than is known of it.</summary>
internal enum FluidCheck
{
    WaterActivity,
    WaterShare,
    CarbonicActivity,
    Salinity,
    Acidity,
}

/// <summary>The columns that say what the fluid holds.</summary>
internal sealed class FluidColumns
{
    private const double Trace = 0.01;

    private readonly ColumnPlan plan;

    public FluidColumns(ColumnPlan plan)
    {
        this.plan = plan;
        WaterMass = plan.Columns.FirstOrDefault(column =>
            column.Use != Use.Ignored && column.Meaning.Weighed == Weighed.Water
        );
        Solutes = AssignSolutes();
        Column? amount = plan.Open.Find(column => column.Meaning is { Name: Fields.AnySolute, Problem: null });
        if (plan.IsAboutFluids || amount is not null)
        {
            AssignTexts();
        }

        if (Texts.Count > 0)
        {
            // Beside a column of names, a bare m or x is their amount too.
            Amount = amount
                ?? plan.Open.Find(column => column.Header is "m" or "x" or "X" && column.Content.HasNumbers);
            Amount?.Meaning = amount?.Meaning ?? HeaderParser.Parse($"{Amount.Header}_solute");
            Amount?.Assign(Use.SoluteAmount, $"the amount of the solute that '{Texts[0].Column.Title}' names");
        }

        if (plan.IsAboutFluids && plan.Dissolved.Count > 0)
        {
            AssignChecks();
        }
    }

    /// <summary>For each solute with columns of its own, those columns: amounts first, then masses.</summary>
    public List<Column[]> Solutes { get; }

    /// <summary>The columns that a formula takes as they stand, and that are solutes nevertheless.</summary>
    public List<Column> AsWritten =>
        field ??= [.. plan.Columns.Where(column => column is { Use: Use.Condition, Underlying: not null })];

    /// <summary>The columns that describe the fluid in words, and whether their header says that they do.</summary>
    public List<(Column Column, bool IsDeclared)> Texts { get; } = [];

    /// <summary>The amount of a solute that <see cref="Texts"/> only name.</summary>
    public Column? Amount { get; }

    /// <summary>What the masses of solutes are set against.</summary>
    public Column? WaterMass { get; }

    public List<(Column Column, FluidCheck Kind)> Checks { get; } = [];

    /// <summary>Whether a solute has a column of its own.</summary>
    public bool HasColumnFor(Substance solute) =>
        Solutes.Exists(columns => columns[0].Meaning.Substance == solute)
        || AsWritten.Exists(column => column.Underlying!.Substance == solute);

    private List<Column[]> AssignSolutes()
    {
        List<Substance> dissolved = plan.Dissolved;
        Column[] measured = [.. plan.Measured.SelectMany(scales => scales)];
        List<Column> solutes = [];
        foreach (Column column in plan.Open)
        {
            if (column.Meaning.Kind == HeaderKind.Plain && plan.IsAboutFluids && IsNamedLikeASolute(column))
            {
                column.Meaning = new(HeaderKind.Amount, column.Name)
                {
                    Unit = Unit.Fraction,
                    UnitText = Unit.Fraction.Name,
                };
                solutes.Add(column);
            }
            else if (SoluteOf(column, dissolved) is { } substance)
            {
                if (!substance.IsSoluble && measured.Length > 0 && !plan.ShareARow([column], measured))
                {
                    column.Assign(Use.Unused, $"it gives {substance}, and only for other runs");
                }
                else if (substance.IsElement && IsTrace(column, measured))
                {
                    column.Assign(
                        Use.Unused,
                        Invariant($"a trace: in every row less than {100 * Trace:F0} % of what dissolved, by moles")
                    );
                }
                else if (substance == QuartzSystem.Dissolved && dissolved.Count > 0)
                {
                    column.Assign(
                        Use.UnknownSolute,
                        "silica beside another solid, which no model takes as a solute: rows with any are left out"
                    );
                }
                else if (substance != QuartzSystem.Dissolved)
                {
                    column.Meaning = column.Meaning with { Name = Chemistry.Solutes.ConditionOf(substance.Formula) };
                    solutes.Add(column);
                }
            }
        }

        List<Column[]> bySolute =
        [
            .. solutes
                .OrderBy(c => c.Meaning.Kind == HeaderKind.Mass)
                .GroupBy(c => c.Name)
                .Select(same => same.ToArray()),
        ];
        foreach (Column[] columns in bySolute)
        {
            foreach (Column column in columns)
            {
                string first =
                    column.Meaning.Kind == HeaderKind.Mass
                        ? $"a solute's mass, set against '{WaterMass!.Title}'"
                        : "a solute";
                column.Assign(
                    Use.Solute,
                    column == columns[0]
                        ? first
                        : $"a second scale, checked against '{columns[0].Title}' and used where that is empty"
                );
            }
        }

        if (solutes.Exists(column => column.Meaning.Kind == HeaderKind.Mass) && WaterMass!.Use == Use.Open)
        {
            WaterMass.Assign(Use.Weighing, "the mass of water, against which the solutes were weighed");
        }

        return bySolute;
    }

    // An analysis for an impurity, which so little of cannot have bound a noticeable share of what dissolved.
    private bool IsTrace(Column column, Column[] measured)
    {
        double? Molality(Column of, RawRow row) =>
            of is { Meaning: { Power: 0, Substance: { } substance }, Unit: { IsAmount: true } unit }
            && NumberCell.TryParse(row[of.Index], plan.Style) is { } cell
                ? Fluid.Water.Solvent.Molality(
                    substance,
                    unit.Dimension,
                    unit.ToBase(cell.Value) * of.Meaning.CountingRatio
                )
                : null;

        return !plan.IsExport
            && measured is [{ Meaning.IsSolubility: true } solubility, ..]
            && !plan.Options.IsCondition(Chemistry.Solutes.ConditionOf(column.Meaning.Substance!.Formula))
            && plan.Body.TrueForAll(row =>
                NumberCell.IsNothing(row[column.Index])
                || NumberCell.IsMissing(row[solubility.Index])
                || Molality(column, row) < Trace * Molality(solubility, row)
            );
    }

    // x_Glycerol has no formula to give a molar mass, but a mole fraction needs none.
    private static bool IsNamedLikeASolute(Column column) =>
        Chemistry.Solutes.IsCondition(column.Header)
        && column.Header[2..].All(char.IsAsciiLetterOrDigit)
        && !column.Content.HasText;

    private Substance? SoluteOf(Column column, List<Substance> dissolved)
    {
        HeaderMeaning meaning = column.Meaning;
        bool isAmount = meaning is { Kind: HeaderKind.Amount, Problem: null };
        bool isMass = meaning.Weighed is Weighed.Additive or Weighed.SolidBefore && WaterMass is not null;
        if (meaning.Substance is not { } substance || substance == Substance.Water || !(isAmount || isMass))
        {
            return null;
        }

        if (!plan.IsAboutFluids)
        {
            return isAmount && substance.IsSoluble ? substance : null;
        }

        return dissolved.Exists(own => own.MolesOf(substance) is not null) ? null : substance;
    }

    // A column such as "quartz in 2 m NaCl" names both the solid and the fluid.
    private void AssignTexts()
    {
        foreach (
            Column column in plan.Columns.Where(column =>
                column is { Meaning.Kind: HeaderKind.Plain, Use: Use.Open or Use.SolidText }
            )
        )
        {
            bool isDeclared = Vocabulary.Fluid.Heads(column) && (column.Content.HasText || column.Content.HasNothing);
            if (!isDeclared && !(plan.IsAboutFluids && NamesSolutes(column)))
            {
                continue;
            }

            Texts.Add((column, isDeclared));
            string reason = isDeclared ? "it describes the fluid" : "its cells name solutes";
            if (column.Use == Use.SolidText)
            {
                column.Explain(reason);
            }
            else
            {
                column.Assign(Use.FluidText, reason);
            }
        }
    }

    // In a table that solfit wrote, a column may be one that the user renamed to have it left alone.
    private bool NamesSolutes(Column column) =>
        !column.IsRenamed
        && (!plan.IsExport || Vocabulary.Setting.Mentions(column))
        && !Vocabulary.Apparatus.Mentions(column)
        && column.Content.Texts.Any(cell =>
            !Prose.IsAboutSomethingElse(cell) && FluidText.SolutesIn(cell, plan.Style).Count > 0
        );

    private void AssignChecks()
    {
        foreach (Column column in plan.Columns.Where(column => column.Use is Use.Open or Use.Measured or Use.Condition))
        {
            if (CheckIn(column) is not { } kind || !column.Content.HasNumbers)
            {
                continue;
            }

            Checks.Add((column, kind));
            if (column.Use == Use.Open)
            {
                column.Assign(Use.FluidCheck, "a row is left out if this shows a solute that no column gives");
            }
        }
    }

    private FluidCheck? CheckIn(Column column)
    {
        if (column.Use == Use.Condition)
        {
            // An activity that only replaces a sub-model describes an unknown fluid together with its volume, not alone.
            bool replacesSubModel = plan.Options.OptionalConditions.Contains(column.Name) && plan.Measured.Count > 0;
            bool hasVolume = plan.Conditions.Exists(columns => columns[0].Name == Fields.WaterVolume);
            return column.Name == Fields.WaterActivity && replacesSubModel && !hasVolume
                ? FluidCheck.WaterActivity
                : null;
        }

        string[] words = HeaderText.Words(column.Header);
        bool hasSalts = Solutes.Count + Texts.Count > 0 || plan.IsLenient;
        return column.Meaning switch
        {
            { Name: Fields.WaterActivity } => FluidCheck.WaterActivity,
            { Name: Fields.CarbonicActivity } => FluidCheck.CarbonicActivity,
            { Kind: HeaderKind.Amount, Unit.IsFraction: true, Power: 0 } water
                when water.Substance == Substance.Water => FluidCheck.WaterShare,
            { Kind: HeaderKind.Plain } when words.Contains("ph") => FluidCheck.Acidity,
            { Kind: not HeaderKind.Error } when hasSalts && Vocabulary.Salinity.Mentions(column) => FluidCheck.Salinity,
            _ => null,
        };
    }
}

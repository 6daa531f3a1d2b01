using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>
/// The one account of a table: every column gets a use and a reason, and reading the rows follows from that. A column
/// is unused only when nothing about it suggests that it could change a number.
/// </summary>
internal sealed class ColumnPlan
{
    private readonly Dictionary<string, Column> meta = [];

    public ColumnPlan(TableLayout layout, string? sheet, ReadOptions options, Remarks remarks)
    {
        (Options, Remarks, Columns, Body) = (options, remarks, layout.Columns, layout.Body);
        IsAboutFluids = options.IsAboutFluids;
        Text = new(layout, sheet, IsAboutFluids, remarks);
        var numeric = Columns.Where(c =>
            c.HoldsNumbers(options)
            || options.FallbackObservables.Contains(c.Name)
            || c.Meaning.Kind is HeaderKind.Error or HeaderKind.Mass
        );
        Style = DecimalStyle.Of(options.DecimalMark, numeric.SelectMany(CellsOf));

        ColumnContent.Gather(Body, Columns);
        Bounds = options.Bounds is { } rule ? new(this, rule) : null;
        AssignMeta();
        IsExport = Meta(Fields.Study) is not null && Meta(Fields.Standing) is not null;
        Solids = IsAboutFluids ? SolidColumns.Find(this) : [];
        Measured = MeasuredColumns.Assign(this);
        Bounds?.Check(Measured.SelectMany(scales => scales), remarks);
        Weighings = WeighingColumns.Assign(this);
        MeasuredColumns.RequireSome(this);
        IsAboutFluids &=
            Measured.Count == 0
            || !Measured.All(scales =>
                options.FallbackObservables.Contains(scales[0].Name) && !options.Observables.Contains(scales[0].Name)
            );
        RefuseTablesSideBySide();
        Conditions = AssignConditions();
        Solids = IsAboutFluids ? SolidColumns.Assign(Solids) : [];
        Fluid = new FluidColumns(this);
        FreeTexts =
            IsAboutFluids && !IsExport
                ?
                [
                    .. Columns.Where(c =>
                        !c.IsRenamed && (c.IsMeta(Fields.Note) || c.IsMeta(Fields.Run) || c.IsMeta(Fields.Study))
                    ),
                ]
                : [];
        MeasuredColumns.RefuseChargesAsSolubilities(this, layout);
        ScaleStatement.Refuse(this, layout);
        RequireConditions();
        foreach (var columns in Measured.Concat(Conditions).Concat(Fluid.Solutes))
        {
            RefuseRepeats(columns);
        }

        ResolvePowersOfTen();
        ErrorColumns.Assign(this);
        DoubtfulColumns.Settle(this);
        Extras = UnusedColumns.Assign(this);
    }

    public ReadOptions Options { get; }

    public Remarks Remarks { get; }

    public Column[] Columns { get; }

    public List<RawRow> Body { get; }

    public SurroundingText Text { get; }

    public DecimalStyle Style { get; }

    /// <summary>
    /// Whether what the fluid holds, and which solid it is saturated in, change the meaning of a row.
    /// </summary>
    public bool IsAboutFluids { get; }

    /// <summary>
    /// Whether solfit wrote the table. Its columns are then in an order of their own, and those that were carried along
    /// have lost their units.
    /// </summary>
    public bool IsExport { get; }

    /// <summary>Whether a doubt leaves out rows, where it would otherwise refuse the table.</summary>
    public bool IsLenient => IsExport || Options.IsStored;

    /// <summary>For each measured quantity, its columns: the caller's own scale first.</summary>
    public List<Column[]> Measured { get; }

    /// <summary>What makes the measured values bounds, if a column does.</summary>
    public BoundSides? Bounds { get; }

    /// <summary>The weighings from which a solubility follows, if there are any.</summary>
    public WeighingColumns? Weighings { get; }

    /// <summary>For each condition other than the solutes, its columns: it may be there in two units.</summary>
    public List<Column[]> Conditions { get; }

    public List<SolidColumn> Solids { get; }

    public FluidColumns Fluid { get; }

    /// <summary>The labels and notes, in which a solute or a solid may be named all the same.</summary>
    public Column[] FreeTexts { get; }

    /// <summary>
    /// The columns that are carried along, so that rows can be selected by them: a number as a condition, and text as a
    /// label.
    /// </summary>
    public List<(Column Column, string Name)> Extras { get; }

    /// <summary>A doubt that every result from these rows repeats.</summary>
    public string? Caution { get; set; }

    public List<Column> Open => [.. Columns.Where(column => column.Use == Use.Open)];

    /// <summary>The known minerals that the table names anywhere.</summary>
    public List<Mineral> NamedSolids =>
        field ??= [
            .. Solids
                .SelectMany(solid => solid.Column.Content.Texts.Select(cell => Mineral.Named(solid.NameIn(cell) ?? "")))
                .Concat(Columns.Where(column => column.Use != Use.Ignored).Select(column => column.Meaning.Solid))
                .Concat(Text.Solids)
                .OfType<Mineral>()
                .Distinct(),
        ];

    /// <summary>What the rows measure or predict the solubility of.</summary>
    public List<Substance> Dissolved =>
        [
            .. Measured
                .SelectMany(scales => scales.Select(column => column.Name))
                .Concat(Options.Predicted)
                .Select(name => QuartzSystem.Describes(name) ? QuartzSystem.Dissolved : Solubility.Dissolved(name))
                .Append(Weighings?.Dissolved)
                .OfType<Substance>()
                .Distinct(),
        ];

    /// <summary>
    /// What to tell a user who must say what a column is. The new header is left for them to write: one that could be
    /// pasted would carry a guessed unit.
    /// </summary>
    /// <param name="advice">What that header should say.</param>
    public static string HowToSettle(Column column, string advice)
    {
        string name = column.Written.Length > 0 ? column.Written : column.Title;
        return $"Give it {advice}, with \"rename\" in the configuration or --rename \"{name}=NEW HEADER\". If it does "
            + $"not matter, pass over it with \"ignore\" or --ignore \"{name}\".";
    }

    public Column? Meta(string name) => meta.GetValueOrDefault(name);

    public IEnumerable<string> CellsOf(Column column) => Body.Select(row => row[column.Index]);

    /// <summary>Whether any row has a value in both groups of columns.</summary>
    public bool ShareARow(IReadOnlyList<Column> some, IReadOnlyList<Column> others)
    {
        static bool Fills(RawRow row, IReadOnlyList<Column> columns) =>
            columns.Any(column => !NumberCell.IsMissing(row[column.Index]));

        return Body.Exists(row => Fills(row, some) && Fills(row, others));
    }

    public InputException Missing(string name)
    {
        string example = name switch
        {
            Fields.Temperature => "T (C)",
            Fields.Pressure => "P (kbar)",
            ['m', ..] when Solubility.Dissolved(name) is not null => $"{name} (mol/kg)",
            _ => name,
        };
        bool isOneOfMany = Options.TakesAnySolubility && name == Options.Observables[0];
        return new(
            null,
            $"There is no column for {name}{(isOneOfMany ? " or any other solubility" : "")}; "
                + $"the columns are: {string.Join(", ", Columns.Select(c => c.Title))}.",
            $"Add one headed '{example}', or give that header to one of these with \"rename\" or --rename. A formula's "
                + "parameters belong under \"parameters\"."
        );
    }

    private void AssignMeta()
    {
        foreach (Column column in Open.Where(column => column.Meaning.Kind == HeaderKind.Meta))
        {
            if (meta.TryAdd(column.Name, column))
            {
                column.Assign(Use.Meta, "");
            }
            else if (column.Name is Fields.Note or Fields.Run)
            {
                column.Assign(Use.Unused, $"'{meta[column.Name].Title}' gives the {column.Name} already");
            }
            else
            {
                throw BothGive(meta[column.Name], column);
            }
        }
    }

    private List<Column[]> AssignConditions()
    {
        var columns = Open.FindAll(column =>
            column.Meaning is { Problem: null, Kind: not HeaderKind.Error }
            && Options.IsCondition(column.Name)
            && !(
                column.Meaning.Kind == HeaderKind.Amount
                && Solutes.IsCondition(column.Name)
                && column.Meaning.Substance?.IsSoluble == true
            )
        );
        foreach (Column column in columns)
        {
            column.Assign(Use.Condition, "the model needs it");
        }

        return [.. columns.GroupBy(column => column.Name).Select(same => same.ToArray())];
    }

    private void RequireConditions()
    {
        if (Measured.Count > 0 && Measured.TrueForAll(scales => Fields.IsEndPoint(scales[0].Name)))
        {
            return;
        }

        var lacking = Options
            .Conditions.Concat(Options.OptionalConditions)
            .Except(Conditions.Concat(Fluid.Solutes).Select(columns => columns[0].Name));
        foreach (string name in lacking)
        {
            if (
                Open.Find(column =>
                    column.Name == name && (Options.Conditions.Contains(name) || !column.Content.HasNothing)
                )?.Meaning.Problem is
                { } problem
            )
            {
                throw problem;
            }

            if (Options.Conditions.Contains(name) && !(Solutes.IsCondition(name) && Fluid.Texts.Count > 0))
            {
                throw Missing(name);
            }
        }
    }

    // A condition, a measurement, the condition again, and a measurement again.
    private void RefuseTablesSideBySide()
    {
        int[] measured = [.. Measured.SelectMany(scales => scales).Select(column => column.Index)];
        foreach (string name in Options.Conditions)
        {
            if (
                Open.FindAll(column => column.Name == name && column.Meaning.Problem is null)
                    is [var first, .., var last]
                && measured.Any(i => i > first.Index && i < last.Index)
                && measured.Any(i => i > last.Index || i < first.Index)
            )
            {
                throw TableLayout.TwoTables(null, $"a second one begins at '{last.Title}', in column {last.Index + 1}");
            }
        }
    }

    // The same quantity in two units is a convenience; in one unit twice it is a question.
    private static void RefuseRepeats(Column[] columns)
    {
        var same = columns.GroupBy(column =>
            (column.Unit, column.Meaning.Substance, column.Meaning.ReportedAs, column.Meaning.Power)
        );
        if (same.FirstOrDefault(group => group.Count() > 1)?.ToList() is [var first, var second, ..])
        {
            throw BothGive(first, second);
        }
    }

    public static InputException BothGive(Column first, Column second, string? what = null) =>
        new(
            null,
            $"The columns '{first.Title}' and '{second.Title}' both give {what ?? first.Name}.",
            $"Remove or rename one of them, or pass over it, as with --ignore \"column {second.Index + 1}\"."
        );

    private void ResolvePowersOfTen()
    {
        foreach (Column column in Columns.Where(column => column.IsQuantity && column.Meaning.Power != 0))
        {
            double[] values =
            [
                .. CellsOf(column).Select(cell => NumberCell.TryParse(cell, Style)?.Value).OfType<double>(),
            ];
            var unit = PowerOfTen.Resolve(column.Title, column.Unit!, column.Meaning.Power, values);
            column.Meaning = column.Meaning with { Unit = unit, UnitText = unit.Name };
            column.Explain(
                $"the cells are in {unit.Name}, as the other sense of the power of ten gives implausible values"
            );
        }
    }
}

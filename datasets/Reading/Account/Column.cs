using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>What the rows take from a column. Each column has exactly one use.</summary>
internal enum Use
{
    /// <summary>Not decided yet.</summary>
    Open,
    Condition,

    /// <summary>The amount of one solute.</summary>
    Solute,

    /// <summary>The amount of the solute that a <see cref="FluidText"/> column names.</summary>
    SoluteAmount,
    FluidText,

    /// <summary>It can show that a fluid holds more than the other columns say, as the activity of water can.</summary>
    FluidCheck,

    /// <summary>It is not understood and may be a solute: a row with anything in it is left out.</summary>
    UnknownSolute,
    SolidText,
    Measured,
    Weighing,
    Error,

    /// <summary>Its text says which kind of bound the measured value is.</summary>
    Bounds,
    Meta,
    Unused,

    /// <summary>The user has said to pass over it.</summary>
    Ignored,
}

/// <summary>How the cells of an error column become standard deviations.</summary>
/// <param name="Factor">Takes out the coverage and any per cent.</param>
/// <param name="IsShare">Whether they are shares of the value.</param>
/// <param name="Unit">Their unit, if it is not that of the value.</param>
internal sealed record ErrorRule(Column Column, double Factor, bool IsShare, Unit? Unit);

/// <summary>One column of a table: what its header means, and what the <see cref="ColumnPlan"/> makes of it.</summary>
/// <param name="written">The header in the file.</param>
/// <param name="header">The same, or what the user renamed it to.</param>
internal sealed class Column(int index, string written, string header, HeaderMeaning meaning)
{
    public int Index { get; } = index;

    public string Written { get; } = written;

    public string Header { get; } = header;

    /// <summary>What to call it in a message.</summary>
    public string Title => Written.Length > 0 ? Names.Shorten(Written) : Invariant($"column {Index + 1}");

    public bool IsRenamed => Written != Header;

    public HeaderMeaning Meaning { get; set; } = meaning;

    /// <summary>The solute that it is, if a formula takes it under its own name and in its own unit.</summary>
    public HeaderMeaning? Underlying { get; init; }

    public string Name => Meaning.Name;

    public Unit? Unit => Meaning.Unit;

    public Use Use { get; private set; }

    /// <summary>Why it has its use, for the account.</summary>
    public string Reason { get; private set; } = "";

    public ColumnContent Content { get; } = new();

    /// <summary>The columns that hold its errors.</summary>
    public List<ErrorRule> Errors { get; } = [];

    /// <summary>How many standard deviations an error within one of its own cells is.</summary>
    public int Coverage { get; set; } = meaning.Errors?.Coverage ?? 1;

    /// <summary>False where a footnote says that the 3 of 0.69(3) is something else.</summary>
    public bool BracketsAreErrors { get; set; } = true;

    /// <summary>Whether the rows take numbers from it.</summary>
    public bool IsQuantity => Use is Use.Condition or Use.Solute or Use.SoluteAmount or Use.Measured or Use.Weighing;

    /// <summary>Whether its header is empty, or one under which runs are numbered.</summary>
    public bool MayNameRuns => HeaderText.Key(Header) is "" or "no" or "id" or "name" or "label" or "expno" or "exptno";

    /// <summary>Where a remark on a row stands: in a column, or else in a comment on one of its cells.</summary>
    public static string Describe(Column? column) => column is null ? "a comment in the workbook" : $"'{column.Title}'";

    public void Assign(Use use, string reason) => (Use, Reason) = (use, reason);

    public void Explain(string more) => Reason += $"; {more}";

    public bool IsMeta(string name) => Meaning.Kind == HeaderKind.Meta && Name == name && Use != Use.Ignored;

    /// <summary>Whether its header alone says that every run has a number in it.</summary>
    public bool HoldsNumbers(ReadOptions options) =>
        Use != Use.Ignored
        && Meaning is { Problem: null, Kind: not (HeaderKind.Error or HeaderKind.Meta) }
        && (
            options.IsCondition(Name)
            || options.Observables.Contains(Name)
            || (Meaning.Kind == HeaderKind.Amount && Name != Fields.AnySolute)
        );
}

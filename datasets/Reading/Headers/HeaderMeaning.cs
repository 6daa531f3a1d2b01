using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

internal enum HeaderKind
{
    /// <summary>A name, with no conversion.</summary>
    Plain,

    /// <summary>A temperature or a pressure.</summary>
    State,

    /// <summary>The concentration of a substance.</summary>
    Amount,

    /// <summary>Something that was weighed.</summary>
    Mass,

    /// <summary>The error of another column.</summary>
    Error,

    /// <summary>Something about the row, such as its study or its weight.</summary>
    Meta,
}

/// <summary>What a header says by itself, before the rest of the table is known.</summary>
/// <param name="Name">The name inside the program, such as T, x_NaCl or m_SiO2.</param>
internal sealed record HeaderMeaning(HeaderKind Kind, string Name)
{
    public Unit? Unit { get; init; }

    /// <summary>The unit's name, or the unit as written if it is not known.</summary>
    public string UnitText { get; init; } = "";

    /// <summary>The exponent of a power of ten in the header, whose sense is still open; 0 for none.</summary>
    public int Power { get; init; }

    /// <summary>Of an amount or a mass; null where another column has to say it, as with "Solubility".</summary>
    public Substance? Substance { get; init; }

    /// <summary>The formula that the cells count, if it is not <see cref="Substance"/>: Si for SiO2.</summary>
    public Substance? ReportedAs { get; init; }

    /// <summary>The moles of <see cref="Substance"/> for one of that, where the formulas alone do not tell.</summary>
    public double? MolesPerReported { get; init; }

    /// <summary>The solid that the header names.</summary>
    public Mineral? Solid { get; init; }

    /// <summary>What a mass is of.</summary>
    public Weighed Weighed { get; init; }

    /// <summary>Whether a loss is written as a change of mass, and so below 0.</summary>
    public bool IsChange { get; init; }

    /// <summary>What the header says of errors: its own if it is one, else those within its cells.</summary>
    public ErrorWords? Errors { get; init; }

    /// <summary>What is wrong with the header. It is raised only if the column matters.</summary>
    public InputException? Problem { get; init; }

    public bool IsUnderstood => Kind != HeaderKind.Plain && Problem is null;

    /// <summary>Whether it is the concentration of something that a solid gives off, on any scale.</summary>
    public bool IsSolubility => Kind == HeaderKind.Amount && Solubility.Dissolved(Name) is not null;

    /// <summary>
    /// From the formula that the cells count to the one that is kept. Silicon is weighed as SiO2 from there on, since
    /// that is what the solution holds.
    /// </summary>
    public double CountingRatio
    {
        get
        {
            if (ReportedAs is null || Substance is null)
            {
                return 1;
            }

            return (MolesPerReported ?? ReportedAs.MolesOf(Substance)!.Value)
                * (Unit?.IsByMass == true ? Substance.MolarMass / ReportedAs.MolarMass : 1);
        }
    }

    /// <summary>The column under its bare name, as a formula or a selection sees it.</summary>
    public static HeaderMeaning PlainOf(string header)
    {
        var (name, unit) = HeaderText.Split(header);
        return new(HeaderKind.Plain, name) { UnitText = unit };
    }
}

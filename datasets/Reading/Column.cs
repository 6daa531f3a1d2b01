using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

internal enum ColumnKind
{
    /// <summary>A column under its own name, with no conversion.</summary>
    Plain,

    /// <summary>A temperature or a pressure.</summary>
    State,

    /// <summary>Dissolved silica.</summary>
    Silica,

    /// <summary>A salt or a gas.</summary>
    Solute,

    /// <summary>Something about the row, such as its study or its sigma.</summary>
    Meta,
}

/// <summary>What a header means.</summary>
/// <param name="Name">The name inside the program, such as T, x_NaCl or m_SiO2.</param>
internal sealed record Column(string Header, ColumnKind Kind, string Name)
{
    public int Index { get; init; }

    public Unit? Unit { get; init; }

    /// <summary>The unit as written.</summary>
    public string UnitText { get; init; } = "";

    public Species? Species { get; init; }

    /// <summary>What is wrong with the header. It is raised only if the column is needed.</summary>
    public InputException? Problem { get; init; }

    public bool IsSolubility => Name is "m_SiO2" or "x_SiO2";
}

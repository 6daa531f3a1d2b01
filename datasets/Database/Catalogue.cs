using System.Globalization;
using System.Text;
using Fitting.Chemistry;

namespace Fitting.Datasets.Database;

/// <summary>A set of measurements that one of the source papers lists in its Table 1.</summary>
/// <param name="Fluid">H2O, or the solutes in it.</param>
/// <param name="Temperatures">The range in K, as printed.</param>
/// <param name="Pressures">The range in bar.</param>
/// <param name="ListedIn">The paper.</param>
public sealed record CatalogueEntry(
    string Study,
    string Fluid,
    int Rows,
    string Temperatures,
    string Pressures,
    string ListedIn
)
{
    /// <summary>How many rows of this fluid a study holds.</summary>
    public int RowsHeld(Study? study) =>
        study?.Rows.Count(row =>
            row.Observable is QuartzSystem.Molality or QuartzSystem.MoleFraction or $"{QuartzSystem.MoleFraction}_melt"
            && Solubility.SolidOf(row) == QuartzSystem.Solid
            && Fluid
                == string.Join(
                    '+',
                    Solutes
                        .In(row.Conditions)
                        .Select(solute => solute.Formula)
                        .Order(StringComparer.Ordinal)
                        .DefaultIfEmpty("H2O")
                )
        )
        ?? 0;
}

/// <summary>The literature that the papers used, whether or not the database has it.</summary>
public static class Catalogue
{
    /// <summary>
    /// One entry per study and fluid. Where two papers list the same set, Deng et al. are followed, unless Gao et al.
    /// cover more.
    /// </summary>
    public static IReadOnlyList<CatalogueEntry> Entries { get; } =
    [
        .. Encoding
            .UTF8.GetString(Embedded.Bytes("catalogue.csv"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells => new CatalogueEntry(
                cells[0],
                cells[1],
                int.Parse(cells[2], CultureInfo.InvariantCulture),
                cells[3],
                cells[4],
                cells[5]
            )),
    ];
}

using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Fluorine is usually a solute. In a table of fluorite that has no other figure for what dissolved, it is the
/// solubility, at two F for each CaF2.
/// </summary>
internal static partial class FluorideAnalysis
{
    private static readonly Substance Fluorine = Substance.Of("F");

    public static Mineral Solid { get; } = Mineral.Named("fluorite")!;

    /// <summary>Gives such a column the meaning of a molality of CaF2.</summary>
    public static void Recognise(ColumnPlan plan)
    {
        bool isWanted =
            plan.Options.TakesAnySolubility
            || plan.Options.Observables.Any(name => Solubility.Dissolved(name)?.MolesOf(Solid.Formula) is not null);
        if (!isWanted || plan.IsLenient || plan.Open.FindAll(IsAnalysis) is not [var column])
        {
            return;
        }

        bool hasOtherFigure = plan.Open.Exists(other =>
            other != column && (other.Meaning.IsSolubility || other.Meaning.Kind == HeaderKind.Mass)
        );
        if (!hasOtherFigure && plan.NamedSolids.SequenceEqual([Solid]) && !plan.Options.IsCondition(column.Name))
        {
            column.Meaning = column.Meaning with
            {
                Name = Solubility.MolalityOf(Solid.Formula),
                Substance = Solid.Formula,
                ReportedAs = Fluorine,
                MolesPerReported = 0.5,
            };
        }
    }

    /// <summary>Leaves out a row whose fluorine may have another source than fluorite.</summary>
    public static void Check(RowReading row, Column column, string? solid, Fluid fluid)
    {
        if (column.Meaning.ReportedAs == Fluorine && (solid != Solid.Name || fluid.Holds(Fluoride().IsMatch)))
        {
            row.LeaveOutAloud(
                $"'{column.Title}' may include the F of a solute or of another solid",
                "Give what the solid alone adds, under a header with the solid's formula."
            );
        }
    }

    // A mole fraction of F leaves open what else was counted.
    private static bool IsAnalysis(Column column) =>
        column.Meaning is { Kind: HeaderKind.Amount, Problem: null, Unit.Dimension: not Dimension.MoleFraction }
        && column.Meaning.Substance == Fluorine
        && !Vocabulary.Charge.Mentions(column)
        && !HeaderText.Words(column.Header).Any(word => word is "added" or "nominal" or "in");

    [GeneratedRegex(@"F(?![a-z])")]
    private static partial Regex Fluoride();
}

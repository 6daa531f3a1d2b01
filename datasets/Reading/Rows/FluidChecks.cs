using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>Leaves out a row when anything about it shows that its fluid holds more than has been read.</summary>
internal sealed class FluidChecks(ColumnPlan plan, CellReader cells)
{
    // By so much an activity or a fraction of water may fall short for reasons other than a solute.
    private const double Slack = 0.004;

    // Quenched water lies between these, through the air's CO2 on one side and dissolved minerals on the other.
    private const double LeastPh = 4;
    private const double GreatestPh = 8.5;

    private const string AddAColumn = "Give the solute a column such as 'NaCl (wt%)'";

    private readonly Column[] unknown = Array.FindAll(plan.Columns, column => column.Use == Use.UnknownSolute);

    /// <param name="dissolved">The mole fraction of what dissolves, which lowers that of water too; 0 if unknown.</param>
    public void Apply(RowReading row, Fluid fluid, double dissolved)
    {
        foreach (Column column in unknown)
        {
            if (!NumberCell.IsNothing(row[column]))
            {
                var (reason, remedy) = column.Meaning is { IsSolubility: true, Problem: null }
                    ? (
                        $"'{column.Title}' puts silica in the fluid, which cannot be kept as a solute",
                        "Use it as a column of a formula, or ignore it."
                    )
                    : (
                        $"the column '{column.Title}' is not understood and may change the row's meaning",
                        "Give it a header with a formula and a unit, or remove it."
                    );
                row.LeaveOutAloud(reason, remedy);
            }
        }

        foreach (var (column, kind) in plan.Fluid.Checks)
        {
            if (
                NumberCell.IsNumeric(row[column])
                && cells.TryRead(row, column) is { } cell
                && ShowsMore(row, column, kind, cell.Value, fluid, dissolved)
            )
            {
                row.LeaveOutAloud(
                    $"'{column.Title}' shows a solute that no column gives",
                    $"{AddAColumn}, or ignore '{column.Title}'."
                );
            }
        }

        IReadOnlyList<Caption> captions = plan.Text.OnFluid(row.Row);
        for (int i = 0; i < captions.Count; i++)
        {
            CheckCaption(row, captions[i], fluid);
        }

        foreach (Column column in plan.FreeTexts)
        {
            CheckRemark(row, row[column], column, fluid);
        }

        CheckRemark(row, plan.IsAboutFluids ? row.Row.Comment ?? "" : "", null, fluid);
    }

    private string? Lacking(IEnumerable<string> solutes, Fluid fluid) =>
        solutes.FirstOrDefault(solute =>
            solute == Prose.SomeSalt
                ? plan.Fluid.Solutes.Count + plan.Fluid.AsWritten.Count == 0 && !fluid.Holds(_ => true)
                : !plan.Fluid.HasColumnFor(Substance.Of(solute)) && !fluid.Holds(formula => formula == solute)
        );

    // Under a title that names several fluids, a column may say which one each row has.
    private void CheckCaption(RowReading row, Caption caption, Fluid fluid)
    {
        bool rowsTell =
            plan.Fluid.Texts.Count > 0 || plan.Fluid.Checks.Exists(check => check.Kind != FluidCheck.Acidity);
        if (
            caption.Solutes.Count > 0
            && !(caption.IsGeneral && rowsTell)
            && Lacking(caption.Solutes, fluid) is { } solute
        )
        {
            row.LeaveOutAloud(
                $"{caption.Place} puts {solute} in the fluid, and no column gives it",
                $"{AddAColumn}, or {caption.HowToOverrule}."
            );
        }
    }

    // A solute in a remark is that of the run, unless the remark is about the analysis or the like.
    private void CheckRemark(RowReading row, string text, Column? column, Fluid fluid)
    {
        if (text.Length == 0 || !Prose.MayNameASolute(text))
        {
            return;
        }

        string source = Column.Describe(column);
        List<string> stated = FluidText.SolutesIn(text, plan.Style);
        bool mayBeACode = column?.IsMeta(Fields.Run) == true && !text.Contains(' ', StringComparison.Ordinal);
        if (!mayBeACode && !Prose.IsAboutSomethingElse(text) && Lacking(stated, fluid) is { } solute)
        {
            row.LeaveOutAloud(
                $"{source} puts {solute} in the fluid, and no column gives it",
                $"{AddAColumn}, or {(column is null ? "remove the comment" : $"ignore {source}")}."
            );
            return;
        }

        // A run called NaCl-3 may well be a brine.
        var inLabel =
            column is null || column.IsMeta(Fields.Note)
                ? []
                : Prose.SolubleIn(text).Select(match => match.Substance).Intersect(Formulas.UsualSolutes);
        if (Lacking(stated.Concat(inLabel.Select(substance => substance.Formula)), fluid) is { } mentioned)
        {
            row.Remark($"{source} speaks of {mentioned}, which no column gives. The row is read without it.");
        }
    }

    private bool ShowsMore(RowReading row, Column column, FluidCheck kind, double value, Fluid fluid, double dissolved)
    {
        bool isPure = !fluid.Holds(_ => true);
        return kind switch
        {
            FluidCheck.WaterActivity => isPure
                && value < 1 - dissolved - Slack - Math.Min(cells.Rounding(row, column), Slack),
            FluidCheck.WaterShare => !SuitsTheSolutes(
                value,
                cells.Rounding(row, column),
                column.Unit!.Dimension,
                fluid,
                dissolved
            ),
            FluidCheck.CarbonicActivity => value > 0 && !fluid.Holds(formula => formula == "CO2"),
            FluidCheck.Salinity => value > 0
                && !fluid.Holds(formula => formula is not ("CO2" or "CH4" or "N2" or "Ar")),
            _ => isPure && value is < LeastPh or > GreatestPh,
        };
    }

    // Water's share may be counted with or without what dissolves, and with a salt as one particle, two or three.
    private bool SuitsTheSolutes(double share, double rounding, Dimension scale, Fluid fluid, double dissolved)
    {
        double moles = fluid.Solvent.Moles;
        double water = moles * fluid.Solvent.WaterMoleFraction;
        double dissolvedMoles = moles * dissolved / (1 - dissolved);
        double dissolvedGrams = dissolvedMoles * (plan.Dissolved is [var first, ..] ? first.MolarMass : 0);
        IEnumerable<double> expected =
            scale == Dimension.MassFraction
                ? [1000 / fluid.Solvent.Grams, 1000 / (fluid.Solvent.Grams + dissolvedGrams)]
                : Enumerable
                    .Range(1, 3)
                    .Select(particles => water + particles * (moles - water))
                    .SelectMany(all => (double[])[water / all, water / (all + dissolvedMoles)]);

        // A 1 or a 0.9 is exact, not rounded.
        double tolerance = Slack + Math.Min(rounding, 0.005) + 0.03 * (1 - share);
        return expected.Any(value => !(Math.Abs(value - share) > tolerance));
    }
}

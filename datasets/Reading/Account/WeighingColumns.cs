using Fitting.Chemistry;

namespace Fitting.Datasets.Reading;

/// <summary>The masses of a weight-loss run: the water or fluid, and the solid before and after or its loss.</summary>
/// <param name="Before">Without <paramref name="After"/>, it only shows whether the loss was all of the solid.</param>
/// <param name="Lost">Beside the masses before and after, it only checks them.</param>
/// <param name="Dissolved">The formula of the solid, unless a row names another.</param>
/// <param name="AreTheMeasurement">False if a column has the solubility itself: they then only check it.</param>
internal sealed record WeighingColumns(
    Column Fluid,
    Column? Before,
    Column? After,
    Column? Lost,
    Substance Dissolved,
    bool AreTheMeasurement
)
{
    public IEnumerable<Column> All => ((Column?[])[Fluid, Before, After, Lost]).OfType<Column>();

    /// <summary>The solid that a header names, such as "Corundum in (mg)".</summary>
    public Substances.Mineral? Solid { get; } = Lost?.Meaning.Solid ?? After?.Meaning.Solid ?? Before?.Meaning.Solid;

    /// <summary>The formula that a header names, directly or through its solid.</summary>
    public Substance? NamedFormula { get; } =
        Lost?.Meaning.Substance ?? After?.Meaning.Substance ?? Before?.Meaning.Substance;

    public static WeighingColumns? Assign(ColumnPlan plan)
    {
        if (
            plan.Options.Observables.Count == 0
            || Solubility.Dissolved(plan.Options.OwnSolubility ?? "") is not { } own
        )
        {
            return null;
        }

        IndirectWeighings.Recognise(plan);

        // Beside a solubility, a bare "weight before" is as likely the capsule's.
        var solubilities = plan.Measured.Where(scales => scales[0].Meaning.IsSolubility).ToList();
        bool measures = solubilities.Count == 0;
        var masses = plan.Open.FindAll(column =>
            column.Meaning.Kind == HeaderKind.Mass
            && (
                measures
                || column.Name != MassHeader.Unspecified
                || column.Meaning.Weighed is Weighed.Water or Weighed.Fluid
            )
        );
        Substance? named = masses
            .Find(column => column.Meaning.Weighed is Weighed.SolidAfter or Weighed.SolidLost)
            ?.Meaning.Substance;
        List<Column> Of(Weighed what)
        {
            var found = masses.FindAll(column =>
                column.Meaning.Weighed == what && (named is null || (column.Meaning.Substance ?? named) == named)
            );
            return found.Exists(column => column.Name != MassHeader.Unspecified)
                ? found.FindAll(column => column.Name != MassHeader.Unspecified)
                : found;
        }

        List<Column> fluid = Of(Weighed.Water) is { Count: > 0 } water ? water : Of(Weighed.Fluid);
        var (before, after) = (Of(Weighed.SolidBefore), Of(Weighed.SolidAfter));
        bool hasBoth = before.Count > 0 && after.Count > 0;
        List<Column>[] needed = hasBoth ? [fluid, before, after] : [fluid, Of(Weighed.SolidLost)];
        if (Array.Exists(needed, columns => columns.Count == 0 || (columns.Count > 1 && !measures)))
        {
            return null;
        }

        if (Array.Find(needed, columns => columns.Count > 1) is [var first, var second, ..])
        {
            throw ColumnPlan.BothGive(first, second, "the same weighing");
        }

        Substance dissolved = named
            ?? (plan.NamedSolids is [var only] ? only.Formula : null)
            ?? (measures ? own : Solubility.Dissolved(solubilities[0][0].Name)!);
        WeighingColumns weighings = hasBoth
            ? new(
                fluid[0],
                before[0],
                after[0],
                Of(Weighed.SolidLost) is [var check] ? check : null,
                dissolved,
                measures
            )
            : new(
                fluid[0],
                measures ? Loaded(plan, before, needed[1][0]) : null,
                null,
                needed[1][0],
                dissolved,
                measures
            );
        string purpose = measures
            ? "the solubility follows from the weighings, as "
                + $"{(named is null && plan.NamedSolids.Count > 1 ? "each row's own solid" : dissolved)}"
            : $"the weighings check '{solubilities[0][0].Title}'";
        foreach (Column column in weighings.All)
        {
            column.Assign(Use.Weighing, $"{Describe(column.Meaning)}: {purpose}");
        }

        return weighings;
    }

    // The mass at the start of the very solid that the loss is of. "SiO2 added" may be a powder beside the crystal.
    private static Column? Loaded(ColumnPlan plan, List<Column> before, Column lost)
    {
        if (before is not [{ Name: not MassHeader.Unspecified } loaded] || !MassHeader.SaysLoaded(loaded.Header))
        {
            return null;
        }

        bool namesTheSame =
            loaded.Meaning.Substance == lost.Meaning.Substance && loaded.Meaning.Solid == lost.Meaning.Solid;
        bool isTheOnlySolid =
            lost.Name == MassHeader.Unspecified
            && loaded.Meaning.Solid is { IsAmorphous: false }
            && plan.NamedSolids.Count == 1;
        return namesTheSame || isTheOnlySolid ? loaded : null;
    }

    private static string Describe(HeaderMeaning meaning) =>
        meaning.Weighed switch
        {
            Weighed.Water when meaning.Unit == Units.Unit.WaterMicrolitre => "water, at 0.9982 mg/µl as at 20 °C",
            Weighed.SolidLost when meaning.IsChange => "the solid's change of mass, a loss being below 0",
            Weighed.Water => "the mass of water",
            Weighed.Fluid => "the mass of water and solutes",
            Weighed.SolidBefore => "the solid before the run",
            Weighed.SolidAfter => "the solid after the run",
            _ => "the mass that the solid lost",
        };
}

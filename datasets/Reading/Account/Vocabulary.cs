using static Fitting.Datasets.Substances.WordSet;

namespace Fitting.Datasets.Reading;

/// <summary>Kinds of words in headers. They say what a column is about, not how to read it.</summary>
internal static class Vocabulary
{
    /// <summary>Columns about the equipment or the source, in which NaCl or quartz is no part of the run.</summary>
    public static HashSet<string> Apparatus { get; } =
        Of(
            "capsule capsules assembly furnace cell apparatus thermocouple vessel liner sleeve tube autoclave "
                + "confining container bottle ampoule reactor bomb crucible bag holder filter "
                + "pressure reference references ref refs source citation author authors file operator analyst "
                + "locality location provenance origin supplier"
        );

    public static HashSet<string> Solid { get; } = Of("solid solids mineral minerals polymorph");

    /// <summary>Columns that name the solid unless one of <see cref="Solid"/> does.</summary>
    public static HashSet<string> Material { get; } = Of("material materials phase");

    /// <summary>Columns that list what was found after a run, quenched glass included.</summary>
    public static HashSet<string> Products { get; } =
        Of("product products result results assemblage phases observation observations observed quench description");

    /// <summary>Words that make such a list one of what was found besides the solid.</summary>
    public static HashSet<string> Byproducts { get; } = Of("quench other additional secondary accessory new extra");

    public static HashSet<string> Fluid { get; } =
        Of(
            "fluid fluids solution solutions soln solvent electrolyte solute solutes salt salts brine additive "
                + "additives medium gas"
        );

    /// <summary>Columns that often describe the fluid, among other things.</summary>
    public static HashSet<string> Setting { get; } =
        Of("system composition conditions description charge material materials");

    /// <summary>Words that leave a header about a solid or a fluid what it is.</summary>
    public static HashSet<string> Attributes { get; } =
        Of(
            "starting initial aqueous type name of the used added species phase composition saturating "
                + "stable equilibrium"
        );

    /// <summary>Words for what a fluid holds, other than formulas.</summary>
    public static HashSet<string> Chemistry { get; } =
        Of(
            "salt brine solute electrolyte additive acid alkali alkalinity buffer molality molarity normality activity "
                + "fugacity seawater tds chloride fluoride bromide sulfate sulphate carbonate bicarbonate "
                + "hydroxide nitrate oxalate oxalic oad borate ammonia sodium potassium calcium argon nitrogen "
                + "methane ethanol methanol "
                + "halite sylvite nitrite sulfite sulphite hypochlorite"
        );

    public static HashSet<string> Salinity { get; } = Of("salinity chlorinity ionic");

    /// <summary>Columns in which m is a metre.</summary>
    public static HashSet<string> Length { get; } =
        Of("depth length distance height elevation thickness position radius diameter z");

    /// <summary>Numbers that were not measured on the run.</summary>
    public static HashSet<string> Computed { get; } =
        Of("calc calcd calculated model predicted pred fit fitted residual blank detection limit lod bulk");

    /// <summary>Words that make a second figure for the dissolved substance a rival of the first.</summary>
    public static HashSet<string> Outcome { get; } = Of("out final after corrected corr");

    /// <summary>Words that make an amount that of the charge, not of the solution after the run.</summary>
    public static HashSet<string> Charge { get; } = Of("starting initial loaded before charge bulk");

    /// <summary>Columns that nobody gives an error to.</summary>
    public static HashSet<string> Bookkeeping { get; } =
        Of("n count replicates analyses time duration hours hrs days date year no");

    /// <summary>Columns that count the analyses of a run.</summary>
    public static HashSet<string> Count { get; } = Of("n count replicates analyses");

    /// <summary>Factors by which an analysis may still have to be multiplied.</summary>
    public static HashSet<string> Dilution { get; } = Of("dilution diluted dil df");

    public static bool Mentions(this HashSet<string> kind, Column column) =>
        HeaderText.Words(column.Header).Any(kind.Contains);

    /// <summary>Whether a header has a word of this kind, and nothing but <see cref="Attributes"/> beside it.</summary>
    public static bool Heads(this HashSet<string> kind, Column column) =>
        kind.Mentions(column)
        && HeaderText.Words(column.Header).All(word => kind.Contains(word) || Attributes.Contains(word));
}

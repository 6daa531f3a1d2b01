using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Results;

namespace Fitting.Models.Reactions;

/// <summary>
/// Brings runs into the terms of a <see cref="ReactionModel"/>: each by the mole fraction of the species that its own
/// reaction releases. That is the one which the run's label <c>fluid</c> names; else that of a list which holds one of
/// its labels; else the model's; else the one in which its composition is given.
/// </summary>
/// <param name="dehydrations">The labels or studies of the reactions that release H2O.</param>
/// <param name="decarbonations">Likewise for CO2.</param>
internal sealed class ReactionRows(string[] dehydrations, string[] decarbonations)
{
    public const string Temperature = "T";

    private const string DehydrationsKey = "dehydrations";
    private const string DecarbonationsKey = "decarbonations";

    // Two mole fractions that are rounded to two decimals make up a binary fluid if they add up to 1 within this.
    private const double Rounding = 0.011;

    private static readonly string[] FluidLabels = ["fluid", "releases"];
    private static readonly string[] FractionUnits = ["", "-", "molefraction", "molfraction", "mol/mol", "mol%"];

    /// <summary>The settings that make it again.</summary>
    public IEnumerable<KeyValuePair<string, string>> Options =>
        new Dictionary<string, string>
        {
            [DehydrationsKey] = string.Join(", ", dehydrations),
            [DecarbonationsKey] = string.Join(", ", decarbonations),
        }.Where(option => option.Value.Length > 0);

    // The reactions that an earlier fit listed. A fit that builds on it need not have runs of them all.
    private string[] Inherited { get; init; } = [];

    public static ReactionRows From(ModelOptions options) =>
        new(Listed(options.Text(DehydrationsKey)), Listed(options.Text(DecarbonationsKey)));

    /// <summary>The same, for a fit that starts from an earlier one.</summary>
    public ReactionRows After(FitResult earlier)
    {
        string[] Earlier(string key) => Listed(earlier.Description?.Options.GetValueOrDefault(key));

        return new(dehydrations, decarbonations)
        {
            Inherited = [.. Earlier(DehydrationsKey), .. Earlier(DecarbonationsKey)],
        };
    }

    /// <summary>Whether a row is a run of a reaction: a composition or a temperature of equilibrium.</summary>
    public static bool IsRun(Observation row) => row.Observable == Temperature || Measured(row) is not null;

    /// <summary>
    /// The species by which a run's composition is given, with its mole fraction; null if there is none.
    /// </summary>
    public static (Species Species, double X)? Composition(Observation row) =>
        Measured(row) is { } measured ? (measured, row.Value) : Composition(row.Conditions);

    public static (Species Species, double X)? Composition(Conditions conditions)
    {
        // A table of brines may have a column of CO2 that is 0 throughout.
        var given = Species.All.Where(species => conditions.Find(species.Fraction) is not null);
        return given.OrderBy(species => conditions[species.Fraction] == 0).FirstOrDefault() is { } first
            ? (first, conditions[first.Fraction])
            : null;
    }

    /// <summary>Why a fluid is not the binary of water and a diluent, or null.</summary>
    public static string? Foreign(Conditions conditions, Species? diluent)
    {
        string[] solutes = [.. Solutes.In(conditions).Select(solute => solute.Formula)];
        if (solutes.FirstOrDefault(formula => formula != (diluent?.Formula ?? solutes[0])) is { } third)
        {
            string system = new ReactionFluid(null, diluent).System ?? "a binary";
            return $"the fluid holds {third}, and the model is of {system}";
        }

        double sum = 1 - Solutes.WaterFraction(conditions) + (conditions.Find(Species.H2O.Fraction) ?? 0);
        bool givesBoth = solutes.Length > 0 && conditions.Find(Species.H2O.Fraction) is not null;
        return givesBoth && Math.Abs(sum - 1) > Rounding ? "its mole fractions do not add up to 1" : null;
    }

    /// <summary>What a row's labels say of its fluid; null if that is not understood.</summary>
    public ReactionFluid? Stated(Observation row)
    {
        var texts = (row.Labels ?? new Dictionary<string, string>())
            .Where(label => FluidLabels.Contains(label.Key, StringComparer.OrdinalIgnoreCase))
            .Select(label => label.Value)
            .Append(dehydrations.Any(name => HasLabel(row, name)) ? Species.H2O.Formula : "")
            .Append(decarbonations.Any(name => HasLabel(row, name)) ? Species.CO2.Formula : "");
        return ReactionFluid.Parse(string.Join(' ', texts));
    }

    /// <exception cref="InputException">A listed reaction has no row, as after a slip of the pen.</exception>
    public void RequireListed(IReadOnlyList<Observation> rows)
    {
        if (
            dehydrations
                .Concat(decarbonations)
                .Except(Inherited)
                .FirstOrDefault(name => !rows.Any(row => HasLabel(row, name))) is
            { } stray
        )
        {
            throw new InputException(
                null,
                $"No row is of the reaction '{Names.Shorten(stray)}', which '{DehydrationsKey}' or "
                    + $"'{DecarbonationsKey}' names.",
                Names.Suggest(stray, rows.SelectMany(LabelsOf).Distinct())
            );
        }
    }

    /// <summary>The fluid of some runs, as far as the settings leave it open.</summary>
    /// <param name="usual">The diluent if neither names one.</param>
    public ReactionFluid FluidOf(Observation[] rows, ReactionFluid fluid, Species? usual)
    {
        ReactionFluid[] stated = [.. rows.Select(Stated).OfType<ReactionFluid>()];
        Species[] given = [.. rows.Select(row => Composition(row)?.Species).OfType<Species>().Distinct()];
        Species[] diluents = DiluentsOf(rows);
        Species? diluent = fluid.Diluent ?? (diluents is [var only] ? only : usual);
        if (diluent is null && diluents.Length > 1)
        {
            throw new InputException(
                null,
                "The runs are in H2O-CO2 and in H2O-NaCl, and a fit is of one system.",
                "Choose one with \"fluid\"."
            );
        }

        // Where each run is given by one species or the other, that tells its reaction.
        bool isMixed =
            given.Intersect(Species.Volatiles).Count() > 1
            && rows.Where(row => row.Origin.Line > 0).CountBy(LineOf).All(line => line.Value == 1);
        bool isOverruled = stated.Any(each => each.Released is { } own && own != (fluid.Released ?? own));
        if (isOverruled && !isMixed && stated.Any(each => each.Released is null))
        {
            throw new InputException(
                null,
                $"\"fluid\" says that {fluid.Released!.Formula} is released, and some reactions release the other.",
                "Write \"fluid\": \"H2O-CO2\", and list the reactions under \"dehydrations\" and \"decarbonations\"."
            );
        }

        return new(isMixed || isOverruled ? null : fluid.Released, diluent);
    }

    /// <summary>What the rows say that water is mixed with, by name or by a mole fraction.</summary>
    public Species[] DiluentsOf(Observation[] rows) =>
        [
            .. rows.Select(row => Stated(row)?.Diluent)
                .Concat(rows.Select(row => Composition(row)?.Species))
                .OfType<Species>()
                .Except([Species.H2O]),
        ];

    /// <summary>The rows one for one. Those that are no runs pass unchanged.</summary>
    public IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows, ReactionFluid fluid)
    {
        var byLine = rows.Where(row => Measured(row) is not null && row.Origin.Line > 0).ToLookup(LineOf);
        Observation? Twin(Observation row) =>
            byLine[LineOf(row)].FirstOrDefault(other => other.Observable != row.Observable);

        return [.. rows.Select(row => row.Exclusion is null && IsRun(row) ? Adapt(row, fluid, Twin(row)) : row)];
    }

    private static string[] Listed(string? text) =>
        text?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static (string, int, string, string) LineOf(Observation row) =>
        (row.Origin.Source, row.Origin.Line, row.Study, row.Run);

    private static Species? Measured(Observation row) =>
        Species.Volatiles.FirstOrDefault(species => species.Fraction == row.Observable);

    private static IEnumerable<string> LabelsOf(Observation row) => (row.Labels?.Values ?? []).Append(row.Study);

    private static bool HasLabel(Observation row, string name) =>
        LabelsOf(row).Contains(name, StringComparer.OrdinalIgnoreCase);

    private static void RequireFraction(Observation row, Species species, double x)
    {
        string unit = Measured(row) is null ? "" : row.Origin.GivenUnit.Replace(" ", "", StringComparison.Ordinal);
        if (x is not (>= 0 and <= 1) || !FractionUnits.Contains(unit, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                row.Where,
                Invariant($"{species.Fraction} is read as {$"{x:G6} {unit}".TrimEnd()}, which is no mole fraction."),
                $"Give it from 0 to 1 under the header '{species.Fraction}', or in per cent under "
                    + $"'{species.Formula} (mol %)'."
            );
        }
    }

    private static ObservationKind Reversed(ObservationKind kind) =>
        kind switch
        {
            ObservationKind.LowerBound => ObservationKind.UpperBound,
            ObservationKind.UpperBound => ObservationKind.LowerBound,
            _ => kind,
        };

    // A run whose T is measured keeps its composition as a condition, with the error of that.
    private static Observation AtFraction(Observation row, Species given, Species released, double x) =>
        row with
        {
            Conditions = row.Conditions.Only(name => name == "P").With(released.Fraction, x),
            ConditionSigmas = row.ConditionSigmas?.Find(given.Fraction) is { } sigma
                ? row.ConditionSigmas.Only(name => name == "P").With(released.Fraction, sigma)
                : row.ConditionSigmas,
        };

    /// <param name="twin">The other mole fraction of the same run, if the table gives both.</param>
    private Observation Adapt(Observation row, ReactionFluid fluid, Observation? twin)
    {
        Observation LeftOut(string reason) => row with { Exclusion = reason };

        if (Stated(row) is not { } stated)
        {
            return LeftOut($"its fluid is not one of {ReactionFluid.Examples}");
        }

        if (Composition(row) is not var (given, x))
        {
            return LeftOut("no value of x_H2O or x_CO2");
        }

        RequireFraction(row, given, x);
        if (stated.Diluent is { } diluent && diluent != (fluid.Diluent ?? diluent))
        {
            return LeftOut($"its fluid is {stated.System}, and the model is of {fluid.System}");
        }

        Conditions whole = row.Conditions.With(given.Fraction, x);
        whole = twin is null ? whole : whole.With(twin.Observable, twin.Value);
        if (Foreign(whole, fluid.Diluent) is { } foreign)
        {
            return LeftOut(foreign);
        }

        Species? named = stated.Released ?? fluid.Released;
        bool givesBoth = Species.Volatiles.All(species => whole.Find(species.Fraction) is not null);
        if (named is null && givesBoth)
        {
            return LeftOut("it gives both x_H2O and x_CO2, and no \"fluid\" says which is released");
        }

        Species released = named ?? (given == Species.NaCl ? Species.H2O : given);
        double own = released == given ? x : 1 - x;
        if (twin?.Observable == released.Fraction)
        {
            return LeftOut($"the run enters by its {released.Fraction}");
        }

        if (row.Observable == Temperature)
        {
            return own > 0 ? AtFraction(row, given, released, own) : LeftOut($"the fluid holds no {released.Formula}");
        }

        return row.Conditions.Find(Temperature) is null
            ? LeftOut("no value of T")
            : row with
            {
                Conditions = row.Conditions.Only(name => Species.All.All(species => species.Fraction != name)),
                Observable = released.Fraction,
                Value = own,
                Kind = released == given ? row.Kind : Reversed(row.Kind),
            };
    }
}

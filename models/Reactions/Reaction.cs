using Fitting.Data;

namespace Fitting.Models.Reactions;

/// <summary>What a reaction in a given fluid, with a given activity model, can say of each observable.</summary>
internal sealed class Reaction(ReactionFluid fluid, ActivityModel activity)
{
    private const string Temperature = ReactionRows.Temperature;

    /// <summary>The fluid's own, or else the usual one of the activity model.</summary>
    public Species? Diluent => fluid.Diluent ?? (activity.Diluents is [var usual, ..] ? usual : null);

    public ReactionState StateAt(Species species, double t, double p) => new(activity, species, Diluent, t, p);

    public bool MayRelease(Species species) => species == (fluid.Released ?? species);

    public bool HasActivity(Species species) =>
        activity.Gives(species, MayRelease(species)) && (species == Species.H2O || fluid.Diluent != Species.NaCl);

    /// <summary>The query gives NaN if the conditions lack what the observable needs.</summary>
    public ReactionQuery Bind(string observable, Conditions conditions) => Find(observable, conditions) ?? NoValue;

    private static double NoValue(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        gradient.Fill(double.NaN);
        return double.NaN;
    }

    // The mole fraction of the other component of the binary.
    private static ReactionQuery Complement(ReactionQuery fraction) =>
        (parameters, gradient) =>
        {
            double x = fraction(parameters, gradient);
            foreach (ref double derivative in gradient)
            {
                derivative = -derivative;
            }

            return 1 - x;
        };

    private ReactionQuery? Find(string observable, Conditions conditions)
    {
        double p = conditions["P"];
        var composition = ReactionRows.Composition(conditions);
        double? FractionOf(Species species) =>
            composition?.Species == species ? composition.Value.X : 1 - composition?.X;

        if (observable == Temperature)
        {
            Species released = fluid.Released ?? (composition?.Species == Species.CO2 ? Species.CO2 : Species.H2O);
            return FractionOf(released) is { } x && HasActivity(released)
                ? new TemperatureSolver(at => StateAt(released, at, p), x).Solve
                : null;
        }

        Species species = Species.Volatiles.First(s => observable == s.Fraction || observable == s.Activity);
        if (conditions.Find(Temperature) is not { } t || (species == Species.CO2 && Diluent == Species.NaCl))
        {
            return null;
        }

        if (observable == species.Activity)
        {
            ReactionState state = StateAt(species, t, p);
            return FractionOf(species) is { } x
                ? (parameters, gradient) => state.Activity(x, parameters, gradient)
                : null;
        }

        if (fluid.Released is { } other && other != species)
        {
            return Diluent == Species.CO2 ? Complement(StateAt(other, t, p).Composition) : null;
        }

        return HasActivity(species) ? StateAt(species, t, p).Composition : null;
    }
}

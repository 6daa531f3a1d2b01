using Fitting.Modelling;

namespace Fitting.Models.Reactions;

/// <summary>The condition of equilibrium, followed by the equations of its activity model.</summary>
internal static class ReactionNotation
{
    private static readonly ModelNotation Equilibrium = new([
        "$$dH − T dS + P dV + RT ln(f a(x)) = 0$$, for one mole of the released species",
        "$f$ is the fugacity of the pure species in bar, by CORK (Holland & Powell 1998)",
    ]);

    public static ModelNotation Of(ActivityModel activity) =>
        new([.. Equilibrium.Lines, .. activity.Notation.Lines])
        {
            Equations = [.. Equilibrium.Equations, .. activity.Notation.Equations],
            Legend =
            [
                "In the condition of equilibrium, $a$ and $x$ are the activity and mole fraction of the released "
                    + "species, $T$ is in K and $P$ in bar, and $R$ is the gas constant. The method is that of "
                    + "Aranovich & Newton (1999).",
                .. activity.Notation.Legend,
            ],
            Corrections = activity.Notation.Corrections,
            Spellings = new Dictionary<string, string>(activity.Notation.Spellings)
            {
                ["dH"] = "ΔH",
                ["dS"] = "ΔS",
                ["dV"] = "ΔV",
            },
        };
}

using System.Runtime.CompilerServices;
using Fitting.Derivatives;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// The oxygen exchange ½ H2O + ½ O(bridging) = OH, which both published mixing models add to their excess energy.
/// </summary>
internal static class Hydroxyl
{
    /// <summary>1/K² for a reaction energy in J/mol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T InverseKSquared<T>(T energy, T rt)
        where T : unmanaged, IScalar<T>
    {
        T inverse = T.Exp(2 * energy / rt);
        Label(inverse, "inverse_K2");
        return inverse;
    }

    /// <summary>
    /// Moles of OH per mole of SiO2 + H2O: X_OH of Hunt and Manning, (1 + x) y_OH of Gao et al.
    /// It is the smaller root of a X² − b X + c = 0, with a = 1/4 − 1/K², b = (1 + x)/2 and c = 2x(1 − x).
    /// Equation A2 of Hunt and Manning divides by a, and is 0/0 at K = 2; the form 2c/(b + √(b² − 4ac)) holds for every
    /// K. The discriminant is written as a sum of positive terms, (1 − 3x)²/4 + 4c/K², so that nothing cancels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> Amount<T>(Jet<T> x, T inverseKSquared)
        where T : unmanaged, IScalar<T>
    {
        Jet<T> c = 2 * x * (1 - x);
        Jet<T> imbalance = 0.5 - 1.5 * x; // Half the excess of water, 1 − x, over the oxygen of silica, 2x.
        Jet<T> b = 0.5 + 0.5 * x;
        Label(c.F, "c");
        Label(b.F, "b");
        Jet<T> discriminant = imbalance * imbalance + 4 * inverseKSquared * c;
        Label(discriminant.F, "discriminant");
        Jet<T> amount = 2 * c / (b + Jet<T>.Sqrt(discriminant));
        Label(amount.F, "X_OH");
        return amount;
    }
}

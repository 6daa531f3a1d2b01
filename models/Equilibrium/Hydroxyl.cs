using System.Runtime.CompilerServices;
using Fitting.Derivatives;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// The oxygen exchange ½ H2O + ½ O(bridging) = OH, which both published mixing models add to their excess energy.
/// </summary>
internal static class Hydroxyl
{
    /// <summary>1/K² for a reaction energy in J/mol.</summary>
    public static T InverseSquaredConstant<T>(T energy, T rt)
        where T : unmanaged, IScalar<T> => T.Exp(2 * energy / rt);

    /// <summary>
    /// Moles of OH per mole of SiO2 + H2O: X_OH of Hunt and Manning, (1 + x) y_OH of Gao et al.
    /// This is their equation A2 without its 0/0 at K = 2, and with the discriminant as a sum of positive terms.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet<T> Amount<T>(Jet<T> x, T inverseSquaredConstant)
        where T : unmanaged, IScalar<T>
    {
        Jet<T> c = 2 * x * (1 - x),
            lean = 0.5 - 1.5 * x;
        return 2 * c / (0.5 + 0.5 * x + Jet<T>.Sqrt(lean * lean + 4 * inverseSquaredConstant * c));
    }
}

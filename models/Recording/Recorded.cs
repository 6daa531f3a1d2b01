using System.Runtime.CompilerServices;
using Fitting.Derivatives;
using Fitting.Portable;

namespace Fitting.Models.Recording;

/// <summary>
/// What an equation calls so that it can be recorded. On any scalar but <see cref="Symbol"/>, each of these compiles to
/// the plain operation, or to nothing.
/// </summary>
internal static class Recorded
{
    /// <summary>
    /// Gives a quantity a line of its own in an exported model, by default under its name in the code.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Label<T>(T quantity, [CallerArgumentExpression(nameof(quantity))] string name = "")
        where T : unmanaged, IScalar<T>
    {
        if (typeof(T) == typeof(Symbol))
        {
            Tape.Current.Label(((Symbol)(object)quantity).Place, name);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Label<T>(Known<T> quantity, [CallerArgumentExpression(nameof(quantity))] string name = "")
        where T : unmanaged, IScalar<T>
    {
        if (typeof(T) == typeof(Symbol))
        {
            Label(quantity.Scalar, name);
        }
    }

    /// <summary>A labelled copy, for a quantity that on one way through a branch is just another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Labelled<T>(T quantity, string name)
        where T : unmanaged, IScalar<T> =>
        typeof(T) == typeof(Symbol) ? From<T>(TermOf(quantity).Named(name)) : quantity;

    /// <summary>A comparison to branch on. A recording takes both ways.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsLess<T>(T a, T b)
        where T : unmanaged, IScalar<T> =>
        typeof(T) == typeof(Symbol) ? Tape.Current.Decide(TermOf(a) < TermOf(b)) : a.Value < b.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero<T>(T a)
        where T : unmanaged, IScalar<T> =>
        typeof(T) == typeof(Symbol) ? Tape.Current.Decide(Term.Simplified(TermKind.Equal, TermOf(a), 0)) : a.Value == 0;

    /// <summary>As <see cref="Scalar.Pow"/>, for x ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Pow<T>(T x, T power)
        where T : unmanaged, IScalar<T> =>
        typeof(T) == typeof(Symbol)
            ? From<T>(Term.Simplified(TermKind.Power, TermOf(x), TermOf(power)))
            : Scalar.Pow(x, power);

    public static Term TermOf<T>(T symbol)
        where T : unmanaged, IScalar<T> => ((Symbol)(object)symbol).Term;

    public static T From<T>(Term term)
        where T : unmanaged, IScalar<T> => (T)(object)(Symbol)term;
}

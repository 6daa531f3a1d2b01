using Fitting.Derivatives;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// The two equations of a <see cref="BinaryFluidModel"/>, as a struct, which the compiler can inline.
/// </summary>
internal interface IMixingEquations
{
    /// <inheritdoc cref="BinaryFluidModel.Terms"/>
    void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
        where T : unmanaged, IScalar<T>;

    /// <inheritdoc cref="BinaryFluidModel.Excess"/>
    Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
        where T : unmanaged, IScalar<T>;
}

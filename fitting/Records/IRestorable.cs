using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>
/// A model whose meaning its data settle, as that of a formula does in which R may be a column or the gas constant.
/// </summary>
public interface IRestorable
{
    /// <summary>The model as an earlier fit understood it, so that the values of that fit suit it.</summary>
    Model AsIn(FitResult earlier);
}

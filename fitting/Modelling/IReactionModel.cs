namespace Fitting.Modelling;

/// <summary>
/// A model of the equilibrium of a reaction with a binary fluid. Either T or the mole fraction of the released species
/// is measured, and the other is a condition.
/// </summary>
public interface IReactionModel
{
    /// <summary>The same model, for a reaction that is known to release one species.</summary>
    /// <param name="fraction">The name of that species' mole fraction, such as x_H2O.</param>
    Model Releasing(string fraction);
}

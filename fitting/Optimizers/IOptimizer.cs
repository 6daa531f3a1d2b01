namespace Fitting.Optimizers;

/// <summary>
/// A way to minimise. It keeps the bounds and its budget, survives points where the model fails, and returns nothing
/// worse than the start.
/// </summary>
public interface IOptimizer
{
    /// <summary>The name in configurations and results.</summary>
    string Name { get; }

    /// <summary>The budget, in passes over the rows.</summary>
    int Evaluations { get; }

    /// <summary>
    /// Finds a minimum. A global method ends with <see cref="SearchProblem.Polish"/>, which gives the verdict on
    /// convergence.
    /// </summary>
    Optimum Minimize(SearchProblem problem);
}

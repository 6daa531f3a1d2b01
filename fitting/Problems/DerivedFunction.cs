using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Objectives;

namespace Fitting.Problems;

/// <summary>A derived quantity as a function of all a fit's parameters. Threads may share it.</summary>
internal sealed class DerivedFunction
{
    private readonly IPreparedModel model;

    // Where each of the function's parameters stands among the fit's.
    private readonly int[] sources;

    /// <param name="names">Those of the fit's parameters.</param>
    /// <exception cref="InputException">It uses something else, or has the name of one.</exception>
    public DerivedFunction(DerivedQuantity quantity, string[] names)
    {
        Quantity = quantity;
        ModelInfo info = quantity.Function.Info;
        var used = info.Parameters.Select(p => p.Name);
        if (
            used.Except(names).Concat(info.Conditions.Where(c => !c.Optional).Select(c => c.Name)).FirstOrDefault() is
            { } stray
        )
        {
            throw new InputException(
                quantity.Where,
                $"The derived quantity '{Names.Shorten(quantity.Name)}' uses '{Names.Shorten(stray)}', which is no "
                    + "parameter of this fit.",
                Names.Suggest(stray, names)
            );
        }

        if (names.Contains(quantity.Name))
        {
            throw new InputException(
                quantity.Where,
                $"'{Names.Shorten(quantity.Name)}' is a parameter already.",
                "Give the derived quantity another name."
            );
        }

        sources = [.. used.Select(name => Array.IndexOf(names, name))];
        model = quantity.Function.Prepare([new Query(Conditions.Of(), info.Observables[0].Name)]);
    }

    public DerivedQuantity Quantity { get; }

    public double Value(double[] parameters)
    {
        var value = new double[1];
        model.Evaluate(Array.ConvertAll(sources, k => parameters[k]), value);
        return value[0];
    }

    /// <summary>The derivative by each of the fit's parameters.</summary>
    public double[] Gradient(double[] parameters)
    {
        var slopes = new ColumnMatrix(1, sources.Length);
        model.Differentiate(
            Array.ConvertAll(sources, k => parameters[k]),
            [.. Enumerable.Range(0, sources.Length)],
            new double[1],
            slopes
        );
        var gradient = new double[parameters.Length];
        foreach (var (j, k) in sources.Index())
        {
            gradient[k] = slopes[0, j];
        }

        return gradient;
    }
}

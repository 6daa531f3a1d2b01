using Fitting.LinearAlgebra;
using Fitting.Modelling;

namespace Fitting.Models.Reactions;

/// <summary>The value of one query. It writes the derivatives by all parameters, unless the span is empty.</summary>
internal delegate double ReactionQuery(ReadOnlySpan<double> parameters, Span<double> gradient);

/// <summary>A <see cref="ReactionModel"/> bound to its queries.</summary>
internal sealed class PreparedReaction(ReactionQuery[] queries, int[] active) : IPreparedModel
{
    public double DerivativeError => 1e-14;

    public IPreparedModel Only(IReadOnlyList<bool> wanted) =>
        new PreparedReaction(queries, Array.FindAll(active, i => wanted[i]));

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
    {
        foreach (int i in active)
        {
            values[i] = queries[i](parameters, []);
        }
    }

    public void Differentiate(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<int> free,
        Span<double> values,
        ColumnMatrix jacobian
    )
    {
        Span<double> gradient = stackalloc double[parameters.Length];
        foreach (int i in active)
        {
            values[i] = queries[i](parameters, gradient);
            for (int j = 0; j < free.Length; j++)
            {
                jacobian[i, j] = gradient[free[j]];
            }
        }
    }
}

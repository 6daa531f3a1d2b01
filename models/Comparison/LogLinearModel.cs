using Fitting.Derivatives;
using Fitting.Models.Recording;

namespace Fitting.Models.Comparison;

/// <summary>
/// An empirical equation in which ln m is a sum of coefficients times functions of the conditions. A row's state is
/// those functions.
/// </summary>
public abstract class LogLinearModel : SolubilityModel<double[]>
{
    /// <summary>The functions of an equation that is written for log10 m.</summary>
    protected static double[] Decadic(params double[] terms) => Array.ConvertAll(terms, term => term * Math.Log(10));

    private protected static double[] Plain(Known<Real>[] terms) => Array.ConvertAll(terms, term => term.Value);

    /// <inheritdoc/>
    protected sealed override T Molality<T>(in double[] state, ReadOnlySpan<T> p)
    {
        T sum = 0;
        for (int k = 0; k < p.Length; k++)
        {
            sum += p[k] * state[k];
        }

        return T.Exp(sum);
    }
}

using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// What a fit believes before its rows, as residuals in standard deviations: one for each prior, and then one for each
/// pseudo-row of its anchor. For one thread.
/// </summary>
internal sealed class PriorResiduals(PreparedFit fit, Sample sample)
{
    private readonly ColumnPrior[] priors = sample.Priors(fit);
    private readonly PseudoRows? anchor = fit.Anchor;
    private readonly IPreparedModel? model = fit.Anchor?.Model.Only([.. fit.Anchor.Rows.Select(_ => true)]);
    private readonly double[] values = new double[fit.Anchor?.Rows.Length ?? 0];
    private ColumnMatrix? slopes;

    public int Count => priors.Length + values.Length;

    /// <summary>Where the pseudo-rows begin.</summary>
    public int FirstOfAnchor => priors.Length;

    /// <param name="parameters">All the model's.</param>
    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals)
    {
        model?.Evaluate(parameters, values);
        Write(parameters, residuals);
    }

    /// <param name="by">The parameter of each column.</param>
    /// <param name="firstRow">Where these residuals stand in the Jacobian, which must be 0 there.</param>
    public void Differentiate(
        ReadOnlySpan<double> parameters,
        int[] by,
        Span<double> residuals,
        ColumnMatrix jacobian,
        int firstRow
    )
    {
        for (int p = 0; p < priors.Length; p++)
        {
            if (Array.IndexOf(by, fit.Free[priors[p].Column]) is >= 0 and int column)
            {
                jacobian[firstRow + p, column] = 1 / priors[p].Prior.Sd;
            }
        }

        if (model is not null)
        {
            slopes = slopes?.Columns == by.Length ? slopes : new(values.Length, by.Length);
            model.Differentiate(parameters, by, values, slopes);
        }

        for (int k = 0; k < values.Length; k++)
        {
            double factor = anchor!.Rows[k].Standardise(values[k]).Slope;
            for (int j = 0; j < by.Length; j++)
            {
                jacobian[firstRow + FirstOfAnchor + k, j] = factor * slopes![k, j];
            }
        }

        Write(parameters, residuals);
    }

    private void Write(ReadOnlySpan<double> parameters, Span<double> residuals)
    {
        for (int p = 0; p < priors.Length; p++)
        {
            residuals[p] = (parameters[fit.Free[priors[p].Column]] - priors[p].Prior.Mean) / priors[p].Prior.Sd;
        }

        for (int k = 0; k < values.Length; k++)
        {
            residuals[FirstOfAnchor + k] = anchor!.Rows[k].Standardise(values[k]).Z + (sample.AnchorShifts?[k] ?? 0);
        }
    }
}

using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Noise;
using Fitting.Optimizers;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// For each row of an objective, and then for each pseudo-row of its anchor, the least margin to a jump among the
/// states at which it is evaluated.
/// </summary>
internal sealed class JumpMargins : ILeastSquares
{
    private readonly Objective objective;
    private readonly Stencil? stencil;
    private readonly IPreparedModel model;
    private readonly bool[] guarded;
    private readonly double[] margins;
    private readonly ColumnMatrix slopes;

    public JumpMargins(Objective objective)
    {
        PreparedFit fit = objective.Fit;
        this.objective = objective;
        stencil = objective.Noise.Conditions?.Stencil;
        string jumping = fit.Model.Info.Observables[0].Name;
        Query[] ofAnchor = [.. fit.Anchor?.Rows.Select(row => row.Query) ?? []];
        guarded =
        [
            .. fit.Calibration.Select((row, i) => objective.Sample.Counts[i] > 0 && row.Observable == jumping),
            .. ofAnchor.Select(query => query.Observable == jumping),
        ];
        Query[] queries = [.. stencil?.Queries ?? PreparedFit.Queries(fit.Calibration), .. ofAnchor];
        model = fit
            .Model.Prepare([.. queries.Select(query => query with { Observable = fit.Model.JumpMargin! })])
            .Only(
                stencil is null ? guarded : [.. stencil.NodeMask(row => guarded[row]), .. guarded[objective.RowCount..]]
            );
        margins = new double[queries.Length];
        slopes = new(queries.Length, fit.Free.Length);
    }

    public int ResidualCount => guarded.Length;

    public IReadOnlyList<double> Lower => objective.Lower;

    public IReadOnlyList<double> Upper => objective.Upper;

    public double DerivativeError => objective.DerivativeError;

    public double RoundingError => 0;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        model.Evaluate(objective.Fit.Expand([.. x]), margins);
        return Gather(residuals, null);
    }

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian)
    {
        model.Differentiate(objective.Fit.Expand([.. x]), objective.Fit.Free, margins, slopes);
        return Gather(residuals, jacobian);
    }

    private double Gather(Span<double> residuals, ColumnMatrix? jacobian)
    {
        for (int i = 0; i < guarded.Length; i++)
        {
            int alone = margins.Length - guarded.Length + i;
            Range nodes = stencil is not null && i < objective.RowCount ? stencil.NodesOf(i) : alone..(alone + 1);
            int nearest = nodes.Start.Value;
            for (int node = nearest + 1; node < nodes.End.Value; node++)
            {
                nearest = margins[node] < margins[nearest] ? node : nearest;
            }

            residuals[i] = guarded[i] ? margins[nearest] : double.PositiveInfinity;
            for (int j = 0; j < jacobian?.Columns; j++)
            {
                jacobian[i, j] = slopes[nearest, j];
            }
        }

        return Vectors.SumOfSquares(residuals);
    }
}

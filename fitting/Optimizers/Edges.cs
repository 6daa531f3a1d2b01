using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>A row jumps where margin + slope · step reaches 0, to first order.</summary>
internal sealed record Edge(int Row, double Margin, double[] Slope);

/// <summary>Finds the edges of a model's jumps that are in sight of a point.</summary>
internal sealed class Edges(ILeastSquares margins)
{
    // A margin is about 1 far from a jump. One above this says nothing of where the jump is.
    private const double Horizon = 0.5;

    private readonly double[] values = new double[margins.ResidualCount];
    private readonly ColumnMatrix slopes = new(margins.ResidualCount, margins.Lower.Count);

    public List<Edge> At(ReadOnlySpan<double> x)
    {
        margins.Evaluate(x, values);
        if (!Array.Exists(values, margin => margin < Horizon))
        {
            return [];
        }

        margins.Differentiate(x, values, slopes);
        List<Edge> edges = [];
        for (int i = 0; i < values.Length; i++)
        {
            if (!(values[i] < Horizon))
            {
                continue;
            }

            var slope = new double[slopes.Columns];
            for (int j = 0; j < slope.Length; j++)
            {
                slope[j] = slopes[i, j];
            }

            if (Vectors.SumOfSquares(slope) is > 0 and < double.PositiveInfinity)
            {
                edges.Add(new(i, values[i], slope));
            }
        }

        return edges;
    }
}

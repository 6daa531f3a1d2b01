using Fitting.LinearAlgebra;

namespace Fitting.Modelling;

/// <summary>A model that gives only values. Its derivatives are central differences.</summary>
public abstract class ValueModel : Model
{
    /// <inheritdoc/>
    public sealed override IPreparedModel Prepare(IReadOnlyList<Query> queries) => new Prepared(this, queries);

    /// <summary>The equation. <paramref name="p"/> is in the order of <see cref="ModelInfo.Parameters"/>.</summary>
    protected abstract double Evaluate(Query query, ReadOnlySpan<double> p);

    private sealed class Prepared(ValueModel model, IReadOnlyList<Query> queries) : IPreparedModel
    {
        // The cube root of the machine epsilon balances truncation against rounding.
        private const double RelativeStep = 6e-6;

        private readonly IReadOnlyList<ParameterInfo> declared = model.Info.Parameters;

        public double DerivativeError => 1e-10;

        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
        {
            for (int i = 0; i < queries.Count; i++)
            {
                values[i] = model.Evaluate(queries[i], parameters);
            }
        }

        public void Differentiate(
            ReadOnlySpan<double> parameters,
            ReadOnlySpan<int> free,
            Span<double> values,
            ColumnMatrix jacobian
        )
        {
            Evaluate(parameters, values);
            Span<double> moved = stackalloc double[parameters.Length];
            parameters.CopyTo(moved);
            for (int j = 0; j < free.Length; j++)
            {
                int k = free[j];
                double size = Math.Max(Math.Abs(parameters[k]), 1e-3 * Math.Abs(declared[k].Start));
                double step = RelativeStep * (size > 0 ? size : 1);

                // A parameter near zero needs a step that is long beside itself before any value moves beyond rounding.
                while (Difference(moved, k, step, values, jacobian.Column(j)) < 1e-9 && step < RelativeStep)
                {
                    step = Math.Min(1e4 * step, RelativeStep);
                }
            }
        }

        // Returns the largest relative change of a value. Beside a bound or the edge of the domain the difference is
        // one-sided.
        private double Difference(Span<double> p, int k, double step, ReadOnlySpan<double> values, Span<double> column)
        {
            double centre = p[k];
            double largest = 0;
            for (int i = 0; i < queries.Count; i++)
            {
                var (above, up) = Neighbour(p, k, Math.Min(centre + step, declared[k].Max), i, values[i]);
                var (below, down) = Neighbour(p, k, Math.Max(centre - step, declared[k].Min), i, values[i]);
                column[i] = (up - down) / (above - below);
                largest = Math.Max(largest, up == down ? 0 : Math.Abs((up - down) / values[i]));
            }

            return largest;
        }

        private (double At, double Value) Neighbour(Span<double> p, int k, double at, int row, double central)
        {
            double centre = p[k];
            p[k] = at;
            double value = model.Evaluate(queries[row], p);
            p[k] = centre;
            return double.IsFinite(value) ? (at, value) : (centre, central);
        }
    }
}

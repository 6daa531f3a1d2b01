using System.Buffers;
using System.Runtime.InteropServices;
using Fitting.Derivatives;
using Fitting.LinearAlgebra;

namespace Fitting.Modelling;

/// <summary>A model whose equation is written once, for any scalar, and so has exact derivatives.</summary>
/// <typeparam name="TRow">What the model keeps of a query: all that does not depend on the parameters.</typeparam>
public abstract class EquationModel<TRow> : Model
{
    /// <inheritdoc/>
    public override IPreparedModel Prepare(IReadOnlyList<Query> queries) =>
        new Prepared(this, [.. queries.Select(PrepareRow)], [.. Enumerable.Range(0, queries.Count)]);

    /// <summary>Runs once per query.</summary>
    protected abstract TRow PrepareRow(Query query);

    /// <summary>The equation. <paramref name="p"/> is in the order of <see cref="ModelInfo.Parameters"/>.</summary>
    protected abstract T Evaluate<T>(in TRow row, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T>;

    private sealed class Prepared(EquationModel<TRow> model, TRow[] rows, int[] active) : IPreparedModel
    {
        public IPreparedModel Only(IReadOnlyList<bool> wanted) =>
            new Prepared(model, rows, Array.FindAll(active, i => wanted[i]));

        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
        {
            var reals = MemoryMarshal.Cast<double, Real>(parameters);
            foreach (int i in active)
            {
                values[i] = model.Evaluate(in rows[i], reals).Value;
            }
        }

        public void Differentiate(
            ReadOnlySpan<double> parameters,
            ReadOnlySpan<int> free,
            Span<double> values,
            ColumnMatrix jacobian
        )
        {
            if (active.Length == 0)
            {
                return;
            }

            Dual[] duals = ArrayPool<Dual>.Shared.Rent(parameters.Length);
            for (int first = 0; first == 0 || first < free.Length; first += Dual.Lanes)
            {
                int lanes = Math.Min(Dual.Lanes, free.Length - first);
                for (int k = 0; k < parameters.Length; k++)
                {
                    int lane = free.Slice(first, lanes).IndexOf(k);
                    duals[k] = lane < 0 ? parameters[k] : Dual.Variable(parameters[k], lane);
                }

                foreach (int i in active)
                {
                    Dual value = model.Evaluate<Dual>(in rows[i], duals.AsSpan(0, parameters.Length));
                    values[i] = value.Value;
                    for (int lane = 0; lane < lanes; lane++)
                    {
                        jacobian[i, first + lane] = value[lane];
                    }
                }
            }

            ArrayPool<Dual>.Shared.Return(duals);
        }
    }
}

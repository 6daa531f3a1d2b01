using System.Buffers;
using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.Formulas;

/// <summary>A formula bound to its queries: for each, the routine of its observable with its inputs.</summary>
internal sealed class PreparedFormula : IPreparedModel
{
    private readonly CompiledFormula[] routines;
    private readonly double[] inputs;
    private readonly int scratchLength;

    public PreparedFormula(IReadOnlyList<Query> queries, Func<string, CompiledFormula> routineOf)
    {
        routines = [.. queries.Select(query => routineOf(query.Observable))];
        long count = routines.Sum(routine => (long)routine.InputCount);
        if (count > Limits.JacobianEntries)
        {
            throw new InputException(
                null,
                $"Rows times the formula's terms exceeds the limit of {Limits.JacobianEntries}.",
                "Select fewer rows."
            );
        }

        inputs = new double[count];
        for (int i = 0, offset = 0; i < queries.Count; offset += routines[i++].InputCount)
        {
            routines[i].PrepareRow(Columns(queries[i].Conditions), inputs.AsSpan(offset));
            scratchLength = Math.Max(scratchLength, routines[i].ScratchLength);
        }
    }

    /// <summary>The value of each column on a row, with the pressure of a boiling one; NaN if it lacks one.</summary>
    public static Func<string, double> Columns(Conditions row)
    {
        Conditions conditions = row.Find("T") is null ? row : Water.WithPressure(row);
        return name => conditions.Find(name) ?? double.NaN;
    }

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values) => Run(parameters, [], values, null);

    public void Differentiate(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<int> free,
        Span<double> values,
        ColumnMatrix jacobian
    ) => Run(parameters, free, values, jacobian);

    private void Run(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<int> free,
        Span<double> values,
        ColumnMatrix? jacobian
    )
    {
        double[] p = ArrayPool<double>.Shared.Rent(parameters.Length);
        double[] gradient = ArrayPool<double>.Shared.Rent(parameters.Length);
        double[] scratch = ArrayPool<double>.Shared.Rent(scratchLength);
        parameters.CopyTo(p);
        for (int i = 0, offset = 0; i < values.Length; )
        {
            // Each observable writes the derivatives by its own parameters only.
            CompiledFormula compiled = routines[i];
            CompiledFormula.Routine routine = jacobian is null ? compiled.Value : compiled.ValueAndGradient;
            Array.Clear(gradient, 0, parameters.Length);
            for (; i < values.Length && routines[i] == compiled; i++, offset += compiled.InputCount)
            {
                values[i] = routine(p, inputs, offset, gradient, scratch);
                for (int j = 0; j < free.Length; j++)
                {
                    jacobian![i, j] = gradient[free[j]];
                }
            }
        }

        ArrayPool<double>.Shared.Return(p);
        ArrayPool<double>.Shared.Return(gradient);
        ArrayPool<double>.Shared.Return(scratch);
    }
}

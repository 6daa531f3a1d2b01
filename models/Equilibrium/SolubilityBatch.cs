using System.Runtime.Intrinsics;
using Fitting.Derivatives;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Lanes;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// The solubilities of a binary fluid, or their margins to a jump, eight rows at a time: the inner loop of every fit of
/// such a model.
/// </summary>
internal sealed class SolubilityBatch : IPreparedModel
{
    private readonly BinaryFluidModel model;
    private readonly Row[] rows;
    private readonly Block[] blocks;
    private readonly bool margins;
    private readonly IPreparedModel others;

    // A search asks for values and then for derivatives at the same point. A copy for one thread keeps the roots in
    // between.
    private readonly (Wide Stable, Wide Rival)[]? roots;
    private double[] rootsAt = [];

    private SolubilityBatch(BinaryFluidModel model, Row[] rows, bool margins, IPreparedModel others, bool remembers)
    {
        (this.model, this.rows, this.margins, this.others) = (model, rows, margins, others);
        blocks =
        [
            .. rows.Chunk(Wide.Count)
                .Select(chunk =>
                {
                    Wide Gather(Func<Row, double> field) =>
                        Wide.Of(lane => field(chunk[Math.Min(lane, chunk.Length - 1)]));
                    return new Block(
                        Array.ConvertAll(chunk, row => row.Index),
                        Gather(row => row.T),
                        Gather(row => row.P),
                        Gather(row => 1 / (Physical.R * row.T)),
                        Gather(row => row.LnQuartz)
                    );
                }),
        ];
        roots = remembers ? new (Wide, Wide)[blocks.Length] : null;
    }

    /// <summary>Takes over the queries that it can answer from a model that is prepared for all.</summary>
    public static IPreparedModel Over(IPreparedModel all, BinaryFluidModel model, IReadOnlyList<Query> queries)
    {
        // Rows that are alike share a block, since all its lanes wait for the hardest.
        bool margins = queries.Any(query => query.Observable == BinaryRow.Margin);
        bool[] rest =
        [
            .. queries.Select(query =>
                query.Observable != (margins ? BinaryRow.Margin : Silica.MoleFraction.Name)
                || query.Conditions.Count == 0
            ),
        ];
        Row[] rows =
        [
            .. Enumerable
                .Range(0, rest.Length)
                .Where(i => !rest[i])
                .Select(i => RowOf(model, i, queries[i].Conditions["T"], Water.Pressure(queries[i].Conditions)))
                .OrderBy(row => row.T)
                .ThenBy(row => row.P),
        ];
        return new SolubilityBatch(model, rows, margins, all.Only(rest), remembers: false);
    }

    public IPreparedModel Only(IReadOnlyList<bool> wanted) =>
        new SolubilityBatch(
            model,
            Array.FindAll(rows, row => wanted[row.Index]),
            margins,
            others.Only(wanted),
            remembers: true
        );

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
    {
        others.Evaluate(parameters, values);
        Run(parameters, [], values, null);
    }

    public void Differentiate(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<int> free,
        Span<double> values,
        ColumnMatrix jacobian
    )
    {
        others.Differentiate(parameters, free, values, jacobian);
        Run(parameters, free, values, jacobian);
    }

    private static Row RowOf(BinaryFluidModel model, int index, double t, double p) =>
        new(index, t, p, -model.Melting.Energy<Real>(t, p).Value / (Physical.R * t));

    private static Wide Fraction(Wide logit) => 1 / (1 + Wide.Exp(-logit));

    private void Run(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<int> free,
        Span<double> values,
        ColumnMatrix? jacobian
    )
    {
        Span<Wide> plain = stackalloc Wide[parameters.Length],
            terms = stackalloc Wide[model.TermCount],
            byTerm = stackalloc Wide[model.TermCount];
        Span<WideDual> seeded = stackalloc WideDual[parameters.Length],
            moved = stackalloc WideDual[model.TermCount];
        for (int k = 0; k < parameters.Length; k++)
        {
            (plain[k], seeded[k]) = (parameters[k], parameters[k]);
        }

        bool known = roots is not null && parameters.SequenceEqual(rootsAt);
        for (int b = 0; b < blocks.Length; b++)
        {
            ref readonly Block block = ref blocks[b];
            model.Terms(block.T, block.P, plain, terms);
            var found = known ? roots![b] : SaturationSolver.Solve(model, terms, block.InverseRt, block.LnQuartz);
            roots?[b] = found;
            Span<Wide> wanted = jacobian is null ? [] : byTerm;
            block.Scatter(
                margins
                    ? Margin(block, found, terms, moved, wanted)
                    : Solubility(block, Fraction(found.Stable), terms, moved, wanted),
                values
            );
            for (int j = 0; j < free.Length; j++)
            {
                seeded[free[j]] = new(plain[free[j]], 1);
                model.Terms<WideDual>(new(block.T, default), new(block.P, default), seeded, moved);
                seeded[free[j]] = new(plain[free[j]], default);
                Wide slope = default;
                for (int k = 0; k < terms.Length; k++)
                {
                    slope += byTerm[k] * moved[k].D;
                }

                block.Scatter(slope, jacobian!.Column(j));
            }
        }

        if (roots is not null && !known)
        {
            parameters.CopyTo(rootsAt = rootsAt.Length == parameters.Length ? rootsAt : new double[parameters.Length]);
        }
    }

    // The root moves with each term by the implicit function theorem.
    private Wide Solubility(in Block block, Wide x, ReadOnlySpan<Wide> terms, Span<WideDual> work, Span<Wide> byTerm)
    {
        for (int k = 0; k < byTerm.Length; k++)
        {
            Jet<WideDual> excess = Along(k, x, terms, work);
            byTerm[k] = -(excess.F.D + (1 - x) * excess.D1.D) / (1 / (block.InverseRt * x) + (1 - x) * excess.D2.F);
        }

        return x;
    }

    // The lead of the stable fluid over its rival in ln a(H2O), or 1 without a rival. At a minimum of (G + x ΔG)/(1 −
    // x), the shift of x itself changes nothing to first order.
    private Wide Margin(
        in Block block,
        (Wide Stable, Wide Rival) logits,
        ReadOnlySpan<Wide> terms,
        Span<WideDual> work,
        Span<Wide> byTerm
    )
    {
        Vector512<double> alone = Vector512.IsNaN(logits.Rival.Lanes);
        Wide x = Fraction(logits.Stable),
            other = new(Vector512.ConditionalSelect(alone, x.Lanes, Fraction(logits.Rival).Lanes));
        for (int k = 0; k < byTerm.Length; k++)
        {
            byTerm[k] =
                (Along(k, other, terms, work).F.D / (1 - other) - Along(k, x, terms, work).F.D / (1 - x))
                * block.InverseRt;
        }

        Jet<Wide> here = model.ExcessInLanes(x, terms),
            there = model.ExcessInLanes(other, terms);
        Wide lead =
            Wide.Log((1 - other) / (1 - x)) + (there.F - other * there.D1 - (here.F - x * here.D1)) * block.InverseRt;
        return lead + new Wide(alone & Vector512<double>.One);
    }

    private Jet<WideDual> Along(int term, Wide x, ReadOnlySpan<Wide> terms, Span<WideDual> work)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            work[k] = new(terms[k], k == term ? 1 : 0);
        }

        return model.Excess(Scalar.Varying(new WideDual(x, default)), work);
    }

    private readonly record struct Row(int Index, double T, double P, double LnQuartz);

    private readonly record struct Block(int[] Rows, Wide T, Wide P, Wide InverseRt, Wide LnQuartz)
    {
        public void Scatter(Wide lanes, Span<double> into)
        {
            for (int lane = 0; lane < Rows.Length; lane++)
            {
                into[Rows[lane]] = lanes.Lanes[lane];
            }
        }
    }
}

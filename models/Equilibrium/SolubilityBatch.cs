using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private readonly SaturationRoots[]? cachedRoots;
    private double[] cachedParameters = [];

    private SolubilityBatch(BinaryFluidModel model, Row[] rows, bool margins, IPreparedModel others, bool cachesRoots)
    {
        this.model = model;
        this.rows = rows;
        this.margins = margins;
        this.others = others;
        blocks = [.. rows.Chunk(Wide.Count).Select(Block.Of)];
        cachedRoots = cachesRoots ? new SaturationRoots[blocks.Length] : null;
    }

    /// <summary>Takes over the queries that it can answer from a model that is prepared for all.</summary>
    public static IPreparedModel Over(IPreparedModel all, BinaryFluidModel model, IReadOnlyList<Query> queries)
    {
        bool margins = queries.Any(query => query.Observable == BinaryRow.Margin);
        string observable = margins ? BinaryRow.Margin : Silica.MoleFraction.Name;
        bool[] leftToOthers =
        [
            .. queries.Select(query => query.Observable != observable || query.Conditions.Count == 0),
        ];

        // Rows that are alike share a block, since all its lanes wait for the hardest.
        Row[] rows =
        [
            .. Enumerable
                .Range(0, queries.Count)
                .Where(i => !leftToOthers[i])
                .Select(i => RowOf(model, i, queries[i]))
                .OrderBy(row => row.T)
                .ThenBy(row => row.P),
        ];
        return new SolubilityBatch(model, rows, margins, all.Only(leftToOthers), cachesRoots: false);
    }

    public IPreparedModel Only(IReadOnlyList<bool> wanted) =>
        new SolubilityBatch(
            model,
            Array.FindAll(rows, row => wanted[row.Index]),
            margins,
            others.Only(wanted),
            cachesRoots: true
        );

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
    {
        others.Evaluate(parameters, values);
        Run(parameters, free: [], values, jacobian: null);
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

    private static Row RowOf(BinaryFluidModel model, int index, Query query)
    {
        double t = query.Conditions["T"];
        double p = Water.Pressure(query.Conditions);
        return new(index, t, p, model.LnQuartz(t, p));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide MoleFraction(Wide logit) => 1 / (1 + Wide.Exp(-logit));

    // A result y depends on the parameters θ only through the model's few terms, so ∂y/∂θ = Σ ∂y/∂term · ∂term/∂θ.
    // The costly first factor is computed once for all the parameters.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<int> free,
        Span<double> values,
        ColumnMatrix? jacobian
    )
    {
        LaneEquations equations = model.InLanes;
        Span<Wide> wideParameters = stackalloc Wide[parameters.Length];
        Span<Wide> terms = stackalloc Wide[model.TermCount];
        Span<Wide> slopeByTerm = stackalloc Wide[model.TermCount];
        Span<WideDual> dualParameters = stackalloc WideDual[parameters.Length];
        Span<WideDual> dualTerms = stackalloc WideDual[model.TermCount];
        Span<Jet<Wide>> onGrid = stackalloc Jet<Wide>[SaturationSolver.NodeCount];
        for (int k = 0; k < parameters.Length; k++)
        {
            wideParameters[k] = parameters[k];
            dualParameters[k] = parameters[k];
        }

        Span<Wide> wantedSlopes = jacobian is null ? [] : slopeByTerm;
        bool isCached = cachedRoots is not null && parameters.SequenceEqual(cachedParameters);
        for (int b = 0; b < blocks.Length; b++)
        {
            ref readonly Block block = ref blocks[b];
            equations.Terms(block.T, block.P, wideParameters, terms);
            SaturationRoots roots = isCached
                ? cachedRoots![b]
                : SaturationSolver.Solve(equations, terms, block.InverseRt, block.LnQuartz, onGrid);
            cachedRoots?[b] = roots;

            Wide result = margins
                ? Margin(block, roots, terms, dualTerms, wantedSlopes)
                : Solubility(block, MoleFraction(roots.Stable), terms, dualTerms, wantedSlopes);
            block.Scatter(result, values);

            for (int j = 0; j < free.Length; j++)
            {
                int varied = free[j];
                dualParameters[varied] = new(wideParameters[varied], 1);
                equations.Terms(block.T, block.P, dualParameters, dualTerms);
                dualParameters[varied] = new(wideParameters[varied], default);

                Wide slope = default;
                for (int k = 0; k < terms.Length; k++)
                {
                    slope += slopeByTerm[k] * dualTerms[k].D;
                }

                block.Scatter(slope, jacobian!.Column(j));
            }
        }

        if (cachedRoots is not null && !isCached)
        {
            CacheParameters(parameters);
        }
    }

    private void CacheParameters(ReadOnlySpan<double> parameters)
    {
        if (cachedParameters.Length != parameters.Length)
        {
            cachedParameters = new double[parameters.Length];
        }

        parameters.CopyTo(cachedParameters);
    }

    // Returns x, and writes its slope by each term. Saturation fixes μ = RT ln x + G_ex + (1 − x) G_ex′, so by the
    // implicit function theorem ∂x/∂term = −(∂μ/∂term)/(∂μ/∂x). The denominator vanishes at a critical point.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Wide Solubility(
        in Block block,
        Wide x,
        ReadOnlySpan<Wide> terms,
        Span<WideDual> work,
        Span<Wide> slopeByTerm
    )
    {
        for (int k = 0; k < slopeByTerm.Length; k++)
        {
            Jet<WideDual> excess = ExcessAlongTerm(k, x, terms, work);
            Wide muByTerm = excess.F.D + (1 - x) * excess.D1.D;
            Wide muByX = 1 / (block.InverseRt * x) + (1 - x) * excess.D2.F;
            slopeByTerm[k] = -muByTerm / muByX;
        }

        return x;
    }

    // Returns the lead of the stable fluid over its rival in ln a(H2O), or 1 without a rival, and writes its slope by
    // each term. Each fluid is a minimum of (G + x ΔG)/(1 − x), so the shift of x changes nothing to first order.
    private Wide Margin(
        in Block block,
        SaturationRoots roots,
        ReadOnlySpan<Wide> terms,
        Span<WideDual> work,
        Span<Wide> slopeByTerm
    )
    {
        // A fluid without a rival stands in for it, which makes the lead and its slopes 0.
        Vector512<double> hasNoRival = Vector512.IsNaN(roots.Rival.Lanes);
        Wide xStable = MoleFraction(roots.Stable);
        Wide xRival = MoleFraction(new(Vector512.ConditionalSelect(hasNoRival, roots.Stable.Lanes, roots.Rival.Lanes)));
        if (Vector512.AllWhereAllBitsSet(hasNoRival & Vector512.IsFinite(xStable.Lanes)))
        {
            slopeByTerm.Clear();
            return 1;
        }

        for (int k = 0; k < slopeByTerm.Length; k++)
        {
            Wide rivalSlope = ExcessAlongTerm(k, xRival, terms, work).F.D / (1 - xRival);
            Wide stableSlope = ExcessAlongTerm(k, xStable, terms, work).F.D / (1 - xStable);
            slopeByTerm[k] = (rivalSlope - stableSlope) * block.InverseRt;
        }

        Jet<Wide> stableExcess = model.InLanes.Excess(xStable, terms);
        Jet<Wide> rivalExcess = model.InLanes.Excess(xRival, terms);
        Wide stableRtLnGamma = stableExcess.F - xStable * stableExcess.D1;
        Wide rivalRtLnGamma = rivalExcess.F - xRival * rivalExcess.D1;
        Wide lead = Wide.Log((1 - xRival) / (1 - xStable)) + (rivalRtLnGamma - stableRtLnGamma) * block.InverseRt;
        return lead + new Wide(hasNoRival & Vector512<double>.One);
    }

    // The excess energy and its derivatives in x, each with its slope by one term.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Jet<WideDual> ExcessAlongTerm(int term, Wide x, ReadOnlySpan<Wide> terms, Span<WideDual> work)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            work[k] = new(terms[k], k == term ? 1 : 0);
        }

        return model.InLanes.Excess(x, work);
    }

    private readonly record struct Row(int Index, double T, double P, double LnQuartz);

    private readonly record struct Block(int[] Rows, Wide T, Wide P, Wide InverseRt, Wide LnQuartz)
    {
        // Fewer than eight rows are padded with the last.
        public static Block Of(Row[] rows)
        {
            Wide Gather(Func<Row, double> quantity) => Wide.Of(lane => quantity(rows[Math.Min(lane, rows.Length - 1)]));

            return new(
                Rows: Array.ConvertAll(rows, row => row.Index),
                T: Gather(row => row.T),
                P: Gather(row => row.P),
                InverseRt: Gather(row => 1 / (Physical.R * row.T)),
                LnQuartz: Gather(row => row.LnQuartz)
            );
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Scatter(Wide lanes, Span<double> into)
        {
            var values = MemoryMarshal.Cast<Wide, double>(new ReadOnlySpan<Wide>(in lanes));
            for (int lane = 0; lane < Rows.Length; lane++)
            {
                into[Rows[lane]] = values[lane];
            }
        }
    }
}

using System.Runtime.CompilerServices;
using Fitting.Derivatives;
using Fitting.Models.Lanes;

namespace Fitting.Models.Equilibrium;

/// <summary>The equations of a binary fluid on eight states at once: what the inner loop of a fit calls.</summary>
/// <remarks>
/// A generic virtual call costs more than the excess energy itself, so these are not generic. They are optimised from
/// their first call, since without inlining they run some 30 times slower, and a short run would end before that.
/// </remarks>
internal abstract class LaneEquations
{
    /// <summary>For any model, through its virtual methods.</summary>
    /// <param name="branches">Whether its equations read a scalar's value, and so must take one state at a time.</param>
    public static LaneEquations Of(BinaryFluidModel model, bool branches) =>
        branches ? new LaneByLane(model) : new Inlined<OfModel>(new(model));

    public static LaneEquations Of<TEquations>(TEquations equations)
        where TEquations : struct, IMixingEquations => new Inlined<TEquations>(equations);

    public abstract void Terms(in Wide t, in Wide p, ReadOnlySpan<Wide> parameters, Span<Wide> terms);

    public abstract void Terms(in Wide t, in Wide p, ReadOnlySpan<WideDual> parameters, Span<WideDual> terms);

    /// <summary>The excess energy at each of several compositions.</summary>
    public abstract void Excess(ReadOnlySpan<Wide> x, ReadOnlySpan<Wide> terms, Span<Jet<Wide>> excess);

    public abstract Jet<WideDual> Excess(in Wide x, ReadOnlySpan<WideDual> terms);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet<Wide> Excess(Wide x, ReadOnlySpan<Wide> terms)
    {
        Jet<Wide> excess = default;
        Excess(new ReadOnlySpan<Wide>(in x), terms, new Span<Jet<Wide>>(ref excess));
        return excess;
    }

    private class Inlined<TEquations>(TEquations equations) : LaneEquations
        where TEquations : struct, IMixingEquations
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Terms(in Wide t, in Wide p, ReadOnlySpan<Wide> parameters, Span<Wide> terms) =>
            equations.Terms(t, p, parameters, terms);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Terms(in Wide t, in Wide p, ReadOnlySpan<WideDual> parameters, Span<WideDual> terms) =>
            equations.Terms(new(t, default), new(p, default), parameters, terms);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Excess(ReadOnlySpan<Wide> x, ReadOnlySpan<Wide> terms, Span<Jet<Wide>> excess)
        {
            for (int i = 0; i < x.Length; i++)
            {
                excess[i] = equations.Excess(new Jet<Wide>(x[i], 1, default), terms);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Jet<WideDual> Excess(in Wide x, ReadOnlySpan<WideDual> terms) =>
            equations.Excess(new Jet<WideDual>(new(x, default), 1, default), terms);
    }

    // Only the solver for one state calls such a model, and only for its excess energy.
    private sealed class LaneByLane(BinaryFluidModel model) : Inlined<OfModel>(new(model))
    {
        private readonly OfModel equations = new(model);

        public override void Excess(ReadOnlySpan<Wide> x, ReadOnlySpan<Wide> terms, Span<Jet<Wide>> excess)
        {
            for (int i = 0; i < x.Length; i++)
            {
                excess[i] = OfEachLane(x[i], terms);
            }
        }

        private Jet<Wide> OfEachLane(Wide x, ReadOnlySpan<Wide> terms)
        {
            var lanes = new Jet<Real>[Wide.Count];
            var laneTerms = new Real[terms.Length];
            for (int lane = 0; lane < Wide.Count; lane++)
            {
                for (int k = 0; k < terms.Length; k++)
                {
                    laneTerms[k] = terms[k].Lanes[lane];
                }

                lanes[lane] = equations.Excess(Scalar.Varying<Real>(x.Lanes[lane]), laneTerms);
            }

            return new(
                Wide.Of(lane => lanes[lane].F.Value),
                Wide.Of(lane => lanes[lane].D1.Value),
                Wide.Of(lane => lanes[lane].D2.Value)
            );
        }
    }

    private readonly struct OfModel(BinaryFluidModel model) : IMixingEquations
    {
        public void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
            where T : unmanaged, IScalar<T> => model.Terms(t, p, parameters, terms);

        public Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
            where T : unmanaged, IScalar<T> => model.Excess(x, terms);
    }
}

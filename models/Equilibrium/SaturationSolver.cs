using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fitting.Derivatives;
using Fitting.Models.Lanes;
using static System.Runtime.Intrinsics.Vector512;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace Fitting.Models.Equilibrium;

/// <summary>
/// Finds the stable fluid at a given activity of silica, for eight states at once. With ln a = −ΔG_melt/RT that is the
/// solubility of quartz: the x that minimises (G_mix + x ΔG_melt)/(1 − x). Beside a miscibility gap several x have the
/// right activity, and the stable one has the lowest activity of water.
/// </summary>
/// <remarks>
/// Every rising root of h = ln a(x) − target is located. A cell of the grid is halved until its values and slopes show
/// that h is monotonic in it or cannot reach zero, so roots that crowd together near a critical point are still told
/// apart. A mask says which lanes a step concerns, so a state's answer does not depend on its neighbours, nor on any
/// earlier call.
/// </remarks>
internal ref struct SaturationSolver
{
    private const int MostCells = 40_000;

    // csharpier-ignore
    private static readonly double[] GridLogits =
    [
        -300, -36, -24, -16, -11, -8, -6, -4.5, -3.5, -2.75, -2, -1.5, -1, -0.5,
        0, 0.5, 1, 1.5, 2, 2.75, 3.5, 4.5, 6, 8, 11, 16, 24, 34,
    ];

    private static readonly Composition[] Grid = Array.ConvertAll(GridLogits, Composition.OfLogit);

    private readonly BinaryFluidModel model;
    private readonly ReadOnlySpan<Wide> terms;
    private readonly Lane inverseRt,
        target;

    // The brackets that wait to be refined together, with a first guess in each.
    private Lane waiting,
        low,
        high,
        guess;
    private Lane failed,
        stable,
        stableWater,
        rival,
        rivalWater;
    private int cells;

    private SaturationSolver(BinaryFluidModel model, ReadOnlySpan<Wide> terms, Wide inverseRt, Wide target)
    {
        this.terms = terms;
        (this.model, this.inverseRt, this.target) = (model, inverseRt.Lanes, target.Lanes);
        (stable, rival, stableWater, rivalWater) = (
            Create(double.NaN),
            Create(double.NaN),
            Create(double.PositiveInfinity),
            Create(double.PositiveInfinity)
        );
    }

    /// <summary>
    /// ln(x/(1 − x)) of the stable fluid, and of the metastable one that comes closest to replacing it.
    /// NaN if there is none: where the target is not below 0, as above dry melting, or the model is not finite.
    /// </summary>
    public static (Wide Stable, Wide Rival) Solve(
        BinaryFluidModel model,
        ReadOnlySpan<Wide> terms,
        Wide inverseRt,
        Wide lnActivity
    )
    {
        var solver = new SaturationSolver(model, terms, inverseRt, lnActivity);
        Span<Node> nodes = stackalloc Node[Grid.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = solver.At(Grid[i]);
        }

        solver.failed = ~(LessThan(lnActivity.Lanes, Lane.Zero) & LessThan(nodes[0].H, Lane.Zero));
        for (int i = 1; i < nodes.Length; i++)
        {
            solver.Search(nodes[i - 1], nodes[i], ~solver.failed);
        }

        solver.Refine();
        return (
            new(ConditionalSelect(solver.failed, Create(double.NaN), solver.stable)),
            new(ConditionalSelect(solver.failed, Create(double.NaN), solver.rival))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Any(Lane mask) => mask.ExtractMostSignificantBits() != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Node At(in Composition c)
    {
        var (h, slope, _) = At(Create(c.X), Create(c.LnX));
        return new(c.U, h, slope);
    }

    // h, its slope along u, and the excess part of the logarithm of the activity of water.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly (Lane H, Lane Slope, Lane Water) At(Lane x, Lane lnX)
    {
        Jet<Wide> excess = model.ExcessInLanes(new(x), terms);
        Lane g = excess.F.Lanes * inverseRt,
            slope = excess.D1.Lanes * inverseRt,
            rest = Lane.One - x;
        return (
            lnX + g + rest * slope - target,
            rest * (Lane.One + x * rest * excess.D2.Lanes * inverseRt),
            g - x * slope
        );
    }

    private void Search(scoped in Node a, scoped in Node b, Lane open)
    {
        double width = b.U - a.U;
        Lane secant = (b.H - a.H) * (1 / width);
        failed |= ++cells < MostCells ? AndNot(open, IsFinite(secant + a.Slope + b.Slope)) : open;

        // The slope at the middle of the cubic that fits both ends.
        Lane middle = 1.5 * secant - 0.25 * (a.Slope + b.Slope);
        Lane least = MinNative(middle, MinNative(a.Slope, b.Slope)),
            most = MaxNative(middle, MaxNative(a.Slope, b.Slope));
        open = AndNot(
            open,
            failed
                | (GreaterThan(a.H * b.H, Lane.Zero) & GreaterThan(Abs(a.H + b.H), 3 * width * MaxNative(most, -least)))
        );
        Lane monotonic = width < 1e-6 ? Lane.AllBitsSet : GreaterThan(least, 0.4 * most) | LessThan(most, 0.4 * least);
        Lane rising = open & monotonic & LessThan(a.H, Lane.Zero) & GreaterThanOrEqual(b.H, Lane.Zero);
        if (Any(rising))
        {
            Enter(a, b, rising);
        }

        if (Any(AndNot(open, monotonic)))
        {
            Node half = At(Composition.OfLogit((a.U + b.U) / 2));
            Search(a, half, AndNot(open, monotonic));
            Search(half, b, AndNot(open, monotonic));
        }
    }

    // The first guess is from the cubic through both ends of the inverse function.
    private void Enter(scoped in Node a, scoped in Node b, Lane rising)
    {
        if (Any(rising & waiting))
        {
            Refine();
        }

        Lane rise = b.H - a.H,
            s = -a.H / rise,
            rest = Lane.One - s,
            from = Create(a.U),
            to = Create(b.U);
        Lane cubic =
            from + (to - from) * s * s * (Lane.One + 2 * rest) + rise * s * rest * (rest / a.Slope - s / b.Slope);
        guess = ConditionalSelect(
            rising,
            ConditionalSelect(GreaterThan(cubic, from) & LessThan(cubic, to), cubic, from + (to - from) * s),
            guess
        );
        (low, high, waiting) = (
            ConditionalSelect(rising, from, low),
            ConditionalSelect(rising, to, high),
            waiting | rising
        );
    }

    // Newton's method, kept in the brackets.
    private void Refine()
    {
        Lane u = guess,
            water = Lane.Zero,
            moving = waiting;
        for (int iteration = 0; iteration < 100 && Any(moving); iteration++)
        {
            Lane odds = Exp(u),
                lnRest = -Log(Lane.One + odds);
            var (h, slope, excessWater) = At(odds / (Lane.One + odds), u + lnRest);
            (low, high) = (
                ConditionalSelect(LessThan(h, Lane.Zero), u, low),
                ConditionalSelect(LessThan(h, Lane.Zero), high, u)
            );
            Lane next = u - h / slope;
            Lane inside =
                iteration < 12 || iteration % 2 == 0
                    ? GreaterThanOrEqual(next, low) & LessThanOrEqual(next, high)
                    : Lane.Zero;
            Lane done = (inside & LessThan(Abs(next - u), Create(1e-9))) | LessThan(high - low, Create(1e-14));

            // By Gibbs-Duhem, the last step changes the water by this much.
            water = ConditionalSelect(moving, lnRest + excessWater + odds * h, water);
            u = ConditionalSelect(moving, ConditionalSelect(inside, next, (low + high) * 0.5), u);
            moving = AndNot(moving, done);
        }

        Lane first = waiting & LessThan(water, stableWater),
            second = AndNot(waiting & LessThan(water, rivalWater), first);
        (rival, rivalWater) = (
            ConditionalSelect(first, stable, ConditionalSelect(second, u, rival)),
            ConditionalSelect(first, stableWater, ConditionalSelect(second, water, rivalWater))
        );
        (stable, stableWater, waiting) = (
            ConditionalSelect(first, u, stable),
            ConditionalSelect(first, water, stableWater),
            Lane.Zero
        );
    }

    private readonly record struct Node(double U, Lane H, Lane Slope);
}

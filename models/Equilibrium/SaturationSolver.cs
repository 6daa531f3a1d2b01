using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fitting.Derivatives;
using Fitting.Models.Lanes;
using static System.Runtime.Intrinsics.Vector512;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace Fitting.Models.Equilibrium;

/// <summary>The fluids that have a given activity of silica, as u = ln(x/(1 − x)); NaN where there is none.</summary>
/// <param name="Stable">The stable fluid.</param>
/// <param name="Rival">The metastable one that comes closest to replacing it.</param>
internal readonly record struct SaturationRoots(Wide Stable, Wide Rival);

/// <summary>
/// Finds the stable fluid at a given activity of silica, for eight states at once. With ln a = −ΔG_melt/RT that is the
/// solubility of quartz: the x that minimises (G_mix + x ΔG_melt)/(1 − x). Beside a miscibility gap several x have the
/// right activity, and the stable one has the lowest activity of water.
/// </summary>
/// <remarks>
/// Every rising root of h = ln a(x) − target is located. A cell of the grid is halved until its values and slopes show
/// that h is monotonic in it or cannot reach zero, so roots that crowd together near a critical point are still told
/// apart. A mask says which lanes a step concerns, so a state's answer does not depend on its neighbours, nor on any
/// earlier call. The test of a cell is a cubic's estimate and not a bound, so it relies on a smooth excess energy.
/// </remarks>
internal ref struct SaturationSolver
{
    // The search gives up on the lanes that are still open after this many cells.
    private const int MostCells = 40_000;

    // h is monotonic in a cell if its slopes have one sign and the least is this share of the greatest, or if the cell
    // is narrower than this in u.
    private const double LeastSlopeRatio = 0.4;
    private const double NarrowestCell = 1e-6;

    // h cannot reach zero in a cell if |h(a) + h(b)| is this many times what its steepest slope adds over the cell.
    private const double SafetyFactor = 3;

    // The refinement of a root, with tolerances in u. After the first iterations, every other step is a bisection.
    private const int MostIterations = 100;
    private const int NewtonIterations = 12;
    private const double StepTolerance = 1e-9;
    private const double BracketTolerance = 1e-14;

    // csharpier-ignore
    private static readonly double[] GridLogits =
    [
        -300, -36, -24, -16, -11, -8, -6, -4.5, -3.5, -2.75, -2, -1.5, -1, -0.5,
        0, 0.5, 1, 1.5, 2, 2.75, 3.5, 4.5, 6, 8, 11, 16, 24, 34,
    ];

    private static readonly Composition[] Grid = Array.ConvertAll(GridLogits, Composition.OfLogit);
    private static readonly Wide[] GridX = Array.ConvertAll(Grid, composition => (Wide)composition.X);

    private readonly LaneEquations equations;
    private readonly ReadOnlySpan<Wide> terms;
    private readonly Lane inverseRt;
    private readonly Lane target;

    // The lanes whose brackets wait to be refined together, with a first guess in each.
    private Lane waiting;
    private Lane low;
    private Lane high;
    private Lane guess;

    // The two roots with the lowest ln a(H2O) so far.
    private Lane stable;
    private Lane stableLnWater;
    private Lane rival;
    private Lane rivalLnWater;

    private Lane failed;
    private int cells;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SaturationSolver(LaneEquations equations, ReadOnlySpan<Wide> terms, Wide inverseRt, Wide target)
    {
        this.equations = equations;
        this.terms = terms;
        this.inverseRt = inverseRt.Lanes;
        this.target = target.Lanes;
        stable = Create(double.NaN);
        stableLnWater = Create(double.PositiveInfinity);
        rival = Create(double.NaN);
        rivalLnWater = Create(double.PositiveInfinity);
    }

    public static int NodeCount => Grid.Length;

    /// <summary>
    /// There is no root where the target is not below 0, as above dry melting, or where the model is not finite.
    /// </summary>
    /// <param name="excess">Room for <see cref="NodeCount"/> values, which is overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SaturationRoots Solve(
        LaneEquations equations,
        ReadOnlySpan<Wide> terms,
        Wide inverseRt,
        Wide lnActivity,
        Span<Jet<Wide>> excess
    )
    {
        var solver = new SaturationSolver(equations, terms, inverseRt, lnActivity);
        Composition[] grid = Grid;
        equations.Excess(GridX, terms, excess);

        Node left = solver.At(grid[0], excess[0]);
        Lane startsNegative = LessThan(left.H, Lane.Zero);
        Lane endsPositive = LessThan(lnActivity.Lanes, Lane.Zero); // In pure silica, h = −target.
        solver.failed = ~(startsNegative & endsPositive);
        for (int i = 1; i < grid.Length; i++)
        {
            Node right = solver.At(grid[i], excess[i]);
            solver.Search(left, right, ~solver.failed);
            left = right;
        }

        solver.Refine();
        return new(
            Stable: new(ConditionalSelect(solver.failed, Create(double.NaN), solver.stable)),
            Rival: new(ConditionalSelect(solver.failed, Create(double.NaN), solver.rival))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Any(Lane mask) => mask.ExtractMostSignificantBits() != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Node At(in Composition composition, in Jet<Wide> excess)
    {
        var (h, slope, _) = At(Create(composition.X), Create(composition.LnX), excess);
        return new(composition.U, h, slope);
    }

    // h, its slope along u, and ln γ(H2O), by the equations of Mixture.At.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly (Lane H, Lane Slope, Lane LnGammaWater) At(Lane x, Lane lnX, in Jet<Wide> excess)
    {
        Lane g = excess.F.Lanes * inverseRt;
        Lane gSlope = excess.D1.Lanes * inverseRt;
        Lane xWater = Lane.One - x;
        Lane h = lnX + g + xWater * gSlope - target;
        Lane stability = Lane.One + x * xWater * excess.D2.Lanes * inverseRt;
        return (h, xWater * stability, g - x * gSlope);
    }

    // Looks for rising roots between two nodes, in the lanes that are open.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Search(Node a, Node b, Lane open)
    {
        double width = b.U - a.U;
        Lane secant = (b.H - a.H) * (1 / width);
        cells++;
        failed |= cells < MostCells ? AndNot(open, IsFinite(secant + a.Slope + b.Slope)) : open;

        // The slope at the middle of the cubic that fits both ends.
        Lane middleSlope = 1.5 * secant - 0.25 * (a.Slope + b.Slope);
        Lane leastSlope = MinNative(middleSlope, MinNative(a.Slope, b.Slope));
        Lane greatestSlope = MaxNative(middleSlope, MaxNative(a.Slope, b.Slope));
        Lane steepest = MaxNative(greatestSlope, -leastSlope);

        Lane keepsSign = GreaterThan(a.H * b.H, Lane.Zero);
        Lane farFromZero = GreaterThan(Abs(a.H + b.H), SafetyFactor * width * steepest);
        open = AndNot(open, failed | (keepsSign & farFromZero));

        Lane increasing = GreaterThan(leastSlope, LeastSlopeRatio * greatestSlope);
        Lane decreasing = LessThan(greatestSlope, LeastSlopeRatio * leastSlope);
        Lane monotonic = width < NarrowestCell ? Lane.AllBitsSet : increasing | decreasing;
        Lane rising = open & monotonic & LessThan(a.H, Lane.Zero) & GreaterThanOrEqual(b.H, Lane.Zero);
        if (Any(rising))
        {
            AddBracket(a, b, rising);
        }

        Lane undecided = AndNot(open, monotonic);
        if (Any(undecided))
        {
            SearchHalves(a, b, undecided);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SearchHalves(Node a, Node b, Lane open)
    {
        var composition = Composition.OfLogit((a.U + b.U) / 2);
        Node middle = At(composition, equations.Excess(composition.X, terms));
        Search(a, middle, open);
        Search(middle, b, open);
    }

    // The first guess is from the cubic Hermite interpolant of u(h), or from the chord if that leaves the cell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBracket(Node a, Node b, Lane rising)
    {
        // A lane holds one bracket at a time.
        if (Any(rising & waiting))
        {
            Refine();
        }

        Lane from = Create(a.U);
        Lane to = Create(b.U);
        Lane rise = b.H - a.H;
        Lane s = -a.H / rise; // The share of the rise at which h = 0.
        Lane rest = Lane.One - s;
        Lane linear = from + (to - from) * s;
        Lane cubic =
            from + (to - from) * s * s * (Lane.One + 2 * rest) + rise * s * rest * (rest / a.Slope - s / b.Slope);
        Lane cubicIsInside = GreaterThan(cubic, from) & LessThan(cubic, to);

        guess = ConditionalSelect(rising, ConditionalSelect(cubicIsInside, cubic, linear), guess);
        low = ConditionalSelect(rising, from, low);
        high = ConditionalSelect(rising, to, high);
        waiting |= rising;
    }

    // Newton's method on the waiting brackets, with bisection wherever a step would leave one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine()
    {
        Lane u = guess;
        Lane lnWater = Lane.Zero;
        Lane moving = waiting;
        for (int iteration = 0; iteration < MostIterations && Any(moving); iteration++)
        {
            Lane odds = Wide.Exp(new(u)).Lanes;
            Lane lnXWater = -Log(Lane.One + odds);
            Lane x = odds / (Lane.One + odds);
            var (h, slope, lnGammaWater) = At(x, u + lnXWater, equations.Excess(new Wide(x), terms));
            Lane belowRoot = LessThan(h, Lane.Zero);
            low = ConditionalSelect(belowRoot, u, low);
            high = ConditionalSelect(belowRoot, high, u);

            Lane newton = u - h / slope;
            bool triesNewton = iteration < NewtonIterations || iteration % 2 == 0;
            Lane accepted = triesNewton ? GreaterThanOrEqual(newton, low) & LessThanOrEqual(newton, high) : Lane.Zero;
            Lane stepIsSmall = accepted & LessThan(Abs(newton - u), Create(StepTolerance));
            Lane bracketIsSmall = LessThan(high - low, Create(BracketTolerance));
            Lane next = ConditionalSelect(accepted, newton, (low + high) * 0.5);

            // By Gibbs-Duhem, the last step changes ln a(H2O) by h x/(1 − x).
            lnWater = ConditionalSelect(moving, lnXWater + lnGammaWater + odds * h, lnWater);
            u = ConditionalSelect(moving, next, u);
            moving = AndNot(moving, stepIsSmall | bracketIsSmall);
        }

        Rank(u, lnWater);
        waiting = Lane.Zero;
    }

    // A new root that beats the stable one takes its place, and makes it the rival.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rank(Lane u, Lane lnWater)
    {
        Lane beatsRival = waiting & LessThan(lnWater, rivalLnWater);
        rival = ConditionalSelect(beatsRival, u, rival);
        rivalLnWater = ConditionalSelect(beatsRival, lnWater, rivalLnWater);

        Lane beatsStable = waiting & LessThan(lnWater, stableLnWater);
        rival = ConditionalSelect(beatsStable, stable, rival);
        rivalLnWater = ConditionalSelect(beatsStable, stableLnWater, rivalLnWater);
        stable = ConditionalSelect(beatsStable, u, stable);
        stableLnWater = ConditionalSelect(beatsStable, lnWater, stableLnWater);
    }

    private readonly record struct Node(double U, Lane H, Lane Slope);
}

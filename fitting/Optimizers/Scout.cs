namespace Fitting.Optimizers;

/// <summary>A point of the box in unit coordinates, its cost, and the evaluations that it took to get there.</summary>
internal sealed record Site(double[] Point, double Cost, int Evaluations = 1)
{
    /// <summary>Whether two costs are those of one minimum, to the precision of a short descent.</summary>
    public static bool AreLevel(double one, double other) => Math.Abs(one - other) <= 1e-4 * Math.Min(one, other);

    public static Site Unpack(double[] packed) => new(packed[2..], packed[0], (int)packed[1]);

    /// <summary>As numbers, for a checkpoint.</summary>
    public double[] Pack() => [Cost, Evaluations, .. Point];
}

/// <summary>What one evaluation at a point of the box has shown.</summary>
/// <param name="ColumnNorms">The lengths of the Jacobian's columns.</param>
internal sealed record Sighting(double[] Point, double Cost, double Promise, double[] ColumnNorms)
{
    public static Sighting Unpack(double[] point, double[] packed) => new(point, packed[0], packed[1], packed[2..]);

    /// <summary>As numbers, for a checkpoint.</summary>
    public double[] Pack() => [Cost, Promise, .. ColumnNorms];
}

/// <summary>
/// What a global search learns from the residuals' derivatives, for one thread.
/// </summary>
/// <remarks>
/// The cost at a random point says little, since it is mostly that of wrong amplitudes and offsets. The point's promise
/// is the cost that its linear model expects after the best step s no longer than a side of the box, min ‖r + J s‖².
/// That takes out every parameter that enters linearly, and every valley among collinear ones, for one evaluation. For
/// the frequency of a wave it is the periodogram. Where there are no derivatives, the promise is the cost itself.
/// </remarks>
internal sealed class Scout
{
    private readonly SearchProblem problem;
    private readonly BoxedProblem boxed;
    private readonly LocalModel model;
    private readonly double[] scales;
    private readonly double[] step;

    public Scout(SearchProblem problem)
    {
        this.problem = problem;
        boxed = new(problem.NewObjective(), problem.Box);
        model = new(boxed);
        scales = [.. problem.Box.Select(side => side.Max > side.Min ? 1 / (side.Max - side.Min) : 0)];
        step = new double[scales.Length];
    }

    public bool IsInterrupted => problem.Context.Cancellation.IsCancellationRequested;

    /// <summary>One evaluation.</summary>
    public Sighting Look(double[] point)
    {
        if (!model.MoveTo(problem.FromUnit(point), double.PositiveInfinity))
        {
            double cost = double.IsNaN(model.Cost) ? double.PositiveInfinity : model.Cost;
            return new(point, cost, cost, new double[point.Length]);
        }

        model.Decompose(scales, quick: true);
        model.Step(model.Damping(radius: 1), step);
        double promise = model.Cost - model.ExpectedGain(step);
        promise = double.IsFinite(promise) ? Math.Max(promise, 1e-12 * model.Cost) : model.Cost;
        return new(point, model.Cost, promise, [.. model.ColumnNorms]);
    }

    /// <summary>Saves the evaluation of the last point looked at, for a descent from it.</summary>
    public void Keep() => boxed.Keep();

    /// <summary>
    /// Levenberg-Marquardt within the box. It gives up once it gains so slowly that it would not get below the cost to
    /// beat.
    /// </summary>
    public Site Descend(double[] point, int evaluations, double toBeat = double.PositiveInfinity)
    {
        var budget = new Budget(evaluations, problem.Context.Cancellation);
        var state = new SearchState(boxed, budget);
        if (!state.TryStartAt(problem.FromUnit(point)))
        {
            return new(point, double.IsNaN(state.There.Cost) ? double.PositiveInfinity : state.There.Cost);
        }

        new TrustRegion(state, new(Polishes: false, Diagnoses: false, ExpectsJumps: true)).Descend(() =>
            IsFutile(state, toBeat)
        );
        return new(problem.NearestUnit(state.Here.X), state.Here.Cost, budget.Used);
    }

    // By the gain of the last few steps, carried on for many times as long.
    private static bool IsFutile(SearchState state, double toBeat)
    {
        const int RecentSteps = 4;
        const int TimesAsLong = 8;
        const double Negligible = 1e-5;
        if (state.Trace.Count <= RecentSteps)
        {
            return false;
        }

        double gain = Math.Log(state.Trace[^(RecentSteps + 1)].Cost / state.Here.Cost);
        return gain < Negligible || TimesAsLong * gain < Math.Log(state.Here.Cost / toBeat);
    }
}

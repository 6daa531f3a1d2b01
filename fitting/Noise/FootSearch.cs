namespace Fitting.Noise;

/// <summary>
/// Moves one row's foot to its nearest point on the model itself, at fixed parameters. Each step goes to the nearest
/// point of the present parabolas, which is Newton's method, and is shortened while the true distance does not fall.
/// The caller evaluates the model for all rows at once, at <see cref="Candidate"/>, and hands back the residuals.
/// </summary>
/// <remarks>It does not settle where the nearest point is at a jump or a corner of the model.</remarks>
internal sealed class FootSearch
{
    // All lengths are in standard deviations of the conditions.
    private const double NodeSpacing = 0.1;
    private const double Tolerance = 1e-7;
    private const double LooseTolerance = 1e-2;
    private const double ShortestStep = 1e-3;
    private const double EdgeTolerance = 1e-5;

    // A bound that the model clears by this many standard deviations costs nothing, wherever its nearest point is.
    private const double ClearedBound = 6;

    private readonly double sigma;
    private readonly double c;
    private readonly int side;
    private readonly double[] target;
    private double squaredDistance = double.PositiveInfinity;
    private double remaining = double.PositiveInfinity;
    private double share = 1;

    /// <param name="axes">With the feet to start from.</param>
    /// <param name="side">As in a sample: 0 for a point.</param>
    public FootSearch(ConditionAxis[] axes, double sigma, double c, int side)
    {
        this.sigma = sigma;
        this.c = c;
        this.side = side;
        target = new double[axes.Length];
        Candidate =
        [
            .. axes.Select(axis =>
                axis with
                {
                    FirstOffset = -NodeSpacing * c,
                    SecondOffset = NodeSpacing * c,
                    IsHeld = false,
                }
            ),
        ];
    }

    public ConditionAxis[] Candidate { get; private set; }

    /// <summary>The last candidate that was accepted.</summary>
    public ConditionAxis[]? Axes { get; private set; }

    public double Spread { get; private set; }

    public bool IsFinished { get; private set; }

    public bool HasSettled => remaining <= LooseTolerance;

    public void Step(ReadOnlySpan<double> residuals)
    {
        if (double.IsNaN(residuals[0]))
        {
            RejectBeyondEdge();
            return;
        }

        for (int k = 0; k < Candidate.Length; k++)
        {
            if (double.IsNaN(residuals[2 * k + 1] + residuals[2 * k + 2]))
            {
                TurnAwayFromEdge(k, edgeIsBelow: double.IsNaN(residuals[2 * k + 1]));
                return;
            }
        }

        // Within the nodes' own spacing the parabola is trusted, since its slope is not quite the model's.
        double distance = Math.Pow(residuals[0] / sigma, 2) + Candidate.Sum(axis => Math.Pow(axis.Foot / c, 2));
        if (distance > squaredDistance && share * remaining > NodeSpacing)
        {
            Reject();
            return;
        }

        squaredDistance = distance;
        Accept(residuals);
    }

    private void Accept(ReadOnlySpan<double> residuals)
    {
        ConditionAxis[] axes = [.. Candidate];
        for (int k = 0; k < axes.Length; k++)
        {
            axes[k] = WithSafeCurvature(
                axes[k],
                residuals[2 * k + 1] - residuals[0],
                residuals[2 * k + 2] - residuals[0]
            );
        }

        var point = NearestPoint.Find(axes, residuals, sigma, c, target);
        double before = remaining;
        Axes = axes;
        Spread = point.Spread;
        remaining =
            side * point.Z > ClearedBound ? 0 : axes.Select((axis, k) => Math.Abs(target[k] - axis.Foot) / c).Max();
        IsFinished = !(remaining > Tolerance);
        bool circling = remaining >= before && remaining < 10 * NodeSpacing;
        share = circling ? share / 2 : Math.Min(1, 2 * share);
        Propose(axes);
    }

    // Closes in on the end of the model, and then holds each axis that pushes against it.
    private void RejectBeyondEdge()
    {
        bool Pushes(ConditionAxis axis, int k) =>
            !axis.IsHeld && axis.FirstOffset * axis.SecondOffset > 0 && (target[k] - axis.Foot) * axis.FirstOffset < 0;

        if (Axes is null || !Axes.Where(Pushes).Any())
        {
            Reject();
        }
        else if (share * remaining > EdgeTolerance)
        {
            share /= 8;
            Propose(Axes);
        }
        else
        {
            Candidate = [.. Axes.Select((axis, k) => axis with { IsHeld = axis.IsHeld || Pushes(axis, k) })];
            squaredDistance = double.PositiveInfinity;
            remaining = double.PositiveInfinity;
            share = 1;
        }
    }

    private void Reject()
    {
        if (Axes is not null)
        {
            share /= 4;
            IsFinished = share * remaining < ShortestStep;
            Propose(Axes);
            return;
        }

        // The earlier foot is out of the model's reach by now, so begin again at the measured conditions.
        IsFinished = Candidate.All(axis => axis.Foot == 0);
        Candidate = [.. Candidate.Select(axis => axis with { Foot = 0 })];
    }

    // Both further points go to the side that has values, unless they are on one side already.
    private void TurnAwayFromEdge(int k, bool edgeIsBelow)
    {
        if (Candidate[k].FirstOffset * Candidate[k].SecondOffset > 0)
        {
            Reject();
            return;
        }

        double offset = (edgeIsBelow ? 1 : -1) * NodeSpacing * c;
        Candidate = [.. Candidate];
        Candidate[k] = Candidate[k] with { FirstOffset = offset, SecondOffset = 2 * offset };
    }

    private void Propose(ConditionAxis[] from) =>
        Candidate = [.. from.Select((axis, k) => axis with { Foot = axis.Foot + share * (target[k] - axis.Foot) })];

    // A parabola through an exponential turns round where the model does not, and its far branch would be a false
    // nearest point. So it may lose at most half its slope on the way back to the measured value. At the foot itself
    // the curvature changes neither the distance nor its derivatives.
    private static ConditionAxis WithSafeCurvature(ConditionAxis axis, double firstRise, double secondRise)
    {
        var (slope, curvature) = (axis with { CurvatureShare = 1 }).Parabola(firstRise, secondRise);
        double lostShare = curvature * axis.Foot / slope;
        return axis with { CurvatureShare = lostShare > 0.5 ? 0.5 / lostShare : 1 };
    }
}

using Fitting.Modelling;
using Fitting.Prediction;
using Fitting.Uncertainty;

namespace Fitting.Analyses;

/// <summary>A prediction at a candidate, and how each of the fit's independent errors moves it.</summary>
/// <param name="Moves">In residual units. Empty if the candidate is left out.</param>
internal sealed record Sensitivity(double Value, double[] Moves, string? Exclusion = null, bool IsCurved = false)
{
    public const string BesideJump =
        "a phase boundary, a critical point or another jump is within the uncertainty of the fit";

    // Beyond this, squares of sums of squares overflow.
    private const double LargestMove = 1e50;

    /// <summary>Whether the fit, or else the model, takes the residuals of an observable relative to it.</summary>
    public static bool IsRelative(FittedModel fitted, ObservableInfo observable) =>
        (
            fitted.Result!.Method?.Residuals.GetValueOrDefault(observable.Name, observable.Residual)
            ?? observable.Residual
        ) != ResidualKind.Absolute;

    /// <summary>One for each candidate.</summary>
    public static Sensitivity[] Over(
        FittedModel fitted,
        JointRoot root,
        IReadOnlyList<CandidateState> candidates,
        ObservableInfo observable,
        CancellationToken cancellation
    )
    {
        Model model = fitted.Model;
        string? Obstacle(CandidateState candidate) =>
            model.Obstacle(candidate.Conditions)
            ?? model.Objection(model.OwnConditions(candidate.Conditions), fitted.Parameters)?.Cause.TrimEnd('.')
            ?? candidate.Exclusion;

        Sensitivity[] all = [.. candidates.Select(candidate => LeftOut(Obstacle(candidate)))];
        int[] open = [.. Enumerable.Range(0, all.Length).Where(i => all[i].Exclusion is null)];
        Query[] queries =
        [
            .. open.Select(i => new Query(model.OwnConditions(candidates[i].Conditions), observable.Name)),
        ];
        Linearised[] predictions = Linearised.Of(fitted, model.Prepare(queries), queries.Length, root);
        bool isRelative = IsRelative(fitted, observable);
        var probe = new LinearityProbe(fitted, root, queries, isRelative);

        // A reversed quantity is continued beyond its range for the sake of a fit, but no run can lie there.
        Interval? possible = observable.IsReversed
            ? model.Info.Conditions.FirstOrDefault(c => c.Name == observable.Name)?.Range
            : null;
        foreach (var (k, prediction) in predictions.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            Sensitivity plain =
                possible?.Contains(prediction.Value) == false && double.IsFinite(prediction.Value)
                    ? LeftOut($"the reaction has no equilibrium here at a possible {observable.Name}")
                    : Of(prediction, observable.Name, isRelative);
            all[open[k]] = plain.Exclusion is not null
                ? plain
                : probe.At(k, prediction) switch
                {
                    Linearity.Singular => LeftOut(BesideJump),
                    Linearity.Curved => plain with { IsCurved = true },
                    _ => plain,
                };
        }

        return all;
    }

    /// <summary>A prediction as it is, unless it or a derivative of it does not exist.</summary>
    public static Sensitivity Of(Linearised prediction, string name, bool isRelative)
    {
        if (!double.IsFinite(prediction.Value))
        {
            return LeftOut($"the model has no {name}");
        }

        double[] moves = Array.ConvertAll(prediction.Moves, move => isRelative ? move / prediction.Value : move);
        return moves.All(move => Math.Abs(move) < LargestMove)
            ? new(prediction.Value, moves)
            : LeftOut($"{name} has no finite {(isRelative ? "relative " : "")}uncertainty");
    }

    private static Sensitivity LeftOut(string? reason) => new(double.NaN, [], reason);
}

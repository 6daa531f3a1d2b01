using Fitting.Data;
using Fitting.Modelling;
using Fitting.Uncertainty;

namespace Fitting.Analyses;

/// <summary>
/// A plan takes the conditions of its runs as exact. Where the value is steep in T or P, as near a critical point, the
/// errors of those outweigh the scatter that it assumes.
/// </summary>
internal static class SteepRuns
{
    // What a good piston-cylinder run achieves, in K and as a share of P.
    private const double TemperatureError = 5;
    private const double PressureError = 0.02;

    // In units of the assumed scatter.
    private const double LargestChange = 2;

    /// <summary>A sentence that names such runs, or null.</summary>
    public static string? Warning(ExperimentRequest request, ExperimentPlan plan)
    {
        int[] steep = [.. Enumerable.Range(1, plan.Runs.Count).Where(n => IsSteep(request, plan, plan.Runs[n - 1]))];
        string runs = (steep.Length == 1 ? "run " : "runs ") + string.Join(", ", steep);
        return steep.Length == 0
            ? null
            : Invariant($"At {runs} an error of {TemperatureError} K, ")
                + Invariant(
                    $"or of {100 * PressureError} % in P, changes {plan.Laboratory.Observable} by more than twice the "
                )
                + "assumed scatter. The gain needs better control of T and P than that.";
    }

    private static bool IsSteep(ExperimentRequest request, ExperimentPlan plan, int candidate)
    {
        FittedModel fitted = request.Fitted;
        Conditions state = request.Candidates[candidate].Conditions;
        NewLaboratory laboratory = plan.Laboratory with { Scatter = plan.Candidates[candidate].Scatter };
        Model model = fitted.Model;
        List<Conditions> states = [state];
        foreach (int sign in (int[])[-1, 1])
        {
            if (state.Find("T") is { } t)
            {
                states.Add(state.With("T", t + sign * TemperatureError));
            }

            if (state.Find("P") is { } p && !state.IsSaturated)
            {
                states.Add(state.With("P", p * (1 + sign * PressureError)));
            }
        }

        var queries = states
            .Where(near => model.Obstacle(near) is null)
            .Select(near => new Query(model.OwnConditions(near), laboratory.Observable));
        double[] values = model.Predict([.. queries], fitted.Parameters);
        double limit = LargestChange * laboratory.Scatter * (laboratory.IsRelative ? Math.Abs(values[0]) : 1);
        return values.Any(value => Math.Abs(value - values[0]) > limit);
    }
}

using Fitting.Data;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>The parameters of earlier fits as the rows of a later one.</summary>
internal static class ParameterRows
{
    /// <summary>Each free parameter, observed at the conditions that all of the fit's rows share.</summary>
    public static IEnumerable<Observation> Of(FitResult result, string study, bool withSigmas)
    {
        var states = result.Rows.Where(row => row.Role == Role.Calibration).Select(row => row.Conditions).ToList();
        var free = result.Parameters.Where(p => !p.Fixed).ToList();
        var shared = states
            .Take(1)
            .SelectMany(first =>
                first.Where(c =>
                    states.All(state => state.Find(c.Key) == c.Value)
                    && !c.Key.StartsWith("x_", StringComparison.Ordinal)
                )
            );
        var conditions = new Conditions(
            shared.Concat(free.Select(p => KeyValuePair.Create(p.Name, p.Value))).DistinctBy(c => c.Key)
        );
        return free.Select(p => new Observation(conditions, p.Name, p.Value)
        {
            Study = study,
            Run = result.Name,
            Sigma = withSigmas ? p.StandardError : null,
            Labels = Job.Solutes(states) is { } salt ? new Dictionary<string, string> { ["salt"] = salt } : null,
            Exclusion =
                result.Status != Optimizers.FitStatus.Converged ? "its fit did not converge"
                : !p.Identifiable || (withSigmas && p.StandardError is null) ? $"its fit does not determine {p.Name}"
                : null,
            Caution = result is { Inherited: not null, Basis.Name: var basis }
                ? $"they share the errors of the fit '{basis}', which this fit does not carry, so its own errors are "
                    + "too small"
                : null,
            Origin = Origin.Unknown with { Standing = Standing.Derived },
        });
    }
}

using Fitting.Data;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>The parameters of earlier fits as the rows of a later one.</summary>
internal static class ParameterRows
{
    /// <summary>Each free parameter, observed at the conditions that all of the fit's rows share, and in its group.</summary>
    public static IEnumerable<Observation> Of(FitResult result, string study, bool withSigmas)
    {
        var states = result.Rows.Where(row => row.Role == Role.Calibration).Select(row => row.Conditions).ToList();
        var free = result.Parameters.Where(p => !p.Fixed).ToList();
        var shared = states
            .Take(1)
            .SelectMany(first => first.Where(c => states.All(state => state.Find(c.Key) == c.Value)))
            .Concat(result.Provenance.Group?.Values ?? new Dictionary<string, double>())
            .Where(c => !c.Key.StartsWith("x_", StringComparison.Ordinal));
        var conditions = new Conditions(
            shared.Concat(free.Select(p => KeyValuePair.Create(p.Name, p.Value))).DistinctBy(c => c.Key)
        );
        return free.Select(p => new Observation(conditions, p.Name, p.Value)
        {
            Study = study,
            Run = result.Name,
            Sigma = withSigmas ? p.StandardError : null,
            Labels = LabelsOf(result.Provenance.Group, Job.Solutes(states)),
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

    private static Dictionary<string, string>? LabelsOf(FitGroup? group, string? salt)
    {
        bool IsOwnText(KeyValuePair<string, string> label) =>
            label is { Key: not ("study" or "solute" or "solid" or "P"), Value: not "" }
            && !group!.Values.ContainsKey(label.Key);

        var labels = group?.Labels.Where(IsOwnText).ToDictionary() ?? [];
        if (salt is not null)
        {
            labels["salt"] = salt;
        }

        return labels.Count > 0 ? labels : null;
    }
}

using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Objectives;

/// <summary>
/// Errors in variables: an error in T or P moves a row's prediction, and that movement adds to the row's variance.
/// It is taken as half the difference between the model at plus and minus one sigma, which stays finite where the slope
/// does not, as at a critical end point.
/// </summary>
internal sealed class EffectiveVariance
{
    private readonly PreparedFit fit;
    private readonly List<(int Row, double Factor)> pairs = [];
    private readonly IPreparedModel shifted;

    public EffectiveVariance(PreparedFit fit)
    {
        this.fit = fit;
        List<Query> queries = [];
        foreach (var (i, row) in fit.Calibration.Index())
        {
            foreach (var (name, sigma) in Stated(row))
            {
                // Where one side is out of the model's reach, or a positive quantity would change sign, the other side
                // serves alone.
                double value = row.Conditions[name];
                Conditions Side(double at) =>
                    (at > 0 || !(name is "T" or "P" || name.StartsWith("x_", StringComparison.Ordinal)))
                    && fit.Model.Obstacle(row.Conditions.With(name, at)) is null
                        ? row.Conditions.With(name, at)
                        : row.Conditions;

                Conditions up = Side(value + sigma),
                    down = Side(value - sigma);
                queries.AddRange([new(up, row.Observable), new(down, row.Observable)]);
                pairs.Add((i, up[name] > down[name] ? sigma / (up[name] - down[name]) : 0));
            }
        }

        shifted = fit.Model.Prepare(queries);
    }

    /// <summary>The sigmas that a row states for conditions that the model reads.</summary>
    public static IEnumerable<KeyValuePair<string, double>> Stated(Observation row) =>
        row.ConditionSigmas?.Where(sigma =>
            row.Conditions.Find(sigma.Key) is not null && !(sigma.Key == "P" && row.Conditions.IsSaturated)
        )
        ?? [];

    /// <summary>
    /// The standard deviation that each row gets from its conditions at these free parameters, in residual units.
    /// </summary>
    public double[] Spreads(IReadOnlyList<double> x)
    {
        double[] values = new double[2 * pairs.Count],
            spreads = new double[fit.Calibration.Count];
        shifted.Evaluate(fit.Expand(x), values);
        foreach (var (k, (i, factor)) in pairs.Index())
        {
            double At(int side) =>
                Misfit.Of(fit.ResidualOf(fit.Calibration[i]), values[2 * k + side], fit.Calibration[i].Value).Residual;
            spreads[i] = double.Hypot(
                spreads[i],
                factor * (At(0) - At(1)) is var moved && double.IsFinite(moved) ? moved : 0
            );
        }

        return spreads;
    }
}

using Fitting.LinearAlgebra;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>Turns an optimum and its linear uncertainty into the parameter part of a result.</summary>
internal sealed class ParameterTable(Estimate estimate)
{
    private readonly PreparedFit fit = estimate.Fit;
    private readonly Optimum optimum = estimate.Optimum;
    private readonly LinearUncertainty uncertainty = estimate.Uncertainty;
    private readonly Information information = estimate.Uncertainty.Information;

    // Away from a smooth minimum the covariance describes nothing.
    private readonly string? obstacle =
        estimate.Optimum.Status != FitStatus.Converged ? "the fit did not converge"
        : estimate.Optimum.EdgeRows.Count > 0 ? "the optimum lies against a jump in the model"
        : estimate.Uncertainty.Obstacle;

    public IReadOnlyList<ParameterEstimate> Estimates() =>
        [.. fit.Parameters.Select((parameter, k) => Describe(parameter, Array.IndexOf(fit.Free, k)))];

    public Covariance? Covariance()
    {
        int[] known =
        [
            .. Enumerable.Range(0, fit.Free.Length).Where(j => obstacle is null && information.Identifiable[j]),
        ];
        double[][] root = [.. known.Select(j => information.Root[j])];
        double[][] unit = [.. root.Select(row => row.Select(entry => entry / Vectors.Norm(row)).ToArray())];
        return known.Length == 0
            ? null
            : new(
                [.. known.Select(NameOf)],
                [.. root.Select(a => root.Select(b => Vectors.Dot(a, b)).ToArray())],
                [.. unit.Select(a => unit.Select(b => a == b ? 1 : Math.Clamp(Vectors.Dot(a, b), -1, 1)).ToArray())],
                root
            );
    }

    public IReadOnlyList<Combination> Determined() =>
        [
            .. Combinations
                .Of(information)
                .Select(c => new Combination(
                    Combinations.Describe(c, [.. Enumerable.Range(0, c.Length).Select(NameOf)]),
                    Vectors.Dot(c, [.. optimum.X]),
                    obstacle is null
                        ? Vectors.Norm([
                            .. Enumerable
                                .Range(0, information.Rank)
                                .Select(k => c.Select((cj, j) => cj * information.Root[j][k]).Sum()),
                        ])
                        : null
                )),
        ];

    private string NameOf(int j) => fit.Parameters[fit.Free[j]].Name;

    private ParameterEstimate Describe(Parameter parameter, int j)
    {
        var entry = new ParameterEstimate(parameter.Name, j < 0 ? parameter.Start : optimum.X[j])
        {
            Fixed = j < 0,
            AtBound = j >= 0 && information.AtBound[j],
            Identifiable = j < 0 || information.AtBound[j] || information.Identifiable[j],
            Unit = parameter.Info.Unit,
            Published = parameter.Info.Published,
            Start = parameter.Start,
            Min = Finite.OrNull(parameter.Min),
            Max = Finite.OrNull(parameter.Max),
            Prior = j < 0 ? null : parameter.Prior,
        };
        string? note =
            entry.Fixed ? "fixed"
            : entry.AtBound ? "on a bound"
            : !entry.Identifiable
                ? (
                    information.Scales[j] == 0
                        ? "not identifiable: changes no prediction"
                        : "not identifiable: trades off against others"
                )
            : obstacle;
        if (note is not null)
        {
            return entry with { Note = note };
        }

        double error = Vectors.Norm(information.Root[j]),
            freedom = uncertainty.Freedom(information.Root[j]);
        double half = Student.Critical(freedom) * error;
        return entry with
        {
            StandardError = error,
            TValue = entry.Value / error,
            PValue = Student.TwoSidedP(entry.Value / error, freedom),
            DegreesOfFreedom = Finite.OrNull(freedom),
            Intervals = new Dictionary<string, IReadOnlyList<double?>>
            {
                ["covariance"] = [entry.Value - half, entry.Value + half],
            },
        };
    }
}

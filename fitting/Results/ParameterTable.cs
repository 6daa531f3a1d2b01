using Fitting.Analyses;
using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Numerics;
using Fitting.Optimizers;
using Fitting.Prediction;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>The parameter part of a result: values, errors, intervals and the covariance.</summary>
internal sealed class ParameterTable(Estimate estimate, AnalysisOutcomes analyses)
{
    private readonly PreparedFit fit = estimate.Fit;
    private readonly IReadOnlyList<double> x = estimate.Optimum.X;
    private readonly LinearUncertainty uncertainty = estimate.Uncertainty;
    private readonly Information information = estimate.Uncertainty.Information;
    private readonly string[] names = estimate.Fit.FreeNames;

    private int[] Known => [.. Enumerable.Range(0, x.Count).Where(uncertainty.HasError)];

    public IReadOnlyList<ParameterEstimate> Estimates() =>
        [
            .. fit.Parameters.Select(
                (parameter, k) => parameter.IsFree ? Fitted(parameter, Array.IndexOf(fit.Free, k)) : Held(parameter)
            ),
        ];

    public Covariance? Covariance()
    {
        double[][] root = Array.ConvertAll(Known, uncertainty.Root);
        double[] errors = Array.ConvertAll(root, row => Vectors.Norm(row));
        double[][] unit = [.. root.Select((row, a) => Array.ConvertAll(row, entry => entry / errors[a]))];
        double[] Covariances(double[] row) => Array.ConvertAll(root, other => Vectors.Dot(row, other));
        double[] Correlations(double[] row) =>
            Array.ConvertAll(unit, other => row == other ? 1 : Math.Clamp(Vectors.Dot(row, other), -1, 1));

        return root.Length == 0
            ? null
            : new(
                [.. Known.Select(j => names[j])],
                [.. root.Select(Covariances)],
                [.. unit.Select(Correlations)],
                root
            );
    }

    public InheritedUncertainty? Inherited()
    {
        RootColumns inherited = uncertainty.Inherited;
        double ownFreedom = Known.Select(uncertainty.OwnFreedom).DefaultIfEmpty(double.PositiveInfinity).Min();
        return inherited.Columns.Length == 0
            ? null
            : new(
                [.. inherited.Moving.Select(k => fit.Parameters[k].Name)],
                [.. inherited.Moving.Select(inherited.Row)],
                Finite.OrNull(inherited.Freedom),
                Finite.OrNull(ownFreedom)
            );
    }

    public IReadOnlyList<Combination> Determined()
    {
        // On a plateau or where terms merge, the trade-off belongs to the point and not to the data.
        List<double[]> combinations = estimate.Optimum is { Status: FitStatus.Converged, Merged: [] }
            ? [.. Combinations.Of(information)]
            : [];
        bool local = combinations.Count > 0 && !Combinations.HoldEverywhere(estimate);
        return combinations.ConvertAll(coefficients => new Combination(
            Expression(coefficients),
            Vectors.Dot(coefficients, [.. x]),
            ErrorOf(coefficients)
        )
        {
            IsLocal = local,
        });
    }

    private static ParameterEstimate Held(Parameter parameter) =>
        Declared(parameter, parameter.Start) with
        {
            Fixed = true,
            Note = "fixed",
        };

    private static ParameterEstimate Declared(Parameter parameter, double value) =>
        new(parameter.Name, value)
        {
            Unit = parameter.Info.Unit,
            Published = parameter.Info.Published,
            Start = parameter.Start,
            Min = Finite.OrNull(parameter.Min),
            Max = Finite.OrNull(parameter.Max),
        };

    private ParameterEstimate Fitted(Parameter parameter, int j)
    {
        ParameterEstimate entry = Declared(parameter, x[j]) with
        {
            AtBound = information.AtBound[j],
            Identifiable = information.Held[j] || information.Identifiable[j] || !estimate.IsConverged,
            Prior = parameter.Prior,
            Intervals = Intervals(j),
        };
        if (!uncertainty.HasError(j))
        {
            return entry with { Note = WhyNoError(j) };
        }

        return entry with
        {
            StandardError = uncertainty.StandardError(j),
            TValue = x[j] / uncertainty.StandardError(j),
            PValue = uncertainty.PValue(j, x[j]),
            DegreesOfFreedom = Finite.OrNull(uncertainty.Freedom(j)),
            Note = estimate.Noise.HasNoScatter ? "no scatter to estimate from: the error is that of rounding" : null,
        };
    }

    private string WhyNoError(int j)
    {
        if (information.AtBound[j])
        {
            return "on a bound";
        }

        if (information.Held[j])
        {
            return "collapsed: to first order it changes no prediction here";
        }

        if (estimate.Optimum.Merged.Contains(j) && !information.Identifiable[j])
        {
            return "collapsed: here it cannot be told from another term, or its term has vanished";
        }

        if (estimate.IsConverged && !information.Identifiable[j])
        {
            return information.Scales[j] == 0
                ? "not identifiable: changes no prediction"
                : "not identifiable: trades off against others";
        }

        return NoiseWarnings.Describe(uncertainty.Obstacle!.Value);
    }

    private Dictionary<string, IReadOnlyList<double?>> Intervals(int j)
    {
        Dictionary<string, IReadOnlyList<double?>> intervals = [];
        if (uncertainty.HasError(j))
        {
            double half = Student.Critical(uncertainty.Freedom(j)) * uncertainty.StandardError(j);
            intervals["covariance"] = [x[j] - half, x[j] + half];
        }

        if (analyses.Profiles is { } profiles)
        {
            intervals["profile"] = profiles[j].Interval;
        }

        if (analyses.Bootstrap?.Intervals.ElementAtOrDefault(j) is { } percentiles)
        {
            intervals[Bootstrap.Stage] = percentiles;
        }

        if (analyses.Posterior?.Summary?.Marginals[j] is { } marginal)
        {
            intervals[Posterior.Stage] = [marginal.Low, marginal.High];
        }

        return intervals;
    }

    private double? ErrorOf(double[] coefficients)
    {
        var sum = new double[uncertainty.Root(0).Length];
        for (int j = 0; j < coefficients.Length; j++)
        {
            Vectors.AddScaled(sum, coefficients[j], uncertainty.Root(j));
        }

        return uncertainty.Obstacle is null ? Vectors.Norm(sum) : null;
    }

    // Such as "a + 2.5*b". The first coefficient is 1.
    private string Expression(double[] coefficients)
    {
        string Term(int j)
        {
            string size = Invariant($"{Math.Abs(coefficients[j]):G6}");
            return (coefficients[j] < 0 ? " - " : " + ") + (size == "1" ? names[j] : $"{size}*{names[j]}");
        }

        return string.Concat(Enumerable.Range(0, coefficients.Length).Where(j => coefficients[j] != 0).Select(Term))[
            " + ".Length..
        ];
    }
}

using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Prediction;

/// <summary>The scatter of a new measurement like those that were fitted, as the fit's noise model left it.</summary>
internal static class MeasurementNoise
{
    /// <summary>In each observable's unit; NaN where the fit does not tell.</summary>
    public static double[] Of(
        FittedModel fitted,
        JointRoot root,
        IReadOnlyList<Query> queries,
        Linearised[] predictions
    )
    {
        FitResult result = fitted.Result!;
        double[] noise = [.. queries.Select((query, i) => Scatter(result, query.Observable, predictions[i].Value))];
        if (
            result.Statistics is not { Observable: var main }
            || !noise.Any(double.IsNaN)
            || queries.Any(query => query.Conditions.Count == 0)
        )
        {
            return noise;
        }

        // Another scale of the fitted quantity, such as molality for mole fraction, is known by moving in step with it,
        // and takes its scatter in that ratio.
        IPreparedModel model = fitted.Model.Prepare([.. queries.Select(query => query with { Observable = main })]);
        Linearised[] mains = Linearised.Of(fitted, model, queries.Count, root);
        var scales = fitted
            .Model.Info.Observables.Where(o => o is { Standard: true, Residual: ResidualKind.Log })
            .Select(o => o.Name)
            .ToHashSet();
        foreach (
            int i in Enumerable
                .Range(0, noise.Length)
                .Where(i => double.IsNaN(noise[i]) && scales.Contains(queries[i].Observable))
        )
        {
            double size = Vectors.Norm(predictions[i].Moves);
            double mainSize = Vectors.Norm(mains[i].Moves);
            if (Vectors.Dot(predictions[i].Moves, mains[i].Moves) > (1 - 1e-9) * size * mainSize)
            {
                noise[i] = Scatter(result, main, mains[i].Value) * size / mainSize;
            }
        }

        return noise;
    }

    private static double Scatter(FitResult result, string observable, double value)
    {
        if (result.Statistics?.TypicalScatter.TryGetValue(observable, out double scatter) != true)
        {
            return double.NaN;
        }

        return result.Method?.Residuals[observable] == ResidualKind.Absolute ? scatter : scatter * Math.Abs(value);
    }
}

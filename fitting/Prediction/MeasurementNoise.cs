using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Results;

namespace Fitting.Prediction;

/// <summary>The scatter of a new measurement like those that were fitted, as the fit's noise model left it.</summary>
/// <param name="Sigma">A row's typical standard deviation, in residual units; NaN where the fit does not tell.</param>
/// <param name="Shape">The whole error, where that is not just normal with this sigma.</param>
/// <param name="Unit">The amount of the predicted observable that one residual unit is worth.</param>
internal readonly record struct MeasurementNoise(double Sigma, RunNoise? Shape, double Unit)
{
    public static MeasurementNoise[] Of(
        FittedModel fitted,
        JointRoot root,
        IReadOnlyList<Query> queries,
        Linearised[] predictions
    )
    {
        var stages = new Stages(fitted, root.Own.Freedom);
        MeasurementNoise[] noise = [.. queries.Select((query, i) => stages.NoiseAt(query, predictions[i].Value))];
        if (
            fitted.Result!.Statistics is not { Observable: var main }
            || !noise.Any(each => double.IsNaN(each.Sigma))
            || queries.Any(query => query.Conditions.Count == 0)
        )
        {
            return noise;
        }

        // Another scale of the fitted quantity, such as molality for mole fraction, is known by moving in step with it,
        // and takes its scatter in that ratio.
        Query[] ofMain = [.. queries.Select(query => query with { Observable = main })];
        Linearised[] mains = Linearised.Of(fitted, fitted.Model.Prepare(ofMain), queries.Count, root);
        var scales = fitted
            .Model.Info.Observables.Where(o => o is { Standard: true, Residual: ResidualKind.Log })
            .Select(o => o.Name)
            .ToHashSet();
        foreach (
            int i in Enumerable
                .Range(0, noise.Length)
                .Where(i => double.IsNaN(noise[i].Sigma) && scales.Contains(queries[i].Observable))
        )
        {
            double size = Vectors.Norm(predictions[i].Moves);
            double mainSize = Vectors.Norm(mains[i].Moves);
            if (Vectors.Dot(predictions[i].Moves, mains[i].Moves) > (1 - 1e-9) * size * mainSize)
            {
                MeasurementNoise found = stages.NoiseAt(ofMain[i], mains[i].Value);
                noise[i] = found with { Unit = found.Unit * size / mainSize };
            }
        }

        return noise;
    }

    // A result and those that it builds on. Each kind of fluid takes its noise from the last that was fitted to it.
    private sealed class Stages(FittedModel fitted, double freedom)
    {
        private readonly Dictionary<(int Depth, string Observable), RunNoise?> shapes = [];

        public MeasurementNoise NoiseAt(Query query, double value)
        {
            var (stage, depth) = FittedTo(query.Conditions);
            string observable = query.Observable;
            if (stage.Statistics?.TypicalScatter.TryGetValue(observable, out double sigma) != true)
            {
                return new(double.NaN, null, 1);
            }

            if (!shapes.TryGetValue((depth, observable), out RunNoise? shape))
            {
                var effects = stage.StudyEffects?.All.FirstOrDefault(each => each.Observable == observable);
                Loss loss = stage.Method?.Loss ?? Loss.Squared;
                bool isNormal = effects is null && loss.Kind != LossKind.Student;
                shape = shapes[(depth, observable)] = isNormal ? null : RunNoise.Typical(effects, loss, sigma, freedom);
            }

            bool isAbsolute = stage.Method?.Residuals[observable] == ResidualKind.Absolute;
            return new(sigma, shape, isAbsolute ? 1 : Math.Abs(value));
        }

        private (FitResult Stage, int Depth) FittedTo(Conditions conditions)
        {
            int depth = 0;
            for (FitResult? stage = fitted.Result; stage is not null; stage = stage.Basis, depth++)
            {
                if (stage.CalibratedRange.Any(region => region.IsOfKind(fitted.Model.Info, conditions)))
                {
                    return (stage, depth);
                }
            }

            return (fitted.Result!, 0);
        }
    }
}

using Fitting.Data;
using Fitting.Modelling;
using Fitting.Prediction;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Analyses;

/// <summary>How a new run at one state errs, in residual units of what it measures.</summary>
/// <param name="Scatter">The standard deviation of its own error.</param>
/// <param name="OffsetSd">That of the offset which it shares with the other runs.</param>
internal readonly record struct RunErrors(double Scatter, double OffsetSd)
{
    /// <summary>For each state, what the request says, or else what the fit found in such a fluid.</summary>
    /// <param name="states">In the model's own terms.</param>
    /// <exception cref="InputException">Neither tells the scatter, or the request's numbers are impossible.</exception>
    public static RunErrors[] At(
        ExperimentRequest request,
        JointRoot root,
        ObservableInfo measured,
        IReadOnlyList<Conditions> states
    )
    {
        FittedModel fitted = request.Fitted;
        Found[] found = [.. states.Select(state => Recorded(fitted, state, measured))];
        if (found.Any(each => each.Scatter is null))
        {
            Found[] converted = OfMainScale(fitted, root, measured, states);
            found = [.. found.Select((each, i) => each.Scatter is null ? converted[i] : each)];
        }

        return Array.ConvertAll(found, each => Checked(request, measured, each));
    }

    // What a fit does not tell of laboratories, the fit that it builds on may, if their residuals are alike.
    private static Found Recorded(FittedModel fitted, Conditions state, ObservableInfo observable)
    {
        string name = observable.Name;
        bool isRelative = Sensitivity.IsRelative(fitted, observable);
        double? scatter = null;
        double? offsetSd = null;
        for (FitResult? fit = StageOf(fitted, state); fit is not null; fit = fit.Basis)
        {
            if (
                fit.Method?.Residuals.TryGetValue(name, out var kind) == true
                && isRelative == (kind != ResidualKind.Absolute)
            )
            {
                scatter ??=
                    fit.Statistics?.TypicalScatter.TryGetValue(name, out double typical) == true ? typical : null;
                offsetSd ??= fit.StudyEffects?.All.FirstOrDefault(effects => effects.Observable == name)?.OffsetSd;
            }
        }

        return new(scatter, offsetSd);
    }

    // As for a prediction band: of a result and those that it builds on, the last that was fitted to such a fluid.
    private static FitResult StageOf(FittedModel fitted, Conditions state)
    {
        for (FitResult? stage = fitted.Result; stage is not null; stage = stage.Basis)
        {
            if (stage.CalibratedRange.Any(region => region.IsOfKind(fitted.Model.Info, state)))
            {
                return stage;
            }
        }

        return fitted.Result!;
    }

    // Another scale of the fitted quantity, such as molality for mole fraction, takes its errors as its band does.
    private static Found[] OfMainScale(
        FittedModel fitted,
        JointRoot root,
        ObservableInfo measured,
        IReadOnlyList<Conditions> states
    )
    {
        Query[] queries = [.. states.Select(state => new Query(state, measured.Name))];
        Linearised[] predictions = Linearised.Of(fitted, fitted.Model.Prepare(queries), queries.Length, root);
        bool isRelative = Sensitivity.IsRelative(fitted, measured);
        var main = fitted.Model.Info.Observables.FirstOrDefault(o => o.Name == fitted.Result!.Statistics?.Observable);
        Found Converted(MeasurementNoise noise, int i)
        {
            double factor = noise.Unit / (isRelative ? Math.Abs(predictions[i].Value) : 1);
            return main is null || double.IsNaN(noise.Sigma)
                ? default
                : new(factor * noise.Sigma, factor * Recorded(fitted, states[i], main).OffsetSd);
        }

        return [.. MeasurementNoise.Of(fitted, root, queries, predictions).Select(Converted)];
    }

    private static RunErrors Checked(ExperimentRequest request, ObservableInfo measured, Found found)
    {
        double? scatter = request.Scatter ?? found.Scatter;
        if (scatter is not (> 1e-50 and < double.PositiveInfinity))
        {
            throw new InputException(
                null,
                request.Scatter is null
                    ? $"The fit '{request.Fitted.Result!.Name}' does not tell the scatter of {measured.Name}."
                    : "The scatter of a run must be above 0.",
                "State the sigma of a new run."
            );
        }

        double offsetSd = request.OffsetSd ?? found.OffsetSd ?? 0;
        return offsetSd is >= 0 and < 1e50
            ? new(scatter.Value, offsetSd)
            : throw new InputException(null, "The offset's standard deviation must be 0 or more.", "Correct it.");
    }

    private readonly record struct Found(double? Scatter, double? OffsetSd);
}

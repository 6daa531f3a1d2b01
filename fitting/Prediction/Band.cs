namespace Fitting.Uncertainty;

/// <summary>The 95 % limits of one prediction; NaN where there are none.</summary>
/// <param name="Low">Of the model's value: the confidence band.</param>
/// <param name="High">Likewise.</param>
/// <param name="PredictionLow">
/// Of a new measurement like those that were fitted: the prediction band. With study effects, it is one from a new
/// laboratory.
/// </param>
/// <param name="PredictionHigh">Likewise.</param>
/// <param name="Failed">The draws at which the model has no value here.</param>
public readonly record struct Band(
    double Low,
    double High,
    double PredictionLow,
    double PredictionHigh,
    int Failed = 0
);

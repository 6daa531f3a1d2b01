using Fitting.Analyses;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Prediction;

namespace Fitting.Uncertainty;

/// <summary>A band as it is shown beside one prediction, with the reasons not to take it at its word.</summary>
public sealed record NotedBand(Band Band, IReadOnlyList<string> Notes)
{
    private const string MoleFraction = "mole fraction";

    private const string BesideJump =
        Sensitivity.BesideJump + ", so this band can be far off: use predict --bands monte-carlo";

    /// <summary>
    /// The bands of one observable at several states. Those of a mole fraction that lies between 0 and 1 are kept
    /// there. Those from the covariance rest on derivatives, which know nothing of a jump nearby, and say so.
    /// </summary>
    /// <param name="propagation">Of the same fitted model.</param>
    /// <param name="states">In the model's own terms.</param>
    public static IReadOnlyList<NotedBand> Of(
        FittedModel fitted,
        Propagation propagation,
        string observable,
        IReadOnlyList<Conditions> states
    )
    {
        ObservableInfo info = fitted.Model.Info.Observables.First(o => o.Name == observable);
        Query[] queries = [.. states.Select(state => new Query(state, observable))];
        double[] values = fitted.Model.Predict(queries, fitted.Parameters);
        bool[] isBesideJump =
            propagation.Source == BandSource.Covariance && !info.IsGlobal
                ? AreBesideJump(fitted, info, queries)
                : new bool[queries.Length];

        // A formula declares no unit for it.
        bool isFraction = info.Unit == MoleFraction || observable == QuartzSystem.MoleFraction;
        NotedBand Noted(Band band, int i)
        {
            List<string> notes = isBesideJump[i] ? [BesideJump] : [];
            Band shown = isFraction && values[i] is > 0 and < 1 ? WithinUnity(band) : band;
            if (shown != band)
            {
                string end = band.High > 1 || band.PredictionHigh > 1 ? "1" : "0";
                notes.Add($"the band of {observable} was cut at {end}, and is only a rough guide here");
            }

            return new(shown, notes);
        }

        return [.. propagation.Bands(queries).Select(Noted)];
    }

    private static bool[] AreBesideJump(FittedModel fitted, ObservableInfo observable, Query[] queries)
    {
        JointRoot root = JointRoot.Of(fitted);
        var probe = new LinearityProbe(fitted, root, queries, Sensitivity.IsRelative(fitted, observable));
        bool IsSingular(Linearised prediction, int i) =>
            double.IsFinite(prediction.Value) && probe.At(i, prediction) == Linearity.Singular;

        return [.. Linearised.Of(fitted, fitted.Model.Prepare(queries), queries.Length, root).Select(IsSingular)];
    }

    private static Band WithinUnity(Band band) =>
        band with
        {
            Low = Math.Clamp(band.Low, 0, 1),
            High = Math.Clamp(band.High, 0, 1),
            PredictionLow = Math.Clamp(band.PredictionLow, 0, 1),
            PredictionHigh = Math.Clamp(band.PredictionHigh, 0, 1),
        };
}

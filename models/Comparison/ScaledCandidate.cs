using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Uncertainty;

namespace Fitting.Models.Comparison;

/// <summary>A candidate's predictions, bands and notes on the common scale of a comparison.</summary>
internal sealed class ScaledCandidate(Candidate candidate, string observable, string? solid)
{
    private readonly FittedModel fitted = candidate.Fitted;
    private readonly Model model = candidate.Fitted.Model;

    // The common scale if the model has it, else another of the same solubility.
    private readonly string? ownObservable = candidate
        .Fitted.Model.Info.Observables.Select(o => o.Name)
        .OrderBy(name => name != observable)
        .FirstOrDefault(name => Solubility.AreOneQuantity(name, observable));

    private Propagation? propagation;

    public Candidate Candidate => candidate;

    // Such a model multiplies another one's solubility in pure water.
    private bool GivesRatio => model.Info.Observables[0].Name == QuartzSystem.Ratio;

    /// <summary>The prediction, or else why there is none.</summary>
    public (double? Value, string? Reason) Predict(Conditions conditions)
    {
        Conditions state = WithAbsentSolutes(conditions);
        if (Obstacle(state) is { } reason)
        {
            return (null, reason);
        }

        double value = OnScale(state, fitted.Predict(state, ownObservable));
        return value > 0 && double.IsFinite(value) ? (value, null) : (null, "the model has no solubility here");
    }

    /// <summary>The assessment at a state that has a prediction, as yet without a record.</summary>
    public Assessment AssessAt(Conditions conditions, double value)
    {
        Conditions state = WithAbsentSolutes(conditions);
        var query = new Query(model.OwnConditions(state), ownObservable!);
        string[] notes = [.. fitted.Notes(state)];
        bool isInRange = !notes.Any(note => note.StartsWith("extrapolated", StringComparison.Ordinal));
        var (band, onBand) = BandOf(query, state);
        var substitutes = model.Substitutes(query).Select(text => $"substitute sub-model: {text.TrimEnd('.')}");
        return new(candidate, value, band, isInRange, null, [.. notes, .. substitutes, .. onBand.OfType<string>()]);
    }

    private string? Obstacle(Conditions state)
    {
        if (fitted.ForeignSolid(new(state, observable, double.NaN) { Solid = solid }) is { } otherSolid)
        {
            return otherSolid;
        }

        if (ownObservable is null)
        {
            return $"the model does not predict {observable}";
        }

        if (GivesRatio && !Solutes.In(state).Any())
        {
            return "the model gives only the ratio of a salt solution to pure water";
        }

        return model.Info.ForeignSolute(state)
            ?? model.Obstacle(state)
            ?? model.Objection(model.OwnConditions(state), fitted.Parameters)?.Message.TrimEnd('.');
    }

    private (Band? Band, string?[] Notes) BandOf(Query query, Conditions state)
    {
        if (fitted.Result is not { } result)
        {
            return (null, []);
        }

        if (Propagation.Best(result) is null)
        {
            return (null, ["no band: the fit has no covariance that covers its parameters"]);
        }

        propagation ??= new(fitted);
        var (own, notes) = NotedBand.Of(fitted, propagation, query.Observable, [query.Conditions])[0];
        if (own.Low == own.High)
        {
            return (null, ["no band: none of the fitted parameters acts here"]);
        }

        // Each scale rises with the others, so limits convert as values do.
        var band = new Band(
            OnScale(state, own.Low),
            OnScale(state, own.High),
            OnScale(state, own.PredictionLow),
            OnScale(state, own.PredictionHigh),
            own.Failed
        );
        return (
            band,
            [
                .. notes,
                propagation.Caveat?.TrimEnd('.'),
                GivesRatio ? "the band is that of the ratio, without the error of the solubility in pure water" : null,
                own.Failed > 0 ? $"{own.Failed} draws have no value here" : null,
            ]
        );
    }

    private double OnScale(Conditions state, double value)
    {
        // A mole fraction has no molality from 1 up, and the conversion would turn it negative.
        bool isOffScale = ownObservable == QuartzSystem.MoleFraction && ownObservable != observable && value >= 1;
        return isOffScale ? double.NaN : Solubility.OnScale(new(state, ownObservable!, value), observable).Value;
    }

    // A formula that reads x_NaCl needs its value in pure water too.
    private Conditions WithAbsentSolutes(Conditions conditions) =>
        model
            .Info.Conditions.Where(c => Solutes.IsCondition(c.Name) && c is { Default: null, Optional: false })
            .Aggregate(conditions, (state, c) => state.With(c.Name, state.Find(c.Name) ?? 0));
}

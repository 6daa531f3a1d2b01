using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Prediction;
using Fitting.Uncertainty;

namespace Fitting.Analyses;

/// <summary>A quantity that new runs are to make better known.</summary>
/// <param name="Combinations">
/// Of the fit's independent errors and, last, of the new laboratory's offset. Their variances add up to the quantity's.
/// </param>
internal sealed record DesignTarget(string Name, string Unit, double[][] Combinations)
{
    public bool IsRelative { get; private init; }

    public bool IsMean { get; private init; }

    public double PresentSd => Math.Sqrt(Combinations.Sum(combination => Vectors.SumOfSquares(combination)));

    /// <param name="overCandidates">An observable at each candidate.</param>
    public static DesignTarget Named(
        string name,
        ExperimentRequest request,
        JointRoot root,
        Func<ObservableInfo, Sensitivity[]> overCandidates
    )
    {
        FittedModel fitted = request.Fitted;
        ModelInfo model = fitted.Model.Info;
        DesignTarget target = model.Observables.FirstOrDefault(o => o.Name == name) switch
        {
            null => Parameter(name, model, root),
            { IsGlobal: true } global => Global(global, fitted, root),
            { } observable => Mean(observable, request, overCandidates(observable)),
        };
        string scope = target.IsMean ? " in these ranges" : "";
        return target.PresentSd > 0
            ? target
            : throw new InputException(
                null,
                $"The fit '{fitted.Result!.Name}' gives {name} no uncertainty{scope}"
                    + ": it rests on no parameter that was free.",
                "Free the parameters that new runs are to determine, and refit."
            );
    }

    public TargetUncertainty Through(IEnumerable<DesignInformation> stages) =>
        new(Name, Unit, IsRelative, IsMean, [.. stages.Select(stage => Math.Sqrt(Combinations.Sum(stage.Variance)))]);

    private static DesignTarget Parameter(string name, ModelInfo model, JointRoot root)
    {
        string[] names = [.. model.Parameters.Select(p => p.Name)];
        int k = Array.IndexOf(names, name);
        return k >= 0
            ? new(
                name,
                model.Parameters[k].Unit,
                [
                    [.. root.Whole.Row(k), 0],
                ]
            )
            : throw new InputException(
                null,
                $"Model '{model.Id}' has no parameter or observable '{Names.Shorten(name)}'.",
                Names.Suggest(name, names.Concat(model.Observables.Select(o => o.Name)))
            );
    }

    private static DesignTarget Global(ObservableInfo observable, FittedModel fitted, JointRoot root)
    {
        IPreparedModel model = fitted.Model.Prepare([new(Conditions.Of(), observable.Name)]);
        Sensitivity whole = Sensitivity.Of(
            Linearised.Of(fitted, model, 1, root)[0],
            observable.Name,
            isRelative: false
        );
        return whole.Exclusion is null
            ? new(
                observable.Name,
                observable.Unit,
                [
                    [.. whole.Moves, 0],
                ]
            )
            : throw new InputException(
                null,
                $"With the parameters of '{fitted.Result!.Name}', {whole.Exclusion}.",
                "Use another fit, or ask for another quantity."
            );
    }

    private static DesignTarget Mean(ObservableInfo observable, ExperimentRequest request, Sensitivity[] states)
    {
        var counted = states
            .Zip(request.Candidates, (state, candidate) => (state.Moves, state.Exclusion, candidate.Weight))
            .Where(state => state.Exclusion is null)
            .ToList();
        double total = counted.Sum(state => state.Weight);
        var weighted = counted.Select(state =>
            (double[])[.. state.Moves.Select(move => move * Math.Sqrt(state.Weight / total)), 0]
        );
        return new(observable.Name, observable.Unit, DesignInformation.Condensed(counted[0].Moves.Length + 1, weighted))
        {
            IsRelative = Sensitivity.IsRelative(request.Fitted, observable),
            IsMean = true,
        };
    }
}

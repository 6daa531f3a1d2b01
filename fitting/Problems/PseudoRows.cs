using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Objectives;
using MathNet.Numerics.Statistics;

namespace Fitting.Problems;

/// <summary>One prediction of an anchor's set.</summary>
/// <param name="Sigma">In residual units.</param>
internal sealed record PseudoRow(Query Query, ResidualKind Kind, double Value, double Sigma)
{
    /// <summary>The distance of a calculated value in standard deviations, and its slope by that value.</summary>
    public (double Z, double Slope) Standardise(double calculated)
    {
        var (residual, slope) = Misfit.Of(Kind, calculated, Value);
        return (residual / Sigma, slope / Sigma);
    }
}

/// <summary>
/// An anchor as a prior on predictions. Of states spread evenly over its range, those are kept that the fit can
/// describe: the set has a value there, a free parameter moves it, the model has no more to remark than elsewhere (as
/// it has in ice), and no jump is near. Each of K such rows has the anchor's sigma times √(K/p), for p free parameters.
/// </summary>
internal sealed class PseudoRows
{
    private const int LeastStates = 200;
    private const int StatesPerParameter = 10;

    // A pseudo-row that a jump passed over would hold the fit to the other phase, or stall it there. A jump
    // is near if, over this share of a condition to either side, the prediction leaves a straight line by so much.
    private const double JumpReach = 0.02;
    private const double JumpSize = 0.25;

    private readonly PreparedFit fit;
    private readonly FittedModel set;
    private readonly List<string> refusedKinds = [];

    /// <exception cref="InputException">The set has no prediction to offer.</exception>
    public PseudoRows(PreparedFit fit, Anchor anchor, FittedModel set)
    {
        this.fit = fit;
        this.set = set;
        Weight = fit.Free.Length;
        var predictions = Predictions(new AnchorStates(fit.Model.Info, anchor, fit.Rows));
        if (predictions.Count == 0)
        {
            throw new InputException(
                anchor.Where,
                $"The set '{anchor.Name}' cannot anchor this fit: within the range it has no prediction of "
                    + $"{fit.MainObservable} that the free parameters would change.",
                "Choose another set or range, or give the parameters priors."
            );
        }

        double thinning = Math.Sqrt((double)predictions.Count / Weight);
        Rows =
        [
            .. predictions
                .GroupBy(prediction => prediction.Query.Observable)
                .SelectMany(alike => WithSigmas([.. alike], anchor, thinning)),
        ];
        Model = fit.Model.Prepare(Array.ConvertAll(Rows, row => row.Query));
    }

    /// <summary>The number of rows of the anchor's sigma that they are worth together.</summary>
    public int Weight { get; }

    public PseudoRow[] Rows { get; }

    /// <summary>The fit's model at those rows.</summary>
    public IPreparedModel Model { get; }

    /// <summary>The kinds of fluid among the calibration rows for which the set has no prediction.</summary>
    public IReadOnlyList<string> RefusedKinds => refusedKinds;

    private List<Prediction> Predictions(AnchorStates states)
    {
        int count = Math.Max(LeastStates, StatesPerParameter * fit.Free.Length) / Math.Max(1, states.FittedKinds.Count);
        List<Prediction> all = [];
        foreach (IReadOnlyList<string> kind in states.FittedKinds)
        {
            var usable = Usable(states.Spread(kind, count));
            all.AddRange(usable.Where(prediction => prediction.Movers.Length > 0));
            if (usable.Count == 0)
            {
                refusedKinds.Add(kind.Count > 0 ? $"with {string.Join(" and ", kind)}" : "without solutes");
            }
        }

        // A kind of fluid without rows is anchored only if that alone can hold some free parameter.
        foreach (IReadOnlyList<string> kind in states.OtherKinds)
        {
            var held = all.SelectMany(prediction => prediction.Movers).ToHashSet();
            if (held.Count < fit.Free.Length)
            {
                all.AddRange(Usable(states.Spread(kind, count)).Where(each => !held.IsSupersetOf(each.Movers)));
            }
        }

        return all;
    }

    private List<Prediction> Usable(IEnumerable<Conditions> spread)
    {
        Model model = fit.Model;
        bool IsOffered(Conditions state) =>
            model.Obstacle(state) is null
            && set.Model.Obstacle(state) is null
            && set.Model.Objection(set.Model.OwnConditions(state), set.Parameters) is null;

        var remarks = spread
            .Select(model.OwnConditions)
            .Where(IsOffered)
            .Select(state =>
                (State: state, Count: set.Model.Notes(set.Model.OwnConditions(state), set.Parameters).Count())
            )
            .ToList();
        double usual = remarks.Select(state => (double)state.Count).Median();
        Conditions[] states = [.. remarks.Where(state => state.Count <= usual).Select(state => state.State)];
        states = model.JumpMargin is null ? states : AwayFromJumps(states);
        return [.. Observables().SelectMany(observable => Predict(states, observable))];
    }

    private Conditions[] AwayFromJumps(Conditions[] states)
    {
        string jumping = set.Model.Info.Observables[0].Name;
        var optional = fit.Model.Info.Conditions.Where(c => c.Optional).Select(c => c.Name);
        foreach (string name in states.SelectMany(state => state.Names).Except(optional))
        {
            double[] ValuesAt(double factor) =>
                SetValues(Array.ConvertAll(states, state => Moved(state, name, factor)), jumping);

            double[] below = ValuesAt(1 - JumpReach);
            double[] here = ValuesAt(1);
            double[] above = ValuesAt(1 + JumpReach);
            states =
            [
                .. states.Where((_, k) => Math.Abs(below[k] + above[k] - 2 * here[k]) <= JumpSize * Math.Abs(here[k])),
            ];
        }

        return states;
    }

    private Conditions Moved(Conditions state, string name, double factor) =>
        state.With(name, factor * state[name]) is var moved && set.Model.Obstacle(moved) is null ? moved : state;

    // The main observable, and any other that is fitted and that both models print unasked.
    private IEnumerable<ObservableInfo> Observables() =>
        fit.Model.Info.Observables.Where(observable =>
            !observable.IsGlobal
            && (observable.Standard || observable.Name == fit.MainObservable)
            && Array.Exists(fit.Calibration, row => row.Observable == observable.Name)
            && set.Model.Info.Observables.Any(offered => offered.Name == observable.Name)
        );

    private double[] SetValues(Conditions[] states, string observable) =>
        set.Model.Predict(
            [.. states.Select(state => new Query(set.Model.OwnConditions(state), observable))],
            set.Parameters
        );

    private IEnumerable<Prediction> Predict(Conditions[] states, ObservableInfo observable)
    {
        Query[] queries = Array.ConvertAll(states, state => new Query(state, observable.Name));
        ResidualKind kind = fit.ResidualOf(observable.Name);
        double[] values = SetValues(states, observable.Name);

        // A start of 0 can hide the effect of another parameter, so the slopes are taken a little off it.
        double[] start = fit.Expand([.. fit.Start.Select(value => value == 0 ? 1e-9 : value)]);
        var slopes = new ColumnMatrix(queries.Length, fit.Free.Length);
        fit.Model.Prepare(queries).Differentiate(start, fit.Free, new double[queries.Length], slopes);
        int[] Movers(int k) => [.. Enumerable.Range(0, fit.Free.Length).Where(j => slopes[k, j] != 0)];

        return queries
            .Select((query, k) => new Prediction(query, kind, values[k], Movers(k)))
            .Where(prediction => double.IsFinite(Misfit.Of(kind, prediction.Value, prediction.Value).Slope))
            .Where(prediction =>
                double.IsFinite(prediction.Value) && (kind != ResidualKind.Log || prediction.Value > 0)
            );
    }

    // A share of a prediction that passes through 0 would pin the fit there, so it is then a share of their typical
    // size.
    private static IEnumerable<PseudoRow> WithSigmas(Prediction[] predictions, Anchor anchor, double thinning)
    {
        double[] values = Array.ConvertAll(predictions, prediction => prediction.Value);
        bool reachesZero = values.Min() <= 0 && values.Max() >= 0;
        double typical = values.RootMeanSquare();
        if (anchor.IsRelative && typical == 0)
        {
            throw new InputException(
                anchor.Where,
                $"The set '{anchor.Name}' predicts 0 everywhere, of which there is no share.",
                "Give the anchor's sigma as an amount."
            );
        }

        double Amount(double value) =>
            anchor.IsRelative ? anchor.Sigma * (reachesZero ? typical : Math.Abs(value)) : anchor.Sigma;

        return predictions.Select(prediction => new PseudoRow(
            prediction.Query,
            prediction.Kind,
            prediction.Value,
            thinning * Misfit.InResidualUnits(prediction.Kind, Amount(prediction.Value), prediction.Value)
        ));
    }

    /// <param name="Movers">The columns of the free parameters that change it.</param>
    private sealed record Prediction(Query Query, ResidualKind Kind, double Value, int[] Movers);
}

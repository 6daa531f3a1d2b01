using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting;

/// <summary>Which measurements a set of parameters owes its values to.</summary>
public static class FitHistory
{
    private const double Rounding = 1e-10;

    /// <summary>
    /// For each row, the latest fit that was fitted to it: the set's own result, or one that it builds on; or null.
    /// An earlier fit counts only where no later one has changed the prediction, since its record is of its own values.
    /// A result that was stored without its rows is judged by its studies and the range that it took from them.
    /// </summary>
    /// <param name="rows">As they were read: the model puts them in its own terms.</param>
    public static IReadOnlyList<FitResult?> FitsThatSaw(this FittedModel fitted, IReadOnlyList<Observation> rows)
    {
        Model model = fitted.Model;
        Observation[] own =
        [
            .. model.Adapt(rows).Select(row => row with { Conditions = model.OwnConditions(row.Conditions) }),
        ];
        var fits = new FitResult?[rows.Count];
        for (FitResult? fit = fitted.Result; fit is not null; fit = fit.Basis)
        {
            bool[] seen = SeenRows.Of(model.Info, own, fit with { Basis = null });
            int[] open = [.. Enumerable.Range(0, own.Length).Where(i => seen[i] && fits[i] is null)];
            foreach (int i in ReferenceEquals(fit, fitted.Result) ? open : Unchanged(fitted, fit, own, open))
            {
                fits[i] = fit;
            }
        }

        return fits;
    }

    // Of some rows, those on which the set still predicts what an earlier stage did.
    private static int[] Unchanged(FittedModel fitted, FitResult stage, Observation[] rows, int[] among)
    {
        Model model = fitted.Model;
        bool HasValue(Observation row) =>
            model.Info.Observables.Any(o => o.Name == row.Observable) && model.Obstacle(row.Conditions) is null;

        int[] usable = Array.FindAll(among, i => HasValue(rows[i]));
        Query[] queries = Array.ConvertAll(usable, i => new Query(rows[i].Conditions, rows[i].Observable));
        double[] now = model.Predict(queries, fitted.Parameters);
        double[] then = model.Predict(queries, new FittedModel(model, stage).Parameters);
        return [.. usable.Where((_, k) => Math.Abs(now[k] - then[k]) <= Rounding * Math.Abs(then[k]))];
    }
}

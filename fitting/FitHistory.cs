using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting;

/// <summary>Which measurements a set of parameters owes its values to.</summary>
public static class FitHistory
{
    /// <summary>
    /// For each row, the latest fit that was fitted to it: the set's own result, or one that it builds on; or null.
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
            for (int i = 0; i < fits.Length; i++)
            {
                fits[i] ??= seen[i] ? fit : null;
            }
        }

        return fits;
    }
}

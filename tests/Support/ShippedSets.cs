using Fitting.Data;
using Fitting.Models;

namespace Fitting.Tests.Support;

internal static class ShippedSets
{
    /// <summary>In per cent, on the rows that the model can describe, of which there must be a given number.</summary>
    public static double Aard(string id, string set, IReadOnlyList<Observation> rows, int count)
    {
        FittedModel fitted = ParameterSets.Load(id, set);
        Observation[] own = [.. fitted.Model.Adapt(rows).Where(row => row.Exclusion is null)];
        Assert.Equal(count, own.Length);
        return 100 * own.Average(row => Math.Abs(fitted.Predict(row.Conditions, row.Observable) / row.Value - 1));
    }
}

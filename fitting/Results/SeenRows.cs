using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>Finds the rows that were fitted to make an earlier result, or the results that it builds on.</summary>
internal static class SeenRows
{
    public static bool[] Of(ModelInfo model, IReadOnlyList<Observation> rows, FitResult? basis)
    {
        if (basis is null)
        {
            return new bool[rows.Count];
        }

        bool[] earlier = Of(model, rows, basis.Basis);
        if (basis.FreeParameters.Count == 0)
        {
            return earlier;
        }

        bool[] here = basis.Rows.Count > 0 ? ByContent(rows, basis) : ByStudy(model, rows, basis);
        return [.. here.Zip(earlier, (now, before) => now || before)];
    }

    private static bool[] ByContent(IReadOnlyList<Observation> rows, FitResult basis)
    {
        var fitted = basis.Rows.Where(row => row.Role == Role.Calibration);
        return Replicates.AreAmong(
            rows,
            [.. fitted.Select(row => new Observation(row.Conditions, row.Observable, row.Measured) { Kind = row.Kind })]
        );
    }

    // A shipped or exported set has no rows. It names its studies, and the range of conditions that it took from them.
    private static bool[] ByStudy(ModelInfo model, IReadOnlyList<Observation> rows, FitResult basis)
    {
        var studies = basis
            .Studies.Where(study => study.Role == Role.Calibration)
            .Select(study => (study.Study, study.Observable))
            .ToHashSet();
        bool IsSeen(Observation row) =>
            studies.Contains((row.Study, row.Observable))
            && !CalibratedRegion.Notes(basis.CalibratedRange, model, row.Conditions).Any();

        return [.. rows.Select(IsSeen)];
    }
}

using Fitting.Data;
using Fitting.Objectives;

namespace Fitting.Problems;

/// <summary>A prior on the free parameter in a given column.</summary>
internal readonly record struct ColumnPrior(int Column, Prior Prior);

/// <summary>The data that one estimate rests on: a fit's calibration rows, or a fold or a replicate of them.</summary>
/// <param name="Counts">How often each row counts; 0 leaves it out.</param>
/// <param name="Sides">
/// For each row, +1 if it is a lower bound, −1 if it is an upper bound, and 0 if it is a point.
/// </param>
internal sealed record Sample(int[] Counts, int[] Sides)
{
    /// <summary>What a replicate adds to each row's residual, in residual units.</summary>
    public double[]? Shifts { get; init; }

    /// <summary>What a replicate adds to the mean of each parameter's prior, in its standard deviations.</summary>
    public double[]? PriorShifts { get; init; }

    /// <summary>Likewise to each pseudo-row of the anchor.</summary>
    public double[]? AnchorShifts { get; init; }

    /// <summary>
    /// Whether the counts are those of whole studies, so that each copy is a study with its own offset.
    /// </summary>
    public bool CountsStudies { get; init; }

    /// <summary>The rows that count.</summary>
    public int[] Rows
    {
        get
        {
            var rows = new int[Counts.Length - Counts.Count(0)];
            for (int i = 0, found = 0; i < Counts.Length; i++)
            {
                if (Counts[i] > 0)
                {
                    rows[found++] = i;
                }
            }

            return rows;
        }
    }

    public static Sample All(PreparedFit fit) =>
        new(
            [.. Enumerable.Repeat(1, fit.Calibration.Length)],
            Array.ConvertAll(fit.Calibration, row => SideOf(row.Kind))
        );

    public static int SideOf(ObservationKind kind) =>
        kind switch
        {
            ObservationKind.LowerBound => 1,
            ObservationKind.UpperBound => -1,
            _ => 0,
        };

    public Sample Without(IEnumerable<int> rows)
    {
        int[] counts = [.. Counts];
        foreach (int row in rows)
        {
            counts[row] = 0;
        }

        return this with
        {
            Counts = counts,
        };
    }

    public ColumnPrior[] Priors(PreparedFit fit)
    {
        List<ColumnPrior> priors = [];
        foreach (var (column, k) in fit.Free.Index())
        {
            if (fit.Parameters[k].Prior is { } prior)
            {
                priors.Add(new(column, prior with { Mean = prior.Mean + prior.Sd * (PriorShifts?[k] ?? 0) }));
            }
        }

        return [.. priors];
    }
}

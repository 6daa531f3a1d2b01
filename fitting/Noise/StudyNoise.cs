using Fitting.Data;
using Fitting.Objectives;
using Fitting.Problems;

namespace Fitting.Noise;

/// <summary>How τ, the standard deviation of the studies' offsets, is known.</summary>
internal enum OffsetSource
{
    /// <summary>The fit has scatters only.</summary>
    NotAsked,
    Estimated,
    Stated,

    /// <summary>There is one study, or the free parameters take up all differences between them. τ is 0.</summary>
    TooFewStudies,

    /// <summary>
    /// The studies hardly repeat a run, nor do the rows state their noise, so an offset is just noise. τ is 0.
    /// </summary>
    NoReplicates,
}

/// <summary>The rows of one observable in one study, which err together.</summary>
/// <param name="Observable">Its index in <see cref="StudyNoise.Observables"/>.</param>
internal sealed record StudyUnit(string Study, int Observable, int[] Rows, double MeanWeight);

/// <summary>The study effects of one observable.</summary>
/// <param name="Units">The indices of its studies.</param>
/// <param name="HasReplicates">Whether any study has more than one row.</param>
internal sealed record ObservableStudies(
    string Name,
    int[] Units,
    bool HasScatter,
    bool HasReplicates,
    OffsetSource Source
)
{
    /// <summary>τ, in residual units.</summary>
    public double OffsetSd { get; init; }

    /// <summary>The variance of a typical study's mean without its offset: the yardstick for a change of τ².</summary>
    public double MeanVariance { get; init; }

    public bool HasOffsets => Source is OffsetSource.Estimated or OffsetSource.Stated;

    /// <summary>The standard deviation of a typical study's mean.</summary>
    public double MeanSd => Math.Sqrt(OffsetSd * OffsetSd + MeanVariance);
}

/// <summary>The part of a <see cref="NoiseModel"/> that says which rows err together, and by how much.</summary>
internal sealed record StudyNoise
{
    private readonly int[] unitOfRow;

    private StudyNoise(int rowCount, StudyUnit[] units, ObservableStudies[] observables)
    {
        Units = units;
        Observables = observables;
        Offsets = new double[units.Length];
        ScatterRatios = [.. units.Select(_ => 1.0)];
        unitOfRow = [.. Enumerable.Repeat(-1, rowCount)];
        foreach (var (s, unit) in units.Index())
        {
            Array.ForEach(unit.Rows, row => unitOfRow[row] = s);
        }
    }

    public StudyUnit[] Units { get; }

    /// <summary>The observable with the most rows comes first.</summary>
    public ObservableStudies[] Observables { get; private init; }

    /// <summary>What each unit added to its rows' residuals when the noise was last estimated.</summary>
    public double[] Offsets { get; init; }

    /// <summary>Each unit's scatter over the level of its group.</summary>
    public double[] ScatterRatios { get; init; }

    public bool HasOffsets => Array.Exists(Observables, observable => observable.HasOffsets);

    /// <summary>The indices of the observables whose τ is estimated.</summary>
    public int[] EstimatedOffsets =>
        [.. Enumerable.Range(0, Observables.Length).Where(k => Observables[k].Source == OffsetSource.Estimated)];

    /// <summary>For each calibration row, the index of its unit, or −1.</summary>
    public ReadOnlySpan<int> UnitOfRow => unitOfRow;

    /// <summary>
    /// Null if the problem has no study effects. Beside the main observable, one with fewer rows than
    /// <see cref="StudyEffects.PriorRows"/>, such as an end point, has none.
    /// </summary>
    public static StudyNoise? Of(PreparedFit fit, Sample sample)
    {
        if (fit.Problem.StudyEffects is not ({ Offset: true } or { Scatter: true }))
        {
            return null;
        }

        Observation[] rows = fit.Calibration;
        var byObservable = sample
            .Rows.GroupBy(i => rows[i].Observable)
            .Where(group => group.Key == fit.MainObservable || group.Count() >= StudyEffects.PriorRows)
            .OrderBy(group => group.Key != fit.MainObservable)
            .ThenBy(group => group.Key, StringComparer.Ordinal);
        List<StudyUnit> units = [];
        List<ObservableStudies> observables = [];
        foreach (var observable in byObservable)
        {
            int first = units.Count;
            units.AddRange(
                observable
                    .GroupBy(i => rows[i].Study)
                    .OrderBy(study => study.Key, StringComparer.Ordinal)
                    .Select(study => new StudyUnit(
                        study.Key,
                        observables.Count,
                        [.. study],
                        study.Average(i => rows[i].Weight)
                    ))
            );
            observables.Add(Declare(fit, [.. observable], [.. Enumerable.Range(first, units.Count - first)]));
        }

        return observables.Count > 0 ? new(rows.Length, [.. units], [.. observables]) : null;
    }

    public ObservableStudies? Find(string? observable) => Array.Find(Observables, each => each.Name == observable);

    public double OffsetSd(int unit) => Observables[Units[unit].Observable].OffsetSd;

    public double OffsetOfRow(int row) => unitOfRow[row] < 0 ? 0 : Offsets[unitOfRow[row]];

    public StudyNoise WithObservable(int index, ObservableStudies observable) =>
        this with
        {
            Observables = [.. Observables.Select((old, k) => k == index ? observable : old)],
        };

    private static ObservableStudies Declare(PreparedFit fit, int[] rows, int[] units)
    {
        StudyEffects effects = fit.Problem.StudyEffects!;
        string name = fit.Calibration[rows[0]].Observable;
        double? stated = effects.Offset && name == fit.MainObservable ? effects.OffsetSd : null;
        bool hasReplicates = rows.Length > units.Length;
        bool statesSigmas = Array.TrueForAll(rows, i => fit.Calibration[i].Sigma is not null);
        OffsetSource source = effects.Offset switch
        {
            false => OffsetSource.NotAsked,
            _ when stated is not null => OffsetSource.Stated,
            _ when units.Length < 2 => OffsetSource.TooFewStudies,
            _ when !hasReplicates && !statesSigmas => OffsetSource.NoReplicates,
            _ => OffsetSource.Estimated,
        };

        // With one row a study, what a stated sigma leaves unexplained cannot be both offset and scatter.
        bool offsetsTakeAll = !hasReplicates && source == OffsetSource.Estimated;
        return new(name, units, effects.Scatter && !offsetsTakeAll, hasReplicates, source) { OffsetSd = stated ?? 0 };
    }
}

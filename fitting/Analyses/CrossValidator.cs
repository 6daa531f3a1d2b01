using Fitting.Criticism;
using Fitting.Data;
using Fitting.Estimation;
using Fitting.Noise;
using Fitting.Problems;
using Fitting.Running;

namespace Fitting.Analyses;

/// <summary>One dealing of the calibration rows into folds.</summary>
/// <param name="Predictions">For each row, by the fit that lacked its fold.</param>
internal sealed record FoldedRows(int[][] Folds, HeldOut[] Predictions);

/// <summary>What a cross-validation found.</summary>
/// <param name="Repeats">Empty if the rows have fewer than two studies or states.</param>
internal sealed record CrossValidationOutcome(bool ByStudy, string Method, IReadOnlyList<FoldedRows> Repeats)
{
    /// <summary>What the rows of each fold share, if the folds follow a condition or a label.</summary>
    public IReadOnlyList<string>? Labels { get; init; }
}

/// <summary>
/// Predicts each fold by a fit that has seen nothing of it. That fit is the whole procedure on the other rows, from the
/// problem's own start: optimiser, noise levels and elimination. Rows at one state share a fold, and a measurement that
/// two studies report is left out with either.
/// </summary>
/// <remarks>A row gets no prediction if the fit fails, or if only its own fold could determine it.</remarks>
internal sealed class CrossValidator(PreparedFit fit, CrossValidationOptions options)
{
    private readonly Duplicate[] duplicates = [.. Replicates.Duplicates(fit.Calibration)];

    /// <summary>Null if the fit was interrupted.</summary>
    public CrossValidationOutcome? Run()
    {
        if (options.By is { } name)
        {
            return LeaveOutEach(name);
        }

        bool byStudy = options.Folds is null;
        int[][] units = byStudy ? ErrorUnits.Studies(fit.Calibration) : ErrorUnits.States(fit.Calibration);
        int count = Math.Min(options.Folds ?? units.Length, units.Length);
        if (count < 2)
        {
            return new(byStudy, byStudy ? "leave-one-study-out" : "k-fold", []);
        }

        string method = byStudy ? "leave-one-study-out" : Invariant($"{count}-fold");
        int[][][] dealings =
            count == units.Length
                ? [units]
                : [.. Enumerable.Range(0, Math.Max(1, options.Repeats)).Select(repeat => Deal(units, count, repeat))];
        return Validate(dealings, method, byStudy);
    }

    private CrossValidationOutcome? LeaveOutEach(string name)
    {
        string? LabelOf(Observation row) =>
            row.Conditions.Find(name) is { } value ? Display.Of(name, value) : row.Labels?.GetValueOrDefault(name);

        Observation[] rows = fit.Calibration;
        if (Array.Find(rows, row => LabelOf(row) is null) is { } lacking)
        {
            throw new InputException(
                lacking.Where,
                $"The rows cannot be left out by '{Names.Shorten(name)}': this one has no such label, and no such "
                    + "condition of the model.",
                Names.Suggest(name, lacking.Conditions.Names.Concat(lacking.Labels?.Keys ?? []))
            );
        }

        var groups = Enumerable
            .Range(0, rows.Length)
            .OrderBy(i => rows[i].Conditions.Find(name))
            .ThenBy(i => LabelOf(rows[i]), StringComparer.Ordinal)
            .GroupBy(i => LabelOf(rows[i])!)
            .ToList();
        string method = $"leave-one-{name}-out";
        CrossValidationOutcome? outcome =
            groups.Count < 2
                ? new(false, method, [])
                : Validate(
                    [
                        [.. groups.Select(group => group.Order().ToArray())],
                    ],
                    method,
                    byStudy: false
                );
        return outcome is null ? null : outcome with { Labels = groups.ConvertAll(group => group.Key) };
    }

    private CrossValidationOutcome? Validate(int[][][] dealings, string method, bool byStudy)
    {
        int count = dealings[0].Length;
        int[][] folds = [.. dealings.SelectMany(dealing => dealing)];
        double[]?[] outcomes = fit.Context.Map(method, folds.Length, () => task => Predict(folds[task]));
        if (fit.Context.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        return new(byStudy, method, [.. dealings.Zip(outcomes.Chunk(count), Gather)]);
    }

    private int[][] Deal(int[][] units, int count, int repeat)
    {
        int[] order = new RandomSequence(fit.Context.Seed, "folds", repeat).Permutation(units.Length);
        int[] Fold(int f) =>
            [.. order.Where((_, position) => position % count == f).SelectMany(unit => units[unit]).Order()];

        return [.. Enumerable.Range(0, count).Select(Fold)];
    }

    private FoldedRows Gather(int[][] folds, double[]?[] outcomes)
    {
        var predictions = new HeldOut[fit.Calibration.Length];
        var unpacked = outcomes.SelectMany(packed => HeldOut.Unpack(packed!));
        foreach (var (row, value) in folds.SelectMany(fold => fold).Zip(unpacked))
        {
            predictions[row] = value;
        }

        return new(folds, predictions);
    }

    private double[] Predict(int[] fold)
    {
        Sample training = Sample.All(fit).Without(WithDuplicates(fold));
        return HeldOut.Pack(
            Fit(training) is { IsConverged: true } estimate
                ? HeldOutRows.Predict(estimate, fold)
                : Array.ConvertAll(fold, _ => HeldOut.None)
        );
    }

    private Estimate? Fit(Sample training)
    {
        try
        {
            return training.Rows.Length > 0
                ? Estimator.Run(fit with { Context = fit.Context.Nested() }, training)
                : null;
        }
        catch (InputException)
        {
            // The rows that are left cannot show their own noise.
            return null;
        }
    }

    private HashSet<int> WithDuplicates(int[] fold)
    {
        HashSet<int> rows = [.. fold];
        int before;
        do
        {
            before = rows.Count;
            foreach (
                Duplicate pair in duplicates.Where(pair => rows.Contains(pair.First) || rows.Contains(pair.Second))
            )
            {
                rows.UnionWith([pair.First, pair.Second]);
            }
        } while (rows.Count > before);

        return rows;
    }
}

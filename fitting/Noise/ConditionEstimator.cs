using Fitting.Problems;

namespace Fitting.Noise;

/// <summary>Finds the <see cref="ConditionErrors"/> of a sample at given parameters and noise levels.</summary>
internal sealed class ConditionEstimator(PreparedFit fit, Sample sample, NoiseModel noise, double[] parameters)
{
    private const int MostSteps = 60;

    // The parabolas make the distance right to second order in a foot's error, so a move counts for this much.
    private const double MoveWeight = 0.01;

    private readonly int[] uncertain = [.. sample.Rows.Where(i => ConditionAxis.Of(fit.Calibration[i]).Length > 0)];

    /// <summary>Every row taken as rough: enough for a first estimate of the levels.</summary>
    public ConditionErrors Roughly() => Assemble([], [.. uncertain], relaxation: 1);

    /// <param name="rough">The rows for which no nearest point is to be looked for.</param>
    /// <param name="relaxation">
    /// How far a rough row's spread goes towards its new value. Beside a jump it can flip.
    /// </param>
    public ConditionErrors AtFeet(IReadOnlySet<int> rough, double relaxation)
    {
        var searches = uncertain
            .Where(i => !rough.Contains(i))
            .ToDictionary(
                i => i,
                i => new FootSearch(EarlierAxes(i), noise.OwnSigma(i), noise.ConditionFactor(i), sample.Sides[i])
            );
        int[] active = [.. searches.Keys];
        for (int step = 0; step < MostSteps && active.Length > 0; step++)
        {
            var stencil = new Stencil(fit, active, Array.ConvertAll(active, i => searches[i].Candidate));
            double[] residuals = stencil.Residuals(parameters);
            for (int place = 0; place < active.Length; place++)
            {
                double offset = noise.Studies?.OffsetOfRow(active[place]) ?? 0;
                searches[active[place]].Step(Array.ConvertAll(residuals[stencil.NodesOf(place)], r => r - offset));
            }

            active = Array.FindAll(active, i => !searches[i].IsFinished);
        }

        var settled = searches.Where(search => search.Value.HasSettled).ToDictionary();
        return Assemble(settled, [.. uncertain.Where(i => !settled.ContainsKey(i))], relaxation);
    }

    private ConditionAxis[] EarlierAxes(int row) =>
        noise.Conditions?.Stencil.Axes[row] is { Length: > 0 } axes ? axes : ConditionAxis.Of(fit.Calibration[row]);

    private ConditionErrors Assemble(Dictionary<int, FootSearch> settled, int[] rough, double relaxation)
    {
        var spreads = new double[fit.Calibration.Length];
        ConditionAxis[][] axes = [.. fit.Calibration.Select(_ => Array.Empty<ConditionAxis>())];
        double largestMove = 0;
        foreach (var (i, search) in settled)
        {
            axes[i] = search.Axes!;
            spreads[i] = search.Spread;
            double move = axes[i].Zip(EarlierAxes(i), (now, then) => Math.Abs(now.Foot - then.Foot)).Max();
            largestMove = Math.Max(largestMove, move / noise.ConditionFactor(i));
        }

        foreach (var (i, spread) in rough.Zip(SecantSpreads(rough)))
        {
            double earlier = noise.Conditions?.Rough.Contains(i) == true ? noise.Conditions.Spreads[i] : spread;
            spreads[i] = earlier + relaxation * (spread - earlier);
        }

        var stencil = new Stencil(fit, [.. Enumerable.Range(0, axes.Length)], axes);
        return new(stencil, spreads, rough.ToHashSet(), MoveWeight * largestMove);
    }

    // Where one side has no value, the other serves alone. A first guess of a level can be absurdly large, so no secant
    // reaches further than the rows themselves do.
    private IEnumerable<double> SecantSpreads(int[] rows)
    {
        var ranges = rows.SelectMany(i => ConditionAxis.Of(fit.Calibration[i]))
            .Select(axis => axis.Name)
            .Distinct()
            .ToDictionary(name => name, RangeOf);
        ConditionAxis Widened(ConditionAxis axis, double c)
        {
            double reach = ranges[axis.Name] > 0 ? Math.Min(c, ranges[axis.Name] / 2 / axis.Sigma) : c;
            return axis with { FirstOffset = -reach, SecondOffset = reach };
        }

        ConditionAxis[] Wide(int row) =>
            Array.ConvertAll(ConditionAxis.Of(fit.Calibration[row]), axis => Widened(axis, noise.ConditionFactor(row)));

        var stencil = new Stencil(fit, rows, Array.ConvertAll(rows, Wide));
        double[] residuals = rows.Length > 0 ? stencil.Residuals(parameters) : [];
        for (int place = 0; place < rows.Length; place++)
        {
            double[] r = residuals[stencil.NodesOf(place)];
            double spread = 0;
            foreach (var (k, axis) in stencil.Axes[place].Index())
            {
                double[] rises = [r[0] - r[2 * k + 1], r[2 * k + 2] - r[0]];
                spread = double.Hypot(
                    spread,
                    rises.Where(double.IsFinite).DefaultIfEmpty(0).Average() / axis.SecondOffset
                );
            }

            yield return spread;
        }
    }

    private double RangeOf(string condition)
    {
        double[] values = [.. sample.Rows.Select(i => fit.Calibration[i].Conditions.Find(condition)).OfType<double>()];
        return values.Max() - values.Min();
    }
}

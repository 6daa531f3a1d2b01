using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Results;

namespace Fitting.Problems;

/// <summary>
/// Spreads states evenly over the range of an anchor, for each kind of fluid: pure, with NaCl, and so on. A kind is
/// named by the conditions that it has away from the model's defaults.
/// </summary>
internal sealed class AnchorStates
{
    private readonly ModelInfo model;
    private readonly Anchor anchor;
    private readonly IReadOnlyList<CalibratedRegion> regions;

    /// <param name="rows">The fit's rows, of both roles.</param>
    public AnchorStates(ModelInfo model, Anchor anchor, IReadOnlyList<Observation> rows)
    {
        this.model = model;
        this.anchor = anchor;
        FitResult? set = anchor.Set?.Result;

        // A set whose parameters were all fixed has calibrated nothing, but its rows say where it is meant to hold.
        var ofSet = set?.Rows.Select(row => new Observation(row.Conditions, row.Observable, row.Measured)) ?? [];
        regions =
        [
            .. CalibratedRegion.Of(model, set?.CalibratedRange is [] ? rows.Concat(ofSet) : rows),
            .. CalibratedRegion.WithBasis(set?.CalibratedRange ?? [], set?.Basis),
        ];
        FittedKinds =
        [
            .. CalibratedRegion
                .Of(model, rows.Where(row => row.Role == Role.Calibration))
                .Select(region => region.Present)
                .OrderBy(kind => string.Join(' ', kind), StringComparer.Ordinal),
        ];
        foreach (var (name, range) in anchor.Range)
        {
            Check(name, range);
        }
    }

    /// <summary>The kinds of the calibration rows.</summary>
    public IReadOnlyList<IReadOnlyList<string>> FittedKinds { get; }

    /// <summary>The further kinds that the model describes: no solute, each by itself, and all together.</summary>
    public IEnumerable<IReadOnlyList<string>> OtherKinds
    {
        get
        {
            string[] solutes = [.. model.Conditions.Where(c => c.Default is not null).Select(c => c.Name)];
            string[][] kinds =
            [
                [],
                .. solutes.Select(solute => (string[])[solute]),
                solutes,
            ];
            return kinds.DistinctBy(kind => string.Join(' ', kind)).Where(kind => !FittedKinds.Any(kind.SequenceEqual));
        }
    }

    /// <summary>
    /// States of one kind, by Roberts's additive recurrence, which fills a box evenly in any dimension. None if a
    /// condition has no known range.
    /// </summary>
    public IEnumerable<Conditions> Spread(IReadOnlyList<string> kind, int count)
    {
        var axes = model
            .Conditions.Where(c => c.Default is null ? !c.Optional : kind.Contains(c.Name))
            .Select(c => (c.Name, Range: RangeOf(c)))
            .ToList();
        if (axes.Exists(axis => axis.Range is null))
        {
            return [];
        }

        // The positive root of φ^(d + 1) = φ + 1.
        double phi = 2;
        for (int k = 0; k < 60 && axes.Count > 0; k++)
        {
            phi = Math.Pow(1 + phi, 1.0 / (axes.Count + 1));
        }

        (string, double) Coordinate(int number, int axis)
        {
            var (min, max) = axes[axis].Range!.Value;
            double share = axes.Count == 1 ? (number + 0.5) / count : (0.5 + number * Math.Pow(phi, -1 - axis)) % 1;
            return (axes[axis].Name, min + share * (max - min));
        }

        return Enumerable
            .Range(0, count)
            .Select(number => Labelled(Conditions.Of([.. axes.Select((_, axis) => Coordinate(number, axis))]), number));
    }

    // The labels of split parameters take turns.
    private Conditions Labelled(Conditions state, int number) =>
        model.Labels.Aggregate(state, (so, by) => so.WithLabel(by.Key, by.Value[number % by.Value.Count]));

    private Interval? RangeOf(ConditionInfo condition)
    {
        if (anchor.Range.TryGetValue(condition.Name, out Interval stated))
        {
            return stated;
        }

        // The set may be of another model, whose own range it must not leave.
        ConditionInfo? ofSet = anchor.Set?.Model.Info.Conditions.FirstOrDefault(c => c.Name == condition.Name);
        Interval[] declared =
        [
            .. new[] { condition, ofSet }.Select(c => c?.AnchorRange ?? c?.Range).OfType<Interval>(),
        ];
        if (declared.Length > 0)
        {
            var common = new Interval(declared.Max(range => range.Min), declared.Min(range => range.Max));
            if (double.IsFinite(common.Max - common.Min))
            {
                return common.Min <= common.Max ? common : null;
            }
        }

        var spans = regions
            .Where(region => region.Spans.ContainsKey(condition.Name))
            .Select(region => region.Spans[condition.Name])
            .ToList();
        return spans.Count > 0 ? new(spans.Min(span => span.Min), spans.Max(span => span.Max)) : null;
    }

    private void Check(string name, Interval range)
    {
        string[] names = [.. model.Conditions.Where(c => !c.Optional).Select(c => c.Name)];
        if (!names.Contains(name))
        {
            throw new InputException(
                anchor.Where,
                $"The anchor has a range of '{Names.Shorten(name)}', which is no condition of the model.",
                Names.Suggest(name, names)
            );
        }

        if (!(range.Min <= range.Max && double.IsFinite(range.Max - range.Min)))
        {
            throw new InputException(
                anchor.Where,
                $"The anchor's range of {name} is empty or has no end.",
                "Give its lower end, and then its upper end."
            );
        }
    }
}

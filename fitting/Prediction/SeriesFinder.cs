using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Prediction;

/// <summary>The series of one observable along one condition.</summary>
internal sealed record SeriesSet(string Observable, string Axis, IReadOnlyList<DataSeries> Series)
{
    public int RowCount => Series.Sum(series => series.Rows.Count);

    public bool IsSameAs(SeriesSet other) =>
        (Observable, Axis) == (other.Observable, other.Axis)
        && Series.Select(Summary).ToHashSet().SetEquals(other.Series.Select(Summary));

    private static (Conditions, int) Summary(DataSeries series) => (series.Held, series.Rows.Count);
}

/// <summary>Finds a fit's series, such as isobars, along the conditions where they hold the most rows.</summary>
internal sealed class SeriesFinder
{
    private const int MostAxes = 2;
    private const int MostMain = 8;
    private const int MostMainIsobars = 12;
    private const int MostOfAll = 96;

    // Among so few series, even one of a single point gets a curve.
    private const int Few = 16;

    // Series that were planned have at least this many rows, on average.
    private const int UsualSize = 3;

    // Of the rows: what a series must hold to be more than chance, and the series of a second axis to be worth drawing.
    private const double LeastShareAmongScattered = 0.02;
    private const double LeastShareOfSecondAxis = 1.0 / 3;

    private readonly Model model;
    private readonly bool isReaction;
    private readonly (int Index, Observation Item)[][] observables;

    public SeriesFinder(Model model, IReadOnlyList<Observation> rows)
    {
        this.model = model;
        isReaction = SplitModel.WholeOf(model) is IReactionModel;

        // The temperatures of dehydrations and of decarbonations lie along different mole fractions.
        observables =
        [
            .. (isReaction ? Isobars.Gather(rows) : rows)
                .Index()
                .GroupBy(entry => isReaction ? ReactionRuns.FractionIn(entry.Item.Conditions) : null)
                .SelectMany(same => same.GroupBy(entry => entry.Item.Observable))
                .Select(same => same.ToArray()),
        ];
    }

    /// <summary>The few largest. Stored results are verified against these, so the rule must stay as it is.</summary>
    public IEnumerable<SeriesSet> Main() =>
        observables.SelectMany(rows =>
            BestAxes(rows, axis => DataSeries.Find(rows, axis, isReaction ? MostMainIsobars : MostMain))
        );

    /// <summary>All that are worth a curve, with nearly equal conditions taken as one.</summary>
    public IEnumerable<SeriesSet> All()
    {
        foreach (var rows in observables)
        {
            Conditions[] nominal = NominalValues.Of([.. rows.Select(row => row.Item.Conditions)]);
            foreach (var (k, set) in BestAxes(rows, axis => WorthACurve(rows, nominal, axis)).Index())
            {
                // Reactions are drawn on their isobars.
                if (
                    k == 0
                    || (set.RowCount >= LeastShareOfSecondAxis * rows.Length && !(isReaction && set.Axis == "P"))
                )
                {
                    yield return set;
                }
            }
        }
    }

    private static List<DataSeries> WorthACurve((int Index, Observation Item)[] rows, Conditions[] nominal, string axis)
    {
        bool Belongs(int k) => nominal[k].Find(axis) is not null && !(axis == "P" && nominal[k].IsSaturated);
        Conditions Held(int k) => nominal[k].Only(name => name != axis && !(name == "P" && nominal[k].IsSaturated));
        DataSeries Series(IGrouping<Conditions, int> members)
        {
            var along = members.Select(k => rows[k].Item.Conditions[axis]);
            return new(members.Key, new(along.Min(), along.Max()), [.. members.Select(k => rows[k].Index)]);
        }

        // Replicates that scatter about one nominal value are one point.
        bool IsLine(IGrouping<Conditions, int> members) =>
            members.Any(k => nominal[k][axis] != nominal[members.First()][axis]);

        var groups = Enumerable.Range(0, rows.Length).Where(Belongs).GroupBy(Held).ToList();
        var lines = groups.Where(IsLine).OrderByDescending(members => members.Count()).Take(MostOfAll).ToList();
        int inLines = lines.Sum(members => members.Count());
        bool holdMost = inLines >= (lines.Count < MostOfAll ? 0.5 : 0.75) * rows.Length;
        if (holdMost && groups.Count <= Few)
        {
            lines = groups;
        }
        else if (!holdMost || inLines < UsualSize * lines.Count)
        {
            // Among scattered rows, a few share a value by chance.
            lines.RemoveAll(members => members.Count() <= Math.Max(UsualSize, LeastShareAmongScattered * rows.Length));
        }

        return [.. lines.Select(Series).OrderBy(series => series.Held.Select(held => held.Value).FirstOrDefault())];
    }

    private IEnumerable<SeriesSet> BestAxes(
        (int Index, Observation Item)[] rows,
        Func<string, IReadOnlyList<DataSeries>> seriesAlong
    )
    {
        bool IsAxis(ConditionInfo condition)
        {
            var values = rows.Select(row => row.Item.Conditions.Find(condition.Name));
            return (!condition.Optional || condition.Range is not null)
                && (condition.Name == "P" || values.All(value => value is not null))
                && values.Distinct().Skip(1).Any();
        }

        return model
            .Info.Conditions.Where(IsAxis)
            .Select(condition => new SeriesSet(rows[0].Item.Observable, condition.Name, seriesAlong(condition.Name)))
            .Where(set => set.Series.Any(series => series.Span.Max > series.Span.Min))
            .OrderByDescending(set => set.RowCount)
            .ThenBy(set => set.Series.Count)
            .Take(MostAxes);
    }
}

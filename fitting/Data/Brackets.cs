namespace Fitting.Data;

/// <summary>The tightest lower and upper bound that one study gives at one state, as indices into its rows.</summary>
public readonly record struct Bracket(int Lower, int Upper);

/// <summary>Joins half-brackets into brackets.</summary>
public static class Brackets
{
    /// <summary>
    /// The brackets among <paramref name="rows"/>. Bounds pair up when study, role, observable and conditions agree.
    /// The two may cross: the lower bound is then the larger.
    /// </summary>
    public static IReadOnlyList<Bracket> Find(IReadOnlyList<Observation> rows) =>
        [
            .. Enumerable
                .Range(0, rows.Count)
                .Where(i => rows[i].Kind != ObservationKind.Point)
                .GroupBy(i => (rows[i].Study, rows[i].Role, rows[i].Observable, rows[i].Conditions))
                .Select(state => state.ToLookup(i => rows[i].Kind))
                .Where(sides => sides.Count == 2)
                .Select(sides => new Bracket(
                    sides[ObservationKind.LowerBound].MaxBy(i => rows[i].Value),
                    sides[ObservationKind.UpperBound].MinBy(i => rows[i].Value)
                )),
        ];

    /// <summary>For each row that is one side of a bracket, the index of the other side.</summary>
    public static IReadOnlyDictionary<int, int?> Partners(IReadOnlyList<Observation> rows) =>
        Find(rows)
            .SelectMany(b => (KeyValuePair<int, int?>[])[new(b.Lower, b.Upper), new(b.Upper, b.Lower)])
            .ToDictionary();

    /// <summary>The point midway between two bounds. Its sigma and weight are the means of theirs.</summary>
    public static Observation Midpoint(Observation lower, Observation upper) =>
        lower with
        {
            Kind = ObservationKind.Point,
            Value = (lower.Value + upper.Value) / 2,
            Sigma = (lower.Sigma + upper.Sigma) / 2,
            Weight = (lower.Weight + upper.Weight) / 2,
            Run = $"{lower.Run}/{upper.Run}",
        };

    /// <summary>
    /// The rows as deviation tables count them: each point, and each bracket once at its midpoint.
    /// <c>Index</c> is a row with the same conditions. A bound outside any bracket has no midpoint and is absent.
    /// </summary>
    public static IReadOnlyList<(int Index, Observation Row)> Fold(IReadOnlyList<Observation> rows) =>
        [
            .. rows.Select((row, i) => (Index: i, Row: row))
                .Where(entry => entry.Row.Kind == ObservationKind.Point)
                .Concat(Find(rows).Select(b => (Index: b.Lower, Row: Midpoint(rows[b.Lower], rows[b.Upper]))))
                .OrderBy(entry => entry.Index),
        ];
}

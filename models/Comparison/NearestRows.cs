using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Models.Fluids;

namespace Fitting.Models.Comparison;

/// <summary>The measurements of one solubility, and which of them are nearest to a state.</summary>
internal sealed class NearestRows
{
    /// <summary>Every row within this many steps is near.</summary>
    public const double Radius = 1.5;

    /// <summary>With fewer rows than this inside the radius, it grows until it holds as many.</summary>
    public const int LeastRows = 8;

    // Rows at one nominal state are taken or left together, in whatever unit their conditions were written.
    private const double Tie = 0.01;

    private readonly ILookup<string, Entry> byFluid;

    /// <param name="solid">Rows of another solid are passed over; those that name none are not.</param>
    public NearestRows(IEnumerable<Observation> rows, string observable, string? solid)
    {
        Usable =
        [
            .. rows.Where(row => row is { Exclusion: null, Weight: > 0 } && (Solubility.SolidOf(row) ?? solid) == solid)
                .Select(row => row with { Conditions = Water.WithPressure(row.Conditions), Role = Role.Calibration })
                .Where(row => row.Conditions.Find("T") is not null && row.Conditions.Find("P") is not null)
                .Select(row => Solubility.OnScale(row, observable))
                .Where(row => row.Observable == observable && row.Value > 0 && double.IsFinite(row.Value)),
        ];
        byFluid = Brackets
            .Fold(Usable)
            .Select(folded => new Entry(folded.Index, folded.Row))
            .ToLookup(entry => StatePoint.FluidOf(entry.Row.Conditions));
    }

    /// <summary>The rows that give this solubility, on its scale, with both sides of each bracket.</summary>
    public IReadOnlyList<Observation> Usable { get; }

    /// <summary>The nearest rows of the state's own fluid, the nearest first.</summary>
    /// <param name="counts">Whether a row, by its index in <see cref="Usable"/>, may be one of them.</param>
    public List<(int Index, NearRow Near)> To(Conditions state, Func<int, bool> counts)
    {
        var point = new StatePoint(state);
        var byDistance = byFluid[StatePoint.FluidOf(state)]
            .Select(entry => (entry.Index, Near: new NearRow(entry.Row, entry.Point.DistanceTo(point))))
            .OrderBy(entry => entry.Near.Distance);
        List<(int Index, NearRow Near)> nearest = [];
        foreach (var entry in byDistance)
        {
            bool hasEnough = nearest.Count >= LeastRows;
            if (hasEnough && entry.Near.Distance > Math.Max(Radius, nearest[LeastRows - 1].Near.Distance + Tie))
            {
                break;
            }

            if (counts(entry.Index))
            {
                nearest.Add(entry);
            }
        }

        return nearest;
    }

    private sealed class Entry(int index, Observation row)
    {
        public int Index => index;

        public Observation Row => row;

        // The density takes time, and most rows are of other fluids.
        public StatePoint Point => field ??= new(row.Conditions);
    }
}

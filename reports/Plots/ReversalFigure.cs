using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>
/// The isobaric T–x diagram of reversed reactions: a curve with its band for each isobar, and an arrow for each run.
/// </summary>
internal static class ReversalFigure
{
    private const string Temperature = "T";

    /// <summary>
    /// Whether these are curves of equilibrium between the temperature and the composition of a fluid.
    /// </summary>
    public static bool Suits(FitResult result, CurveSet set) =>
        result.Model == "reaction"
        && (set.Observable, set.Axis) is ("x_H2O" or "x_CO2", Temperature) or (Temperature, "x_H2O" or "x_CO2");

    public static Figure Of(FitResult result, CurveSet set, string name)
    {
        bool measuresT = set.Observable == Temperature;
        string fraction = measuresT ? set.Axis : set.Observable;
        (double X, double Y) Place(double along, double value) =>
            measuresT ? (along, Display.Value(Temperature, value)) : (value, Display.Value(Temperature, along));
        (double X, double Y) PlaceOf(RowResult row) => Place(row.Conditions[set.Axis], row.Measured);

        bool Belongs(RowResult row) => row.Observable == set.Observable && row.Conditions.Find(set.Axis) is not null;

        RowResult[] shown = [.. result.Rows.Where(Belongs)];
        Chart chart = Frame(fraction, Array.ConvertAll(shown, PlaceOf));
        void Mark(RowResult[] runs, int style)
        {
            IEnumerable<(double, double)> Runs(ObservationKind kind, Role role) =>
                runs.Where(row => row.Kind == kind && row.Role == role).Select(PlaceOf);

            foreach (Role role in runs.Select(row => row.Role).Distinct())
            {
                bool open = role == Role.Validation;
                chart
                    .Points(Runs(ObservationKind.Point, role), style, open: open)
                    .Arrows(Runs(ObservationKind.LowerBound, role), style, upright: measuresT, rising: true, open)
                    .Arrows(Runs(ObservationKind.UpperBound, role), style, upright: measuresT, rising: false, open);
            }
        }

        foreach (var (style, curve) in set.Curves.Index())
        {
            if (curve.Bands is [var low, var high, ..])
            {
                (double, double, double) Ends(double at, int k)
                {
                    var (from, to) = (Place(at, low[k] ?? double.NaN), Place(at, high[k] ?? double.NaN));
                    return measuresT ? (from.X, from.Y, to.Y) : (from.Y, from.X, to.X);
                }

                chart.Band(curve.X.Select(Ends), style, 56, lying: !measuresT);
            }

            chart.Line(
                curve.X.Zip(curve.Fitted, (at, value) => Place(at, value ?? double.NaN)),
                style,
                curve.Held.ToString()
            );
            Mark([.. curve.Rows.Select(i => result.Rows[i])], style);
        }

        HashSet<int> onCurves = [.. set.Curves.SelectMany(curve => curve.Rows)];
        RowResult[] others = [.. result.Rows.Where((row, i) => Belongs(row) && !onCurves.Contains(i))];
        Mark(others, Chart.Grey);
        return chart.ToFigure(name, string.Join(' ', Caption(result, set, shown, others.Length)), 520);
    }

    // It follows the runs, and ends just past the pure fluid, where a curve may go on.
    private static Chart Frame(string fraction, (double X, double Y)[] runs)
    {
        const double FractionMargin = 0.05;
        double margin = Math.Max(5, 0.06 * (runs.Max(run => run.Y) - runs.Min(run => run.Y)));
        return new(
            new(
                $"{fraction} (mole fraction)",
                Min: Math.Max(0, runs.Min(run => run.X) - FractionMargin),
                Max: Math.Min(1.01, runs.Max(run => run.X) + FractionMargin)
            ),
            new(Display.Title(Temperature), Min: runs.Min(run => run.Y) - margin, Max: runs.Max(run => run.Y) + margin)
        );
    }

    private static IEnumerable<string> Caption(FitResult result, CurveSet set, RowResult[] shown, int others)
    {
        string fraction = set.Observable == Temperature ? set.Axis : set.Observable;
        yield return $"The fitted equilibrium in T and {fraction}, for each isobar.";
        yield return "The products are stable above a curve.";
        if (result.Bands is { } source)
        {
            yield return $"The shading is the 95 % confidence band, from the {source.Word()}.";
        }

        if (shown.Any(row => row.Kind != ObservationKind.Point))
        {
            yield return "Each arrow ends at the bound of one run, and points to where the curve should lie.";
        }

        if (shown.Any(row => row.Role == Role.Validation))
        {
            yield return "Open marks are validation rows.";
        }

        double offset = set.Curves.Max(curve =>
            curve.Rows.Max(i => Math.Abs(result.Rows[i].Conditions.Find("P") - curve.Held.Find("P") ?? 0))
        );
        if (offset > 0)
        {
            yield return $"The runs lie up to {Display.Of("P", offset)} off their isobars.";
        }

        if (others > 0)
        {
            yield return $"The {others} runs in grey are at pressures for which no curve is drawn.";
        }
    }
}

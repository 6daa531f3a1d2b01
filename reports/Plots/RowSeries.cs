using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>Rows that a figure draws in one style, with their curve if they have one.</summary>
/// <param name="Label">Null for a series that needs none.</param>
internal sealed record RowSeries(string? Label, Curve? Curve, IReadOnlyList<int> Rows)
{
    private const int MostInPanel = 8;
    private const int Classes = 6;

    /// <summary>The series of some curves in panels, in the order of what they hold fixed.</summary>
    public static IEnumerable<RowSeries[]> OnCurves(IReadOnlyList<Curve> curves)
    {
        // The condition with the most values changes fastest, so it is the one that the colours of a panel follow.
        string[] varying = [.. Varying(curves).OrderBy(name => curves.DistinctBy(c => c.Held.Find(name)).Count())];
        IOrderedEnumerable<Curve> ordered = curves.OrderBy(_ => 0);
        foreach (string name in varying)
        {
            ordered = ordered.ThenBy(curve => curve.Held.Find(name) ?? (IsLabel(name) ? 2 : double.NegativeInfinity));
        }

        string?[] labels = Labels([.. ordered], varying);
        RowSeries[] all = [.. ordered.Select((curve, k) => new RowSeries(labels[k], curve, curve.Rows))];
        var families = all.GroupBy(series => new Conditions(series.Curve!.Held.Only(varying.SkipLast(1).Contains)))
            .ToList();
        bool isByFamily = all.Length > MostInPanel && families.Count > 1 && all.Length >= 3 * families.Count;
        return isByFamily ? families.SelectMany(family => Evenly([.. family], MostInPanel)) : Evenly(all, MostInPanel);
    }

    /// <summary>Rows without a curve, in classes of a condition other than the axis.</summary>
    public static RowSeries[] InClasses(IReadOnlyList<RowResult> rows, int[] loose, string axis)
    {
        string? by = FitFigures
            .Varying(rows, loose)
            .Where(name => name != axis)
            .OrderBy(name => name != "P")
            .FirstOrDefault();
        double? ValueOf(int row) =>
            by is not null && rows[row].Conditions.Find(by) is { } value ? Display.Value(by, value) : null;

        double[] values = [.. loose.Select(ValueOf).OfType<double>().Order()];
        double[] few = [.. values.Distinct().Take(MostInPanel + 1)];
        double[] limits = few.Length > MostInPanel ? ClassLimits(values) : few;
        double[] starts = few.Length > MostInPanel ? limits[..^1] : few;
        int? ClassOf(int row) =>
            ValueOf(row) is { } value ? Math.Max(0, starts.Count(start => start <= value) - 1) : null;
        string Label(int k) => Range(by!, limits[k], limits[starts.Length < limits.Length ? k + 1 : k], digits: 4);

        return
        [
            .. loose
                .GroupBy(ClassOf)
                .OrderBy(members => members.Key ?? int.MaxValue)
                .Select(members => new RowSeries(members.Key is { } k ? Label(k) : "other rows", null, [.. members])),
        ];
    }

    /// <summary>What all of several curves hold at one value, other than 0. Their labels leave it out.</summary>
    public static Conditions Common(IReadOnlyList<Curve> curves)
    {
        HashSet<string> varying = [.. Varying(curves)];
        Conditions first = curves[0].Held;
        return new(
            first.Where(entry => entry.Value != 0 && !varying.Contains(entry.Key)),
            curves.All(curve => curve.Held.IsSaturated)
        );
    }

    /// <summary>In as few parts as will do, of nearly equal size.</summary>
    public static IEnumerable<T[]> Evenly<T>(T[] items, int most)
    {
        int parts = (items.Length + most - 1) / most;
        int Start(int part) => (part * items.Length + parts - 1) / parts;
        return Enumerable.Range(0, parts).Select(part => items[Start(part)..Start(part + 1)]);
    }

    /// <summary>Whether a condition only marks the rows of one label, as batch[A] does.</summary>
    public static bool IsLabel(string condition) => condition.EndsWith(']');

    // Round numbers that part rising values into classes of about equal size.
    private static double[] ClassLimits(double[] values)
    {
        double[] exact =
        [
            .. Enumerable.Range(0, Classes + 1).Select(k => values[(values.Length - 1) * k / Classes]).Distinct(),
        ];
        double Rounded(double limit, int k)
        {
            double room = exact.Where(other => other != limit).Min(other => Math.Abs(other - limit));
            double power = Math.Pow(10, Math.Floor(Math.Log10(room / 2)));
            double step = 10 * power <= room ? 5 * power : power;
            double steps =
                k == 0 ? Math.Floor(limit / step)
                : k == exact.Length - 1 ? Math.Ceiling(limit / step)
                : Math.Round(limit / step);
            return steps * step;
        }

        return [.. exact.Select(Rounded)];
    }

    private static IEnumerable<string> Varying(IReadOnlyList<Curve> curves) =>
        curves
            .SelectMany(curve => curve.Held.Names)
            .Distinct()
            .Where(name => curves.Any(curve => curve.Held.Find(name) != curves[0].Held.Find(name)));

    // With as few digits as tell them apart. Of several solutes, only those present are named.
    private static string?[] Labels(Curve[] curves, string[] varying)
    {
        static bool IsSolute(string name) => name.StartsWith("x_", StringComparison.Ordinal);

        bool namesZeros = varying.Count(IsSolute) < 2;
        string? Label(Conditions held, int digits)
        {
            var shown = held.Where(entry => varying.Contains(entry.Key) || (curves.Length == 1 && entry.Value != 0))
                .Where(entry => namesZeros || entry.Value != 0 || !IsSolute(entry.Key))
                .Select(entry => Range(entry.Key, Display.Value(entry.Key, entry.Value), null, digits))
                .Concat(held.IsSaturated ? ["saturation"] : []);
            string label = string.Join(", ", shown);
            string? unnamed = curves.Length > 1 ? "no solute" : null;
            return label.Length > 0 ? label : unnamed;
        }

        string?[] WithDigits(int digits) => Array.ConvertAll(curves, curve => Label(curve.Held, digits));

        return Enumerable
            .Range(4, 8)
            .Select(WithDigits)
            .FirstOrDefault(labels => labels.Distinct().Count() == labels.Length, WithDigits(4));
    }

    // As "2 kbar", "400–450 °C" or "x_NaCl = 0.1", from values in those units.
    private static string Range(string name, double low, double? high, int digits)
    {
        bool isInBar = name == "P" && (high ?? low) < 1;
        string Text(double value) => Ticks.Signed(Numbers.AsGiven(isInBar ? 1000 * value : value, digits));

        string numbers = high > low ? Text(low) + (low < 0 ? " to " : "–") + Text(high.Value) : Text(low);
        return name switch
        {
            "T" => $"{numbers} °C",
            "P" => $"{numbers} {(isInBar ? "bar" : "kbar")}",
            _ when IsLabel(name) && low == 1 => Display.Of(name, low),
            _ => $"{name} = {numbers}",
        };
    }
}

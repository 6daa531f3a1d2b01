using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>Where studies lie in pressure and temperature.</summary>
public static class StudyPage
{
    /// <summary>A page with the coverage plot of some rows, over the grey background of all others.</summary>
    public static Document Of(string title, IReadOnlyList<string> references, IReadOnlyList<Observation> rows, IReadOnlyList<Observation> background)
    {
        static (double X, double Y) Place(Conditions c) => (Display.Value("T", c.Find("T") ?? double.NaN), Display.Value("P", c.Find("P") ?? double.NaN));

        RowResult[] marks = [.. rows.DistinctBy(row => (row.Study, Place(row.Conditions)))
            .Select(row => new RowResult(row.Study, row.Run, Role.Calibration, row.Conditions, row.Observable, ObservationKind.Point, row.Value, null))];
        int[] shown = [.. Enumerable.Range(0, marks.Length)];
        var chart = new Chart(new(Display.Title("T")), Scale.For(Display.Title("P"), rows.Concat(background).Select(row => Place(row.Conditions).Y)));
        if (background.Count > 0)
        {
            chart.Points(background.Select(row => Place(row.Conditions)).Distinct().Take(RowMarks.Most), Chart.Grey, "rest of the database", size: 1.6);
        }

        chart.ByStudy(marks, shown, row => Place(row.Conditions), upright: true, rising: true);
        return new(title, [chart.ToFigure("coverage", "The states at which there are rows." + RowMarks.Key(marks, shown), 460), new Bullets(references)]);
    }
}

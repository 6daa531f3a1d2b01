using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;

namespace Fitting.Reports.Pages;

/// <summary>Where studies lie in pressure and temperature.</summary>
public static class StudyPage
{
    /// <summary>A page with the coverage plot of some rows, over the grey background of all others.</summary>
    public static Document Of(
        string title,
        IReadOnlyList<string> references,
        IReadOnlyList<Observation> rows,
        IReadOnlyList<Observation> background
    )
    {
        static (double X, double Y) Place(Conditions c) =>
            (Display.Value("T", c.Find("T") ?? double.NaN), Display.Value("P", c.Find("P") ?? double.NaN));

        var chart = new Chart(
            new(Display.Title("T")),
            Scale.For(Display.Title("P"), rows.Concat(background).Select(row => Place(row.Conditions).Y))
        );
        if (background.Count > 0)
        {
            chart.Points(
                background.Select(row => Place(row.Conditions)).Distinct().Take(RowMarks.Most),
                Chart.Grey,
                "rest of the database",
                size: 1.6
            );
        }

        chart.Observations(
            [
                .. rows.DistinctBy(row => (row.Study, Place(row.Conditions)))
                    .Select(row => row with { Kind = ObservationKind.Point }),
            ],
            (conditions, _) => Place(conditions),
            open: false
        );
        return new(
            title,
            [
                chart.ToFigure("coverage", "The states at which there are rows.", 460).ForColumn(),
                new Bullets(references),
            ]
        );
    }
}

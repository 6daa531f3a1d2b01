using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Models.Comparison;

/// <summary>
/// Sets models against the same rows, all on one scale, since an AARD in molality is not one in mole fraction.
/// </summary>
public static class ModelComparer
{
    private const int MostSeries = 4,
        Steps = 80;

    /// <summary>
    /// The papers' table of studies against models, and each model along the main series of the data.
    /// </summary>
    /// <param name="models">Each with its label.</param>
    /// <param name="inRangeOnly">
    /// Leaves out, for each model, the rows on which it has a note such as extrapolation.
    /// </param>
    public static ComparisonResult Compare(
        IReadOnlyList<(string Label, FittedModel Model)> models,
        IReadOnlyList<Observation> given,
        string observable,
        bool inRangeOnly = false
    )
    {
        string? OtherSolid(Observation row) =>
            models.Any(m => m.Model.ForeignSolid(row) is null) ? null : models[0].Model.ForeignSolid(row);
        var scaled = given
            .Select(row => models.Aggregate(row, (so, m) => so with { Conditions = m.Model.Model.Info.Marked(so) }))
            .Select(row => Solubility.OnScale(row, observable))
            .Select(row =>
                row with
                {
                    Exclusion = row.Exclusion
                        ?? (row.Observable != observable ? $"{row.Observable} is not compared" : OtherSolid(row)),
                }
            )
            .ToList();
        string[] known = [.. models.SelectMany(m => m.Model.Model.Info.Conditions).Select(c => c.Name).Distinct()];
        Observation[] rows =
        [
            .. scaled
                .Where(row => row.Exclusion is null)
                .Select(row =>
                    row with
                    {
                        Role = Role.Calibration,
                        Conditions = row.Conditions.Only(name =>
                            Solutes.IsCondition(name)
                                ? row.Conditions[name] > 0 || Solubility.Dissolved(observable) is null
                                : known.Contains(name)
                        ),
                    }
                ),
        ];
        Observation[] folded = [.. Brackets.Fold(rows).Select(f => f.Row)];
        if (folded.Length == 0)
        {
            throw new InputException(
                null,
                $"No row gives {observable}. {Screening.Summary(scaled)}".TrimEnd(),
                "Choose other studies or another --observable."
            );
        }

        HashSet<string> warnings =
        [
            Screening.Summary([.. scaled.Where(row => row.Exclusion is not null)]),
            .. rows.Select(row => row.Caution + "."),
        ];
        var predictions = models
            .Select(m =>
                folded
                    .Select(row => At(m.Model, row, inRangeOnly, text => warnings.Add($"{m.Label}: {text}")))
                    .ToArray()
            )
            .ToList();
        var undescribed = folded
            .Where((_, i) => predictions.All(model => model[i] is null))
            .CountBy(Fluid)
            .Select(fluid => $"{fluid.Value} in {fluid.Key}")
            .ToList();
        warnings.Add(
            undescribed.Count == 0
                ? ""
                : $"Rows for which none of the models has a value: {string.Join(", ", undescribed)}."
        );
        return new(
            observable,
            models.SelectMany(m => m.Model.Model.Info.Observables).FirstOrDefault(o => o.Name == observable)?.Unit
                ?? "",
            [.. models.Select(m => m.Label)],
            [
                .. folded
                    .Index()
                    .GroupBy(entry => Fluid(entry.Item))
                    .OrderBy(fluid => fluid.Key != "H2O")
                    .SelectMany(fluid => Lines(fluid, predictions)),
            ],
            rows,
            [
                .. rows.SelectMany(row => row.Conditions.Names)
                    .Distinct()
                    .SelectMany(axis => Along(axis, rows, models, inRangeOnly)),
            ],
            [.. warnings.Where(text => text.Length > 1)]
        );
    }

    private static string Fluid(Observation row) => StatePoint.FluidOf(row.Conditions);

    // The model's value for a row, and whether it has a note; null if it does not describe the row.
    private static (double Value, bool Noted)? At(
        FittedModel fitted,
        Observation row,
        bool inRangeOnly,
        Action<string>? warn = null
    )
    {
        Model model = fitted.Model;
        string? asked = model
            .Info.Observables.Select(o => o.Name)
            .OrderBy(name => name != row.Observable)
            .FirstOrDefault(name => name == row.Observable || Solubility.AreOneQuantity(name, row.Observable));
        if (
            asked is null
            || fitted.ForeignSolid(row) is not null
            || model.Mismatch(row with { Observable = asked }) is not null
            || model.Adapt([row])[0].Exclusion is not null
        )
        {
            return null;
        }

        if (model.Objection(model.OwnConditions(row.Conditions), fitted.Parameters) is { } objection)
        {
            warn?.Invoke(objection.Message);
            return null;
        }

        foreach (string substitute in warn is null ? [] : model.Substitutes(new(row.Conditions, asked)))
        {
            warn!($"substitute sub-model: {substitute}");
        }

        double value = Solubility
            .OnScale(row with { Observable = asked, Value = fitted.Predict(row.Conditions, asked) }, row.Observable)
            .Value;

        // A row on which a set is known to be weak is within its range, and leaving it out would flatter the set.
        string[] weaknesses = [.. WeakRegion.Notes(model.Info, row.Conditions, fitted.Parameters)];
        foreach (string weakness in weaknesses)
        {
            warn?.Invoke($"{weakness}.");
        }

        bool noted = fitted.Notes(row.Conditions).Except(weaknesses).Any();
        return double.IsFinite(value) && !(noted && inRangeOnly) ? (value, noted) : null;
    }

    private static IEnumerable<ComparisonLine> Lines(
        IGrouping<string, (int Index, Observation Item)> fluid,
        List<(double Value, bool Noted)?[]> predictions
    )
    {
        ComparisonCell[] Cells(IEnumerable<(int Index, Observation Item)> part) =>
            [
                .. predictions.Select(model => new ComparisonCell(
                    Deviation.Of(
                        part.Where(entry => model[entry.Index] is not null)
                            .Select(entry => (entry.Item.Value, model[entry.Index]!.Value.Value))
                    ),
                    part.Count(entry => model[entry.Index]?.Noted == true)
                )),
            ];

        var studies = fluid
            .GroupBy(entry => entry.Item.Study)
            .Select(study => new ComparisonLine(fluid.Key, study.Key, null, study.Count(), Cells(study)))
            .ToList();
        var pooled = new ComparisonLine(fluid.Key, null, Averaging.Pooled, fluid.Count(), Cells(fluid));
        ComparisonCell Mean(ComparisonCell cell, int m) =>
            cell with
            {
                Deviation = new(
                    cell.Deviation.Count,
                    studies.Average(s => s.Cells[m].Deviation.AardPercent),
                    studies.Average(s => s.Cells[m].Deviation.Aad)
                ),
            };

        return
        [
            .. studies,
            pooled,
            pooled with
            {
                Averaging = Averaging.MeanOfStudies,
                Cells = [.. pooled.Cells.Select(Mean)],
            },
        ];
    }

    private static IEnumerable<ComparisonSeries> Along(
        string axis,
        Observation[] rows,
        IReadOnlyList<(string Label, FittedModel Model)> models,
        bool inRangeOnly
    )
    {
        // A series in a solute starts from the pure water at the same state.
        var entries = rows.Select(row =>
                Solutes.IsCondition(axis) && row.Conditions.Find(axis) is null
                    ? row with
                    {
                        Conditions = row.Conditions.With(axis, 0),
                    }
                    : row
            )
            .Index()
            .ToList();
        foreach (
            DataSeries series in DataSeries
                .Find(entries, axis, Solutes.IsCondition(axis) ? 2 : MostSeries)
                .Where(series => series.Span.Max > series.Span.Min)
        )
        {
            double[] x =
            [
                .. Enumerable
                    .Range(0, Steps + 1)
                    .Select(i => series.Span.Min + (series.Span.Max - series.Span.Min) * i / Steps),
            ];
            Observation Probe(double at) =>
                rows[series.Rows[0]] with
                {
                    Conditions = Fluids.Water.WithPressure(series.Held.With(axis, at)),
                };
            double?[][] curves =
            [
                .. models.Select(m => x.Select(at => At(m.Model, Probe(at), inRangeOnly)?.Value).ToArray()),
            ];
            if (curves.Any(curve => curve.Count(value => value is not null) > 1))
            {
                yield return new(axis, series, x, curves);
            }
        }
    }
}

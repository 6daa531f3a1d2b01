using System.Globalization;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Uncertainty;

namespace Fitting.Cli.Planning;

/// <summary>A plan of runs, as tables and sentences.</summary>
internal sealed record Suggestion(ExperimentRequest Request, CandidateGrid Grid, ExperimentPlan Plan)
{
    private string Observable => Plan.Laboratory.Observable;

    private string Unit => Request.Fitted.Model.Info.Observables.First(o => o.Name == Observable).Unit;

    /// <summary>For programs: a record for each run, with standard deviations in residual units.</summary>
    public Records Runs()
    {
        string Prefix(TargetUncertainty target) => Request.Targets.Count == 0 ? "" : target.Name + "_";

        return WithConditions(
            Plan.Runs,
            [
                new("run", n => n + 1),
                new(Observable, n => Plan.Candidates[Plan.Runs[n]].Value),
                new("sd_here", n => Plan.Candidates[Plan.Runs[n]].Sd),
                .. Plan.Targets.SelectMany(target =>
                    (Field[])
                        [
                            new(Prefix(target) + "sd_before", n => target.Sd[n]),
                            new(Prefix(target) + "sd_after", n => target.Sd[n + 1]),
                        ]
                ),
                new("reduction_percent", n => 100 * (Plan.Reduction(n + 1) - Plan.Reduction(n))),
                new("total_reduction_percent", n => 100 * Plan.Reduction(n + 1)),
                new("note", Note),
            ]
        );
    }

    /// <summary>The numbers behind the figures: a record for each candidate.</summary>
    public Records States() =>
        WithConditions(
            [.. Enumerable.Range(0, Plan.Candidates.Count)],
            [
                new(Observable, i => Plan.Candidates[i].Value),
                new("sd_here", i => Plan.Candidates[i].Sd),
                new("sd_here_after", i => Plan.Candidates[i].SdAfter),
                new("reduction_percent", i => 100 * Plan.Candidates[i].Reduction),
                new("left_out", i => Plan.Candidates[i].Exclusion),
            ]
        );

    /// <summary>For people: the runs in the units that they wrote.</summary>
    public Table Table()
    {
        static Cell Sd(TargetUncertainty target, int runs) =>
            Numbers.Significant(target.Sd[runs] * (target.IsRelative ? 100 : 1), 3);

        TableRow Row(int candidate, int n) =>
            new([
                Numbers.Given(n + 1),
                .. Grid.Written.Cells(candidate).Select(cell => new Cell(cell, Written(cell) as double?)),
                Numbers.Significant(Plan.Candidates[candidate].Value, 3),
                .. Plan.Targets.Select(target => Sd(target, n + 1)),
                Numbers.Decimals(100 * Plan.Reduction(n + 1), 1),
                Note(n),
            ]);

        return new(
            "Runs",
            "The runs, each the most useful after those above it, with the predicted value. The standard deviations "
                + "and their reduction are those after this run and all above it.",
            [
                "Run",
                .. Grid.Written.Conditions.Select(condition => condition.Header),
                Titled(Observable, Unit),
                .. Plan.Targets.Select(target => Titled($"sd of {target.Name}", target.IsRelative ? "%" : target.Unit)),
                "Reduction (%)",
                "Note",
            ],
            [.. Plan.Runs.Select(Row)]
        );
    }

    /// <summary>The gain, and the noise on which it rests.</summary>
    public List<string> Summary()
    {
        string runs = Plan.Runs.Count == 1 ? "1 run lowers" : Invariant($"{Plan.Runs.Count} runs lower");
        string Gain(TargetUncertainty target) =>
            $"{runs} the standard deviation of {target.Name}"
            + (target.IsMean ? " (root mean square over the ranges)" : "")
            + $" from {Amount(target.Sd[0], target.IsRelative, target.Unit)}"
            + $" to {Amount(target.Sd[^1], target.IsRelative, target.Unit)},"
            + Invariant($" by {100 * (1 - target.Sd[^1] / target.Sd[0]):F1} %.");

        string offset = Plan.Runs.Any(run => Plan.Candidates[run].OffsetSd > 0)
            ? $"and all to share one unknown offset of about {OverRuns(run => run.OffsetSd)}"
            : "with no offset of the laboratory (see --offset-sd)";
        return
        [
            .. Plan.Targets.Select(Gain),
            $"Each run is taken to scatter by {OverRuns(run => run.Scatter)}, {offset}.",
        ];
    }

    public List<string> Warnings()
    {
        FittedModel fitted = Request.Fitted;
        Conditions[] states = [.. Plan.Runs.Select(run => fitted.Model.OwnConditions(Grid.Candidates[run].Conditions))];
        List<string> warnings =
        [
            .. states
                .SelectMany(state => fitted.Model.Substitutes(new(state, Observable)))
                .Distinct()
                .Select(substitute => $"Substitute sub-model: {substitute}"),
            .. Plan.Warnings,
        ];
        if (states.Count(state => !fitted.IsCalibratedAt(state)) is > 0 and int beyond)
        {
            warnings.Add(
                Invariant($"Beyond the calibration rows: {beyond} of the {states.Length} runs. ")
                    + "The uncertainty there is that of the parameters, and the model itself may be further off."
            );
        }

        return warnings;
    }

    /// <summary>The title of an axis or a key that shows the measured observable's standard deviation.</summary>
    public string SdTitle() => Titled($"sd of the predicted {Observable}", Plan.Laboratory.IsRelative ? "%" : Unit);

    private static string Titled(string name, string unit) => unit.Length > 0 ? $"{name} ({unit})" : name;

    private static string Amount(double sd, bool isRelative, string unit) =>
        isRelative ? $"{Numbers.Text(100 * sd, 3)} %" : $"{Numbers.Text(sd, 3)} {unit}".TrimEnd();

    private static object Written(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : cell;

    private string InResidualUnits(double sd) => Amount(sd, Plan.Laboratory.IsRelative, Unit);

    // One amount if the runs agree in it, else the least and the greatest.
    private string OverRuns(Func<CandidateUncertainty, double> sd)
    {
        double[] all = [.. Plan.Runs.Select(run => sd(Plan.Candidates[run]))];
        return string.Join(" to ", ((double[])[all.Min(), all.Max()]).Select(InResidualUnits).Distinct());
    }

    private string Note(int n)
    {
        int candidate = Plan.Runs[n];
        int first = Plan.Runs.TakeWhile(run => run != candidate).Count();
        List<string> notes = first < n ? [Invariant($"replicate of run {first + 1}")] : [];
        notes.AddRange(Request.Fitted.Notes(Grid.Candidates[candidate].Conditions));
        string scatter = InResidualUnits(Plan.Candidates[candidate].Scatter);
        if (scatter != OverRuns(run => run.Scatter))
        {
            notes.Add($"scatter {scatter}");
        }

        if (Plan.Candidates[candidate].IsCurved)
        {
            notes.Add("far from linear in the parameters");
        }

        return string.Join("; ", notes);
    }

    // The conditions come first: in K, bar and mole fractions, and then any other than T and P as they were written.
    private Records WithConditions(IReadOnlyList<int> candidates, Field[] others)
    {
        Conditions State(int row) => Grid.Candidates[candidates[row]].Conditions;
        string Free(string name) => others.Any(field => field.Name == name) ? $"{name} (input)" : name;

        string[] names = [.. Grid.Candidates.SelectMany(candidate => candidate.Conditions.Names).Distinct()];
        var own = names
            .OrderBy(name => (name != "T", name != "P"))
            .Select(name => new Field(
                name switch
                {
                    "T" => "T_K",
                    "P" => "P_bar",
                    _ => Free(name),
                },
                row => State(row).Find(name) ?? 0
            ));
        var written = Grid
            .Written.Conditions.Index()
            .Where(condition => condition.Item.Name is not ("T" or "P") && !names.Contains(condition.Item.Header))
            .Select(condition => new Field(Free(condition.Item.Header), row =>
                Written(Grid.Written.Cells(candidates[row]).ElementAt(condition.Index))
            ));
        Field[] fields = [.. own, .. written, .. others];
        return new(
            [.. fields.Select(field => field.Name)],
            candidates.Select((_, row) => Array.ConvertAll(fields, field => field.Of(row)))
        );
    }

    private sealed record Field(string Name, Func<int, object?> Of);
}

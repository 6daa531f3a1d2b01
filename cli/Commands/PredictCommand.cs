using System.CommandLine;
using System.Globalization;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Cli.Commands;

internal static class PredictCommand
{
    private static readonly (string Suffix, Func<Band, double> Of)[] BandColumns =
    [
        ("_low", band => band.Low),
        ("_high", band => band.High),
        ("_prediction_low", band => band.PredictionLow),
        ("_prediction_high", band => band.PredictionHigh),
    ];

    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model's id, or a result.json." };
        var conditions = new Argument<string[]>("CONDITIONS")
        {
            Description = "A table; or values, lists and ranges, such as \"T=900 C\" \"NaCl=0..10 wt%\".",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var wanted = new Option<string[]>("--observable")
        {
            Description = "What to predict instead of the usual: names, separated by commas, which may hold * and ?.",
        };
        Option<string> bands = BandsOption(
            "Add 95 % confidence and prediction limits, from the result's best source or the one named."
        );
        Option<string> format = TablePrinter.FormatOption("csv");
        format.Description = "How to print. At a terminal the default is a short table instead.";
        var command = new Command("predict", "Evaluates a model at given conditions.")
        {
            model,
            conditions,
            wanted,
            bands,
            format,
        };
        var conditionFlags = new ConditionFlags(terminal, command);
        var (modelFlags, fileFlags) = (new ModelFlags(command), new FileFlags(command, readsMeasurements: false));
        command.SetAction(given =>
        {
            FittedModel fitted = modelFlags.Load(terminal, given, given.GetRequiredValue(model));
            ReadOptions options = DataEntry.ConditionsFor(fitted.Model.Info);
            string[] input = given.GetValue(conditions) ?? [];
            bool namesFile =
                input is [var file]
                && (!file.Contains('=', StringComparison.Ordinal) || File.Exists(terminal.PathOf(file)));
            if (namesFile && conditionFlags.AreGiven(given))
            {
                throw new InputException(
                    null,
                    $"'{Names.Shorten(input[0])}' is taken for a table, and --T and --P do not go with one.",
                    "Give the conditions in one way; write a further one like \"NaCl=3 wt%\"."
                );
            }

            ReadResult table = namesFile
                ? fileFlags.Read(terminal, given, input[0], options)
                : new ConditionGrid(conditionFlags.Read(given, input)).Table(options, fitted.Model.Info);
            foreach (string notice in FormulaColumns.PassedOver(fitted.Model, table.Columns))
            {
                terminal.Warn(notice);
            }

            Propagation? propagation = given.GetResult(bands) is null
                ? null
                : new(fitted, SourceOf(given.GetValue(bands)));
            if (propagation?.Caveat is { } caveat)
            {
                terminal.Warn(caveat);
            }

            string[] observables = Observables(
                fitted.Model.Info,
                given.GetValue(wanted) is [_, ..] named ? named : Implied(fitted.Model.Info, table)
            );
            Records predictions = Predict(terminal, fitted, table, observables, propagation);
            if (terminal.OutputIsScreen && given.GetResult(format) is { Implicit: true })
            {
                new ReadablePredictions(predictions, fitted.Model.Info, observables, propagation is not null).Print(
                    terminal
                );
            }
            else
            {
                terminal.Print(predictions, given.GetRequiredValue(format));
            }
        });
        return command;
    }

    public static Option<string> BandsOption(string description) =>
        new Option<string>("--bands")
        {
            Description = description,
            Arity = ArgumentArity.ZeroOrOne,
        }.AcceptOnlyFromAmong([.. Enum.GetValues<BandSource>().Select(source => source.Word())]);

    public static BandSource? SourceOf(string? word) =>
        Enum.GetValues<BandSource>().Cast<BandSource?>().FirstOrDefault(source => source?.Word() == word);

    /// <summary>Reads values such as "T=900 C" as the one row of a table.</summary>
    public static ReadResult Inline(IEnumerable<string> values, ReadOptions options, ModelInfo model)
    {
        var grid = new ConditionGrid([.. values.Select(ConditionValues.OfArgument)]);
        return grid.Conditions.FirstOrDefault(condition => condition.Written.Count > 1) is { } several
            ? throw new InputException(several.Where, "This takes no range or list.", "Give one value.")
            : grid.Table(options, model);
    }

    // At a given fluid and no temperature, what a reaction predicts is the temperature.
    private static string[] Implied(ModelInfo model, ReadResult table) =>
        model.Observables.Any(o => o is { IsReversed: true, Name: "T" })
        && table.Rows.All(row => row.Conditions.Find("T") is null)
            ? ["T"]
            : [];

    // An activity that several reactions share is the same for each, so a row need not name one.
    private static Conditions WithAnyLabel(FittedModel fitted, Conditions state, string[] observables)
    {
        ModelInfo info = fitted.Model.Info;
        bool areShared =
            info.Observables.Any(o => o.IsReversed)
            && info.Observables.All(o => !o.IsReversed || !observables.Contains(o.Name));
        if (
            !areShared
            || info.Labels.ToList() is not [var (by, labels)]
            || state.Names.Any(name => ParameterSplit.Stem(name) == by)
        )
        {
            return state;
        }

        Conditions[] each = [.. labels.Select(label => state.WithLabel(by, label))];
        bool IsSame(string name) =>
            fitted.Model.Predict([.. each.Select(at => new Query(at, name))], fitted.Parameters).Distinct().Count()
            == 1;

        return fitted.Model.Obstacle(each[0]) is null && observables.All(IsSame) ? each[0] : state;
    }

    private static string[] Observables(ModelInfo model, string[] patterns) =>
        patterns.Length == 0
            ? [.. model.Observables.Where(o => o.Standard).Select(o => o.Name)]
            :
            [
                .. patterns
                    .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
                    .SelectMany(pattern =>
                        model.Observables.Select(o => o.Name).Where(name => Names.Matches(pattern, name)).ToList()
                            is { Count: > 0 } found
                            ? found
                            : throw new InputException(
                                null,
                                $"Model '{model.Id}' does not predict '{Names.Shorten(pattern)}'.",
                                Names.Suggest(pattern, model.Observables.Select(o => o.Name))
                            )
                    )
                    .Distinct(),
            ];

    private static Records Predict(
        Terminal terminal,
        FittedModel fitted,
        ReadResult table,
        string[] observables,
        Propagation? propagation
    )
    {
        Model model = fitted.Model;
        Observation[] rows =
        [
            .. table.Rows.Select(row =>
                row with
                {
                    Conditions = WithAnyLabel(fitted, Water.WithPressure(model.Info.Marked(row)), observables),
                }
            ),
        ];
        string?[] obstacles =
        [
            .. rows.Select((row, i) => table.Gaps[i] ?? fitted.ForeignSolid(row) ?? model.Obstacle(row.Conditions)),
        ];
        int[] usable = [.. Enumerable.Range(0, rows.Length).Where(i => obstacles[i] is null)];
        if (usable.Length == 0)
        {
            throw new InputException(
                rows[0].Where,
                $"Model '{model.Info.Id}' has no value here: {obstacles[0]}.",
                "Change the conditions or the model."
            );
        }

        Conditions[] states = [.. usable.Select(i => model.OwnConditions(rows[i].Conditions))];
        foreach (var (k, state) in states.Index())
        {
            if (model.Objection(state, fitted.Parameters) is { } objection)
            {
                throw objection.At(rows[usable[k]].Where);
            }
        }

        List<(string Name, double[] Values)> columns = [];
        List<string>[] remarks = [.. states.Select(state => fitted.Notes(state).ToList())];
        foreach (string name in observables)
        {
            Query[] queries = [.. states.Select(state => new Query(state, name))];
            double[] values = model.Predict(queries, fitted.Parameters);
            var noted = propagation is null ? [] : NotedBand.Of(fitted, propagation, name, states);
            IReadOnlyList<Band> limits = [.. noted.Select(band => band.Band)];
            string?[] foreign = Array.ConvertAll(queries, fitted.ForeignQuantity);
            double[] Shown(IEnumerable<double> all) =>
                [.. all.Select((value, k) => foreign[k] is null ? value : double.NaN)];

            columns.Add((name, Shown(values)));
            columns.AddRange(
                BandColumns
                    .Where(_ => propagation is not null)
                    .Select(column => (name + column.Suffix, Shown(limits.Select(column.Of))))
            );
            for (int k = 0; k < states.Length; k++)
            {
                remarks[k]
                    .AddRange(
                        foreign[k] is { } reason ? [reason]
                        : !double.IsFinite(values[k]) ? [$"the model has no {name} here"]
                        : limits.Count > 0 && limits[k].Failed > 0 ? [$"{limits[k].Failed} draws have no {name}"]
                        : []
                    );
                if (noted.Count > 0 && foreign[k] is null)
                {
                    remarks[k] = [.. remarks[k].Union(noted[k].Notes)];
                }
            }
        }

        string[] notes =
        [
            .. obstacles.Select(
                (obstacle, i) =>
                    obstacle is null
                        ? string.Join("; ", remarks[Array.BinarySearch(usable, i)])
                        : $"no value: {obstacle}"
            ),
        ];
        foreach (
            string warning in states
                .SelectMany(state => observables.SelectMany(name => model.Substitutes(new(state, name))))
                .Distinct()
                .Select(substitute => $"Substitute sub-model: {substitute}")
                .Concat(
                    notes
                        .Where(note => note.Length > 0)
                        .CountBy(note => note)
                        .Take(10)
                        .Select(note => $"{note.Value} of {rows.Length} rows: {note.Key}.")
                )
        )
        {
            terminal.Warn(warning);
        }

        string[] added = [.. columns.Select(column => column.Name), "note"];
        return new(
            [.. table.Header.Select(header => added.Contains(header) ? $"{header} (input)" : header), .. added],
            rows.Select(
                (_, i) =>
                    (object?[])
                        [
                            .. table.Header.Select((_, j) => Echo(j < table.Cells[i].Count ? table.Cells[i][j] : "")),
                            .. columns.Select(column =>
                                Array.BinarySearch(usable, i) is >= 0 and int k ? column.Values[k] : (object?)null
                            ),
                            notes[i],
                        ]
            )
        );
    }

    // A cell is repeated as it was written; in JSON it is a number if that loses nothing.
    private static object Echo(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
        && number.ToString("R", CultureInfo.InvariantCulture) == cell
            ? number
            : cell;
}

using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Cli.Commands;

internal static partial class PredictCommand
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
            Description = "A table, or values such as \"T=900 C\" \"P=15 kbar\".",
            Arity = ArgumentArity.OneOrMore,
        };
        var wanted = new Option<string[]>("--observable")
        {
            Description = "What to predict instead of the usual: names, separated by commas, which may hold * and ?.",
        };
        Option<string> bands = BandsOption(
            "Add 95 % confidence and prediction limits, from the result's best source or the one named."
        );
        Option<string> format = TablePrinter.FormatOption("csv");
        var command = new Command("predict", "Evaluates a model at given conditions.")
        {
            model,
            conditions,
            wanted,
            bands,
            format,
        };
        var (modelFlags, fileFlags) = (new ModelFlags(command), new FileFlags(command, readsMeasurements: false));
        command.SetAction(given =>
        {
            FittedModel fitted = modelFlags.Load(terminal, given, given.GetRequiredValue(model));
            ReadOptions options = DataEntry.ConditionsFor(fitted.Model.Info);
            string[] input = given.GetRequiredValue(conditions);
            ReadResult table =
                input is [var file]
                && (!file.Contains('=', StringComparison.Ordinal) || File.Exists(terminal.PathOf(file)))
                    ? fileFlags.Read(terminal, given, file, options)
                    : Inline(input, options, fitted.Model.Info);
            Propagation? propagation = given.GetResult(bands) is null
                ? null
                : new(fitted, SourceOf(given.GetValue(bands)));
            if (propagation?.Caveat is { } caveat)
            {
                terminal.Warn(caveat);
            }

            terminal.Print(
                Predict(
                    terminal,
                    fitted,
                    table,
                    Observables(fitted.Model.Info, given.GetValue(wanted) ?? []),
                    propagation
                ),
                given.GetRequiredValue(format)
            );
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
        var pairs = values
            .Select(text =>
                Assignment().Match(text) is { Success: true } match
                    ? (
                        Header: match.Groups["name"].Value
                            + (match.Groups["unit"].Length > 0 ? $" ({match.Groups["unit"].Value})" : ""),
                        Cell: match.Groups["value"].Value
                    )
                    : throw new InputException(
                        null,
                        $"'{Names.Shorten(text)}' is not a condition.",
                        "Write it like \"T=900 C\", with the quotation marks; or name one file."
                    )
            )
            .ToList();
        ReadResult table = TableReader.ReadCells(
            [pairs.Select(p => p is { Header: "P", Cell: "sat" } ? "P (bar)" : p.Header), pairs.Select(p => p.Cell)],
            "the command line",
            options with
            {
                Predicted = [],
            }
        );

        if (table.Gaps[0] is { } gap)
        {
            throw new InputException(
                "the command line",
                $"These conditions are incomplete: {gap}.",
                "Give each a value."
            );
        }

        // In a file an unknown column is usual; here it is a slip of the pen.
        return
            table
                .Rows[0]
                .Conditions.Names.Concat(table.Rows[0].Labels?.Keys ?? [])
                .FirstOrDefault(name => model.Conditions.All(c => c.Name != name) && !Solutes.IsCondition(name))
                is { } stray
            ? throw new InputException(
                null,
                $"Model '{model.Id}' has no condition '{Names.Shorten(stray)}'.",
                Names.Suggest(stray, model.Conditions.Select(c => c.Name))
            )
            : table;
    }

    [GeneratedRegex(
        @"\A\s*(?<name>[^=]+?)\s*=\s*(?<value>[-+−]?[0-9.,]+(?:[eE][-+]?[0-9]+)?|\S+\z)\s*(?<unit>.*?)\s*\z"
    )]
    private static partial Regex Assignment();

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
            .. table.Rows.Select(row => row with { Conditions = Water.WithPressure(row.Conditions) }),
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
            _ = model.Objection(state, fitted.Parameters) is { } objection
                ? throw objection.At(rows[usable[k]].Where)
                : 0;
        }

        List<(string Name, double[] Values)> columns = [];
        List<string>[] remarks = [.. states.Select(state => fitted.Notes(state).ToList())];
        foreach (string name in observables)
        {
            Query[] queries = [.. states.Select(state => new Query(state, name))];
            double[] values = model.Predict(queries, fitted.Parameters);
            IReadOnlyList<Band> limits = propagation?.Bands(queries) ?? [];
            columns.Add((name, values));
            columns.AddRange(
                BandColumns
                    .Where(_ => propagation is not null)
                    .Select(column => (name + column.Suffix, limits.Select(column.Of).ToArray()))
            );
            for (int k = 0; k < states.Length; k++)
            {
                remarks[k]
                    .AddRange(
                        !double.IsFinite(values[k]) ? [$"the model has no {name} here"]
                        : limits.Count > 0 && limits[k].Failed > 0 ? [$"{limits[k].Failed} draws have no {name}"]
                        : []
                    );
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

using System.CommandLine;
using System.Globalization;
using Fitting.Cli.Commands;
using Fitting.Cli.Output;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Reports;
using Fitting.Reports.Documents;
using Fitting.Uncertainty;

namespace Fitting.Cli.Planning;

internal static class SuggestCommand
{
    private const string Page = "suggest";

    // The shipped sets that have a covariance, the better first.
    private static readonly string[] SetsWithCovariance = ["consensus", "recalibrated"];

    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model's id, or a result.json." };
        var conditions = new Argument<string[]>("CONDITIONS")
        {
            Description = "Further values, lists and ranges, such as \"NaCl=3 wt%\" or \"x=0..10\".",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var runs = new Option<int>("--runs") { Description = "How many runs to plan.", DefaultValueFactory = _ => 5 };
        var targets = new Option<string[]>("--for")
        {
            Description =
                "What to know better, instead of the predictions over the ranges: parameters or observables, "
                + "separated by commas, or end-point.",
        };
        var observable = new Option<string>("--observable")
        {
            Description = "What a run measures; by default what was fitted.",
        };
        var sigma = new Option<string>("--sigma")
        {
            Description = "The scatter of a new run, as 5% or in residual units; by default the fit's typical one.",
        };
        var offset = new Option<string>("--offset-sd")
        {
            Description = "Likewise for the offset that the new runs share; by default that of the fit's studies.",
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the page, its figures and its tables.",
            DefaultValueFactory = _ => Path.Combine("out", Page),
        };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command("suggest", "Chooses the runs that would most reduce the uncertainty of a fit.")
        {
            model,
            conditions,
        };
        var conditionFlags = new ConditionFlags(terminal, command);
        Array.ForEach<Option>([runs, targets, observable, sigma, offset, folder, format], command.Add);
        var modelFlags = new ModelFlags(command);
        command.SetAction(given =>
        {
            string named = given.GetRequiredValue(model);
            FittedModel fitted = modelFlags.Load(
                terminal,
                given,
                modelFlags.NamesSet(given, named) ? named : WithCovariance(terminal, named)
            );
            var grid = new CandidateGrid(
                conditionFlags.Read(given, given.GetValue(conditions) ?? []),
                fitted.Model.Info
            );
            var request = new ExperimentRequest(fitted, grid.Candidates, given.GetValue(runs))
            {
                Observable = given.GetValue(observable),
                Targets = Targets(given.GetValue(targets) ?? []),
                Scatter = Deviation(given, sigma),
                OffsetSd = Deviation(given, offset),
            };
            ExperimentPlan plan = NextExperiments.Suggest(request, terminal.Cancellation);
            CheckScale(given, sigma, plan.Laboratory);
            CheckScale(given, offset, plan.Laboratory);

            var suggestion = new Suggestion(request, grid, plan);
            Write(terminal, given.GetRequiredValue(folder), suggestion);
            Print(terminal, given.GetRequiredValue(format), suggestion);
            terminal.Say($"Figures and tables: {Path.Combine(given.GetRequiredValue(folder), Page + ".html")}");
        });
        return command;
    }

    private static string WithCovariance(Terminal terminal, string id)
    {
        if (SetsWithCovariance.FirstOrDefault(ParameterSets.Of(id).Contains) is not { } set)
        {
            return id;
        }

        terminal.Say($"The published parameters have no covariance, so the set '{set}' is used.");
        return $"{id}:{set}";
    }

    private static string[] Targets(string[] lists) =>
        [
            .. lists
                .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
                .SelectMany(name => name == "end-point" ? ["T_end", "P_end"] : (string[])[name]),
        ];

    private static double? Deviation(ParseResult given, Option<string> option)
    {
        if (given.GetValue(option)?.Trim() is not { } text)
        {
            return null;
        }

        bool isPercent = text.EndsWith('%');
        return
            double.TryParse(
                isPercent ? text[..^1] : text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            )
            && value >= 0
            && double.IsFinite(value)
            ? value / (isPercent ? 100 : 1)
            : throw new InputException(
                option.Name,
                $"'{Names.Shorten(text)}' is no standard deviation.",
                "Write it like 5% or 0.05."
            );
    }

    private static void CheckScale(ParseResult given, Option<string> option, NewLaboratory laboratory)
    {
        bool isPercent = given.GetValue(option)?.Contains('%', StringComparison.Ordinal) == true;
        if (isPercent && !laboratory.IsRelative)
        {
            throw new InputException(
                option.Name,
                $"The residuals of {laboratory.Observable} are absolute, and this is a percentage.",
                $"Give it in the unit of {laboratory.Observable}."
            );
        }

        if (!isPercent && laboratory.IsRelative && Deviation(given, option) >= 1)
        {
            throw new InputException(
                option.Name,
                $"The residuals of {laboratory.Observable} are relative, so this would be 100 % or more.",
                "Write it like 5%."
            );
        }
    }

    // Beside CSV or JSON, standard output holds nothing else.
    private static void Print(Terminal terminal, string format, Suggestion suggestion)
    {
        if (format == "table")
        {
            terminal.Print(suggestion.Table() with { Title = "" });
            suggestion.Summary().ForEach(terminal.Print);
        }
        else
        {
            terminal.Print(suggestion.Runs(), format);
            suggestion.Summary().ForEach(terminal.Say);
        }

        suggestion.Warnings().ForEach(terminal.Warn);
    }

    private static void Write(Terminal terminal, string folder, Suggestion suggestion)
    {
        FittedModel fitted = suggestion.Request.Fitted;
        ModelInfo model = fitted.Model.Info;
        Figure[] figures = [.. new SuggestionFigures(suggestion).All()];
        var page = new Document(
            $"Suggested runs: {model.Title}",
            [
                new Paragraph($"With the parameters of the fit '{fitted.Result!.Name}', over {suggestion.Grid}."),
                .. suggestion.Summary().Select(sentence => new Paragraph(sentence)),
                new Bullets(suggestion.Warnings(), IsWarning: true),
                suggestion.Table(),
                .. figures,
            ]
        );
        PageFiles.Write(
            terminal.PathOf(folder),
            Page + ".html",
            page,
            [
                .. Attachments.Pictures(figures),
                Attachments.Csv(Page + "-runs", suggestion.Runs()),
                Attachments.Csv(Page + "-states", suggestion.States()),
            ],
            terminal.Notify
        );
    }
}

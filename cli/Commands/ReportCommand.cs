using System.CommandLine;
using Fitting.Models;
using Fitting.Reports;
using Fitting.Reports.Supplements;
using Fitting.Results;

namespace Fitting.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "An output folder, or the folder of one fit.",
            DefaultValueFactory = _ => "out",
        };
        var formats = new Option<string[]>("--format")
        {
            Description = "The formats to write; by default all.",
        }.AcceptOnlyFromAmong([.. Enum.GetValues<SupplementFormat>().Select(format => format.Word())]);
        var only = new Option<string[]>("--only")
        {
            Description = "The fits to include, in this order; names may hold * and ?.",
        };
        var target = new Option<string>("--out") { Description = "Where to write. [default: DIR/supplement]" };
        var command = new Command("report", "Builds the supplementary material of a paper from stored results.")
        {
            folder,
            formats,
            only,
            target,
        };
        command.SetAction(given =>
        {
            string name = given.GetRequiredValue(folder),
                destination = given.GetValue(target) ?? Path.Combine(name, "supplement");
            IReadOnlyList<FitResult> all = ResultFiles.ReadAll(terminal.PathOf(name), name);
            FitResult[] chosen =
            [
                .. (given.GetValue(only) ?? [])
                    .DefaultIfEmpty("*")
                    .SelectMany(pattern =>
                        all.Where(result => Names.Matches(pattern, result.Name)).ToList() is { Count: > 0 } found
                            ? found
                            : throw new InputException(
                                name,
                                $"There is no result '{Names.Shorten(pattern)}'.",
                                Names.Suggest(pattern, all.Select(result => result.Name))
                            )
                    )
                    .Distinct(),
            ];
            var supplement = new Supplement(chosen, result =>
                result.Provenance.Inputs.Any(input => input.Kind == "assembly")
                    ? null
                    : ParameterSets.Restore(result).Model
            );
            using IDisposable held = terminal.Lock(destination);
            var wanted = Enum.GetValues<SupplementFormat>()
                .Where(format => given.GetValue(formats) is not { Length: > 0 } words || words.Contains(format.Word()));
            supplement
                .Write(terminal.PathOf(destination), wanted)
                .ToList()
                .ForEach(file => terminal.Print(Path.Combine(destination, file)));
            supplement.Problems.ToList().ForEach(terminal.Fail);
            return supplement.Problems.Count > 0 ? ExitCode.Failed : ExitCode.Done;
        });
        return command;
    }
}

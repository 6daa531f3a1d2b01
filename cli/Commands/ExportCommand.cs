using System.CommandLine;
using System.Text;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var result = new Argument<string>("RESULT") { Description = "A result.json, or the folder of a fit." };
        var command = new Command(
            "export",
            "Prints a result without its measurements: a parameter set, with covariance, range and provenance, to "
                + "pass on."
        )
        {
            result,
        };
        command.SetAction(given =>
        {
            using var json = new MemoryStream();
            ResultJson.Write(
                json,
                ResultFiles
                    .Read(terminal.PathOf(given.GetRequiredValue(result)), given.GetRequiredValue(result))
                    .WithoutRows()
            );
            ModelFlags.WarnIfOutdated(terminal, given.GetRequiredValue(result));
            terminal.Out.Write(Encoding.UTF8.GetString(json.ToArray()));
        });
        return command;
    }
}

using System.CommandLine;
using Fitting.Cli.Commands;
using Fitting.Cli.Phases;
using Fitting.Cli.Planning;

namespace Fitting.Cli;

/// <summary>
/// The command line: parses, runs one command, and turns every fault into a message and an exit status.
/// </summary>
internal static class App
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand(
            "Fits models of quartz solubility and fluid activity to measurements, and reports the outcome."
        )
        {
            FitCommand.Fit(terminal),
            FitCommand.Refit(terminal),
            PredictCommand.Create(terminal),
            CompareCommand.Create(terminal),
            SuggestCommand.Create(terminal),
            PhaseCommand.Create(terminal),
            ReportCommand.Create(terminal),
            DataCommand.Create(terminal),
            ModelsCommand.Create(terminal),
            ExportCommand.Create(terminal),
            BundleCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            SlurmCommand.Create(terminal),
            FitCommand.Merge(terminal),
            InitCommand.Create(terminal),
        };
        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );

        // The parser would take a mistyped option for an argument.
        string? stray = parsed
            .Tokens.TakeWhile(token => token.Type != System.CommandLine.Parsing.TokenType.DoubleDash)
            .FirstOrDefault(token =>
                token is { Type: System.CommandLine.Parsing.TokenType.Argument, Value: ['-', '-', ..] }
            )
            ?.Value;
        if (parsed.Errors.Count > 0 || stray is not null)
        {
            Command command = parsed.CommandResult.Command;
            string? unknown = stray
                ?? (
                    command.Subcommands.Count > 0 && parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null
                );
            terminal.Fail(
                unknown is null
                    ? $"{parsed.Errors[0].Message} See --help."
                    : $"'{Names.Shorten(unknown)}' is not known here. "
                        + $"{Names.Suggest(unknown, command.Subcommands.Select(c => c.Name).Concat(command.Options.Select(o => o.Name)))}"
            );
            return ExitCode.BadInput;
        }

        try
        {
            return parsed.Invoke(
                new()
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (Exception error)
        {
            terminal.Fail(Describe(error));
            return error is InputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    /// <summary>A fault in one line. Setting SOLFIT_DEBUG adds the stack trace.</summary>
    public static string Describe(Exception error) =>
        error switch
        {
            _ when Environment.GetEnvironmentVariable("SOLFIT_DEBUG") is { Length: > 0 } => error.ToString(),
            AggregateException or System.Reflection.TargetInvocationException when error.InnerException is { } inner =>
                Describe(inner),
            InputException => error.Message,
            OperationCanceledException => "Interrupted.",
            FileInUseException => $"{error.Message} Nothing was changed. Close it, and run the command again.",
            IOException or UnauthorizedAccessException =>
                $"{error.Message} No file was left half written; check the folder and the free space, and run the "
                    + "command again.",
            _ => $"{error.GetType().Name}: {error.Message}",
        };
}

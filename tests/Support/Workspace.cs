using System.Diagnostics;
using System.Text.Json.Nodes;
using Fitting.Cli;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Tests.Support;

internal sealed record Outcome(int Exit, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Succeeded().Out)!;

    public IReadOnlyList<CsvRow> Csv => Repository.Csv(Succeeded().Out);

    public Outcome Succeeded()
    {
        Assert.True(Exit == 0, $"Exit {Exit}: {Error}");
        return this;
    }

    /// <summary>Exit status 2, with a message that holds each of these and no stack trace.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(Exit == 2, $"Exit {Exit}: {Error}");
        Assert.All(parts, part => Assert.Contains(part, Error, StringComparison.Ordinal));
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
    }
}

/// <summary>An empty folder with its own database, in which the command line runs.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("solfit-test-").FullName;

    public string Home => PathOf("home");

    /// <summary>A workspace in which the literature has been installed from ../shared.</summary>
    public static Workspace WithLiterature()
    {
        string from = Repository.Shared("literature");
        var workspace = new Workspace();
        workspace.Run("data", "fetch", "--from", from).Succeeded();
        return workspace;
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public Workspace Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return this;
    }

    /// <summary>Writes fit-config.json around the given fits, the first of which is on line 2.</summary>
    public Workspace Configure(string fits) => Write("fit-config.json", $"{{ \"fits\": [\n{fits}\n] }}");

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public FitResult Result(string fit, string folder = "out") => ResultFiles.Read(PathOf(Path.Combine(folder, fit)));

    /// <summary>Every file below a folder with its content, to show that nothing changed.</summary>
    public Dictionary<string, string> Snapshot(string folder) =>
        !Directory.Exists(PathOf(folder))
            ? []
            : Directory
                .GetFiles(PathOf(folder), "*", SearchOption.AllDirectories)
                .Where(path => Path.GetFileName(path) != ".lock")
                .ToDictionary(path => Path.GetRelativePath(PathOf(folder), path), File.ReadAllText);

    public Outcome Run(params string[] arguments) => Run(CancellationToken.None, arguments);

    public Outcome Run(CancellationToken cancellation, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        int exit = App.Run(
            arguments,
            new Terminal(output, TextWriter.Synchronized(error), Folder, Home) { Cancellation = cancellation }
        );
        return new(exit, output.ToString(), error.ToString());
    }

    /// <summary>Starts solfit as a process of its own.</summary>
    public Process Start(params string[] arguments) =>
        StartProgram("dotnet", [typeof(App).Assembly.Location, .. arguments]);

    public Process StartProgram(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["SOLFIT_HOME"] = Home },
            }
        )!;

    public static Outcome Finish(Process process)
    {
        using (process)
        {
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, error.Result);
        }
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

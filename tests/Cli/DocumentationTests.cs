using System.Text.RegularExpressions;

namespace Fitting.Tests.Cli;

/// <summary>
/// Runs what the manual shows. A "jsonc" block is saved as the configuration, and each "sh" block runs in the folder
/// where the one before it ended. The "python" blocks of a page run as the cells of one notebook.
/// </summary>
public partial class DocumentationTests
{
    private static readonly string[] Pages =
    [
        .. Directory
            .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Append(Repository.PathOf("README.md"))
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Order(StringComparer.Ordinal),
    ];

    public static TheoryData<string> PagesWithCommands =>
        [.. Pages.Where(page => Blocks(page).Any(block => block.Language == "sh"))];

    public static TheoryData<string> PagesWithCells => [.. Pages.Where(page => Cells(page).Any())];

    [SkippableTheory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_Succeed(string page)
    {
        Skip.If(OperatingSystem.IsWindows(), "The commands are written for a POSIX shell.");
        using var workspace = new Workspace();
        Directory.CreateSymbolicLink(workspace.PathOf("examples"), Repository.PathOf("examples"));
        string folder = workspace.Folder;
        foreach (var (language, code) in Blocks(page))
        {
            if (language == "jsonc")
            {
                Assert.True(SchemaTests.Accepts(code), code);
                File.WriteAllText(Path.Combine(folder, "fit-config.json"), code);
            }
            else if (language == "sh")
            {
                folder = RunInShell(workspace, folder, Offline(code));
            }
        }
    }

    [SkippableTheory]
    [MemberData(nameof(PagesWithCells))]
    public void Notebooks_Succeed(string page)
    {
        Skip.If(OperatingSystem.IsWindows(), "The notebook finds solfit through a shell script.");
        string python = Tools.NeedPython("pandas");
        using var workspace = new Workspace().Write("notebook.py", string.Join('\n', Cells(page)));

        RunInShell(workspace, workspace.Folder, $"'{python}' notebook.py");
    }

    [Fact]
    public void Snippets_AreTakenFromTheExamplesThatTestsRun()
    {
        string examples =
            File.ReadAllText(Repository.PathOf("examples/library/Program.cs"))
            + File.ReadAllText(Repository.PathOf("examples/plugin/HydrationModel.cs"))
            + File.ReadAllText(Repository.PathOf("examples/plugin/RateModel.cs"));
        string[] snippets =
        [
            .. Pages.SelectMany(Blocks).Where(block => block.Language == "csharp").Select(block => block.Code),
        ];

        Assert.NotEmpty(snippets);
        Assert.All(snippets, code => Assert.Contains(code, examples, StringComparison.Ordinal));
    }

    [Fact]
    public void Links_LeadToAFileAndAHeading() =>
        Assert.All(Pages, page => Assert.All(Link().Matches(File.ReadAllText(Repository.PathOf(page))), link =>
            {
                string target =
                    link.Groups[1].Length == 0
                        ? Repository.PathOf(page)
                        : Path.Combine(Path.GetDirectoryName(Repository.PathOf(page))!, link.Groups[1].Value);
                Assert.True(File.Exists(target), target);
                Assert.True(
                    link.Groups[2].Length == 0
                        || File.ReadLines(target)
                            .Any(line =>
                                line.StartsWith('#')
                                && line.TrimStart('#', ' ')
                                    .Replace(' ', '-')
                                    .Equals(link.Groups[2].Value, StringComparison.OrdinalIgnoreCase)
                            ),
                    link.Value
                );
            }));

    /// <summary>Runs commands with solfit on the PATH, and returns the folder in which they ended.</summary>
    private static string RunInShell(Workspace workspace, string folder, string commands)
    {
        workspace.Write(
            ".bin/solfit",
            $"#!/bin/sh\nexec dotnet '{typeof(Fitting.Cli.App).Assembly.Location}' \"$@\"\n"
        );
        string script = $"""
            chmod +x .bin/solfit
            PATH="$PWD/.bin:$PATH"
            cd '{folder}'
            {commands}
            pwd > '{workspace.PathOf(".folder")}'
            """;
        Workspace.Finish(workspace.StartProgram("bash", "-ec", script)).Succeeded();
        return workspace.Read(".folder").TrimEnd('\n');
    }

    // No test goes to the network.
    private static string Offline(string commands) =>
        commands.Contains("data fetch", StringComparison.Ordinal)
            ? commands.Replace(
                "data fetch",
                $"data fetch --from '{Repository.Shared("literature")}'",
                StringComparison.Ordinal
            )
            : commands;

    // A block that begins with a prompt is a transcript, and no program.
    private static IEnumerable<string> Cells(string page) =>
        Blocks(page)
            .Where(block => block.Language == "python" && !block.Code.StartsWith(">>>", StringComparison.Ordinal))
            .Select(block => block.Code);

    private static IEnumerable<(string Language, string Code)> Blocks(string page) =>
        Fence()
            .Matches(File.ReadAllText(Repository.PathOf(page)))
            .Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    [GeneratedRegex(@"^```(\w+)\r?\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();
}

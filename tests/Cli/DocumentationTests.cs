using System.Text.RegularExpressions;

namespace Fitting.Tests.Cli;

/// <summary>
/// Runs what the manual shows. A "jsonc" block is saved as the configuration, and each "sh" block then runs in the same
/// folder.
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

    [SkippableTheory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_Succeed(string page)
    {
        Skip.If(OperatingSystem.IsWindows(), "The commands are written for a POSIX shell.");
        using var workspace = new Workspace();
        Directory.CreateSymbolicLink(workspace.PathOf("examples"), Repository.PathOf("examples"));
        foreach (var (language, code) in Blocks(page))
        {
            if (language == "jsonc")
            {
                Assert.True(SchemaTests.Accepts(code), code);
                workspace.Write("fit-config.json", code);
            }
            else if (language == "sh")
            {
                // No test goes to the network.
                string offline = code.Contains("data fetch", StringComparison.Ordinal)
                    ? code.Replace(
                        "data fetch",
                        $"data fetch --from '{Repository.Shared("literature")}'",
                        StringComparison.Ordinal
                    )
                    : code;
                Workspace
                    .Finish(
                        workspace.StartProgram(
                            "bash",
                            "-ec",
                            $"solfit() {{ dotnet \"$0\" \"$@\"; }}\n{offline}",
                            typeof(Fitting.Cli.App).Assembly.Location
                        )
                    )
                    .Succeeded();
            }
        }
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

    private static IEnumerable<(string Language, string Code)> Blocks(string page) =>
        Fence()
            .Matches(File.ReadAllText(Repository.PathOf(page)))
            .Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    [GeneratedRegex(@"^```(\w+)\r?\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();
}

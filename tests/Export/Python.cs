using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fitting.Tests.Export;

/// <summary>Runs scripts in a Python that has the package iapws, as the system's does on Debian.</summary>
internal static class Python
{
    public static Outcome Run(Workspace workspace, params string[] arguments) =>
        Tools.Run(Interpreter(workspace), ["-X", "utf8", .. arguments], workspace.Folder);

    /// <summary>What a script prints as JSON, given data that it finds under the name 'given'.</summary>
    public static JsonNode Evaluate(Workspace workspace, string script, object? given = null)
    {
        workspace.Write("given.json", JsonSerializer.Serialize(given));
        workspace.Write("script.py", $"import json, math, warnings\ngiven = json.load(open('given.json'))\n{script}");
        return Run(workspace, "script.py").Json;
    }

    private static string Interpreter(Workspace workspace)
    {
        string[] candidates = [Tools.Need("python3", "python"), "/usr/bin/python3"];
        string? found = candidates
            .Where(File.Exists)
            .FirstOrDefault(path =>
                Tools
                    .Run(
                        path,
                        ["-c", "import importlib.util as u, sys; sys.exit(not u.find_spec('iapws'))"],
                        workspace.Folder
                    )
                    .Exit == 0
            );
        const string Reason = "No Python here has the package iapws; give one in SOLFIT_TEST_PYTHON3.";
        Assert.True(found is not null || Environment.GetEnvironmentVariable("CI") != "true", Reason);
        Skip.If(found is null, Reason);
        return found;
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fitting.Tests.Export;

/// <summary>Runs scripts in a Python that has the package iapws, as the system's does on Debian.</summary>
internal static class Python
{
    public static Outcome Run(Workspace workspace, params string[] arguments) =>
        Tools.Run(Tools.NeedPython("iapws"), ["-X", "utf8", .. arguments], workspace.Folder);

    /// <summary>What a script prints as JSON, given data that it finds under the name 'given'.</summary>
    public static JsonNode Evaluate(Workspace workspace, string script, object? given = null)
    {
        workspace.Write("given.json", JsonSerializer.Serialize(given));
        workspace.Write("script.py", $"import json, math, warnings\ngiven = json.load(open('given.json'))\n{script}");
        return Run(workspace, "script.py").Json;
    }
}

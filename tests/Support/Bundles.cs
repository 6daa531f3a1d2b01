using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Fitting.Tests.Support;

/// <summary>Made-up data for bundles, and ways to alter a bundle.</summary>
internal static class Bundles
{
    /// <summary>The members of a fit of <see cref="DecayTable"/>, kept as tables/decay.csv.</summary>
    public const string DecayFit = """
        "model": { "formula": "y = a*exp(-k*T/100) + c" }, "parameters": { "a": 4, "k": 0.2, "c": 0.1 },
        "data": [{ "file": "tables/decay.csv" }]
        """;

    /// <summary>Three made-up studies of a decay along T, with a scatter of 0.05.</summary>
    public static string DecayTable()
    {
        var random = new Random(5);
        string Row(int i)
        {
            double t = 300 + 40 * i;
            double y = 5 * Math.Exp(-0.3 * t / 100) + 0.4 + 0.05 * random.Gaussian();
            return Invariant($"synthetic-{i % 3},{t},{y:F3}\n");
        }

        return "study,T (K),y\n" + string.Concat(Enumerable.Range(0, 24).Select(Row));
    }

    /// <summary>The members of a fit of <see cref="StudiesTable"/>, kept as tables/studies.csv.</summary>
    public const string StudiesFit = """
        "model": { "formula": "y = a + b*x" }, "parameters": { "a": 1, "b": 1 },
        "data": [{ "file": "tables/studies.csv" }]
        """;

    /// <summary>Six made-up studies of a line, with offsets of about 0.4 and scatters from 0.05 to 0.15.</summary>
    public static string StudiesTable()
    {
        var random = new Random(3);
        double[] offsets = [0.5, -0.3, 0.1, -0.6, 0.35, -0.05];
        string Row(int i)
        {
            int study = i % offsets.Length;
            double x = (i - 17) / 10.0;
            double y = 5 + x + offsets[study] + (0.05 + 0.02 * study) * random.Gaussian();
            return Invariant($"synthetic-{study},{x:F1},{y:F3}\n");
        }

        return "study,x,y\n" + string.Concat(Enumerable.Range(0, 36).Select(Row));
    }

    /// <summary>The members of a fit of <see cref="ActivitiesTable"/>, kept as tables/activities.csv.</summary>
    public const string ActivitiesFit = """
        "model": "van-laar", "free": ["A"], "data": [{ "file": "tables/activities.csv" }]
        """;

    /// <summary>Four made-up studies of two observables, each with offsets.</summary>
    public static string ActivitiesTable()
    {
        var random = new Random(4);
        double[] offsets = [0.03, -0.02, 0.01, -0.04];
        string Row(int i)
        {
            double water = 0.68 + offsets[i % 4] + 0.005 * random.Gaussian();
            double carbonDioxide = 0.52 + offsets[(i + 1) % 4] + 0.008 * random.Gaussian();
            return Invariant($"synthetic-{i % 4},{700 + 5 * i},10,0.4,{water:F4},{carbonDioxide:F4}\n");
        }

        return "study,T (C),P (kbar),x_CO2,a_H2O,a_CO2\n" + string.Concat(Enumerable.Range(0, 16).Select(Row));
    }

    /// <summary>A workspace in which these fits have been run, and packed as bundle.zip.</summary>
    public static Workspace Of(string fits)
    {
        Workspace workspace = new Workspace()
            .Write("tables/decay.csv", DecayTable())
            .Write("tables/studies.csv", StudiesTable())
            .Configure(fits);
        workspace.Run("fit").Succeeded();
        workspace.Run("bundle", "--to", "bundle.zip").Succeeded();
        return workspace;
    }

    public static string ResultEntry(string fit) => $"results/{fit}/result.json";

    /// <summary>Changes the text of a file in bundle.zip. The text is null where there is no such file.</summary>
    public static void Rewrite(this Workspace workspace, string name, Func<string?, string?> change)
    {
        using ZipArchive zip = ZipFile.Open(workspace.PathOf("bundle.zip"), ZipArchiveMode.Update);
        string? before = null;
        if (zip.GetEntry(name) is { } entry)
        {
            using (var reader = new StreamReader(entry.Open()))
            {
                before = reader.ReadToEnd();
            }

            entry.Delete();
        }

        if (change(before) is { } after)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(after);
        }
    }

    /// <summary>Changes a JSON file in bundle.zip.</summary>
    public static void Alter(this Workspace workspace, string name, Action<JsonObject> alter) =>
        workspace.Rewrite(name, text =>
        {
            JsonObject json = JsonNode.Parse(text!)!.AsObject();
            alter(json);
            return json.ToJsonString();
        });

    /// <summary>The exit status of verifying bundle.zip, and its verdicts by fit.</summary>
    public static (Outcome Outcome, Dictionary<string, JsonNode> Verdicts) Verify(this Workspace workspace)
    {
        Outcome outcome = workspace.Run("verify", "bundle.zip", "--format", "json");
        return (outcome, JsonNode.Parse(outcome.Out)!.AsArray().ToDictionary(row => (string)row!["fit"]!, row => row!));
    }

    /// <summary>Changes each number in a node and below it.</summary>
    public static void Map(this JsonNode node, Func<double, double> change)
    {
        if (node is JsonArray items)
        {
            items.ToList().ForEach(item => item!.Map(change));
        }
        else
        {
            node.ReplaceWith(change((double)node));
        }
    }
}

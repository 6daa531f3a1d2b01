using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Fitting.Data;

namespace Fitting.Tests.Datasets;

public class FetchTests
{
    private const string Table = "500,5,0.13\n600,5,0.27\n";

    [SkippableFact]
    public void Fetch_FromTheSharedFolder_GivesTheExpectedTable()
    {
        var expected = Repository.Csv(File.ReadAllText(Path.Combine(Repository.Shared("literature"), "expected.csv")));
        var actual = Literature.Fetched.ToDictionary(row => (row.Study, row.Run));

        Assert.Equal((504, 504), (expected.Count, actual.Count));
        Assert.All(expected, want =>
        {
            Observation row = actual[(want.Text["study"], want.Text["run"])];
            Close.Relative(want["T (C)"] + 273.15, row.Conditions["T"]);
            Close.Relative(
                want.Text["P (bar)"] == "sat" ? 0 : want["P (bar)"],
                row.Conditions.IsSaturated ? 0 : row.Conditions["P"]
            );
            Close.Relative(want["m_SiO2 (mol/kg)"], row.Value, 5e-6);
            Assert.Equal(
                want.Has("solute") ? ["x_" + want.Text["solute"]] : [],
                row.Conditions.Where(c => c.Key[0] == 'x' && c.Value > 0).Select(c => c.Key)
            );
            Close.Relative(want["x_solute"], row.Conditions.Find("x_" + want.Text["solute"]) ?? 0, 1e-5);
        });
    }

    [SkippableFact]
    public void Fetch_Rows_JoinBuiltInOnesAndKeepTheirCorrections()
    {
        Assert.Equal(11, Literature.Study("newton-manning-2000").Length);
        Assert.Contains(
            "809 °C is 800 °C",
            Literature.All.Single(row => row.Run == "NaCl_Sh19").Origin.Corrections,
            StringComparison.Ordinal
        );
        Assert.All(Literature.Study("anderson-burnham-1965"), row => Assert.NotNull(row.Caution));
    }

    [SkippableFact]
    public void Fetch_BuiltInRecipesOverHttp_InstallWhatTheFolderDoes()
    {
        using Workspace offline = Workspace.WithLiterature(),
            online = new();
        using var server = new LoopbackServer(path =>
            Ok(File.ReadAllBytes(Path.Combine(Repository.Shared("literature"), Path.GetFileName(path))))
        );
        online.Run("data", "fetch", "--server", server.Address).Succeeded();

        Assert.Equal(offline.Snapshot("home"), online.Snapshot("home"));
        Assert.Contains(
            "/hansjcv/Thermolab/ffe32dd3becdd8d5e4dc214db291aa2183a27937/Figures/Manning94_data.xlsx",
            server.Requests
        );
    }

    [Theory]
    [InlineData("missing", "404")]
    [InlineData("silent", "timed out")]
    [InlineData("cut", "cut before")]
    [InlineData("altered", "not the pinned")]
    public void Fetch_SecondFileFails_SaysWhyAndLeavesTheDatabase(string fault, string cause)
    {
        using Workspace workspace = new Workspace()
            .Write("a.json", Recipe("a", "first"))
            .Write("b.json", Recipe("b", "first"));
        byte[] good = Ok(Encoding.UTF8.GetBytes(Table));
        using (var sound = new LoopbackServer(_ => good))
        {
            workspace.Run("data", "fetch", "--server", sound.Address, "--recipe", "a.json").Succeeded();
        }

        var before = workspace.Write("a.json", Recipe("a", "changed")).Snapshot("home");
        using var server = new LoopbackServer(path =>
            path.EndsWith("a.csv", StringComparison.Ordinal)
                ? good
                : fault switch
                {
                    "missing" => Encoding.ASCII.GetBytes("HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n"),
                    "cut" => good[..^5],
                    "altered" => Ok("500,5,0.14\n"u8.ToArray()),
                    _ => null,
                }
        );

        workspace
            .Run(
                "data",
                "fetch",
                "--server",
                server.Address,
                "--recipe",
                "a.json",
                "--recipe",
                "b.json",
                "--timeout",
                fault == "silent" ? "3" : "60"
            )
            .Refused(cause, "unchanged");
        Assert.Equal(2, before.Count);
        Assert.Equal(before, workspace.Snapshot("home"));
    }

    private static string Recipe(string name, string citation) =>
        $$"""
            {
              "name": "{{name}}", "repository": "synthetic/synthetic", "commit": "0", "path": "{{name}}.csv", "credit": "Synthetic.",
              "sha256": "{{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Table)))}}",
              "columns": ["T (C)", "P (kbar)", "m_SiO2"], "studies": { "synthetic-{{name}}": { "sets": ["*"], "citation": "{{citation}}" } }
            }
            """;

    private static byte[] Ok(byte[] body) =>
        [
            .. Encoding.ASCII.GetBytes(
                $"HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n"
            ),
            .. body,
        ];

    /// <summary>Answers each request with the given bytes, or with silence for null.</summary>
    private sealed class LoopbackServer : IDisposable
    {
        private readonly TcpListener listener = new(IPAddress.Loopback, 0);

        public LoopbackServer(Func<string, byte[]?> answer)
        {
            listener.Start();
            new Thread(() => Serve(answer)) { IsBackground = true }.Start();
        }

        public string Address => $"http://{listener.LocalEndpoint}";

        public List<string> Requests { get; } = [];

        public void Dispose() => listener.Dispose();

        private void Serve(Func<string, byte[]?> answer)
        {
            try
            {
                while (true)
                {
                    using TcpClient client = listener.AcceptTcpClient();
                    using var reader = new StreamReader(client.GetStream());
                    Requests.Add(reader.ReadLine()!.Split(' ')[1]);
                    while (reader.ReadLine() is { Length: > 0 }) { }

                    if (answer(Requests[^1]) is { } bytes)
                    {
                        client.GetStream().Write(bytes);
                    }
                    else
                    {
                        reader.ReadToEnd();
                    }
                }
            }
            catch (Exception error) when (error is SocketException or IOException or InvalidOperationException)
            {
                // The test has closed the listener.
            }
        }
    }
}

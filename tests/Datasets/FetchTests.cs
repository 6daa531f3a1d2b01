using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Fitting.Data;
using Fitting.Datasets.Fetching;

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

    [Theory]
    [InlineData(429, "Retry-After: 7", 7, 7)]
    [InlineData(503, "Date: Mon, 01 Jan 2001 00:00:00 GMT\r\nRetry-After: Mon, 01 Jan 2001 00:00:09 GMT", 9, 9)]
    [InlineData(503, "Retry-After: Mon, 01 Jan 2001 00:00:00 GMT", 0, 0)]
    [InlineData(429, "Retry-After: soon", 1, 2)]
    public async Task Fetch_ServerBusyTwice_PausesAsAskedAndSucceeds(
        int status,
        string header,
        double first,
        double second
    )
    {
        var answers = new Queue<byte[]>([
            Empty(status, header),
            Empty(status, header),
            Ok(Encoding.UTF8.GetBytes(Table)),
        ]);
        using var server = new LoopbackServer(_ => answers.Dequeue());
        List<double> pauses = [];

        var sources = await InstallAsync(RecordingPauses(server, pauses));

        Assert.Equal(2, sources.Single().Rows.Count);
        Assert.Equal([first, second], pauses);
    }

    [Theory]
    [InlineData(429, "Retry-After: 1", 4, "last of 4 attempts")]
    [InlineData(429, "Retry-After: 3600", 1, "waiting 3600 s")]
    [InlineData(503, "Retry-After: 25", 3, "timeout of 60 s")]
    [InlineData(403, "Retry-After: 1", 1, "403")]
    public async Task Fetch_ServerKeepsRefusing_GivesUpAndSaysWhy(int status, string header, int requests, string cause)
    {
        using var server = new LoopbackServer(_ => Empty(status, header));
        List<double> pauses = [];

        var error = await Assert.ThrowsAsync<InputException>(() => InstallAsync(RecordingPauses(server, pauses)));

        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
        Assert.Equal(requests, server.Requests.Count);
        Assert.Equal(requests - 1, pauses.Count);
    }

    [Fact]
    public async Task Fetch_CancelledDuringAPause_EndsThePause()
    {
        using var server = new LoopbackServer(_ => Empty(429, "Retry-After: 30"));
        using var cancellation = new CancellationTokenSource();
        var fetcher = new Fetcher { Server = new(server.Address) };
        Task? pause = null;
        Task PauseAndCancel(TimeSpan delay, CancellationToken token)
        {
            pause = fetcher.Pause(delay, token);
            cancellation.Cancel();
            return pause;
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            InstallAsync(fetcher with { Pause = PauseAndCancel }, cancellation.Token)
        );

        Assert.True(pause?.IsCanceled);
        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task Fetch_UntrustedCertificate_NamesTheCause()
    {
        using Workspace workspace = new Workspace().Write("a.json", Recipe("a", "first"));
        using X509Certificate2 certificate = SelfSignedCertificate();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        Task handshake = Task.Run(() => OfferAsync(listener, certificate));

        Outcome outcome = workspace.Run(
            "data",
            "fetch",
            "--server",
            $"https://{listener.LocalEndpoint}",
            "--recipe",
            "a.json"
        );

        outcome.Refused("certificate is not trusted", "UntrustedRoot", "unchanged");
        Assert.DoesNotContain("inner exception", outcome.Error, StringComparison.Ordinal);
        await handshake;
    }

    private static X509Certificate2 SelfSignedCertificate()
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=synthetic", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        DateTimeOffset now = DateTimeOffset.UtcNow;
        using X509Certificate2 made = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));

        // Windows serves only a key that has been loaded from a store or a file.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), password: null);
    }

    private static async Task OfferAsync(TcpListener listener, X509Certificate2 certificate)
    {
        using TcpClient client = await listener.AcceptTcpClientAsync();
        using var secure = new SslStream(client.GetStream());
        try
        {
            await secure.AuthenticateAsServerAsync(certificate);
            await secure.CopyToAsync(Stream.Null);
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            // The client has rejected the certificate.
        }
    }

    private static Fetcher RecordingPauses(LoopbackServer server, List<double> seconds) =>
        new()
        {
            Server = new(server.Address),
            Pause = (delay, _) =>
            {
                seconds.Add(delay.TotalSeconds);
                return Task.CompletedTask;
            },
        };

    private static async Task<IReadOnlyList<CuratedSource>> InstallAsync(
        Fetcher fetcher,
        CancellationToken cancellation = default
    )
    {
        using Workspace workspace = new Workspace().Write("a.json", Recipe("a", "first"));
        var recipe = Fitting.Datasets.Fetching.Recipe.Load(workspace.PathOf("a.json"));
        return await fetcher.InstallAsync([recipe], workspace.Home, cancellation);
    }

    private static byte[] Empty(int status, string header) =>
        Encoding.ASCII.GetBytes(
            $"HTTP/1.1 {status} Refused\r\n{header}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"
        );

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

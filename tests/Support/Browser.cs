using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fitting.Tests.Support;

/// <summary>A headless Chromium, driven by real mouse and key events through the DevTools protocol.</summary>
internal sealed class Browser : IDisposable
{
    private const string Listening = "DevTools listening on ";

    private static readonly string[] Flags =
    [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1200,900",
        "--remote-debugging-port=0",
    ];

    private readonly Workspace folder = new();
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null } };

    // Only keeps a browser that hangs from holding up the whole suite.
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(10));
    private readonly Process process;
    private readonly List<string> events = [];
    private readonly string session;
    private int lastId;

    public Browser(string path)
    {
        // Chromium does not start as root with its sandbox.
        bool isRoot = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows();
        string[] own =
        [
            $"--user-data-dir={folder.PathOf("profile")}",
            .. isRoot ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        process = Process.Start(
            new ProcessStartInfo(path, [.. Flags, .. own, "about:blank"]) { RedirectStandardError = true }
        )!;
        socket.ConnectAsync(Address(), patience.Token).GetAwaiter().GetResult();
        string target = (string)Send("Target.createTarget", new { url = "about:blank" })["targetId"]!;
        session = (string)Send("Target.attachToTarget", new { targetId = target, flatten = true })["sessionId"]!;
        Array.ForEach(["Page", "Runtime", "Log"], domain => Send($"{domain}.enable", new { }));
    }

    /// <summary>Errors of the script, refusals by the page's policy and dialogs, since the page was opened.</summary>
    public IEnumerable<string> Complaints =>
        events.Where(text =>
            ((string[])["Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening"]).Any(text.Contains)
        );

    public static string Find() => Tools.Need("chromium", "chromium-browser", "google-chrome");

    public void Open(string html, bool runsScripts = true)
    {
        string name = Invariant($"page-{lastId}.html");
        folder.Write(name, html);
        Send("Emulation.setScriptExecutionDisabled", new { value = !runsScripts });
        events.Clear();
        Send("Page.navigate", new { url = new Uri(folder.PathOf(name)).AbsoluteUri });
        while (!events.Exists(text => text.Contains("Page.loadEventFired", StringComparison.Ordinal)))
        {
            Receive();
        }
    }

    public T Evaluate<T>(string expression)
    {
        JsonNode answer = Send("Runtime.evaluate", new { expression, returnByValue = true });
        Assert.True(answer["exceptionDetails"] is null, answer.ToJsonString());
        return answer["result"]!["value"].Deserialize<T>()!;
    }

    /// <summary>Scrolls to the element that an expression gives, and moves the pointer to its middle.</summary>
    public double[] PointAt(string element)
    {
        double[] at = Evaluate<double[]>(
            $$"""
            (e => {
              e.scrollIntoView({ block: "center" });
              const box = e.getBoundingClientRect();
              return [box.x + box.width / 2, box.y + box.height / 2];
            })({{element}})
            """
        );
        Send(
            "Input.dispatchMouseEvent",
            new
            {
                type = "mouseMoved",
                x = at[0],
                y = at[1],
            }
        );
        return at;
    }

    public void Click(string element)
    {
        double[] at = PointAt(element);
        foreach (string type in (string[])["mousePressed", "mouseReleased"])
        {
            Send(
                "Input.dispatchMouseEvent",
                new
                {
                    type,
                    x = at[0],
                    y = at[1],
                    button = "left",
                    clickCount = 1,
                }
            );
        }
    }

    public void Press(string key, string element)
    {
        Evaluate<bool>($"({element}).focus() ?? true");
        Array.ForEach(["keyDown", "keyUp"], type => Send("Input.dispatchKeyEvent", new { type, key }));
    }

    public void Dispose()
    {
        socket.Dispose();
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
        patience.Dispose();
        try
        {
            folder.Dispose();
        }
        catch (IOException)
        {
            // A process of the browser may still be writing its profile.
        }
    }

    private Uri Address()
    {
        var said = new StringBuilder();
        while (process.StandardError.ReadLine() is { } line)
        {
            if (line.StartsWith(Listening, StringComparison.Ordinal))
            {
                _ = process.StandardError.ReadToEndAsync();
                return new(line[Listening.Length..]);
            }

            said.AppendLine(line);
        }

        throw new InvalidOperationException($"Chromium did not start: {said}");
    }

    private JsonNode Send(string method, object arguments)
    {
        var request = new JsonObject
        {
            ["id"] = ++lastId,
            ["method"] = method,
            ["params"] = JsonSerializer.SerializeToNode(arguments),
        };
        if (!method.StartsWith("Target.", StringComparison.Ordinal))
        {
            request["sessionId"] = session;
        }

        byte[] bytes = Encoding.UTF8.GetBytes(request.ToJsonString());
        socket.SendAsync(bytes, WebSocketMessageType.Text, true, patience.Token).GetAwaiter().GetResult();
        JsonNode answer;
        do
        {
            answer = Receive();
        } while ((int?)answer["id"] != lastId);

        return answer["result"] ?? throw new InvalidOperationException(answer.ToJsonString());
    }

    private JsonNode Receive()
    {
        using var message = new MemoryStream();
        var buffer = new byte[1 << 16];
        WebSocketReceiveResult part;
        do
        {
            part = socket.ReceiveAsync(buffer, patience.Token).GetAwaiter().GetResult();
            message.Write(buffer, 0, part.Count);
        } while (!part.EndOfMessage);

        JsonNode node = JsonNode.Parse(message.ToArray())!;
        if (node["method"] is not null)
        {
            events.Add(node.ToJsonString());
        }

        return node;
    }
}

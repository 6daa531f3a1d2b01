using System.Diagnostics;

namespace Fitting.Tests.Support;

/// <summary>Outside programs against which our files are checked, such as python3, soffice or chromium.</summary>
internal static class Tools
{
    // Far longer than any of them needs: it only keeps a program that hangs from holding up the whole suite.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>
    /// The path of a program. Where it is absent the test, a SkippableFact, is skipped, or with CI=true fails.
    /// A variable such as SOLFIT_TEST_CHROMIUM names one that is not on the PATH.
    /// </summary>
    /// <param name="others">Further names that it goes by.</param>
    public static string Need(string program, params string[] others)
    {
        string setting = "SOLFIT_TEST_" + program.ToUpperInvariant().Replace('-', '_');
        string? path = Environment.GetEnvironmentVariable(setting) is { Length: > 0 } given
            ? given
            : others.Prepend(program).SelectMany(PlacesOf).FirstOrDefault(File.Exists);
        string reason = $"{program} is not installed; put it on the PATH, or give its path in {setting}.";
        Assert.True(File.Exists(path) || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Skip.IfNot(File.Exists(path), reason);
        return path;
    }

    /// <summary>
    /// The path of a Python that has a package, on the terms of <see cref="Need"/>. Debian installs its packages for
    /// /usr/bin/python3, which need not be the first on the PATH.
    /// </summary>
    public static string NeedPython(string package)
    {
        string[] candidates = [Need("python3", "python"), "/usr/bin/python3"];
        string[] probe = ["-c", $"import importlib.util as u, sys; sys.exit(not u.find_spec('{package}'))"];
        string? path = candidates
            .Where(File.Exists)
            .FirstOrDefault(each => Run(each, probe, Repository.Root).Exit == 0);
        string reason = $"No Python here has the package {package}; give one in SOLFIT_TEST_PYTHON3.";
        Assert.True(path is not null || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Skip.If(path is null, reason);
        return path;
    }

    /// <summary>Runs a program to its end, with no input.</summary>
    public static Outcome Run(string path, IEnumerable<string> arguments, string workingDirectory)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(path, arguments)
            {
                WorkingDirectory = workingDirectory,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{path} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }

    private static IEnumerable<string> PlacesOf(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program));
}

using Fitting.Optimizers;
using Fitting.Results;
using Xunit.Abstractions;

namespace Fitting.Tests.Engine;

public class NistTests(ITestOutputHelper output)
{
    [SkippableFact]
    public void Nonlinear_DefaultSettings_AllFiftyFourRunsReachTheCertifiedValues()
    {
        var runs = Nist.Load(Repository.Shared("nist"))
            .SelectMany(problem => (Run[])[Fit(problem, 0), Fit(problem, 1)])
            .ToList();
        output.WriteLine(
            Invariant($"mean {runs.Average(run => run.Digits):F2}, least {runs.Min(run => run.Digits):F2}")
        );

        Assert.Equal(54, runs.Count);
        Assert.All(runs, run => Assert.True(run is { Status: FitStatus.Converged, Digits: >= 4 }));
        Assert.InRange(runs.Average(run => run.Digits), 10.5, 11);

        // The residuals of Lanczos1 are the rounding of its data, so its certified errors are out of reach in double
        // precision.
        Assert.All(runs.Where(run => run.Name != "Lanczos1"), run => Assert.True(run.ErrorDigits >= 4));
    }

    [SkippableFact]
    public void Linear_DefaultSettings_AllElevenReachSixDigits()
    {
        var runs = Nist.Load(Repository.Shared("nist/linear"))
            .SelectMany(problem => (Run[])[Fit(problem, 0), Fit(problem, 1)])
            .ToList();

        Assert.Equal(22, runs.Count);
        Assert.All(runs, run => Assert.True(run is { Status: FitStatus.Converged, Digits: >= 6, ErrorDigits: >= 6 }));
    }

    private Run Fit(Nist problem, int start)
    {
        FitResult result = Fitter.Fit(problem.Problem(start));
        var run = new Run(
            problem.Name,
            result.Status,
            problem.Parameters.Min(p => Nist.Digits(p.Value, result[p.Name].Value)),
            problem.Parameters.Min(p => Nist.Digits(p.StandardError, result[p.Name].StandardError))
        );
        output.WriteLine(
            Invariant(
                $"{run.Name} {start + 1} {run.Status} {run.Digits:F1} {run.ErrorDigits:F1} {result.Statistics!.Evaluations}"
            )
        );
        return run;
    }

    private sealed record Run(string Name, FitStatus Status, double Digits, double ErrorDigits);
}

using Fitting.Data;
using Fitting.Models;
using Fitting.Results;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class CriticismTests
{
    private static readonly Observation[] Rows = Points(
        Enumerable.Range(1, 12).Select(i => ((double)i, 3 + 2.0 * i + 0.3 * Math.Sin(5.0 * i * i)))
    );

    private static FitProblem Line(IReadOnlyList<Observation> rows) =>
        Problem("y = a + b*x", rows, ("a", At(0)), ("b", At(1)));

    [Fact]
    public void InformationCriteria_Line_CountTheNoiseAsAParameter()
    {
        FitStatistics statistics = Fitter.Fit(Line(Rows)).Statistics!;
        double deviance = 12 * (Math.Log(2 * Math.PI * statistics.Rss!.Value / 12) + 1);

        Close.Relative(deviance + 6 + 24 / 8.0, statistics.Aicc);
        Close.Relative(deviance + 3 * Math.Log(12), statistics.Bic);
    }

    [Fact]
    public void LeverageAndInfluence_Line_EqualThoseFromRefitting()
    {
        FitResult whole = Fitter.Fit(Line(Rows) with { CrossValidations = [new(12)] });
        foreach (var (i, row) in whole.Rows.Index())
        {
            FitResult without = Fitter.Fit(Line([.. Rows.Where((_, k) => k != i)]));
            double Other(RowResult at) => without["a"].Value + without["b"].Value * at.Conditions["x"];

            Close.Relative(1 / 12.0 + Math.Pow(i - 5.5, 2) / 143, row.Diagnostics!.Leverage);
            Close.Relative(
                whole.Rows.Sum(at => Math.Pow(at.Calculated!.Value - Other(at), 2))
                    / (2 * whole.Statistics!.Rss!.Value / 10),
                row.Diagnostics.Influence,
                1e-5
            );
            Close.Relative(Other(row), whole.CrossValidations[0].Predictions[i]);
        }
    }

    [Fact]
    public void Elimination_CubicOnALine_DropsTheHighTermsAndKeepsATrail()
    {
        FitResult result = Fitter.Fit(
            Problem("y = a + b*x + c*x^2 + d*x^3", Rows, ("a", At(1)), ("b", At(1)), ("c", At(1)), ("d", At(1))) with
            {
                Elimination = new(),
            }
        );

        Assert.Equal(["a", "b"], result.FreeParameters.Select(p => p.Name));
        Assert.Equal([4, 3, 2], result.Elimination!.Steps.Select(step => step.FreeParameters));
        Assert.All(result.Elimination.Steps.Skip(1), step => Assert.True(step.PValue > 0.05));
        Close.Relative(Fitter.Fit(Line(Rows))["b"].Value, result["b"].Value);
    }

    [SkippableFact]
    public void LeaveOneStudyOut_PureWaterDensity_SaysThatManningHoldsTheHighPressures()
    {
        FitResult result = Fitter.Fit(
            new("density", ModelCatalog.Create("density"), Literature.PureWater)
            {
                Free = ["A*", "B*"],
                CrossValidations = [new()],
            }
        );
        Fold fold = result.CrossValidations[0].Folds.Single(fold => fold.Label == "manning-1994");

        Assert.True(fold is { AardPercentInSample: < 7, WorstFactor: > 1e6 });
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("Without manning-1994 the fit breaks down", StringComparison.Ordinal)
            && warning.Contains("20 kbar", StringComparison.Ordinal)
        );
    }
}

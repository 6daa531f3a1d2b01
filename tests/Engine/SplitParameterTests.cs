using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Uncertainty;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class SplitParameterTests
{
    private static readonly ParameterSetting PerBatch = new() { Start = 1, Per = "batch" };

    // A decay whose amplitude is 2, 3 or 5 by batch. Each row also says its batch in columns of 0 and 1.
    private static Observation[] Batches(int seed, string labels = "ABC")
    {
        var random = new Random(seed);
        Observation Row(char batch, int step)
        {
            double amplitude = batch == 'A' ? 2 : 2 * (batch - 'A') + 1;
            Observation row = Points((step, amplitude * Math.Exp(-0.3 * step) + 0.05 * random.Gaussian()))[0];
            return row with
            {
                Study = $"synthetic-{batch}",
                Labels = new Dictionary<string, string> { ["batch"] = $"{batch}" },
                Conditions = "ABC".Aggregate(row.Conditions, (so, other) =>
                    so.With($"is{other}", other == batch ? 1 : 0)
                ),
            };
        }

        return [.. labels.SelectMany(batch => Enumerable.Range(0, 8).Select(step => Row(batch, step)))];
    }

    private static FitProblem Decay(IReadOnlyList<Observation> rows, ParameterSetting a) =>
        Problem("y = a*exp(-k*x)", rows, ("a", a), ("k", At(0.1)));

    [Theory]
    [InlineData(null, "it is held out, or has no weight")]
    [InlineData("the capsule leaked", "the capsule leaked")]
    public void Labels_OnlyOnRowsThatAreNotFitted_AreRefusedWithTheReason(string? exclusion, string reason)
    {
        var labelled = Batches(1).Select(row => row with { Role = Role.Validation, Exclusion = exclusion });

        var refusal = Assert.Throws<InputException>(() => Fitter.Fit(Decay([.. D, .. labelled], PerBatch)));

        Assert.Contains($"The first is left out: {reason}.", refusal.Message);
    }

    [Theory]
    [InlineData(LossKind.Squared)]
    [InlineData(LossKind.Huber)]
    public void Fit_IsThatWithColumnsOfZeroAndOne(LossKind loss)
    {
        Observation[] rows = [.. Batches(1).Select(row => row with { ConditionSigmas = Conditions.Of(("x", 0.02)) })];
        FitProblem columns = Problem(
            "y = (aA*isA + aB*isB + aC*isC)*exp(-k*x)",
            rows,
            ("aA", At(1)),
            ("aB", At(1)),
            ("aC", At(1)),
            ("k", At(0.1))
        );
        FitResult Fit(FitProblem problem) => Fitter.Fit(problem with { Loss = new(loss), Profile = true });

        FitResult expected = Fit(columns);
        FitResult result = Fit(Decay(rows, PerBatch));

        Assert.Equal(["a[A]", "a[B]", "a[C]", "k"], result.Parameters.Select(p => p.Name));
        Assert.All(expected.Parameters.Zip(result.Parameters), pair => Close.Same(pair.First, pair.Second));
        Close.Relative(expected.Statistics!.Rss!.Value, result.Statistics!.Rss);
    }

    [Fact]
    public void BuiltInModel_SplitByStudy_IsFittedToEachStudy()
    {
        Model model = ModelCatalog.Create("subregular");
        Observation[] Study(string name, double factor) =>
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(k => Literature.At(700 + 50 * k, 10))
                    .Select(
                        (state, k) =>
                            new Observation(state, "x_SiO2", factor * (1 + 0.01 * (k % 2)) * model.Predict(state))
                            {
                                Study = name,
                            }
                    ),
            ];
        FitResult Fit(Observation[] rows, string? per) =>
            Fitter.Fit(
                new("synthetic", model, rows)
                {
                    Free = ["ws0"],
                    Parameters = new Dictionary<string, ParameterSetting> { ["ws0"] = new() { Per = per } },
                }
            );

        FitResult result = Fit([.. Study("low", 0.9), .. Study("high", 1.2)], "study");

        Close.Relative(Fit(Study("low", 0.9), null)["ws0"].Value, result["ws0[low]"].Value);
        Close.Relative(Fit(Study("high", 1.2), null)["ws0"].Value, result["ws0[high]"].Value);
        Assert.Equal(2, result.FreeParameters.Count);

        FitResult anchored = Fitter.Fit(
            new("synthetic", model, [.. Study("low", 0.9), .. Study("high", 1.2)])
            {
                Parameters = new Dictionary<string, ParameterSetting> { ["ws0"] = new() { Per = "study" } },
                Anchor = new(0.1),
            }
        );
        Assert.InRange(anchored.Statistics!.AardPercent!.Value, 0, 2);
    }

    [Fact]
    public void SettingOfOneLabel_ComesBeforeTheSharedOne()
    {
        FitProblem problem = Decay(Batches(2), PerBatch with { Max = 4 });
        var settings = problem.Parameters.ToDictionary();
        settings["a[A]"] = new() { Start = 2, Fixed = true };

        FitResult result = Fitter.Fit(problem with { Parameters = settings });

        Assert.True(result["a[A]"].Fixed);
        Assert.Equal(2, result["a[A]"].Value);
        Assert.Equal(4, result["a[C]"].Value);
    }

    [Fact]
    public void Prediction_NeedsAKnownLabel()
    {
        FitProblem problem = Decay(Batches(3), PerBatch);
        FitResult result = Fitter.Fit(problem);
        FittedModel fitted = ParameterSets.Restore(result);
        Conditions start = Conditions.Of(("x", 0));

        Assert.Equal(result["a[B]"].Value, fitted.Predict(start.WithLabel("batch", "B")));
        Assert.Contains("one of A, B, C", Assert.Throws<InputException>(() => fitted.Predict(start)).Message);
        Assert.Throws<InputException>(() => fitted.Predict(start.WithLabel("batch", "D")));
    }

    [Fact]
    public void RowsWithoutAFittedLabel_AreLeftOutWithTheReason()
    {
        Observation[] rows = Batches(4);

        FitResult result = Fitter.Fit(
            Decay(
                [
                    rows[0] with
                    {
                        Labels = null,
                    },
                    .. rows[1..16],
                    .. rows[16..].Select(row => row with { Role = Role.Validation }),
                ],
                PerBatch
            )
        );

        Assert.Equal(9, result.LeftOut.Count);
        result.Warns("a has a value only where batch is one of A, B (9)");
    }

    [Fact]
    public void Basis_LendsItsOneValueAndErrorToEveryLabel()
    {
        FitResult first = Fitter.Fit(Decay(Batches(5, "A"), At(1)));
        FitProblem second = Decay(Batches(6, "BC"), new() { Per = "batch" }) with { Basis = first, Free = ["a"] };

        FitResult result = Fitter.Fit(
            second with
            {
                Parameters = new Dictionary<string, ParameterSetting> { ["a"] = new() { Per = "batch" } },
            }
        );

        Assert.Equal(first["a"].Value, result["a[B]"].Start);
        Assert.Equal(first["k"].Value, result["k"].Value);
        Assert.True(result["a[C]"].StandardError > 3 * first["k"].StandardError);
        Band band = new Propagation(ParameterSets.Restore(result)).Bands([
            new(Conditions.Of(("x", 0)).WithLabel("batch", "C"), "y"),
        ])[0];
        Close.Relative(result["a[C]"].Intervals["covariance"][1]!.Value, band.High, 1e-4);
    }

    [Fact]
    public void SplitBasis_KeepsItsLabelsAndGuessesNoNewOne()
    {
        FitResult first = Fitter.Fit(Decay(Batches(7, "AB"), PerBatch));
        FitProblem second = new("synthetic", Decay([], PerBatch).Model, Batches(8, "C")) { Basis = first };

        FitResult result = Fitter.Fit(second with { Free = ["a[C]"] });

        Assert.Equal(first["a[B]"].Value, result["a[B]"].Value);
        Close.Relative(5, result["a[C]"].Value, 0.05);
        Assert.Contains(
            "no value of a[C]",
            Assert.Throws<InputException>(() => Fitter.Check(second with { Free = ["k"] })).Message
        );
    }

    [Fact]
    public void UnknownColumn_IsRefusedWithThoseThatExist() =>
        Assert.Contains(
            "Did you mean 'batch'",
            Assert.Throws<InputException>(() => Fitter.Check(Decay(Batches(9), new() { Per = "Batch" }))).Message
        );
}

using Fitting.Data;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Results;
using MathNet.Numerics.Statistics;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class CrossValidationTests
{
    // Twelve states with three replicates each, which lie in three studies.
    private static Observation[] Replicated(Random random) =>
        [
            .. Points([
                    .. Enumerable.Range(0, 36).Select(i => (1.0 + i / 3, 10 + 2.0 * (1 + i / 3) + random.Gaussian())),
                ])
                .Select((row, i) => row with { Study = $"synthetic-{i % 3}" }),
        ];

    private static FitProblem Quadratic(IEnumerable<Observation> rows) =>
        Problem(
            "y = a + b*x + c*x^2",
            [.. rows],
            ("a", At(1)),
            ("b", new() { Start = 1, Prior = new(2, 0.2) }),
            ("c", At(1))
        ) with
        {
            Loss = new(LossKind.Huber),
            Elimination = new(0.4),
        };

    [Fact]
    public void HeldOutPrediction_WhateverItsStateMeasured_IsTheSame() => Seeded.Repeat(5, random =>
        {
            Observation[] rows = Replicated(random);
            double state = random.Next(1, 13);
            CrossValidation Validate(double shift) =>
                Fitter
                    .Fit(
                        Quadratic(
                            rows.Select(row =>
                                row.Conditions["x"] == state ? row with { Value = row.Value + shift } : row
                            )
                        ) with
                        {
                            CrossValidations = [new(4)],
                        }
                    )
                    .CrossValidations[0];

            int row = Array.FindIndex(rows, row => row.Conditions["x"] == state);
            Assert.Equal(
                Validate(0).Repeats.Select(repeat => repeat.Predictions[row]),
                Validate(3).Repeats.Select(repeat => repeat.Predictions[row])
            );
        });

    [Fact]
    public void Fold_EqualsAFitOfTheOtherRowsAlone()
    {
        Observation[] rows = Replicated(new(1));
        CrossValidation validation = Fitter.Fit(Quadratic(rows) with { CrossValidations = [new()] }).CrossValidations[
            0
        ];
        FitResult alone = Fitter.Fit(
            Quadratic(
                rows.Select(row => row with { Role = row.Study == "synthetic-1" ? Role.Validation : Role.Calibration })
            )
        );

        Assert.All(alone.Rows.Index().Where(row => row.Item.Role == Role.Validation), row =>
            Close.Relative(row.Item.Calculated!.Value, validation.Predictions[row.Index])
        );
    }

    [Fact]
    public void KFold_IsRepeatedAndGivesItsSpread()
    {
        FitResult result = Fitter.Fit(
            Quadratic(Replicated(new(2))) with
            {
                CrossValidations = [new(4) { Repeats = 7 }, new(50)],
            }
        );
        CrossValidation repeated = result.CrossValidations[0];
        double[] aards =
        [
            .. repeated.Repeats.Select(repeat =>
                result
                    .Rows.Zip(repeat.Predictions, (row, value) => 100 * Math.Abs(value!.Value / row.Measured - 1))
                    .Average()
            ),
        ];

        Assert.Equal(7, aards.Distinct().Count());
        Assert.Equal(36, repeated.Pooled.Count);
        Close.Relative(aards.Average(), repeated.Pooled.AardPercent);
        Close.Relative(aards.StandardDeviation(), repeated.AardPercentSd);
        Assert.Equal("12-fold", result.CrossValidations[1].Method);
        Assert.Empty(result.CrossValidations[1].Repeats);
    }

    [Fact]
    public void Replicates_ThatDifferByARoundedConversion_ShareAFold()
    {
        Observation[] rows = Points(
            Enumerable.Range(0, 16).Select(i => (500 + 50 * (i / 2) + (i % 2 == 0 ? 273 : 273.15), 1.0 + i))
        );
        FitResult result = Fitter.Fit(Problem("y = b*x", rows, ("b", At(1))) with { CrossValidations = [new(100)] });

        Assert.Equal("8-fold", result.CrossValidations[0].Method);
    }

    [Fact]
    public void Sweep_CandidatesWithNothingToFitOrNoFolds_DoNotForceAnInSampleRanking()
    {
        Observation[] rows = Replicated(new(4));
        FitResult Fit(string name, IEnumerable<Observation> some, string[] free) =>
            Fitter.Fit(
                Problem("y = a + b*x", [.. some], ("a", At(3)), ("b", At(2))) with
                {
                    Name = name,
                    Free = free,
                    CrossValidations = [new()],
                }
            );
        FitResult[] results =
        [
            Fit("one study", rows.Where(row => row.Study == "synthetic-0"), ["a", "b"]),
            Fit("fixed", rows, []),
            Fit("line", rows, ["a", "b"]),
        ];

        Assert.Equal(
            ["line", "fixed", "one study"],
            Fitting.Reports.Pages.SweepTable.Ranked(results).Select(result => result.Name)
        );
        Close.Relative(results[1].Statistics!.AardPercent!.Value, results[1].CrossValidations[0].Pooled.AardPercent);
    }

    [Fact]
    public void LeaveOneStudyOut_AMeasurementInTwoStudies_IsLeftOutWithEither()
    {
        Observation[] rows = [.. D, D[3] with { Study = "synthetic-copy" }];
        FitResult result = Fitter.Fit(Problem("y = b*x", rows, ("b", At(1))) with { CrossValidations = [new()] });

        Close.Relative(4 * (2.1 + 7.8 + 18.6) / 14, result.CrossValidations[0].Predictions[4]);
        result.Warns("duplicate");
    }

    [Fact]
    public void StartingSet_FittedToSomeOfTheRows_IsSaidToHaveSeenThem()
    {
        Observation[] rows = Replicated(new(3));
        FitProblem Line(IEnumerable<Observation> some) => Problem("y = a + b*x", [.. some], ("a", new()), ("b", new()));
        FitResult first = Fitter.Fit(Line(rows.Take(10)));
        FitResult second = Fitter.Fit(Line(rows) with { Basis = first, Free = ["b"], CrossValidations = [new(3)] });

        Assert.Equal(Enumerable.Range(0, 36).Select(i => i < 10), second.Rows.Select(row => row.Seen));
        second.Warns("has already seen 10");
    }

    [SkippableFact]
    public void Subregular_WithReplicatesKeptTogether_IsNoBetterThanFivePerCent()
    {
        FitResult result = Fitter.Fit(
            new("sixty", ModelCatalog.Create("subregular"), Literature.SixtyPoints) { CrossValidations = [new(10)] }
        );
        var byState = result
            .Rows.Zip(result.CrossValidations[0].Predictions)
            .GroupBy(pair => pair.First.Conditions, pair => pair.Second)
            .ToList();

        Assert.Contains(byState, state => state.Count() > 1);
        Assert.All(byState, state => Assert.Single(state.Distinct()));
        Assert.InRange(result.CrossValidations[0].Pooled.AardPercent!.Value, 5, 20);
    }
}

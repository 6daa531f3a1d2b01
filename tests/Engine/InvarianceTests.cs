using Fitting.Data;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Uncertainty;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

/// <summary>What says nothing about the data must change no estimate, interval, band or held-out prediction.</summary>
public class InvarianceTests
{
    private const int Seeds = 4;

    public static TheoryData<LossKind, bool, bool> Cases
    {
        get
        {
            TheoryData<LossKind, bool, bool> cases = [];
            foreach (LossKind loss in Enum.GetValues<LossKind>())
            {
                cases.Add(loss, false, false);
                cases.Add(loss, true, false);
                cases.Add(loss, false, true);
                cases.Add(loss, true, true);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Estimates_SigmasWeightsUnitsOrOrderChanged_StayTheSame(LossKind loss, bool prior, bool brackets)
    {
        // The four seeds go through rows with sigmas, without, with errors in x too, and some with and some without.
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            var random = new Random(seed * 7919 + (int)loss);
            var noise = (Noise)seed;
            Observation[] rows = Rows(random, noise, brackets);
            double factor = Math.Pow(10, random.Between(1, 4) * (random.Next(2) * 2 - 1));
            FitResult Fit(IEnumerable<Observation> changed, double unitOfY = 1, double unitOfX = 1) =>
                Fitter.Fit(Decay([.. changed], loss, prior, unitOfY, unitOfX, Resample(seed)), new() { Threads = 1 });

            FitResult original = Fit(rows);
            Assert.Equal(FitStatus.Converged, original.Status);
            AssertSame(original, Fit(rows.OrderBy(_ => random.Next())));
            AssertSame(original, Fit(rows.Select(row => row with { Weight = row.Weight * factor })));
            AssertSame(
                original,
                Fit(rows.Select(row => InUnits(row, factor, 1 / factor)), factor, 1 / factor),
                factor,
                1 / factor
            );
            if (noise is Noise.Sigmas or Noise.SigmasOfXToo)
            {
                AssertSame(original, Fit(rows.Select(row => WithSigmasTimes(row, factor, factor))));
            }
        });
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Posterior_SigmasWeightsUnitsAndOrderChanged_StaysTheSame(LossKind loss, bool prior, bool brackets)
    {
        var random = new Random(11 + (int)loss);
        Observation[] rows = Rows(random, Noise.Sigmas, brackets);
        var changed = rows.Select(row =>
            WithSigmasTimes(InUnits(row, 1000, 60), 30, 30) with
            {
                Weight = row.Weight / 7,
            }
        );
        FitResult Sample(FitProblem problem) =>
            Fitter.Fit(
                problem with
                {
                    Profile = false,
                    Bootstrap = null,
                    CrossValidations = [],
                    Posterior = new(300, 1, 100),
                }
            );

        FitResult original = Sample(Decay(rows, loss, prior, 1, 1, default));
        FitResult other = Sample(Decay([.. changed.Reverse()], loss, prior, 1000, 60, default));

        Close.Same(original["a"], other["a"], 1000);
        Close.Same(original["k"], other["k"], 1 / 60.0);
    }

    private static Resampling Resample(int seed) => (Resampling)(seed % 3);

    private static void AssertSame(FitResult expected, FitResult actual, double unitOfY = 1, double unitOfX = 1)
    {
        Close.Same(expected["a"], actual["a"], unitOfY);
        Close.Same(expected["k"], actual["k"], 1 / unitOfX);
        Close.Relative(
            expected.CrossValidations[0].Pooled.AardPercent!.Value,
            actual.CrossValidations[0].Pooled.AardPercent,
            1e-3
        );
        Assert.All(expected.Curves[0].Curves[0].Bands.Zip(actual.Curves[0].Curves[0].Bands), band =>
            Close.Relative(band.First[40]!.Value * unitOfY, band.Second[40], 1e-4)
        );
    }

    private static FitProblem Decay(
        Observation[] rows,
        LossKind loss,
        bool prior,
        double unitOfY,
        double unitOfX,
        Resampling resample
    )
    {
        ParameterSetting rate = new()
        {
            Start = 0.2 / unitOfX,
            Prior = prior ? new(0.31 / unitOfX, 0.01 / unitOfX) : null,
        };
        return Problem("y = a*exp(-k*x)", rows, ("a", At(4 * unitOfY)), ("k", rate)) with
        {
            Loss = new(loss),
            Profile = true,
            Bootstrap = new(20, resample),
            CrossValidations = [new(3) { Repeats = 1 }],
        };
    }

    // A decay with unequal sigmas and weights, and one blunder.
    private static Observation[] Rows(Random random, Noise noise, bool brackets)
    {
        List<Observation> rows = [];
        for (int i = 0; i < 24; i++)
        {
            double x = i / 4.0;
            double sigma = random.Between(0.05, 0.15);
            double y = 5 * Math.Exp(-0.3 * x) + sigma * random.Gaussian() + (i == 7 ? 1 : 0);
            bool stated = noise is Noise.Sigmas or Noise.SigmasOfXToo || (noise == Noise.SomeSigmas && i % 2 == 0);
            Observation row = Points((x, y))[0] with
            {
                Study = $"synthetic-{i % 6}",
                Run = $"{i}",
                Sigma = stated ? sigma : null,
                ConditionSigmas = noise == Noise.SigmasOfXToo ? Conditions.Of(("x", 0.1)) : null,
                Weight = random.Between(0.5, 2),
            };
            Observation lower = row with { Kind = ObservationKind.LowerBound, Value = y - 0.1 };
            Observation upper = row with { Kind = ObservationKind.UpperBound, Value = y + 0.1, Run = $"{i}b" };
            rows.AddRange(brackets && i % 5 == 0 ? [lower, upper] : [row]);
        }

        return [.. rows];
    }

    private static Observation WithSigmasTimes(Observation row, double ofY, double ofX) =>
        row with
        {
            Sigma = row.Sigma * ofY,
            ConditionSigmas = row.ConditionSigmas?.With("x", row.ConditionSigmas["x"] * ofX),
        };

    private static Observation InUnits(Observation row, double ofY, double ofX) =>
        WithSigmasTimes(row, ofY, ofX) with
        {
            Value = row.Value * ofY,
            Conditions = Conditions.Of(("x", row.Conditions["x"] * ofX)),
        };

    private enum Noise
    {
        Sigmas,
        NoSigmas,
        SigmasOfXToo,
        SomeSigmas,
    }
}

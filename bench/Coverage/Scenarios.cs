using Fitting.Data;
using Fitting.Objectives;
using Fitting.Running;
using static Fitting.Bench.Coverage.Curve;

namespace Fitting.Bench.Coverage;

/// <summary>The scenarios of the coverage study. All their data are synthetic.</summary>
internal static class Scenarios
{
    private const int Studies = 15;
    private const double SigmaX = 0.25;

    public static IReadOnlyList<Scenario> All { get; } =
    [
        new("line, 30 points", PlainLine) { ResamplesStudies = true },
        new("saturation curve, 10 points and 10 brackets", Bracketed) { ResamplesStudies = true },
        new("prior, sigmas 10 times too large", WithPriors),
        new("huber loss, Gaussian noise", random => Robust(LossKind.Huber, blunderShare: 0, random)),
        new("huber loss, 10 % blunders", random => Robust(LossKind.Huber, blunderShare: 0.1, random)),
        new("soft-l1 loss, Gaussian noise", random => Robust(LossKind.SoftL1, blunderShare: 0, random)),
        new("soft-l1 loss, 10 % blunders", random => Robust(LossKind.SoftL1, blunderShare: 0.1, random)),
        new("cauchy loss, Gaussian noise", random => Robust(LossKind.Cauchy, blunderShare: 0, random)),
        new("cauchy loss, 10 % blunders", random => Robust(LossKind.Cauchy, blunderShare: 0.1, random)),
        new("errors in x, line", random => WithErrorsInX(Line, random)),
        new("errors in x, curve", random => WithErrorsInX(Saturation, random)),
        new("two stages", TwoStages),
    ];

    /// <summary>Each set of laboratories twice: with study effects, and plain.</summary>
    public static IReadOnlyList<Scenario> OfLaboratories { get; } =
    [
        .. StudyScenario.All.SelectMany<StudyScenario, Scenario>(scenario =>
            [
                new($"{scenario.Name}: study effects", scenario.Simulate) { ResamplesStudies = true },
                new($"{scenario.Name}: plain", scenario.SimulatePlain) { ResamplesStudies = true },
            ]
        ),
    ];

    private static SyntheticSet PlainLine(RandomSequence random) =>
        SetOf(Line, Line.Design.Select((x, i) => Row(x, Line.Measure(x, random), i)));

    // Every other state is only known to lie between two loads.
    private static SyntheticSet Bracketed(RandomSequence random)
    {
        const double Width = 0.3;
        List<Observation> rows = [];
        foreach (var (i, x) in Saturation.Design.Index())
        {
            int state = i + 1;
            double y = Saturation.Measure(x, random);
            double low = y - Width * random.Uniform();
            if (state % 2 == 1)
            {
                rows.Add(Row(x, y, state));
            }
            else
            {
                rows.Add(Row(x, low, state) with { Kind = ObservationKind.LowerBound });
                rows.Add(Row(x, low + Width, state) with { Kind = ObservationKind.UpperBound });
            }
        }

        return SetOf(Saturation, rows);
    }

    // The priors know about as much as the rows do, so a wrong balance between the two shows.
    private static SyntheticSet WithPriors(RandomSequence random)
    {
        const double Overstatement = 10;
        var priorOfA = new Prior(Line.A, Sd: 0.15);
        var priorOfB = new Prior(Line.B, Sd: 0.01);
        double a = priorOfA.Mean + priorOfA.Sd * random.Normal();
        double b = priorOfB.Mean + priorOfB.Sd * random.Normal();
        Curve line = Line with { A = a, B = b };

        List<Observation> rows = [];
        foreach (double x in line.Design)
        {
            double sigma = 0.3 + 0.015 * x;
            double y = line.At(x) + sigma * random.Normal();
            rows.Add(Row(x, y) with { Sigma = Overstatement * sigma });
        }

        FitProblem problem = line.ProblemOf(rows, priorOfA, priorOfB);
        return new(problem, a, b);
    }

    // A blunder moves a row by 5 to 15 standard deviations, up or down.
    private static SyntheticSet Robust(LossKind loss, double blunderShare, RandomSequence random)
    {
        List<Observation> rows = [];
        foreach (double x in Line.Design)
        {
            double y = Line.Measure(x, random);
            if (random.Uniform() < blunderShare)
            {
                int sign = random.Below(2) == 0 ? -1 : 1;
                y += sign * (5 + 10 * random.Uniform()) * Line.Sigma;
            }

            rows.Add(Row(x, y));
        }

        FitProblem problem = Line.ProblemOf(rows) with { Loss = new(loss) };
        return new(problem, Line.A, Line.B);
    }

    // On either curve, the root-mean-square slope times SigmaX is about the sigma of y.
    private static SyntheticSet WithErrorsInX(Curve curve, RandomSequence random)
    {
        Conditions conditionSigmas = Conditions.Of(("x", SigmaX));
        List<Observation> rows = [];
        foreach (double trueX in curve.Design)
        {
            double x = trueX + SigmaX * random.Normal();
            double y = curve.Measure(trueX, random);
            rows.Add(Row(x, y) with { Sigma = curve.Sigma, ConditionSigmas = conditionSigmas });
        }

        return SetOf(curve, rows);
    }

    // Ten blanks at x = 0 determine the intercept. Its error moves the slope about as much as the second stage's own
    // noise does. At BandX the band is too narrow without that error, and too wide without the correlation of a and b.
    private static SyntheticSet TwoStages(RandomSequence random)
    {
        const double BandX = 4;
        Observation Measured(double x) => Row(x, Line.Measure(x, random));
        Observation[] blanks = [.. Enumerable.Repeat(0.0, 10).Select(Measured)];
        Observation[] rows = [.. Enumerable.Range(1, 20).Select(i => Measured(i / 2.0))];

        // The second stage names no starts, as they would replace the values of its basis.
        var secondStage = new FitProblem("synthetic", Line.Model, rows) { Free = ["b"] };
        return new(secondStage, Line.A, Line.B)
        {
            FirstStage = Line.ProblemOf(blanks) with { Free = ["a"] },
            TruePoint = Row(BandX, Line.At(BandX)),
        };
    }

    private static Observation Row(double x, double y, int index = 0) =>
        new(Conditions.Of(("x", x)), "y", y) { Study = Invariant($"synthetic-{index % Studies}") };

    private static SyntheticSet SetOf(Curve curve, IEnumerable<Observation> rows) =>
        new(curve.ProblemOf(rows), curve.A, curve.B);
}

using Fitting.Bench.Laboratories;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Running;

namespace Fitting.Bench.Coverage;

/// <summary>
/// Synthetic sets of eight studies of 3 to 30 states. Each study covers its own three units of x, out of ten, so that
/// its offset can pass for a slope. The laboratories are drawn afresh for every set.
/// </summary>
internal sealed record StudyScenario(string Name, Curve Curve, Population Laboratories, StudyEffects Effects)
{
    private const double FirstX = 0.5;
    private const double StudyWidth = 3;

    private static readonly int[] Sizes = [6, 20, 3, 14, 30, 4, 10, 8];
    private static readonly StudyEffects Offsets = new(Offset: true, Scatter: false);
    private static readonly Population Alike = new(OffsetSd: 0.5, Scatter: 0.5);
    private static readonly Population Unlike = Alike with { ScatterRatio = 4 };

    public static IReadOnlyList<StudyScenario> All { get; } =
    [
        new("offsets", Curve.Line, Alike, Offsets),
        new("scatters fourfold", Curve.Line, Unlike, StudyEffects.Both),
        new("student tails", Curve.Line, Unlike with { HasTails = true }, StudyEffects.Both)
        {
            Loss = new(LossKind.Student),
        },
        new("curve, log residuals", Curve.Saturation, new(0.05, 0.06) { ScatterRatio = 4 }, StudyEffects.Both)
        {
            Residual = ResidualKind.Log,
        },
        new("curve, brackets", Curve.Saturation, new(0.15, 0.15), Offsets) { BracketWidth = 0.3 },
        new("errors in x", Curve.Line, Alike, Offsets) { SigmaX = 0.25 },
    ];

    private Loss Loss { get; init; } = Loss.Squared;

    private ResidualKind Residual { get; init; } = ResidualKind.Absolute;

    /// <summary>If given, every other state is only known to lie between two half-brackets this far apart.</summary>
    private double? BracketWidth { get; init; }

    /// <summary>If given, the rows state it, and their sigma too.</summary>
    private double? SigmaX { get; init; }

    public StudyScenario WithoutOffsets() => this with { Laboratories = Laboratories with { OffsetSd = 0 } };

    /// <summary>A set to be fitted with study effects.</summary>
    public SyntheticSet Simulate(RandomSequence random)
    {
        SyntheticSet set = SimulatePlain(random);
        return set with { Problem = set.Problem with { StudyEffects = Effects, Loss = Loss } };
    }

    /// <summary>The same rows, to be fitted by least squares as independent and alike.</summary>
    public SyntheticSet SimulatePlain(RandomSequence random)
    {
        List<Observation> rows = [];
        foreach (var (s, size) in Sizes.Index())
        {
            Laboratory laboratory = Laboratories.Draw(s, random);
            for (int i = 0; i < size; i++)
            {
                Observation run = Measure(FirstX + s + StudyWidth * (i + 0.5) / size, laboratory, random);
                rows.AddRange(BracketWidth is { } width && i % 2 == 1 ? Bracket(run, width, random) : [run]);
            }
        }

        return new(Curve.ProblemOf(rows) with { Residual = Residual }, Curve.A, Curve.B);
    }

    /// <summary>One run from a further laboratory, anywhere in the range of the others.</summary>
    public Observation NewRun(RandomSequence random)
    {
        double x = FirstX + (Sizes.Length - 1 + StudyWidth) * random.Uniform();
        return Measure(x, Laboratories.Draw(Sizes.Length, random), random);
    }

    private static Observation[] Bracket(Observation run, double width, RandomSequence random)
    {
        double low = run.Value - width * random.Uniform();
        return
        [
            run with
            {
                Value = low,
                Kind = ObservationKind.LowerBound,
            },
            run with
            {
                Value = low + width,
                Kind = ObservationKind.UpperBound,
            },
        ];
    }

    private Observation Measure(double x, Laboratory laboratory, RandomSequence random)
    {
        double error = laboratory.Error(random);
        double y = Residual == ResidualKind.Log ? Curve.At(x) * Math.Exp(error) : Curve.At(x) + error;
        if (SigmaX is not { } sigmaX)
        {
            return new(Conditions.Of(("x", x)), "y", y) { Study = laboratory.Name };
        }

        return new(Conditions.Of(("x", x + sigmaX * random.Normal())), "y", y)
        {
            Study = laboratory.Name,
            Sigma = laboratory.Scatter,
            ConditionSigmas = Conditions.Of(("x", sigmaX)),
        };
    }
}

using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Problems;
using MathNet.Numerics.Statistics;

namespace Fitting.Noise;

/// <summary>
/// Estimates the levels of a noise model from the residuals at one point. Half-brackets, priors and robust losses all
/// need the noise in absolute terms: beside an assumed sigma of 1, a log residual of 0.05 would count for nothing.
/// </summary>
internal sealed class NoiseEstimator(PreparedFit fit, Sample sample)
{
    /// <summary>The least degrees of freedom from which a level is estimated.</summary>
    public const double LeastFreedom = 0.5;

    private const double MedianOfHalfNormal = 0.6744897501960817;

    // Shares of the measured values. A perfect fit has no scatter, and its level stops where rounding would take over:
    // sooner if the optimum depends on the level.
    private const double RoundingLevel = 1e-14;
    private const double LeastLevelThatMoves = 1e-8;

    // Where the conditions explain all the scatter, the level stops at this share of what they explain.
    private const double LeastLevelBesideConditions = 1e-5;

    /// <summary>A share of the way from one standard deviation to another, in the variance.</summary>
    public static double Relaxed(double present, double wanted, double relaxation) =>
        double.Hypot(Math.Sqrt(relaxation) * wanted, Math.Sqrt(1 - relaxation) * present);

    /// <summary>Each level as the scatter of the residuals z about a start: a first guess, and too large.</summary>
    public NoiseModel Guess(NoiseModel noise, double[] z)
    {
        foreach (int g in noise.FreeLevels)
        {
            double scatter = noise.Groups[g].Rows.Select(i => z[i]).RootMeanSquare();
            if (LacksRowsBesidePriors(noise.Groups[g]))
            {
                noise = noise.WithGroup(g, Assumed(noise.Groups[g]));
            }
            else
            {
                // About an absurd start, or one without a value, the size of the rows limits their scatter.
                double most = 10 * Size(noise, noise.Groups[g]);
                noise = Rescaled(noise, g, scatter < most ? scatter : most);
            }
        }

        return noise.Studies is null ? noise : OffsetEstimator.Guess(noise);
    }

    /// <summary>The levels that the residuals z and the leverages of a fit give.</summary>
    /// <param name="relaxation">The share of the way to them that is taken, in the variance.</param>
    /// <param name="mayAssume">False keeps the present level of a group that has too few rows.</param>
    public NoiseModel Update(NoiseModel noise, double[] z, double[] leverages, double relaxation, bool mayAssume)
    {
        foreach (int g in noise.FreeLevels)
        {
            NoiseGroup group = noise.Groups[g];
            RowScatter[] rows = Scatters(noise, group.Rows, z, leverages);
            bool hasFreedom = rows.Sum(row => row.Freedom) >= LeastFreedom;
            if (hasFreedom && group.HasStudyScatter)
            {
                noise = WithStudyScatters(noise, g, z, leverages, relaxation);
            }
            else if (hasFreedom)
            {
                // The median would take the residuals that offsets have shrunk for small ones.
                bool byMedian = !fit.Problem.Loss.IsLikelihood && noise.Studies is null;
                double factor = byMedian ? MedianDeviation(rows) : RestrictedLikelihood(rows);
                noise = double.IsFinite(factor) ? Rescaled(noise, g, factor, relaxation) : noise;
            }
            else if (
                mayAssume && noise.Studies?.Find(group.Observable) is { Source: OffsetSource.Estimated } observable
            )
            {
                noise = WithoutOffsets(noise, g, observable);
            }
            else if (FactorOfBounds(group, rows) is var (ofBounds, freedom))
            {
                NoiseGroup estimated = group with { IsFromBounds = true, MidpointFreedom = freedom };
                noise = Rescaled(noise.WithGroup(g, estimated), g, ofBounds, relaxation);
            }
            else if (mayAssume && (noise.MovesOptimum || group.StatesSigmas))
            {
                noise = WithEqualScatters(noise.WithGroup(g, Assumed(group)), group);
            }
        }

        return noise;
    }

    private RowScatter[] Scatters(NoiseModel noise, int[] rows, double[] z, double[] leverages) =>
        [
            .. rows.Where(i => sample.Counts[i] > 0)
                .Select(i => new RowScatter(
                    sample.Sides[i],
                    sample.Counts[i],
                    z[i],
                    leverages[i],
                    noise.LevelShare(i)
                )),
        ];

    // For half-brackets of which none states a sigma. The widths of brackets set the least level, and the only one of
    // an observable that is not measured by reversals.
    private (double Factor, double? MidpointFreedom)? FactorOfBounds(NoiseGroup group, RowScatter[] scatters)
    {
        if (group.StatesSigmas || group.HasStudyScatter)
        {
            return null;
        }

        if (Array.Exists(RowsOf(group.Observable), row => row.Kind == ObservationKind.Point || row.Sigma is not null))
        {
            return null;
        }

        Observation[] rows = [.. group.Rows.Where(i => sample.Counts[i] > 0).Select(i => fit.Calibration[i])];
        if (LevelOfWidths(group, rows) is not { } ofWidths)
        {
            return BoundsEstimator.OfLoneBounds(scatters) is { } factor ? (factor, null) : null;
        }

        bool isReversed = fit.Model.Info.Observables.First(o => o.Name == group.Observable).IsReversed;
        var ofMidpoints = isReversed ? BoundsEstimator.OfBrackets(scatters, Brackets.Find(rows)) : null;
        return ofMidpoints?.Factor * group.Level > ofWidths ? ofMidpoints : null;
    }

    private Observation[] RowsOf(string? observable) =>
        [.. sample.Rows.Select(i => fit.Calibration[i]).Where(row => row.Observable == observable)];

    private double InUnits(double amount, Observation row) =>
        Misfit.InResidualUnits(fit.ResidualOf(row), amount, row.Value);

    // The spread of a value that lies anywhere within its bracket; null without a bracket of some width.
    private double? LevelOfWidths(NoiseGroup group, Observation[] rows)
    {
        double Width(Bracket bracket) =>
            InUnits(
                rows[bracket.Upper].Value - rows[bracket.Lower].Value,
                Brackets.Midpoint(rows[bracket.Lower], rows[bracket.Upper])
            );

        double[] widths = [.. Brackets.Find(rows).Select(Width)];
        if (widths.All(width => width == 0))
        {
            return null;
        }

        double weight = group.Rows.Average(i => fit.Calibration[i].Weight) / group.WeightScale;
        return widths.RootMeanSquare() / Math.Sqrt(12) * Math.Sqrt(weight);
    }

    private NoiseModel WithStudyScatters(NoiseModel noise, int g, double[] z, double[] leverages, double relaxation)
    {
        StudyNoise studies = noise.Studies!;
        int[] units = studies.Find(noise.Groups[g].Observable)!.Units;
        var (factor, found) = ScatterEstimator.Of(
            Array.ConvertAll(units, s => Scatters(noise, studies.Units[s].Rows, z, leverages)),
            Array.ConvertAll(units, s => studies.ScatterRatios[s]),
            fit.Problem.Loss
        );
        if (!double.IsFinite(factor + found.Sum()))
        {
            return noise;
        }

        // Where the level stops at its floor, a study that scatters more than that keeps its own scatter.
        NoiseModel rescaled = Rescaled(noise, g, factor, relaxation);
        double change = rescaled.Groups[g].Level / noise.Groups[g].Level;
        double[] ratios = [.. studies.ScatterRatios];
        foreach (var (s, ratio) in units.Zip(found))
        {
            double scatter = Relaxed(ratios[s], ratio * factor, relaxation);
            ratios[s] = Math.Max(scatter / change, Math.Min(ratio, 1));
        }

        return rescaled.WithScatterRatios(ratios);
    }

    // The offsets have left the rows no freedom, so they become part of the rows' noise.
    private static NoiseModel WithoutOffsets(NoiseModel noise, int g, ObservableStudies observable)
    {
        StudyNoise studies = noise.Studies!.WithObservable(
            Array.IndexOf(noise.Studies.Observables, observable),
            observable with
            {
                Source = OffsetSource.NoReplicates,
                OffsetSd = 0,
            }
        );
        return noise.WithLevel(g, double.Hypot(noise.Groups[g].Level, observable.OffsetSd)) with { Studies = studies };
    }

    private static NoiseModel WithEqualScatters(NoiseModel noise, NoiseGroup group)
    {
        if (!group.HasStudyScatter)
        {
            return noise;
        }

        StudyNoise studies = noise.Studies!;
        double[] ratios = [.. studies.ScatterRatios];
        Array.ForEach(studies.Find(group.Observable)!.Units, s => ratios[s] = 1);
        return noise.WithScatterRatios(ratios);
    }

    private double RestrictedLikelihood(RowScatter[] rows)
    {
        Loss loss = fit.Problem.Loss;
        if (loss.Kind == LossKind.Squared && Array.TrueForAll(rows, row => row is { Side: 0, Share: 1 }))
        {
            return Math.Sqrt(rows.Sum(row => row.Count * row.Z * row.Z) / rows.Sum(row => row.Count - row.Leverage));
        }

        return FallingRoot.Of(factor => rows.Sum(row => row.Score(factor, loss)));
    }

    // A robust fit can pass through as many rows as it has parameters; their residuals say nothing about the noise.
    private static double MedianDeviation(RowScatter[] rows)
    {
        int exact = Math.Max(0, (int)Math.Round(rows.Sum(row => row.Leverage)) - 1);
        RowScatter[] points =
        [
            .. rows.Where(row => row.Side == 0).SelectMany(row => Enumerable.Repeat(row, row.Count)),
        ];
        double Median(double factor) =>
            points.Select(row => Math.Abs(row.ZAt(factor))).Order().Skip(exact).Median() / MedianOfHalfNormal;

        return Array.TrueForAll(points, row => row.Share == 1)
            ? Median(1)
            : FallingRoot.Of(factor => Median(factor) - 1);
    }

    // Priors lend degrees of freedom that the rows do not have, and the level would only measure their disagreement.
    private bool LacksRowsBesidePriors(NoiseGroup group) =>
        group.StatesSigmas && fit.HasPriors && group.Rows.Count(i => sample.Sides[i] == 0) <= fit.Free.Length;

    // The level at which a row's standard deviation would be as large as its value.
    private double Size(NoiseModel noise, NoiseGroup group)
    {
        double UnitSigma(int i) => group.StatesSigmas ? noise.Sigma(i) / group.Level : noise.UnitSigma(i);
        double InLevels(int i) => Misfit.InResidualUnits(fit.Kinds[i], fit.Measured[i], fit.Measured[i]) / UnitSigma(i);

        return group.Rows.Select(InLevels).RootMeanSquare() is > 0 and double size ? size : 1;
    }

    private NoiseModel Rescaled(NoiseModel noise, int g, double factor, double relaxation = 1)
    {
        NoiseGroup group = noise.Groups[g];
        double size = Size(noise, group);
        double wanted = group.Level * factor;
        double relaxed = Relaxed(group.Level, wanted, relaxation);
        double explained = group.StatesSigmas ? 0 : group.Rows.Max(i => noise.FixedSigma(i) / noise.UnitSigma(i));
        double least = Math.Max(
            (noise.MovesOptimum ? LeastLevelThatMoves : Vectors.Epsilon / 4) * size,
            LeastLevelBesideConditions * explained
        );
        bool noScatter = explained == 0 && wanted <= Math.Max(least, RoundingLevel * size);
        return noise.WithGroup(
            g,
            group with
            {
                Level = Math.Max(relaxed, least),
                HasNoScatter = noScatter,
                IsOutweighed = explained > 0 && wanted <= least,
            }
        );
    }

    private NoiseGroup Assumed(NoiseGroup group)
    {
        group = group with { HasNoScatter = false, IsFromBounds = false, MidpointFreedom = null };
        if (group.StatesSigmas)
        {
            return group with { Source = NoiseSource.StatedForLackOfRows, Level = 1 };
        }

        Observation[] rows = RowsOf(group.Observable);
        if (group.HasStudyScatter && Array.TrueForAll(rows, row => row.Sigma is not null))
        {
            double least = LeastLevelBesideConditions * rows.Min(row => InUnits(row.Sigma!.Value, row));
            return group with { Source = NoiseSource.StatedForLackOfRows, Level = least };
        }

        double[] stated = [.. rows.Where(row => row.Sigma is not null).Select(row => InUnits(row.Sigma!.Value, row))];
        if (stated.Length > 0)
        {
            return group with { Source = NoiseSource.AssumedFromSigmas, Level = stated.RootMeanSquare() };
        }

        if (LevelOfWidths(group, rows) is { } level)
        {
            return group with { Source = NoiseSource.AssumedFromBrackets, Level = level };
        }

        if (Array.TrueForAll(rows, row => row.Kind != ObservationKind.Point))
        {
            throw new InputException(
                null,
                $"The rows of {group.Observable} are all half-brackets without a partner, which do not show their own "
                    + "noise: too few of them overlap."
                    + (fit.LeftOut.Count > 0 ? $" {Screening.Summary(fit.LeftOut)}" : ""),
                "Give them a sigma: how far a run on the wrong side of the curve may lie from it."
            );
        }

        throw new InputException(
            null,
            $"The rows of {group.Observable} are too few to show their own noise, and this fit needs it to weigh them.",
            "Give them a sigma, add rows, or free fewer parameters."
        );
    }
}

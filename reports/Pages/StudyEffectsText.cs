using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>What a fit found about its studies, in a few sentences.</summary>
internal static class StudyEffectsText
{
    private const int MostOffsets = 4;

    /// <summary>τ and the range of the scatters of one observable.</summary>
    public static string Of(FitResult result, StudyEffectsSummary effects)
    {
        var units = ResidualUnits.Of(result, effects.Observable);
        string studies = MethodText.Count(effects.Studies.Count, "study", "studies");
        return $"Over {studies}, in {units.Name}: {Tau(effects, units)}; {Scatters(effects, units)}.";
    }

    /// <summary>
    /// A sentence to append, on the offsets of the user's own studies and on those beyond two standard errors.
    /// </summary>
    public static string NotableOffsets(FitResult result, StudyEffectsSummary effects)
    {
        var literature = result
            .Provenance.Inputs.Where(input => input.Kind == "study")
            .Select(input => input.Name)
            .ToHashSet();
        bool IsOwn(StudyEffect study) => literature.Count > 0 && !literature.Contains(study.Study);
        static double Errors(StudyEffect study) => Math.Abs(study.Offset / study.OffsetStandardError ?? 0);
        static string Stated(StudyEffect study)
        {
            double offset = study.Offset!.Value;
            double error = study.OffsetStandardError!.Value;
            string reading =
                Errors(study) <= 2 ? ""
                : offset > 0 ? " (reads high)"
                : " (reads low)";
            return $"{study.Study} {Text(offset, DigitsFor(offset, error))} ± {Text(error, 2)}{reading}";
        }

        StudyEffect[] notable =
        [
            .. effects
                .Studies.Where(study => study is { Offset: not null, OffsetStandardError: > 0 })
                .Where(study => IsOwn(study) || Errors(study) > 2)
                .OrderByDescending(IsOwn)
                .ThenByDescending(Errors),
        ];
        string rest = notable.Length > MostOffsets ? $", and {notable.Length - MostOffsets} more in the report" : "";
        return notable.Length == 0
            ? ""
            : $" Offsets: {string.Join(", ", notable.Take(MostOffsets).Select(Stated))}{rest}.";
    }

    public static string Freedom(double freedom) =>
        Math.Round(freedom, 1) == 1 ? "1 degree of freedom" : $"{AsGiven(Math.Round(freedom, 1))} degrees of freedom";

    private static string Tau(StudyEffectsSummary effects, ResidualUnits units) =>
        (effects.OffsetSd, effects.OffsetDegreesOfFreedom) switch
        {
            // Offsets that were asked for and could not be told have a warning, which says why.
            (null, _) when effects.CommonScatter is null || effects.Studies.Count == 1 =>
                "the rows cannot tell τ, so there are no offsets",
            (null, _) => "there are no offsets, and so no τ",
            ({ } tau, null) => $"the offsets have the stated standard deviation τ = {units.Spread(tau)}",
            (0, { } freedom) => $"τ is estimated as 0, with {Freedom(freedom)}, so every offset is 0",
            ({ } tau, { } freedom) => $"the offsets have the standard deviation τ = {units.Spread(tau)}, estimated "
                + $"with {Freedom(freedom)}",
        };

    private static string Scatters(StudyEffectsSummary effects, ResidualUnits units)
    {
        string least = units.Spread(effects.Studies.Min(study => study.Scatter));
        string most = units.Spread(effects.Studies.Max(study => study.Scatter));
        return least == most
            ? $"the scatter within a study is {least}"
            : $"the scatter within a study runs from {least} to {most}";
    }
}

using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>The studies of one observable in order, as many as a table or figure has room for.</summary>
internal sealed class ShownStudies
{
    /// <summary>The most that fit on a page.</summary>
    public const int Most = 40;

    /// <param name="most">Of more than this, only those at either end are shown.</param>
    public ShownStudies(StudyEffectsSummary effects, int most)
    {
        Effects = effects;
        StudyEffect[] ordered = [.. effects.Studies.OrderByDescending(s => HasOffsets ? s.Offset : s.Scatter)];
        Studies = ordered.Length <= most ? ordered : [.. ordered[..(most / 2)], .. ordered[^(most / 2)..]];
    }

    public StudyEffectsSummary Effects { get; }

    /// <summary>From the highest offset to the lowest or, without offsets, from the largest scatter down.</summary>
    public IReadOnlyList<StudyEffect> Studies { get; }

    /// <summary>How many are left out. They belong in the middle.</summary>
    public int Omitted => Effects.Studies.Count - Studies.Count;

    /// <summary>Where τ is 0 so is every offset, and its error of 0 would claim too much.</summary>
    public bool HasOffsets => Effects.OffsetSd > 0;

    public bool HasScatters => Effects.CommonScatter is not null;

    /// <summary>A sentence to end a caption with, if any are left out.</summary>
    public string Selection =>
        Omitted == 0
            ? ""
            : $" Of the {Effects.Studies.Count} studies, these are the {Studies.Count / 2} with the highest "
                + $"{(HasOffsets ? "offset" : "scatter")} and the {Studies.Count / 2} with the lowest. result.json and "
                + "the table in the supplement have them all.";
}

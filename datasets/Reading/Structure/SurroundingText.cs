using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>What a title or a heading says of the rows below it.</summary>
/// <param name="Solutes">Those that it puts in the fluid.</param>
internal sealed record Caption(int Line, IReadOnlyList<Substance> Solutes, IReadOnlyList<Mineral> Solids)
{
    public bool MentionsWater { get; init; }
}

/// <summary>What the titles, headings and footnotes of a table say that changes the meaning of its rows.</summary>
internal sealed partial class SurroundingText
{
    private readonly List<Caption> headings;
    private readonly Caption? title;

    public SurroundingText(TableLayout layout, bool isAboutFluids)
    {
        var asides = layout.Titles.Concat(layout.Asides).ToList();
        Coverage = asides
            .Where(row => ErrorsWord().IsMatch(row.Text) && ErrorWords.CoverageIn(row.Text) is not null)
            .Select(row => ((int, int)?)(row.Line, ErrorWords.CoverageIn(row.Text)!.Value))
            .FirstOrDefault();
        FootnoteLetters =
        [
            .. layout
                .Asides.Select(row => Footnote().Match(row.Text))
                .Where(match => match.Success)
                .Select(match => match.Groups["letter"].Value[0]),
        ];

        int lastLine = layout.Body.Count > 0 && isAboutFluids ? layout.Body[^1].Line : 0;
        headings =
        [
            .. layout
                .Asides.Where(row => row.Line < lastLine && row.Filled == 1)
                .Select(row => Read(row.Line, row.Text, isHeading: true))
                .OfType<Caption>(),
        ];
        List<Caption> titles =
        [
            .. layout
                .Titles.Where(row => row.Line < lastLine)
                .Select(row => Read(row.Line, row.Text, isHeading: false))
                .OfType<Caption>(),
        ];
        title =
            titles.Count == 0
                ? null
                : new(
                    (titles.Find(each => each.Solutes.Count > 0) ?? titles[0]).Line,
                    [.. titles.SelectMany(each => each.Solutes).Distinct()],
                    [.. titles.SelectMany(each => each.Solids).Distinct()]
                );
    }

    /// <summary>How many standard deviations the text says that the errors are, and on which line.</summary>
    public (int Line, int Count)? Coverage { get; }

    /// <summary>The letters with which footnotes begin.</summary>
    public HashSet<char> FootnoteLetters { get; }

    public IEnumerable<Mineral> Solids => headings.Append(title).SelectMany(caption => caption?.Solids ?? []);

    /// <summary>The solutes that a sentence puts in a fluid: "in 3 m NaCl" does, "NaCl furnace" does not.</summary>
    public static List<Substance> SolutesIn(string sentence)
    {
        string text = Formulas.Flatten(sentence);
        return
        [
            .. Formulas
                .In(text)
                .Where(match =>
                    match is { IsDistinct: true, Substance.IsSoluble: true } && match.Substance != Substance.Water
                )
                .Where(match =>
                    BeforeSolute().IsMatch(text.AsSpan(0, match.Start)) || AfterSolute().IsMatch(text.AsSpan(match.End))
                )
                .Where(match => !Apparatus().IsMatch(text.AsSpan(match.End)))
                .Select(match => match.Substance)
                .Distinct(),
        ];
    }

    /// <summary>The nearest heading above a line that says anything of the fluid, else the title.</summary>
    public Caption? OnFluid(int line) => Nearest(line, heading => heading.Solutes.Count > 0 || heading.MentionsWater);

    /// <summary>The nearest heading above a line that names a solid, else the title.</summary>
    public Caption? OnSolid(int line) => Nearest(line, heading => heading.Solids.Count > 0);

    // Null for a text that says nothing of either. "Pure water" is a caption without solutes.
    private static Caption? Read(int line, string text, bool isHeading)
    {
        List<Substance> solutes = SolutesIn(text);
        if (
            isHeading
            && solutes.Count == 0
            && Formulas.Named(text) is { IsSoluble: true } named
            && named != Substance.Water
        )
        {
            solutes.Add(named);
        }

        List<Mineral> solids = Mineral.MentionedIn(text);
        bool water = isHeading && WaterWord().IsMatch(text);
        return solutes.Count + solids.Count > 0 || water ? new(line, solutes, solids) { MentionsWater = water } : null;
    }

    private Caption? Nearest(int line, Predicate<Caption> speaks) =>
        headings.Count == 0 ? title : headings.FindLast(heading => heading.Line < line && speaks(heading)) ?? title;

    [GeneratedRegex(
        @"(?:[0-9] ?(?:m|M|molal|molar|mol/kg|mol/L|(?:wt|mol)\.? ?%|%)|\b(?:in|with|aqueous)|(?:H2O|water)(?: ?[-–+/] ?\w+)* ?[-–+/]|\b[xXm]_?\(?) ?\z"
    )]
    private static partial Regex BeforeSolute();

    [GeneratedRegex(
        @"\A(?:(?: ?[-–+/] ?\w+)* ?[-–+/] ?(?:H2O|water)|[- ](?:solutions?|brines?|fluids?|bearing|runs|series|experiments|mixtures?)\b)"
    )]
    private static partial Regex AfterSolute();

    [GeneratedRegex(@"\A[-– ](?:\w+[- ])?(?:assembl|furnace|cells?\b|pressure|sleeve|medi)")]
    private static partial Regex Apparatus();

    [GeneratedRegex(@"water|H[2₂]O", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WaterWord();

    [GeneratedRegex(@"error|uncertaint|parenthes|bracket|±", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ErrorsWord();

    [GeneratedRegex(@"\A[(\[^]?(?<letter>[a-h])[)\].:,]? ")]
    private static partial Regex Footnote();
}

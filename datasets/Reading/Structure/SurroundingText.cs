using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>What a title, a heading or a footnote says of the fluid and the solid.</summary>
/// <param name="Line">0 for the name of a sheet.</param>
/// <param name="Solutes">Those that it puts in the fluid.</param>
internal sealed record Caption(int Line, IReadOnlyList<string> Solutes, IReadOnlyList<Mineral> Solids)
{
    /// <summary>Whether it speaks of the fluid at all, if only to say that it is water.</summary>
    public bool IsAboutFluid { get; init; }

    /// <summary>Whether it is about the whole table, and so may list fluids that only some rows have.</summary>
    public bool IsGeneral { get; init; }

    /// <summary>The minerals that it mentions, and whose formula is not known.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>If it is a mere list with such a mineral, as "Quartz + albite" is: that list.</summary>
    public string? Assemblage { get; init; }

    public bool SpeaksOfSolubility { get; init; }

    public bool SaysUndersaturated { get; init; }

    public bool NamesASolid => Solids.Count + Others.Count > 0 || Assemblage is not null;

    public bool SaysAnything => NamesASolid || Solutes.Count > 0 || SaysUndersaturated;

    public string Place => Line > 0 ? Invariant($"line {Line}") : "the sheet's name";

    public string HowToOverrule => Line > 0 ? $"say --ignore \"{Place}\"" : "rename the sheet";
}

/// <summary>The text around and between the rows of a table, where it changes their meaning.</summary>
internal sealed partial class SurroundingText
{
    private readonly List<RawRow> text;
    private readonly List<RawRow> mishaps;
    private readonly List<Caption> general = [];
    private readonly List<Caption> headings = [];

    // The footnotes that a row's cells refer to, by its line.
    private readonly Dictionary<int, List<Caption>> footnotes = [];

    public SurroundingText(TableLayout layout, string? sheet, bool isAboutFluids, Remarks remarks)
    {
        text = [.. layout.Titles, .. layout.Asides];
        FootnoteLetters =
        [
            .. layout.Asides.Select(MarkOf).Where(mark => mark is [>= 'a' and <= 'h']).Select(mark => mark[0]),
        ];
        mishaps = [.. layout.Asides.Where(aside => MarkOf(aside).Length > 0 && Mishap.IsToldIn(aside.Text))];
        if (!isAboutFluids || layout.Body.Count == 0)
        {
            return;
        }

        foreach (RawRow title in layout.Titles)
        {
            Caption caption = Read(title.Line, title.Text, isHeading: false) with { IsGeneral = true };
            if (Prose.IsAboutSomethingElse(title.Text))
            {
                Mention(caption, remarks);
            }
            else
            {
                general.Add(caption);
            }
        }

        general.Add(Read(0, sheet ?? "", isHeading: true) with { IsGeneral = true });
        foreach (RawRow aside in layout.Asides)
        {
            Caption caption = Read(aside.Line, aside.Text, isHeading: true);
            if (aside.Line < layout.Body[^1].Line && MarkOf(aside).Length == 0)
            {
                // A run that is commented out has numbers, and speaks for itself alone.
                headings.AddRange(
                    aside.Cells.Count(NumberCell.IsNumeric) < 2 || aside.Spaced is not null ? [caption] : []
                );
            }
            else if (caption.SaysAnything && !Prose.IsAboutSomethingElse(aside.Text))
            {
                AddFootnote(caption, aside, layout.Body, remarks);
            }
        }

        general.RemoveAll(caption => !caption.SaysAnything);
    }

    /// <summary>The letters with which footnotes begin.</summary>
    public HashSet<char> FootnoteLetters { get; }

    public IEnumerable<Mineral> Solids => headings.Concat(general).SelectMany(caption => caption.Solids);

    /// <summary>What is said of the errors of a column.</summary>
    public ErrorStatement OnErrorsOf(Column column) => new(text, column.Meaning);

    /// <summary>Its own footnotes, and the nearest heading above that speaks of the fluid or else the titles.</summary>
    public IReadOnlyList<Caption> OnFluid(RawRow row) => For(row, heading => heading.IsAboutFluid);

    /// <summary>Likewise for the solid, the most particular first.</summary>
    public IReadOnlyList<Caption> OnSolid(RawRow row) => For(row, heading => heading.NamesASolid);

    /// <summary>The row's own footnote, or its heading, if that says that none of the solid was left.</summary>
    public Caption? OnSaturation(RawRow row) =>
        footnotes.GetValueOrDefault(row.Line)?.Find(footnote => footnote.SaysUndersaturated)
        ?? (headings.FindLast(heading => heading.Line < row.Line) is { SaysUndersaturated: true } above ? above : null);

    /// <summary>The line of the row's own footnote, if that says that the run went wrong.</summary>
    public int? OnMishap(RawRow row) =>
        mishaps.Count == 0
            ? null
            : mishaps.Find(footnote => row.Cells.Any(cell => RefersTo(cell, MarkOf(footnote))))?.Line;

    private static string MarkOf(RawRow row) => FootnoteMark().Match(row.Text).Groups["mark"].Value;

    private static bool RefersTo(string cell, string mark)
    {
        if (mark is not [>= 'a' and <= 'h'])
        {
            return cell.EndsWith(mark, StringComparison.Ordinal)
                && !cell.EndsWith(mark + mark[0], StringComparison.Ordinal);
        }

        return cell.EndsWith("ᵃᵇᶜᵈᵉᶠᵍʰ"[mark[0] - 'a'])
            || (cell.EndsWith(mark[0]) && cell.TrimEnd(mark[0], ' ', '^') is [.., >= '0' and <= '9' or ')']);
    }

    // Alone on its line, a bare "NaCl" is a fluid.
    private static Caption Read(int line, string text, bool isHeading)
    {
        List<string> solutes = Prose.SolutesIn(text);
        if (
            isHeading
            && Formulas.Named(text) is { IsSoluble: true, IsElement: false } named
            && named != Substance.Water
            && Prose.SolubleIn(named.Formula).Count > 0
        )
        {
            solutes = [named.Formula];
        }

        return new(line, solutes, Mineral.MentionedIn(text))
        {
            IsAboutFluid = solutes.Count > 0 || WithoutSolutes().IsMatch(text),
            Others = OtherMinerals.MentionedIn(text),
            Assemblage = OtherMinerals.AreListed(text) ? text.Trim(' ', ':', ',').ToLowerInvariant() : null,
            SaysUndersaturated = Prose.SaysUndersaturated(text),
            SpeaksOfSolubility = text.Contains("solubilit", StringComparison.OrdinalIgnoreCase),
        };
    }

    private static void Mention(Caption caption, Remarks remarks)
    {
        var named = caption
            .Solutes.Concat(caption.Solids.Where(solid => !solid.IsQuartz).Select(solid => solid.Name))
            .Concat(caption.Others)
            .ToList();
        if (named.Count > 0)
        {
            remarks.Add(
                caption.Line,
                $"this speaks of {string.Join(" and ", named)}, and is taken not to be about these runs. If it "
                    + "is, say so in a column."
            );
        }
    }

    // A footnote that no row refers to is about the whole table, if it is about the runs at all.
    private void AddFootnote(Caption caption, RawRow footnote, List<RawRow> body, Remarks remarks)
    {
        string mark = MarkOf(footnote);
        var referring = mark.Length == 0 ? [] : body.FindAll(row => row.Cells.Any(cell => RefersTo(cell, mark)));
        foreach (RawRow row in referring)
        {
            footnotes.TryAdd(row.Line, []);
            footnotes[row.Line].Add(caption);
        }

        if (referring.Count == 0 && !AboutTheRuns().IsMatch(footnote.Text))
        {
            Mention(caption, remarks);
        }
        else if (referring.Count == 0)
        {
            bool namesOneSolid = caption.Solids.Count + caption.Others.Count == 1;
            general.Add(
                caption with
                {
                    IsGeneral = true,
                    Solids = caption.Solids.Count == 1 ? caption.Solids : [],
                    Others = namesOneSolid || caption.Solids.Count == 1 ? caption.Others : [],
                }
            );
        }
    }

    private List<Caption> For(RawRow row, Predicate<Caption> speaks)
    {
        if (headings.Count + footnotes.Count == 0)
        {
            return general;
        }

        Caption? nearest = headings.FindLast(heading => heading.Line < row.Line && speaks(heading));
        return [.. footnotes.GetValueOrDefault(row.Line) ?? [], .. nearest is null ? general : [nearest]];
    }

    [GeneratedRegex(
        @"water|H[2₂]O|= ?0(?:[.,]0+)?(?![0-9.,])|-free",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WithoutSolutes();

    [GeneratedRegex(@"\A(?:[(\[^]?(?<mark>[a-h])[)\].:,]? |(?<mark>[*†‡§¶]+|[ᵃᵇᶜᵈᵉᶠᵍʰ¹²³⁴-⁹]))")]
    private static partial Regex FootnoteMark();

    [GeneratedRegex(
        @"\b(?:all|runs|experiments|data|measurements|fluid|solvent|solution was|starting|solid)\b|\A\W*in\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AboutTheRuns();
}

using Fitting.Chemistry;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>
/// The references of a supplement: the sources of its models and rows, and each known work that its text names. A
/// model names its sub-models, so those are listed too.
/// </summary>
internal static class ReferenceList
{
    private const string Incomplete = "only author and year are known";

    // Names under which the text knows a work, and the works that one of these rests on in turn.
    private static readonly (string Mention, string Work)[] Implied =
    [
        ("IAPWS-95", "Wagner & Pruß (2002)"),
        ("CORK 1991", "Holland & Powell (1991)"),
        ("model 'density'", "Deng et al. (2021)"),
        ("(Deng et al. 2021)", "Wagner & Pruß (2002)"),
        ("(Manning 1994)", "Wagner & Pruß (2002)"),
        ("Driesner (2007)", "Driesner & Heinrich (2007)"),
        ("Driesner (2007)", "Wagner & Pruß (2002)"),
        ("Gernert (2013)", "Span & Wagner (1996)"),
        ("Aranovich et al. (2010)", "Holland & Powell (1998)"),
        ("Aranovich et al. 2010", "Holland & Powell (1998)"),
    ];

    /// <param name="given">The author's own, which take the place of any with the same authors and year.</param>
    public static List<string> Of(
        IEnumerable<FitResult> results,
        IEnumerable<InputRecord> sources,
        Document document,
        IReadOnlyList<string> given
    )
    {
        string text = string.Join('\n', document.Blocks.SelectMany(Texts).Distinct());
        bool IsNamed(string work) =>
            AuthorYear.Of(work) is { } name
            && (
                name.IsIn(text)
                || Implied.Any(pair =>
                    pair.Work == name.ToString() && text.Contains(pair.Mention, StringComparison.Ordinal)
                )
            );

        string[] stated =
        [
            .. results.SelectMany(Models).Concat(sources.Select(input => input.Citation)).OfType<string>(),
        ];
        string[] known =
        [
            .. results.SelectMany(result => result.Provenance.Inputs).Select(input => input.Citation).OfType<string>(),
            .. Works.All,
        ];
        var named = known.Where(IsNamed).DistinctBy(Name).Where(work => !stated.Any(own => Name(own) == Name(work)));
        var listed = stated.Concat(named).Where(work => !given.Any(own => AuthorYear.AreOneWork(own, work)));
        return [.. listed.Concat(given).Distinct().Order(Comparer<string>.Create(Compare))];
    }

    /// <summary>The authors and year of each reference that has nothing more.</summary>
    public static IEnumerable<string> Lacking(IEnumerable<string> references) =>
        references.Where(reference => reference.Contains(Incomplete, StringComparison.Ordinal)).Select(Name);

    /// <summary>The citations of the studies behind the fits that a result took its fixed parameters from.</summary>
    public static IEnumerable<string> Inherited(FitResult result)
    {
        if (result.Basis is not { } basis)
        {
            return [];
        }

        var used = basis.Provenance.Inputs.Where(input => basis.Studies.Any(study => study.Study == input.Name));
        return used.Select(input => input.Citation).OfType<string>().Concat(Inherited(basis));
    }

    private static string Name(string citation) => AuthorYear.Of(citation)?.ToString() ?? citation;

    // By the first author; then one author before two, two before more, and last by the year.
    private static int Compare(string one, string other)
    {
        static string Key(string citation) => Name(citation).Replace(" (", " !", StringComparison.Ordinal);
        int order = StringComparer.OrdinalIgnoreCase.Compare(Key(one), Key(other));
        return order != 0 ? order : string.CompareOrdinal(one, other);
    }

    private static IEnumerable<string?> Models(FitResult result) =>
        [result.Description?.Citation, .. Inherited(result)];

    private static IEnumerable<string> Texts(Block block) =>
        block switch
        {
            Heading heading => [heading.Text],
            Paragraph paragraph => [paragraph.Text],
            Bullets list => list.Items,
            Verbatim { Medium: not Medium.Workbook } verbatim => verbatim.Lines,
            Figure figure => [figure.Caption],
            Table { Medium: not Medium.Workbook } table =>
            [
                table.Caption,
                .. table
                    .Rows.SelectMany(row => row.Cells)
                    .Where(cell => cell.Number is null && cell.Text.Contains(' ', StringComparison.Ordinal))
                    .Select(cell => cell.Text),
            ],
            _ => [],
        };
}

using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Reports.Typesetting;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Supplements;

/// <summary>The rows of all the fits of a supplement and their sources, each listed once.</summary>
internal sealed class DataChapter
{
    private const int RunsPerLine = 60;
    private const int PrintedHash = 16;

    private readonly IReadOnlyList<FitResult> results;
    private readonly Glossary glossary;
    private readonly List<(Table Table, IReadOnlyList<PublishedFit> Fits)> tables;
    private readonly OrderedDictionary<string, int> remarks = [];

    /// <param name="glossary">One that knows the studies.</param>
    public DataChapter(IReadOnlyList<PublishedFit> fits, Glossary glossary)
    {
        results = [.. fits.Select(fit => fit.Result)];
        this.glossary = glossary;
        int NumberOf(string remark)
        {
            remarks.TryAdd(remark, remarks.Count + 1);
            return remarks[remark];
        }

        tables = Gathered(fits).ConvertAll(rows => (rows.ToTable(NumberOf, namesFits: fits.Count > 1), rows.Fits));
        LeftOut = LeftOutRows();
    }

    /// <summary>Null if no row was left out.</summary>
    public Table? LeftOut { get; }

    /// <summary>The studies that gave a row, used or left out, and every file.</summary>
    public IReadOnlyList<InputRecord> Sources =>
        field ??= [.. results.SelectMany(UsedInputs).DistinctBy(input => (input.Name, input.Sha256))];

    public IEnumerable<Block> Blocks() =>
        [
            new Heading("Data"),
            .. Credits(),
            .. tables.Select(entry => entry.Table),
            .. When(remarks.Count > 0, Remarks()),
            .. LeftOut is null ? [] : (Block[])[LeftOut],
            .. When(Sources.Count > 0, Inputs()),
        ];

    /// <summary>A sentence on where a fit's rows are listed; empty if they are not.</summary>
    public string Mention(FitResult result, Func<Block?, string?> labelOf)
    {
        string[] labels =
        [
            .. tables
                .Where(entry => entry.Fits.Any(fit => fit.Result.Name == result.Name))
                .Select(entry => labelOf(entry.Table))
                .OfType<string>(),
        ];
        return labels.Length == 0 ? "" : $"The rows are listed in {MethodText.List(labels)}.";
    }

    private static List<RowTable> Gathered(IReadOnlyList<PublishedFit> fits)
    {
        List<RowTable> gathered = [];
        foreach (PublishedFit fit in fits)
        {
            foreach (var rows in fit.Result.Rows.GroupBy(row => row.Conditions.Count == 0 ? "" : row.Observable))
            {
                if (gathered.Find(table => !table.Fits.Contains(fit) && table.Shares(rows)) is not { } shared)
                {
                    shared = new();
                    gathered.Add(shared);
                }

                shared.Add(fit, rows);
            }
        }

        return gathered;
    }

    private static IEnumerable<InputRecord> UsedInputs(FitResult result)
    {
        HashSet<string> studies = [.. result.Rows.Select(row => row.Study), .. result.LeftOut.Select(row => row.Study)];
        return result.Provenance.Inputs.Where(input => input.Kind != "study" || studies.Contains(input.Name));
    }

    private IEnumerable<Block> Credits()
    {
        var credits = Sources
            .Where(input => input.Credit is not null)
            .GroupBy(input => input.Credit!, input => glossary.Study(input.Name))
            .Select(credit => $"{MethodText.List(credit)}: {credit.Key}")
            .ToList();
        return credits.Count == 0
            ? []
            : [new Paragraph("The rows of the following studies were obtained as stated."), new Bullets(credits)];
    }

    private Table Remarks() =>
        new(
            "Data: remarks",
            "The remarks that the rows refer to by number.",
            ["Remark", "Text"],
            [.. remarks.Select(remark => new TableRow([Given(remark.Value), remark.Key]))]
        )
        {
            Medium = Medium.Page,
        };

    private Table? LeftOutRows()
    {
        var groups = results
            .SelectMany(result => result.LeftOut.Select(row => (Row: row, Fit: result.Name)))
            .GroupBy(entry => entry.Row, entry => entry.Fit)
            .GroupBy(
                row => (row.Key.Study, row.Key.Reason, Fits: string.Join(", ", row.Distinct())),
                row => row.Key.Run
            )
            .ToList();
        TableRow Line((string Study, string Reason, string Fits) group, string[] runs) =>
            new([group.Study, string.Join(", ", runs), group.Reason, .. When<Cell>(results.Count > 1, group.Fits)]);

        return groups.Count == 0
            ? null
            : new(
                "Rows left out",
                "Rows that were selected but not used, and why.",
                ["Study", "Runs", "Reason", .. When(results.Count > 1, "Fits")],
                [.. groups.SelectMany(group => group.Chunk(RunsPerLine).Select(runs => Line(group.Key, runs)))]
            )
            {
                Glossary = glossary,
            };
    }

    private Table Inputs() =>
        new(
            "Inputs",
            "The studies and files as the fits read them, each identified by its SHA-256 checksum, of which a "
                + $"printed page shows {PrintedHash} digits.",
            ["Source", "Kind", "SHA-256"],
            [
                .. Sources.Select(input => new TableRow([
                    input.Name,
                    input.Kind,
                    new(input.Sha256) { Shown = input.Sha256[..Math.Min(PrintedHash, input.Sha256.Length)] },
                ])),
            ]
        )
        {
            Glossary = glossary,
        };
}

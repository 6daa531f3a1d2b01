using System.Text.RegularExpressions;
using Fitting.Common;
using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>The formats of a supplement.</summary>
public enum SupplementFormat
{
    /// <summary>One self-contained page.</summary>
    Html,

    /// <summary>For pdflatex, with booktabs.</summary>
    Latex,

    /// <summary>For Word.</summary>
    Docx,

    /// <summary>The tables as a workbook.</summary>
    Xlsx,

    /// <summary>With pipe tables.</summary>
    Markdown,
}

/// <summary>The supplementary material of a paper, from results alone.</summary>
public sealed partial class Supplement
{
    private const string Pictures = "figures";

    private readonly IReadOnlyList<string> references;

    /// <summary>Builds the document.</summary>
    /// <param name="modelOf">Gives a result's model, with which its printed parameters are checked; or null.</param>
    public Supplement(IReadOnlyList<FitResult> results, Func<FitResult, Model?> modelOf)
    {
        var printed = results
            .Select(result => result.Status == FitStatus.Failed ? null : new PrintedParameters(result, modelOf(result)))
            .ToList();
        (references, Problems) = (
            Bibliography.Of(results),
            [.. printed.Select(table => table?.Problem).OfType<string>()]
        );
        Document = new(
            "Supplementary material",
            [
                new Bullets(Problems, IsWarning: true),
                .. FitTables.When(results.Count > 1, IndexPage.Summary(results, linked: false)),
                .. results.SelectMany(
                    (result, i) =>
                        Section(result, printed[i])
                            .Select(block =>
                                block is Figure figure
                                    ? figure with
                                    {
                                        Name = Invariant($"fit-{i + 1}-{figure.Name}"),
                                    }
                                    : block
                            )
                ),
                .. FitTables.When(references.Count > 0, new Heading("References")),
                .. references.Select(reference => new Paragraph(reference)),
            ]
        )
        {
            Prefix = "S",
        };
    }

    /// <summary>What every format shows.</summary>
    public Document Document { get; }

    /// <summary>The fits whose printed parameters do not reproduce them.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>
    /// Writes the formats, references.bib, and every figure as SVG, PDF and PNG. Nothing is replaced until all are on
    /// the disk. One writer at a time.
    /// </summary>
    /// <returns>The names of the documents.</returns>
    public IReadOnlyList<string> Write(string folder, IEnumerable<SupplementFormat> formats) =>
        Write(folder, formats, null);

    /// <inheritdoc cref="Write(string, IEnumerable{SupplementFormat})"/>
    /// <param name="notify">
    /// Is told of each file that solfit did not write, or that was edited, and so was set aside.
    /// </param>
    public IReadOnlyList<string> Write(string folder, IEnumerable<SupplementFormat> formats, Action<string>? notify)
    {
        Array.ForEach([folder, Path.Combine(folder, Pictures)], AtomicFile.Sweep);
        var figures = Document
            .Blocks.OfType<Figure>()
            .AsParallel()
            .Select(figure => (figure.Name, figure.Svg, Pdf: figure.ToPdf(), Png: figure.ToPng()))
            .ToDictionary(figure => figure.Name);
        using var files = new FolderWriter(folder, "supplement", notify);
        files.Inherited = files.Record.Exists ? [] : InheritedFigures(folder);
        foreach (var (name, svg, pdf, png) in figures.Values)
        {
            files.AddText($"{Pictures}/{name}.svg", svg);
            files.Add($"{Pictures}/{name}.pdf", stream => stream.Write(pdf));
            files.Add($"{Pictures}/{name}.png", stream => stream.Write(png));
        }

        // A format that an earlier run wrote is renewed too, or it would show old tables beside new figures.
        bool WasWritten(SupplementFormat format) =>
            File.Exists(Path.Combine(folder, NameOf(format)))
            && (files.Record.Lists(NameOf(format)) || files.Inherited.Count > 0);
        SupplementFormat[] wanted = [.. formats.Union(Enum.GetValues<SupplementFormat>().Where(WasWritten))];
        files.AddText("references.bib", Bibliography.ToBibtex(references));
        foreach (SupplementFormat format in wanted)
        {
            files.Add(NameOf(format), stream => stream.Write(Render(format, figure => figures[figure.Name].Png)));
        }

        files.Commit();
        return [.. wanted.Select(NameOf)];
    }

    // Release 0.1 kept no record, but wrote each figure in all three formats.
    private static List<string> InheritedFigures(string folder)
    {
        string pictures = Path.Combine(folder, Pictures);
        return
        [
            .. (Directory.Exists(pictures) ? Directory.GetFiles(pictures) : [])
                .Select(path => Path.GetFileName(path))
                .Where(name => OwnFigure().IsMatch(name))
                .GroupBy(Path.GetFileNameWithoutExtension)
                .Where(formats => formats.Count() == 3)
                .SelectMany(formats => formats.Select(name => $"{Pictures}/{name}")),
        ];
    }

    private static string NameOf(SupplementFormat format) =>
        "supplement."
        + format switch
        {
            SupplementFormat.Latex => "tex",
            SupplementFormat.Markdown => "md",
            _ => format.Word(),
        };

    private static IEnumerable<Block> Section(FitResult result, PrintedParameters? printed) =>
        [
            new Heading(result.Name),
            new Paragraph(result.Description?.Title ?? result.Model),
            new Bullets(FitPage.Warnings(result), IsWarning: true),
            new Heading("Methods", 2),
            new Paragraph(MethodText.Of(result)),
            new Heading("Model", 2),
            .. FitPage.ModelBlocks(result),
            .. printed is null
                ? []
                : (IEnumerable<Block>)
                    [
                        new Heading("Parameters", 2),
                        .. printed.Blocks(),
                        .. FitTables.Combinations(result),
                        .. DerivedSection.Of(result),
                        .. SupplementTables.Correlations(result.Covariance),
                        .. StudySections.Of(result, level: 2, all: true),
                        .. AnchorSection.Of(result, level: 2),
                        new Heading("Agreement with the data", 2),
                        .. FitTables.Deviations(result),
                        .. result.Findings.Select(FitTables.Finding),
                        .. FitFigures.Of(result),
                        .. CorrelationFigure.Of(result.Covariance),
                        .. AnalysisSections.Of(result, level: 2),
                    ],
            new Heading("Data", 2),
            .. SupplementTables.Rows(result),
            .. FitTables.LeftOut(result, all: true),
            new Heading("Provenance", 2),
            .. SupplementTables.Provenance(result),
        ];

    [GeneratedRegex(@"\Afit-\d+-[a-z0-9-]+\.(svg|pdf|png)\z")]
    private static partial Regex OwnFigure();

    // In memory, so that a full disk is met by a plain write and not inside a library.
    private byte[] Render(SupplementFormat format, Func<Figure, byte[]> png)
    {
        using var stream = new MemoryStream();
        switch (format)
        {
            case SupplementFormat.Docx:
                WordRenderer.Write(stream, Document, png);
                return stream.ToArray();
            case SupplementFormat.Xlsx:
                WorkbookRenderer.Write(stream, Document);
                return stream.ToArray();
            default:
                return System.Text.Encoding.UTF8.GetBytes(
                    format == SupplementFormat.Html ? HtmlRenderer.Render(Document)
                    : format == SupplementFormat.Latex ? LatexRenderer.Render(Document)
                    : MarkdownRenderer.Render(Document)
                );
        }
    }
}

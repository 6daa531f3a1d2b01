using System.Text.RegularExpressions;
using Fitting.Common;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Reports.Drawing;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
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
    internal const string Companions = "models";
    private const string Pictures = "figures";

    private readonly List<string> references;
    private readonly IReadOnlyList<Attachment> companions;

    /// <summary>Builds the document.</summary>
    /// <param name="modelOf">Gives a result's model, with which its printed parameters are checked; or null.</param>
    public Supplement(IReadOnlyList<FitResult> results, Func<FitResult, Model?> modelOf)
        : this(results, modelOf, new()) { }

    /// <inheritdoc cref="Supplement(IReadOnlyList{FitResult}, Func{FitResult, Model})"/>
    /// <exception cref="InputException">The options name a table or figure that these results do not have.</exception>
    public Supplement(IReadOnlyList<FitResult> results, Func<FitResult, Model?> modelOf, SupplementOptions options)
    {
        var studies = Glossaries.Studies(results);
        PublishedFit[] fits = [.. results.Select(result => new PublishedFit(result, modelOf(result), studies))];
        Problems = [.. fits.Select(fit => fit.Parameters?.Problem).OfType<string>()];
        IReadOnlyList<Attachment> FilesOf(PublishedFit fit) => options.Files.GetValueOrDefault(fit.Result.Name, []);
        companions = [.. fits.SelectMany(FilesOf)];

        var models = new ModelChapter(fits);
        var data = new DataChapter(fits, new([], new Dictionary<string, string>(), studies));
        Document body = Outline.Of(
            [
                new Bullets(Problems, IsWarning: true),
                .. Introduction.Of(results),
                .. models.Blocks,
                .. fits.SelectMany(
                    (fit, i) => new FitChapter(fit, i + 1, fits.Length == 1).Blocks(models, data, FilesOf(fit))
                ),
                .. data.Blocks(),
            ],
            options
        );

        references = ReferenceList.Of(results, data.Sources, body, options.References);
        var entries = references.Select(reference => new Paragraph(reference) { IsReference = true });
        Document = body with
        {
            Blocks = [.. body.Blocks, .. FitTables.When(references.Count > 0, new Heading("References")), .. entries],
        };
        Reminders = [.. RemindersOf(results, references)];
    }

    /// <summary>What every format shows.</summary>
    public Document Document { get; }

    /// <summary>The fits whose printed parameters do not reproduce them.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>What its author should see to before submitting it.</summary>
    public IReadOnlyList<string> Reminders { get; }

    /// <summary>
    /// Writes the formats, references.bib, the fits' files, and every figure as SVG, PDF and PNG. Nothing is replaced
    /// until all are on the disk. One writer at a time.
    /// </summary>
    /// <returns>The names of the documents.</returns>
    public IReadOnlyList<string> Write(string folder, IEnumerable<SupplementFormat> formats) =>
        Write(folder, formats, null);

    /// <inheritdoc cref="Write(string, IEnumerable{SupplementFormat})"/>
    /// <param name="notify">
    /// Is told of each file that solfit did not write, or that was edited, and so was set aside; and of characters that
    /// the figures cannot show.
    /// </param>
    public IReadOnlyList<string> Write(string folder, IEnumerable<SupplementFormat> formats, Action<string>? notify)
    {
        Array.ForEach([folder, Path.Combine(folder, Pictures), Path.Combine(folder, Companions)], AtomicFile.Sweep);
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

        foreach (var (name, content) in companions)
        {
            files.Add($"{Companions}/{name}", stream => stream.Write(content));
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
        if (MissingCharacters(figures.Values.Select(figure => figure.Svg)) is { } missing)
        {
            notify?.Invoke(missing);
        }

        return [.. wanted.Select(NameOf)];
    }

    private static string? MissingCharacters(IEnumerable<string> figures)
    {
        string missing = string.Concat(
            figures
                .SelectMany(svg => svg.EnumerateRunes())
                .Where(character => !character.IsAscii && TrueTypeFont.Upright.GlyphOf(character) == 0)
                .Distinct()
                .Order()
        );
        return missing.Length == 0
            ? null
            : $"The figures' font lacks '{Names.Shorten(missing)}', so their PDF and PNG files, and the LaTeX and Word "
                + "documents, show empty boxes there. Use the SVG files, or spell those names in other letters.";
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

    private static IEnumerable<string> RemindersOf(IReadOnlyList<FitResult> results, IReadOnlyList<string> references)
    {
        foreach (FitResult result in results)
        {
            if (result.Warnings.Count(warning => Limitations.IsForOperator(result, warning)) is > 0 and int count)
            {
                yield return $"The supplement leaves out {MethodText.Count(count, "warning")} of "
                    + $"'{result.Name}' on how "
                    + "its input was read. Check in its report.html that the paper need not say so.";
            }
        }

        if (ReferenceList.Lacking(references).ToList() is { Count: > 0 } lacking)
        {
            yield return $"Only the authors and year are known of {MethodText.List(lacking)}. Give the full citations "
                + "as \"references\" under \"supplement\" in the configuration.";
        }
    }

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

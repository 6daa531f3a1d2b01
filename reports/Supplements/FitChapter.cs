using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>The part of a supplement on one fit.</summary>
/// <param name="number">Its place among the fits, from 1.</param>
/// <param name="isAlone">Whether the supplement has no other.</param>
internal sealed class FitChapter(PublishedFit fit, int number, bool isAlone)
{
    private readonly FitResult result = fit.Result;

    public IEnumerable<Block> Blocks(ModelChapter models, DataChapter data, IReadOnlyList<Attachment> files)
    {
        IEnumerable<Block> blocks =
        [
            new Heading($"Fit ‘{result.Name}’"),
            new Bullets(Limitations.Alarms(result), IsWarning: true),
            new Deferred(labelOf => Opening(isAlone ? "" : models.Mention(fit, labelOf))),
            new Heading("Methods", 2),
            new Deferred(labelOf =>
                $"{new ReaderText(result).Of(MethodText.Of(result))}{EarlierRows()} {data.Mention(result, labelOf)}".Trim()
            ),
            new Heading("Limits", 2),
            new Deferred(labelOf => Limitations.Of(result, labelOf(data.LeftOut))),
            .. fit.Parameters is { } parameters ? Results(parameters, files) : [],
            .. WorkbookTables.Of(result),
        ];
        return blocks.Select(Addressed);
    }

    private string Opening(string model) =>
        string.Join(' ', new[] { GroupTable.Sentence(result), model, Units() + Outcome() }.Where(part => part != ""))
            .Trim();

    // A formula takes its own columns in the units of the table, so its coefficients depend on them.
    private string Units()
    {
        var names = Quantities.AsWritten(result).Select(column => column.Name).Distinct();
        string units = MethodText.List(names.Select(name => $"{name} is in {Quantities.UnitOf(result, name)}"));
        return units == "" ? "" : $"In the equations, {units}. ";
    }

    private string EarlierRows()
    {
        var studies = ReferenceList.Inherited(result).Select(AuthorYear.Of).OfType<AuthorYear>().Distinct().ToList();
        return studies.Count == 0
            ? ""
            : " The fixed parameters rest on the rows of "
                + $"{MethodText.List(studies.Select(study => study.ToString()))}.";
    }

    private string Outcome()
    {
        if (result.Status == FitStatus.Failed)
        {
            return "";
        }

        string before =
            result.Statistics?.AardPercentBefore is { } aard && result.Method?.Baseline == "published"
                ? $", against {Numbers.Decimals(aard).Text} % with the published parameters"
                : "";
        string fitted = result.Statistics?.AardPercent is { } after
            ? $"On the calibration rows the AARD is {Numbers.Decimals(after).Text} %{before}."
            : "";
        if (FitMeasure.Of(result) is { Name: "AAD" } aad)
        {
            fitted += $" Values near 0 inflate it; the mean absolute deviation is {aad.After.Text}.";
        }

        return string.Join(' ', [fitted, .. FitPage.Bounds(result), FitVerdict.Of(result).Statement]).Trim();
    }

    private IEnumerable<Block> Results(PrintedParameters parameters, IReadOnlyList<Attachment> files) =>
        [
            new Heading("Parameters", 2),
            .. parameters.Blocks(),
            .. FitTables.When(files.Count > 0, new Paragraph(Companions(files))),
            .. FitTables.Combinations(result),
            .. DerivedSection.Of(result),
            .. CorrelationTables.Of(result.Covariance),
            .. CorrelationFigure.Of(result.Covariance).Select(figure => figure with { IsOptional = true }),
            .. StudySections.Of(result, level: 2, all: true),
            .. AnchorSection.Of(result, level: 2),
            new Heading("Agreement with the data", 2),
            .. FitTables.Deviations(result),
            .. result.Findings.Select(FitTables.Finding),
            .. FitFigures.Of(result),
            .. AnalysisSections.Of(result, level: 2),
        ];

    private static string Companions(IReadOnlyList<Attachment> files)
    {
        static string Kind(string name) =>
            name.EndsWith(".py", StringComparison.Ordinal) ? "Python module" : "workbook";
        var named = files.Select(file => $"the {Kind(file.Name)} {Supplement.Companions}/{file.Name}");
        return $"The fitted model is computed, at full precision, by {MethodText.List(named)}.";
    }

    // For the reader, in the fit's own symbols, and with the fit's name if there are several.
    private Block Addressed(Block block)
    {
        var reader = new ReaderText(result);
        Block addressed = block switch
        {
            Table table => table with
            {
                Caption = reader.Of(table.Caption),
                Subject = isAlone ? null : $"fit ‘{result.Name}’",
            },
            Figure figure => figure with
            {
                Name = Invariant($"fit-{number}-{figure.Name}"),
                Caption = (isAlone ? "" : $"Fit '{result.Name}'. ") + reader.Of(figure.Caption),
            },
            Paragraph paragraph => paragraph with { Text = ReaderText.WithoutAdvice(paragraph.Text) },
            _ => block,
        };
        return addressed with { Glossary = fit.Glossary };
    }
}

using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>The models of a supplement. Each stands once, however many fits use it.</summary>
internal sealed class ModelChapter
{
    private readonly Dictionary<PublishedFit, Block[]> equations = [];
    private readonly List<Block> blocks = [];

    public ModelChapter(IReadOnlyList<PublishedFit> fits)
    {
        var models = fits.Where(fit => fit.Result.Description is not null).GroupBy(Identity).ToList();
        blocks.Add(new Heading(models.Count > 1 ? "Models" : "Model"));
        foreach (var users in models)
        {
            PublishedFit first = users.First();
            Block[] section =
            [
                .. Section(first, isOneOfSeveral: models.Count > 1)
                    .Select(block => block with { Glossary = first.Glossary }),
            ];
            blocks.AddRange(section);
            foreach (PublishedFit fit in users)
            {
                equations[fit] = Array.FindAll(section, block => block is Verbatim { Equation: not null });
            }
        }
    }

    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>A sentence on which model a fit uses.</summary>
    public string Mention(PublishedFit fit, Func<Block?, string?> labelOf) =>
        equations.GetValueOrDefault(fit) switch
        {
            null => "",
            [] => $"The model is '{fit.Result.Model}', given above.",
            [var only] => $"The model is that of Eq. ({labelOf(only)}).",
            var all => $"The model is that of Eqs. ({labelOf(all[0])})–({labelOf(all[^1])}).",
        };

    private static bool IsFormula(FitResult result) => result.Model == "formula";

    private static string Identity(PublishedFit fit)
    {
        ModelDescription model = fit.Result.Description!;
        return string.Join(
            '\n',
            [
                fit.Result.Model,
                .. model.Equations,
                .. model.Corrections,
                .. ModelSection.NotationOf(model)?.Legend ?? [],
            ]
        );
    }

    private static IEnumerable<Block> Section(PublishedFit fit, bool isOneOfSeveral)
    {
        ModelDescription model = fit.Result.Description!;
        string title = IsFormula(fit.Result) ? $"The formula of the fit ‘{fit.Result.Name}’" : model.Title;
        if (isOneOfSeveral)
        {
            yield return new Heading(title, 2);
        }
        else if (!IsFormula(fit.Result))
        {
            yield return new Paragraph(title.TrimEnd('.') + ".");
        }

        string told = string.Join(' ', [title, .. ModelSection.NotationOf(model)?.Legend ?? []]);
        if (model.Citation is { } citation && AuthorYear.Of(citation) is var source && source?.IsIn(told) != true)
        {
            yield return new Paragraph(source is null ? $"The source is: {citation}" : $"The source is {source}.");
        }

        foreach (Block block in ModelSection.Of(model, fit.Glossary, new ReaderText(fit.Result).Attributed))
        {
            yield return block;
        }
    }
}

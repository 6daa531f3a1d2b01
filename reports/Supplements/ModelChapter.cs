using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>
/// The models of a supplement. Each stands once, however many fits use it, and a second form of a model refers to the
/// equations that it shares with the first.
/// </summary>
internal sealed class ModelChapter
{
    private readonly Dictionary<PublishedFit, EquationRuns> equations = [];
    private readonly Dictionary<string, Block[]> firstForms = [];
    private readonly List<Block> blocks = [];
    private readonly bool hasSeveral;

    public ModelChapter(IReadOnlyList<PublishedFit> fits)
    {
        var models = fits.Where(fit => fit.Result.Description is not null).GroupBy(Identity).ToList();
        hasSeveral = models.Count > 1;
        blocks.Add(new Heading(hasSeveral ? "Models" : "Model"));
        foreach (var users in models)
        {
            EquationRuns used = AddSection(users.First());
            foreach (PublishedFit fit in users)
            {
                equations[fit] = used;
            }
        }
    }

    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>A sentence on which model a fit uses.</summary>
    public string Mention(PublishedFit fit, Func<Block?, string?> labelOf) =>
        equations.GetValueOrDefault(fit) switch
        {
            null => "",
            { Count: 0 } => $"The model is '{fit.Result.Model}', given above.",
            { FormOf: { } other } used =>
                $"The model is that of {used.Cited(labelOf)}, in the form given above for the fit ‘{other}’.",
            var used => $"The model is that of {used.Cited(labelOf)}.",
        };

    private static bool IsFormula(FitResult result) => result.Model == "formula";

    // The groups of a fit share its model.
    private static string NameOf(FitResult result) => GroupTable.WholeName(result) ?? result.Name;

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

    // How many blocks two forms begin with alike, ending where no sentence is cut.
    private static int SharedStart(Block[] first, Block[] second)
    {
        static bool AreAlike(Block one, Block other) =>
            (one, other) switch
            {
                (Paragraph a, Paragraph b) => a.Text == b.Text,
                (Verbatim a, Verbatim b) => a.Lines.SequenceEqual(b.Lines),
                _ => false,
            };
        bool CutsSentence(int count) =>
            second[count - 1] is Paragraph { Text: not [.., '.'] }
            || second.ElementAtOrDefault(count) is Paragraph { Text: [(>= 'a' and <= 'z') or '(', ..] };

        int shared = first.Zip(second).TakeWhile(pair => AreAlike(pair.First, pair.Second)).Count();
        while (shared > 0 && CutsSentence(shared))
        {
            shared--;
        }

        return new EquationRuns(first[..shared]).Count > 0 ? shared : 0;
    }

    private EquationRuns AddSection(PublishedFit fit)
    {
        Block InItsSymbols(Block block) => block with { Glossary = fit.Glossary };
        FitResult result = fit.Result;
        Block[] body =
        [
            .. ModelSection
                .Of(result.Description!, fit.Glossary, new ReaderText(result).Attributed)
                .Select(InItsSymbols),
        ];
        if (IsFormula(result) || firstForms.TryAdd(result.Model, body))
        {
            blocks.AddRange([.. Opening(result).Select(InItsSymbols), .. body]);
            return new(body);
        }

        Block[] first = firstForms[result.Model];
        int shared = SharedStart(first, body);
        var inherited = new EquationRuns(first[..shared]);
        blocks.Add(InItsSymbols(new Heading($"{result.Description!.Title}, as in the fit ‘{NameOf(result)}’", 2)));
        if (shared > 0)
        {
            blocks.Add(
                new Deferred(labelOf => $"This form begins with {inherited.Cited(labelOf)}, and goes on as follows.")
            );
        }

        blocks.AddRange(body[shared..]);
        return new(first[..shared], body[shared..]) { FormOf = NameOf(result) };
    }

    private IEnumerable<Block> Opening(FitResult result)
    {
        ModelDescription model = result.Description!;
        string title = IsFormula(result) ? $"The formula of the fit ‘{NameOf(result)}’" : model.Title;
        if (hasSeveral)
        {
            yield return new Heading(title, 2);
        }
        else if (!IsFormula(result))
        {
            yield return new Paragraph(title.TrimEnd('.') + ".");
        }

        string told = string.Join(' ', [title, .. ModelSection.NotationOf(model)?.Legend ?? []]);
        if (model.Citation is { } citation && AuthorYear.Of(citation) is var source && source?.IsIn(told) != true)
        {
            yield return new Paragraph(source is null ? $"The source is: {citation}" : $"The source is {source}.");
        }
    }

    /// <summary>The numbered equations in one or more stretches of the chapter.</summary>
    private sealed class EquationRuns(params Block[][] stretches)
    {
        private readonly Block[][] runs =
        [
            .. stretches
                .Select(stretch => Array.FindAll(stretch, block => block is Verbatim { Equation: not null }))
                .Where(run => run.Length > 0),
        ];

        /// <summary>The fit after which a second form is named; null for a first form.</summary>
        public string? FormOf { get; init; }

        public int Count => runs.Sum(run => run.Length);

        /// <summary>As "Eqs. (S1)–(S3) and (S7)".</summary>
        public string Cited(Func<Block?, string?> labelOf)
        {
            string Numbers(Block[] run) =>
                run is [var only] ? $"({labelOf(only)})" : $"({labelOf(run[0])})–({labelOf(run[^1])})";
            return $"{(Count == 1 ? "Eq." : "Eqs.")} {MethodText.List(runs.Select(Numbers))}";
        }
    }
}

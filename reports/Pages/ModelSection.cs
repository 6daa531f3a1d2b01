using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>
/// The equations of a model: typeset and numbered if it has marked them up, and otherwise in plain text.
/// </summary>
internal static class ModelSection
{
    /// <summary>Null if the model has none, or if it is of other equations than those that the fit used.</summary>
    public static ModelNotation? NotationOf(ModelDescription? model) =>
        model?.Notation is { } notation && notation.Equations.SequenceEqual(model.Equations) ? notation : null;

    /// <summary>The equations, what their symbols mean, and how they depart from the printed ones.</summary>
    /// <param name="reword">Is applied to each sentence.</param>
    public static IEnumerable<Block> Of(ModelDescription model, Glossary glossary, Func<string, string> reword)
    {
        ModelNotation? notation = NotationOf(model);
        List<Block> blocks = Typeset(notation, glossary, reword) ?? Plain(model);
        if (notation?.Corrections is { Count: > 0 } marked)
        {
            blocks.Add(Paragraph.OfMarked(string.Join(' ', marked)));
        }
        else if (model.Corrections.Count > 0)
        {
            blocks.Add(new Paragraph(string.Join(' ', model.Corrections.Select(reword))));
        }

        return blocks;
    }

    private static List<Block> Plain(ModelDescription model) =>
        [
            .. FitTables.When(model.Equations.Count > 0, new Verbatim(model.Equations)),
            .. FitTables.When(
                model.Units.ContainsKey("T") || model.Units.ContainsKey("P"),
                new Paragraph("T is in K and P in bar, unless an equation says otherwise.")
            ),
        ];

    private static List<Block>? Typeset(ModelNotation? notation, Glossary glossary, Func<string, string> reword)
    {
        if (notation is null)
        {
            return null;
        }

        List<Block> blocks = [];
        List<string> words = [];
        void EndParagraph()
        {
            blocks.AddRange(words.Count > 0 ? [Paragraph.OfMarked(reword(string.Join(' ', words)))] : []);
            words.Clear();
        }

        foreach (string line in notation.Lines.Concat(notation.Legend))
        {
            var parts = Marks.SplitDisplays(line).ToList();
            foreach (var (i, (text, isMath)) in parts.Index())
            {
                if (!isMath)
                {
                    bool isFurtherDefinition = words.Count > 0 && text.StartsWith("where ", StringComparison.Ordinal);
                    words.AddRange(
                        Clause(isFurtherDefinition ? text["where ".Length..] : text, endsLine: i == parts.Count - 1)
                    );
                    continue;
                }

                EndParagraph();
                try
                {
                    blocks.Add(
                        new Verbatim([text]) { Equation = MathParser.Parse(text, glossary.Symbol, isDisplay: true) }
                    );
                }
                catch (FormatException)
                {
                    return null;
                }
            }
        }

        EndParagraph();
        return blocks;
    }

    // Without the comma that joined it to an equation, and with a stop if it ends its line.
    private static string[] Clause(string text, bool endsLine)
    {
        string clause = text.TrimStart(',', ';', ' ').TrimEnd();
        return clause == "" ? [] : [endsLine && !clause.EndsWith('.') ? clause + "." : clause];
    }
}

using System.Text.RegularExpressions;
using Fitting.Reports.Documents;

namespace Fitting.Reports.Supplements;

/// <summary>
/// A paragraph that refers to tables or equations, and so can be written only once they have their numbers.
/// </summary>
/// <param name="Write">Takes what gives a block's label, or null if that block is not printed.</param>
internal sealed record Deferred(Func<Func<Block?, string?>, string> Write) : Block;

/// <summary>
/// Makes one document of the blocks of a supplement: it chooses, numbers, and takes out what is said twice.
/// </summary>
internal static partial class Outline
{
    public static Document Of(IReadOnlyList<Block> blocks, SupplementOptions options)
    {
        options.Tables.Check("table", [.. blocks.OfType<Table>().Where(IsPrinted).Select(NameOf).Distinct()]);
        options.Figures.Check("figure", [.. blocks.OfType<Figure>().Select(NameOf).Distinct()]);
        var chosen = new Document(options.Title, [.. blocks.Where(block => IsChosen(block, options))])
        {
            Prefix = "S",
            Byline =
            [
                .. new[] { Pages.MethodText.List(options.Authors) }.Where(line => line.Length > 0),
                .. options.Affiliations,
            ],
        };

        var labels = chosen
            .Numbered()
            .Where(entry => entry.Label.Length > 0)
            .ToDictionary(
                entry => entry.Block,
                entry => entry.Label,
                (IEqualityComparer<Block>)ReferenceEqualityComparer.Instance
            );
        string? LabelOf(Block? block) => block is null ? null : labels.GetValueOrDefault(block);
        List<(Table Table, string Label)> earlier = [];
        Block Finished(Block block) =>
            block switch
            {
                Deferred deferred => new Paragraph(deferred.Write(LabelOf)) { Glossary = deferred.Glossary },
                Table table when LabelOf(table) is { } label => WithoutRepetition(
                    table with
                    {
                        HidesEmptyColumns = true,
                    },
                    label,
                    earlier
                ),
                Figure figure when options.ColumnWidth is { } width => figure.ForColumn(width),
                _ => block,
            };

        var finished = chosen
            .Blocks.Select(Finished)
            .Where(block => block is not (Paragraph { Text: "" } or Bullets { Items: [] }));
        return chosen with { Blocks = WithoutEmptySections([.. finished]) };
    }

    private static bool IsPrinted(Block block) => block.Medium.HasFlag(Medium.Page);

    private static string NameOf(Table table) => NotInName().Replace(table.Title.ToLowerInvariant(), "-").Trim('-');

    private static string NameOf(Figure figure) => FitPrefix().Replace(figure.Name, "");

    private static bool IsChosen(Block block, SupplementOptions options) =>
        block switch
        {
            Table table when IsPrinted(table) => options.Tables.Chooses(NameOf(table), isUsual: true),
            Figure figure => options.Figures.Chooses(NameOf(figure), isUsual: !figure.IsOptional),
            _ => true,
        };

    // A caption that says all that an earlier one of its kind said refers to that, and keeps only what it adds.
    private static Table WithoutRepetition(Table table, string label, List<(Table Table, string Label)> earlier)
    {
        const int ShortestReplaced = 120;
        string[] sentences = ReaderText.Sentences(table.Caption);
        foreach (var (first, firstLabel) in earlier.Where(entry => entry.Table.Title == table.Title))
        {
            string[] said = ReaderText.Sentences(first.Caption);
            if (first.Caption.Length >= ShortestReplaced && said.All(sentences.Contains))
            {
                return table with { Caption = string.Join(' ', sentences.Except(said).Prepend($"As {firstLabel}.")) };
            }
        }

        earlier.Add((table, label));
        return table;
    }

    private static List<Block> WithoutEmptySections(List<Block> blocks)
    {
        for (int i = blocks.Count - 1; i >= 0; i--)
        {
            if (blocks[i] is Heading heading && IsPrinted(heading))
            {
                Block? next = blocks.Skip(i + 1).FirstOrDefault(IsPrinted);
                if (next is null || (next is Heading following && following.Level <= heading.Level))
                {
                    blocks.RemoveAt(i);
                }
            }
        }

        return blocks;
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInName();

    [GeneratedRegex(@"\Afit-[0-9]+-")]
    private static partial Regex FitPrefix();
}

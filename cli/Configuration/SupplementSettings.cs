using System.Globalization;
using System.Text.Json;
using Fitting.Reports.Supplements;

namespace Fitting.Cli.Configuration;

/// <summary>The key "supplement" of a configuration. Nothing in it changes a fit.</summary>
/// <param name="Fits">Patterns for the fits that appear, in their order; null for all.</param>
internal sealed record SupplementSettings(SupplementOptions Options, ConfigNode? Fits = null)
{
    private static readonly (string Unit, double Millimetres)[] Lengths =
    [
        ("mm", 1),
        ("cm", 10),
        ("in", 25.4),
        ("pt", 25.4 / 72),
    ];

    public static string[] Keys { get; } =
    ["title", "authors", "affiliations", "fits", "tables", "figures", "columnWidth", "references"];

    public static SupplementSettings Of(ConfigNode supplement)
    {
        supplement.Allow(Keys);
        var usual = new SupplementOptions();
        SupplementOptions options = usual with
        {
            Title = supplement["title"]?.Text.Trim() is { Length: > 0 } title ? title : usual.Title,
            Authors = Texts(supplement["authors"]) ?? [],
            Affiliations = Texts(supplement["affiliations"]) ?? [],
            Tables = Chosen(supplement["tables"]),
            Figures = Chosen(supplement["figures"]),
            ColumnWidth = supplement["columnWidth"] is { } width ? Millimetres(width) : null,
            References = Texts(supplement["references"]) ?? [],
        };
        return Texts(supplement["fits"]) is []
            ? throw supplement.Require("fits").Wrong("the name of at least one fit")
            : new(options, supplement["fits"]);
    }

    /// <summary>For some of the fits, which need not have every table and figure that is named.</summary>
    public SupplementOptions ForFewerFits() =>
        Options with
        {
            Tables = Options.Tables with { MayLackNames = true },
            Figures = Options.Figures with { MayLackNames = true },
        };

    private static string[]? Texts(ConfigNode? list) => list?.Items.Select(item => item.Text).ToArray();

    private static Selection Chosen(ConfigNode? choice)
    {
        if (choice?.Kind != JsonValueKind.Object)
        {
            return new() { Only = Texts(choice), Where = choice?.Where };
        }

        choice.Allow("only", "except");
        return new()
        {
            Only = Texts(choice["only"]),
            Except = Texts(choice["except"]) ?? [],
            Where = choice.Where,
        };
    }

    private static double Millimetres(ConfigNode width)
    {
        const double Least = SupplementOptions.NarrowestColumn;
        const double Most = SupplementOptions.WidestColumn;
        string text = width.Word.Trim();
        var (unit, factor) = Lengths.FirstOrDefault(
            length => text.EndsWith(length.Unit, StringComparison.Ordinal),
            ("", 1)
        );
        bool isNumber = double.TryParse(
            text[..^unit.Length],
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double length
        );
        return isNumber && length * factor is >= Least and <= Most
            ? length * factor
            : throw width.Wrong(Invariant($"a width from {Least} to {Most} mm, such as \"90 mm\" or \"3.5 in\""));
    }
}

using System.Text.RegularExpressions;

namespace Fitting.Reports.Typesetting;

/// <summary>
/// How the names of a document are typeset: each quantity by its symbol, and each study by its authors and year. Pages
/// and figures are written with the names that a configuration uses, so a symbol is decided here alone.
/// </summary>
internal sealed partial class Glossary
{
    private readonly Dictionary<string, MathNode> symbols;
    private readonly IReadOnlyDictionary<string, string> spellings;
    private readonly IReadOnlyDictionary<string, string> studies;
    private readonly Regex? literal;

    /// <param name="names">Of parameters, conditions and observables.</param>
    /// <param name="spellings">For a name that does not spell out its symbol, one that does.</param>
    /// <param name="studies">What to call each study; a user's own stands for itself.</param>
    /// <param name="literals">Users' labels, as they stand in sentences. None is read as a number or a symbol.</param>
    public Glossary(
        IEnumerable<string> names,
        IReadOnlyDictionary<string, string> spellings,
        IReadOnlyDictionary<string, string> studies,
        IEnumerable<string>? literals = null
    )
    {
        this.spellings = spellings;
        this.studies = studies;

        // Names that would look alike, as a1 and a_1 do, are shown as they were typed.
        HashSet<string> all = [.. names, .. spellings.Keys];
        bool IsLikeProduct(string name) =>
            Spelled(name) is Variable { Text.Length: > 1 } && name.All(letter => all.Contains($"{letter}"));
        symbols = all.GroupBy(name => string.Concat(InlineMath.Of(Spelled(name))))
            .SelectMany(alike =>
                alike.Select(name =>
                    (name, alike.Count() > 1 || IsLikeProduct(name) ? new Upright(name) : Spelled(name))
                )
            )
            .ToDictionary();

        var ownNames = studies
            .Where(study => study.Key == study.Value && !all.Contains(study.Key))
            .Select(study => study.Key);
        string[] atRisk =
        [
            .. ownNames
                .Concat(literals ?? [])
                .Where(text => Sentence(text) is not [{ IsItalic: false } only] || only.Text != text),
        ];
        string choices = string.Join(
            '|',
            atRisk.Where(text => text.Length > 0).OrderByDescending(text => text.Length).Select(Regex.Escape)
        );
        literal = choices == "" ? null : new($@"(?<![\w.])({choices})(?!\w)");
    }

    /// <summary>Knows only what every page shares, such as T, P and x_SiO2.</summary>
    public static Glossary Standard { get; } =
        new([], new Dictionary<string, string>(), new Dictionary<string, string>());

    /// <summary>The symbol of a name within mathematics.</summary>
    public MathNode Symbol(string name) => symbols.GetValueOrDefault(name) ?? Spelled(name);

    /// <summary>What to call a study.</summary>
    public string Study(string id) => studies.GetValueOrDefault(id, id);

    /// <summary>A name, a sentence, a caption, the title of an axis or an entry of a legend.</summary>
    public IReadOnlyList<TextRun> Label(string text)
    {
        if (symbols.TryGetValue(text, out MathNode? symbol))
        {
            return InlineMath.Of(symbol);
        }

        if (studies.TryGetValue(text, out string? study))
        {
            return [new(study)];
        }

        return literal is null
            ? Sentence(text)
            : TextRun.Joined(literal.Split(text).SelectMany((part, i) => i % 2 == 1 ? [new(part)] : Sentence(part)));
    }

    /// <summary>A remark that a user may have written.</summary>
    public static IReadOnlyList<TextRun> Remark(string text) =>
        Typography.Words(text, word =>
            word.Value.Contains('_', StringComparison.Ordinal) ? Standard.Word(text, word) : null
        );

    /// <summary>A sentence in which $ encloses the mathematics.</summary>
    public IReadOnlyList<TextRun> Marked(string text) =>
        TextRun.Joined(
            Marks.Split(text).SelectMany(part => part.IsMath ? Expression(part.Text) : Typography.Set(part.Text))
        );

    /// <summary>An expression within a line; as it was typed if it is not in the notation.</summary>
    public IReadOnlyList<TextRun> Expression(string text)
    {
        try
        {
            return InlineMath.Of(MathParser.Parse(text, Symbol, isDisplay: false));
        }
        catch (FormatException)
        {
            return [new(text)];
        }
    }

    // A single letter may also be an article or a unit, and a longer name an ordinary word.
    private static bool IsSymbolHere(string text, Match word)
    {
        ReadOnlySpan<char> before = text.AsSpan(0, word.Index);
        if (word.Length > 1 || word.Value is "T" or "P" || !char.IsAscii(word.Value[0]))
        {
            return true;
        }

        bool isUnit =
            before is [.., '°'] or [.., >= '0' and <= '9', ' ']
            || (word.Value == "K" && (before.EndsWith("(") || before.EndsWith("in ")));
        bool isEnding = before is [.., '\'' or '’'];
        return !isUnit && !isEnding && !Article().IsMatch(text, word.Index);
    }

    [GeneratedRegex(@"\G[aAI] (?![=(+−]|(?:and|within|to|is|in|from|for|of|against)\b)")]
    private static partial Regex Article();

    [GeneratedRegex(
        @"\A(?:[TPptρτε]|[TP]_end|"
            + @"(?:[mxyafGSV]|Vbar|rho|eps|gamma)_(?:[A-Z][a-z]?[0-9]?)+(?:_(?:melt|vapour|end))?|x_bulk)\z"
    )]
    private static partial Regex CommonSymbol();

    private IReadOnlyList<TextRun> Sentence(string text) => Typography.Set(text, word => Word(text, word));

    private MathNode Spelled(string name)
    {
        int label = name.IndexOf('[', StringComparison.Ordinal);
        if (label > 0)
        {
            return MathNode.Row(Spelled(name[..label]), new Upright(name[label..]));
        }

        string spelling = spellings.GetValueOrDefault(name, name);
        return spelling.Contains(' ', StringComparison.Ordinal) ? new Upright(spelling) : Symbols.Of(spelling);
    }

    private IReadOnlyList<TextRun>? Word(string text, Match word)
    {
        string name = word.Value;
        if (studies.TryGetValue(name, out string? study) && !symbols.ContainsKey(name))
        {
            ReadOnlySpan<char> before = text.AsSpan(0, word.Index);
            bool isInParentheses = study != name && before.LastIndexOf('(') > before.LastIndexOf(')');
            return
            [
                new(
                    isInParentheses
                        ? study.Replace("(", "", StringComparison.Ordinal).Replace(")", "", StringComparison.Ordinal)
                        : study
                ),
            ];
        }

        bool isKnown = symbols.ContainsKey(name) || CommonSymbol().IsMatch(name);
        if (!isKnown || !IsSymbolHere(text, word))
        {
            return null;
        }

        MathNode symbol = Symbol(name);
        return symbol is Variable { Text.Length: > 1 } && name.All(char.IsAsciiLetterLower)
            ? null
            : InlineMath.Of(symbol);
    }
}

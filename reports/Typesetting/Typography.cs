using System.Text.RegularExpressions;

namespace Fitting.Reports.Typesetting;

/// <summary>
/// Sets a sentence as a journal would: powers of ten, minus signs, units with negative exponents, and chemical
/// formulas. What is quoted, a run's label, and whatever looks like a path or an address stay as they are.
/// </summary>
internal static partial class Typography
{
    private const string Unit = "(?:[mµ]?mol|[km]g|g|cm|kbar|bar|[GM]Pa|kJ|J|cal|K)[²³⁴]?";
    private const string Number = @"[0-9]+(?:\.[0-9]+)?";
    private const string Species = "(?:H2O|CO2|SiO2|NaCl|KCl|CaCl2|Al2O3|Fe2O3|Na2O|K2O|TiO2|CaF2|CaCO3|BeF2|GeO2|CH4)";
    private const string AfterWord = @"(?<![\w./\\:#=^-])";
    private const string BeforeWord = @"(?![\w/\\]|[.-]\w)";

    // The pieces that are looked for, in the order in which they are tried.
    private const string Untouched = """(?<=\b[Rr]un )[^\s,;)]+|"[^"\n]{1,200}"|(?:doi:|https?://)\S+""";
    private const string Quoted = @"(?<!\w)'(?<quoted>[^'\n]{1,200})'(?!\w)|(?<=\w)(?<apostrophe>')";
    private const string Quotients =
        $@"{AfterWord}(?:1|(?<dividend>{Unit})(?: (?<dividend>{Unit}))?)"
        + $@"/(?:(?<divisor>{Unit})|\((?<divisor>{Unit})(?: (?<divisor>{Unit}))*\))(?![\w/])";
    private const string Power =
        $@"{AfterWord}(?<sign>[-−])?(?<power>{Number}(?:\([0-9]+\))?[eE][-+−]?[0-9]{{1,3}}){BeforeWord}";
    private const string Range = $"{AfterWord}(?<range>{Number}-{Number}|Levenberg-Marquardt){BeforeWord}";
    private const string Minus = @"(?<=\A|[\s(\[<>])(?<minus>-)(?=[0-9])";
    private const string Tie = @"(?<=[0-9])(?<tie> )(?=%|°C|(?:k?bar|K|[GM]Pa)(?![\w/]))";
    private const string Script = @"(?<script>[₀-₉]+(?:\.[₀-₉]+)?|[⁰¹²³⁴-⁹]+)";
    private const string Chemical =
        $@"{AfterWord}(?<species>{Species}(?:-(?:{Species}|CaO|MgO|FeO|N2|H2|C2H6))*)(?![\w/\\]|\.\w|-[0-9])";
    private const string Word = @"(?<word>[\p{L}_][\p{L}0-9_]*(?:(?:[-.\\][\p{L}0-9_]+)+|\[[^\[\]\n]*\])?)";

    /// <param name="wordOf">Gives the runs of a word, which has the match's place in the text; or null.</param>
    public static IReadOnlyList<TextRun> Set(string text, Func<Match, IReadOnlyList<TextRun>?>? wordOf = null) =>
        Replace(text, piece => piece.Groups["word"].Success ? wordOf?.Invoke(piece) : Runs(piece));

    /// <summary>A user's remark, in which 12E3 may be a sample: only its words and chemical formulas are set.</summary>
    public static IReadOnlyList<TextRun> Words(string text, Func<Match, IReadOnlyList<TextRun>?> wordOf) =>
        Replace(text, piece => piece.Groups["word"].Success ? wordOf(piece)
            : piece.Groups["species"].Success ? Runs(piece)
            : null);

    /// <summary>A reference, which holds no power of ten but may hold a number such as 12E4.</summary>
    public static IReadOnlyList<TextRun> Reference(string text) =>
        Replace(text, piece => piece.Groups["power"].Success || piece.Groups["divisor"].Success ? null : Runs(piece));

    /// <summary>A message for the operator, who may have to type its names: only its powers of ten are set.</summary>
    public static IReadOnlyList<TextRun> Powers(string text) =>
        Replace(text, piece => piece.Groups["power"].Success ? Runs(piece) : null);

    /// <summary>The text of a cell that shows a number.</summary>
    public static IReadOnlyList<TextRun> OfNumber(string text) =>
        text.Contains('e', StringComparison.Ordinal) ? Set(text) : [new(text.Replace('-', '−'))];

    private static IReadOnlyList<TextRun> Replace(string text, Func<Match, IReadOnlyList<TextRun>?> runsOf)
    {
        List<TextRun> runs = [];
        int done = 0;
        foreach (Match piece in Pieces().Matches(text))
        {
            if (runsOf(piece) is { } set)
            {
                runs.Add(new(text[done..piece.Index]));
                runs.AddRange(set);
                done = piece.Index + piece.Length;
            }
        }

        runs.Add(new(text[done..]));
        return TextRun.Joined(runs);
    }

    private static IReadOnlyList<TextRun>? Runs(Match piece)
    {
        bool Is(string kind) => piece.Groups[kind].Success;
        string text = piece.Value;
        if (Is("power"))
        {
            return
            [
                new(piece.Groups["sign"].Success ? "−" : ""),
                .. InlineMath.Of(MathParser.Number(piece.Groups["power"].Value)),
            ];
        }

        if (Is("divisor"))
        {
            return Quotient(piece);
        }

        if (Is("script"))
        {
            bool isLowered = InlineMath.LoweredDigits.Contains(text[0], StringComparison.Ordinal);
            string digits = isLowered ? InlineMath.LoweredDigits : InlineMath.RaisedDigits;
            char Plain(char c) => c == '.' ? c : (char)('0' + digits.IndexOf(c, StringComparison.Ordinal));
            return [new(string.Concat(text.Select(Plain)), Baseline: isLowered ? Baseline.Lowered : Baseline.Raised)];
        }

        return Is("quoted") ? [new($"‘{piece.Groups["quoted"].Value}’")]
            : Is("apostrophe") ? [new("’")]
            : Is("minus") ? [new("−")]
            : Is("range") ? [new(text.Replace('-', '–'))]
            : Is("tie") ? [new(InlineMath.NoBreakSpace)]
            : Is("species") ? InlineMath.Of(MathNode.Row(text.Split('-').SelectMany(Component).Skip(1)))
            : null;
    }

    private static MathNode[] Component(string formula) => [new Sign("–"), Symbols.Formula(formula)];

    // J/(mol K²) is J mol⁻¹ K⁻².
    private static List<TextRun> Quotient(Match piece)
    {
        List<TextRun> runs = [];
        void Add(string group, string sign)
        {
            foreach (Capture unit in piece.Groups[group].Captures)
            {
                int power = InlineMath.RaisedDigits.IndexOf(unit.Value[^1], StringComparison.Ordinal);
                runs.Add(
                    new((runs.Count > 0 ? InlineMath.NoBreakSpace : "") + (power < 0 ? unit.Value : unit.Value[..^1]))
                );
                runs.Add(
                    new(
                        power < 0 && sign == "" ? "" : Invariant($"{sign}{Math.Max(power, 1)}"),
                        Baseline: Baseline.Raised
                    )
                );
            }
        }

        Add("dividend", "");
        Add("divisor", "−");
        return runs;
    }

    [GeneratedRegex($"{Untouched}|{Quoted}|{Quotients}|{Power}|{Range}|{Minus}|{Tie}|{Script}|{Chemical}|{Word}")]
    private static partial Regex Pieces();
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>
/// Turns what was written for the operator of a fit into what the reader of a paper can use. The facts stay. Advice on
/// what to type goes, and "the paper" and its equations get their authors.
/// </summary>
internal sealed partial class ReaderText(FitResult result)
{
    private const string Commands =
        "add|check|compare (?:with|such)|draw|fit (?:it|them)|fix|free (?:each|fewer)|"
        + "give|hold the|name it|narrow|prefer|say so|set|state|try|use|write";

    private readonly string source =
        result.Description?.Citation is { } citation && AuthorYear.Of(citation) is { } work
            ? work.ToString()
            : "the model's source";

    public static string[] Sentences(string text) => SentenceBreak().Split(text);

    /// <summary>Without the sentences and clauses that give advice.</summary>
    public static string WithoutAdvice(string text) =>
        string.Join(
            ' ',
            Sentences(text)
                .Select(sentence => AdviceClause().Replace(sentence, ""))
                .Where(sentence => !Advice().IsMatch(sentence))
        );

    /// <summary>A row's remark, which may be a user's own, without the advice that a model has added to it.</summary>
    public static string Remark(string remark) => ModelsAdvice().Replace(remark, "");

    /// <summary>
    /// With the model's source named wherever its equations, its tables or it itself are referred to.
    /// </summary>
    public string Attributed(string text)
    {
        text = WithShippedSetNamed(text);
        text = OwnEquation().Replace(text, match => $"equation {match.Groups["number"].Value}");
        text = NumberedPart().Replace(text, match => $"{match.Groups["part"].Value} of {source}");
        return ThePaper().Replace(text, match => source + match.Groups["owner"].Value);
    }

    public string Of(string text) => Attributed(WithoutAdvice(text));

    // A shipped set bears the name of the fit that made it, which may also be that of a fit in this document.
    private string WithShippedSetNamed(string text)
    {
        string? set = (result.Provenance.Configuration as JsonObject)?["parameterSet"]?.ToString().Split(':')[^1];
        return set is "consensus" or "recalibrated" && result.Basis is { } basis && basis.Name != set
            ? text.Replace($"he fit '{basis.Name}'", $"he '{set}' set of solfit", StringComparison.Ordinal)
            : text;
    }

    [GeneratedRegex(@"(?<=[.!?])(?<!\bal\.) +(?=[A-Z]|(?:result\.json|residuals\.csv))")]
    private static partial Regex SentenceBreak();

    [GeneratedRegex($@"[;:] (?:{Commands}) .*?(?=\.?\z)")]
    private static partial Regex AdviceClause();

    [GeneratedRegex(
        $@"\A(?:(?i:{Commands})[ ,]|To hold it in place|To leave (?:it|them) out|To fit it |"
            + @"For real ones|For a fit per|If they are[ ,]|If the (?:column|built-in) is|A profile gives|A share such as)"
            + @"|\bresult\.json|\bresiduals\.csv"
    )]
    private static partial Regex Advice();

    [GeneratedRegex("; (?:write P as sat|prefer (?:the set )?')[^;]*")]
    private static partial Regex ModelsAdvice();

    [GeneratedRegex(@"the paper's equation (?<number>[A-Z]?[0-9]+)")]
    private static partial Regex OwnEquation();

    [GeneratedRegex(
        @"\b(?<part>(?:[Ee]quations?|Table) A?[0-9]+(?:(?:, | and )A?[0-9]+)*)\b"
            + @"(?: of the paper|(?! of |(?:, | and )A?[0-9]))"
    )]
    private static partial Regex NumberedPart();

    [GeneratedRegex(@"\b[Tt]he paper(?<owner>'s)?\b")]
    private static partial Regex ThePaper();
}

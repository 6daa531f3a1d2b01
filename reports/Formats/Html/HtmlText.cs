using System.Net;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>Text as HTML. Nothing in it can act as markup.</summary>
internal static class HtmlText
{
    public static string Escape(string text) => WebUtility.HtmlEncode(PlainText.Printable(text));

    public static string Of(IEnumerable<TextRun> runs) =>
        string.Concat(runs.Select(run => Tagged(run, Escape(Searchable(run.Text)))));

    /// <summary>With ordinary spaces, so that a search of the file finds "5 %".</summary>
    public static string Searchable(string text) => text.Replace('\u00A0', ' ');

    /// <summary>A run's text, already escaped, between the tags of its style.</summary>
    public static string Tagged(TextRun run, string escaped)
    {
        string text = run.IsItalic ? $"<i>{escaped}</i>" : escaped;
        return run.Baseline switch
        {
            Baseline.Lowered => $"<sub>{text}</sub>",
            Baseline.Raised => $"<sup>{text}</sup>",
            _ => text,
        };
    }
}

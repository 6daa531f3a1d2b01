using System.Globalization;
using System.Xml.Linq;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;

namespace Fitting.Tests.Support;

/// <summary>Reads back what figures and pages show.</summary>
internal static class Pictures
{
    /// <summary>Each line of text in an SVG file, without its styles and with ordinary spaces.</summary>
    public static List<string> Texts(string svg) =>
        [.. Elements(svg, "text").Select(text => text.Value.Replace('\u00A0', ' '))];

    /// <summary>What a page says of each mark.</summary>
    public static List<string> Marks(Figure figure) => [.. Elements(figure.InlineSvg, "title").Select(t => t.Value)];

    /// <summary>The name and the colour of each entry of the legends.</summary>
    public static List<(string Name, string Colour)> Legend(Figure figure)
    {
        static (string, string) Read(XElement entry)
        {
            XElement symbol = entry.Elements().Last(group => group.Attribute("stroke") is not null);
            return (
                ((string)entry.Attribute("aria-label")!).Replace('\u00A0', ' '),
                (string)symbol.Attribute("stroke")!
            );
        }

        return [.. Elements(figure.InlineSvg, "g").Where(g => g.Attribute("data-key") is not null).Select(Read)];
    }

    /// <summary>How light a colour such as #0d1687 looks, from 0 to 255.</summary>
    public static double Lightness(string colour)
    {
        int Channel(int at) => int.Parse(colour.AsSpan(at, 2), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return 0.3 * Channel(1) + 0.59 * Channel(3) + 0.11 * Channel(5);
    }

    public static IEnumerable<XElement> Elements(string svg, string name) =>
        XDocument.Parse(svg, LoadOptions.PreserveWhitespace).Descendants().Where(e => e.Name.LocalName == name);

    public static string WithoutOurScript(string page) =>
        page.Replace($"<script type=\"module\">{PageScript.Source}</script>", "", StringComparison.Ordinal);
}

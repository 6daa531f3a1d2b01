using Fitting.Common;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;

namespace Fitting.Reports;

/// <summary>
/// A page that is being made on another thread, while its caller writes other files. The figures come first, so that
/// they can be written while the HTML is made. No two threads work on the page at once.
/// </summary>
internal sealed class PageRendering
{
    private readonly Task<Drawn> drawn;
    private readonly Task<string> html;

    public PageRendering(Func<Document> make)
    {
        drawn = Task.Run(() => Draw(make()));
        html = Task.Run(async () => HtmlRenderer.Render((await drawn.ConfigureAwait(false)).Page));
    }

    /// <summary>Adds the page under this name, and each of its figures as SVG.</summary>
    public void AddTo(FolderWriter files, string name)
    {
        foreach (var (figure, svg) in drawn.GetAwaiter().GetResult().Figures)
        {
            files.AddText(figure + ".svg", svg);
        }

        files.AddText(name, html.GetAwaiter().GetResult());
    }

    private static Drawn Draw(Document page) =>
        new(page, [.. page.Blocks.OfType<Figure>().Select(figure => (figure.Name, figure.Svg))]);

    private sealed record Drawn(Document Page, List<(string Name, string Svg)> Figures);
}

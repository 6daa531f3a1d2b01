using System.Text.Json;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Tests.Reports;

/// <summary>One browser for all the tests of a class, started by the first that needs it.</summary>
public sealed class SharedBrowser : IDisposable
{
    private Browser? browser;

    internal Browser Open(Document page, bool runsScripts = true)
    {
        browser ??= new(Browser.Find());
        browser.Open(HtmlRenderer.Render(page), runsScripts);
        return browser;
    }

    public void Dispose() => browser?.Dispose();
}

/// <summary>What a page does in Chromium.</summary>
public class PageBehaviourTests
{
    // No class fixture: this assembly is also loaded as a plug-in, without xunit, which its public types must not need.
    private static readonly SharedBrowser Shared = new();

    static PageBehaviourTests() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Shared.Dispose();

    private const string Hostile = "</title></script><script>document.title='broken'</script><img src=x>\"'&amp;";
    private const string Plot = "document.querySelector('svg.plot')";
    private const string Tip = "document.querySelector('[role=tooltip]').innerText";
    private const string TipShows = "document.querySelector('[role=tooltip]').checkVisibility()";

    private static readonly FitResult Fit = SyntheticSurface.Fit(
        SyntheticSurface.Grid([1000, 2000, 5000], 400, 500, 600, 700),
        i => i < 4 ? Hostile : "synthetic-b"
    );

    private static string Mark(int run) =>
        $"[...{Plot}.querySelectorAll('circle, path')]"
        + $".find(e => (e.textContent || e.ariaLabel || '').includes('run {run}\\n'))";

    private static string Entry(int k) => $"{Plot}.querySelectorAll('[data-key]')[{k}]";

    private static string Header(int k) => $"document.querySelectorAll('th')[{k}]";

    private static string Shows(string element) => $"{element}.checkVisibility({{ visibilityProperty: true }})";

    [SkippableFact]
    public void PointingAtAMark_NamesItsStudyRunAndValues_UntilThePointerLeaves()
    {
        Browser browser = Shared.Open(FitPage.Of(Fit));

        browser.PointAt(Mark(6));

        string tip = browser.Evaluate<string>(Tip);
        Assert.StartsWith("synthetic-b, run 6\n600 °C, 2 kbar\n", tip, StringComparison.Ordinal);
        Assert.Contains($"y = {Numbers.AsGiven(Fit.Rows[6].Measured, 6)}\n", tip, StringComparison.Ordinal);
        Assert.Contains($"calculated {Numbers.Text(Fit.Rows[6].Calculated!.Value, 4)}", tip, StringComparison.Ordinal);
        Assert.True(browser.Evaluate<bool>(TipShows));
        browser.PointAt("document.querySelector('h1')");
        Assert.False(browser.Evaluate<bool>(TipShows));
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public void HostileName_IsTextInTheTip()
    {
        Browser browser = Shared.Open(FitPage.Of(Fit));

        browser.PointAt(Mark(1));

        Assert.StartsWith(Hostile + ", run 1", browser.Evaluate<string>(Tip), StringComparison.Ordinal);
        Assert.Equal("synthetic", browser.Evaluate<string>("document.title"));
        Assert.Equal(1, browser.Evaluate<int>("document.querySelectorAll('script, img').length"));
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public void Policy_RunsNoOtherScript()
    {
        Browser browser = Shared.Open(FitPage.Of(Fit));

        string title = browser.Evaluate<string>(
            """
            document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
            document.title
            """
        );

        Assert.Equal("synthetic", title);
    }

    [SkippableFact]
    public void LegendEntry_HidesItsMarksAndCurveAlone_ByMouseAndByKeyboard()
    {
        Browser browser = Shared.Open(FitPage.Of(Fit));
        string Curves() =>
            JsonSerializer.Serialize(
                browser.Evaluate<bool[]>(
                    $"[...{Plot}.querySelectorAll('[data-series][fill=none]')].map(e => {Shows("e")})"
                )
            );

        browser.Click(Entry(1));

        Assert.False(browser.Evaluate<bool>(Shows(Mark(6))));
        Assert.True(browser.Evaluate<bool>(Shows(Mark(1))));
        Assert.Equal("[true,false,true]", Curves());
        browser.PointAt(Mark(6));
        Assert.False(browser.Evaluate<bool>(TipShows));
        browser.Press("Enter", Entry(1));
        browser.Press(" ", Entry(0));
        Assert.Equal("[false,true,true]", Curves());
    }

    [SkippableFact]
    public void Header_SortsByNumberOrText_WithBlanksLastAndTheSummaryAtTheFoot()
    {
        (string Name, double? Value)[] rows =
        [
            ("run 10", 9),
            ("run 9", -2.5),
            ("none", null),
            ("big", 1.1e7),
            ("tiny", 2e-9),
            ("ten", 10),
        ];
        var table = new Table(
            "Synthetic",
            "",
            ["Name", "Value"],
            [
                .. rows.Select(row => new TableRow([row.Name, Numbers.Significant(row.Value)])),
                new(["all", Numbers.Significant(0)], IsSummary: true),
            ]
        );
        Browser browser = Shared.Open(new("synthetic", [table]));
        string Order() =>
            browser.Evaluate<string>("[...document.querySelectorAll('td:first-child')].map(e => e.innerText).join()");

        browser.Click(Header(1));
        Assert.Equal("run 9,tiny,run 10,ten,big,none,all", Order());
        browser.Click(Header(1));
        Assert.Equal("big,ten,run 10,tiny,run 9,none,all", Order());
        browser.Click(Header(1));
        Assert.Equal("run 10,run 9,none,big,tiny,ten,all", Order());
        browser.Press("Enter", Header(0));
        Assert.Equal("big,none,run 9,run 10,ten,tiny,all", Order());
    }

    [SkippableFact]
    public void WithoutScripts_ThePageReadsTheSame_AndMarksKeepTheirTitles()
    {
        const string Text = "document.body.innerText";
        string scripted = Shared.Open(FitPage.Of(Fit)).Evaluate<string>(Text);

        Browser browser = Shared.Open(FitPage.Of(Fit), runsScripts: false);

        Assert.Equal(0, browser.Evaluate<int>("document.querySelectorAll('[role=tooltip]').length"));
        Assert.Equal(scripted, browser.Evaluate<string>(Text));
        Assert.Equal(Fit.Rows.Count, browser.Evaluate<int>($"{Plot}.querySelectorAll('title').length"));
    }
}

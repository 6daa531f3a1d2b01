using System.Globalization;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
using Fitting.Reports.Plots;
using Fitting.Reports.Typesetting;
using OxyPlot;
using SkiaSharp;

namespace Fitting.Tests.Reports;

/// <summary>How figures are typeset and laid out, in each format.</summary>
public class FigureLayoutTests
{
    private static readonly Lazy<Figure[]> Crowded = new(() =>
        [
            .. FitPage
                .Of(
                    SyntheticSurface.Fit(
                        SyntheticSurface.Grid(Enumerable.Range(1, 40).Select(k => 500.0 * k), 400, 500, 600),
                        i => i % 30 == 0 ? new string('W', 200) : Invariant($"synthetic-laboratory-{i % 30}")
                    )
                )
                .Blocks.OfType<Figure>(),
        ]
    );

    private static Figure Simple(string label = "synthetic") =>
        new Chart(new("T (°C)"), new("m_SiO2 (mol/kg)", Logarithmic: true))
            .Points([(-20, 1e-7), (30, 1e-2)], 0, label)
            .ToFigure("synthetic", "");

    private static int DarkPixels(SKBitmap picture, IEnumerable<(int X, int Y)> pixels) =>
        pixels.Count(at => picture.GetPixel(at.X, at.Y) != SKColors.White);

    [Fact]
    public void Svg_HasItalicsSubscriptsPowersAndMinusSigns_AndNothingOfThePage()
    {
        string svg = Simple().Svg;
        var spans = Pictures.Elements(svg, "tspan").ToList();
        double Lowering(string text) => (double)spans.First(span => span.Value == text).Attribute("dy")!;

        Assert.Equal(["T", "m"], spans.Where(span => span.Attribute("font-style") is not null).Select(s => s.Value));
        Assert.True(Lowering("SiO") > 0);
        Assert.True(Lowering("−7") < 0);
        Assert.Contains("10−7", Pictures.Texts(svg));
        Assert.Contains("−20", Pictures.Texts(svg));
        Assert.DoesNotMatch("<title|data-|class=|<script", svg);
    }

    [SkippableFact]
    public void Pdf_KeepsItsTextAsText_InEmbeddedSubsets()
    {
        string pdftotext = Tools.Need("pdftotext");
        using var workspace = new Workspace();
        byte[] pdf = Simple("Dolejš Δρ ×").ToPdf();
        File.WriteAllBytes(workspace.PathOf("figure.pdf"), pdf);

        Outcome read = Tools
            .Run(pdftotext, ["-enc", "UTF-8", "figure.pdf", "figure.txt"], workspace.Folder)
            .Succeeded();

        Assert.Empty(read.Error);
        Assert.All(["Dolejš Δρ ×", "T (°C)", "mSiO", "−20"], text =>
            Assert.Contains(text, workspace.Read("figure.txt"), StringComparison.Ordinal)
        );
        Assert.Equal(2, System.Text.Encoding.Latin1.GetString(pdf).Split("/FontFile2").Length - 1);
        Assert.InRange(pdf.Length, 5_000, 50_000);
    }

    [Theory]
    [InlineData("é")]
    [InlineData("š")]
    [InlineData("ρ")]
    public void FontSubset_DrawsItsCharactersAsTheWholeFontDoes_AndNoOthers(string kept)
    {
        static SKPoint[] Outline(byte[] file, string text)
        {
            using SKData data = SKData.CreateCopy(file);
            using SKTypeface face = SKTypeface.FromData(data);
            using var font = new SKFont(face, 100);
            using SKPath path = font.GetTextPath(text);
            return path.Points;
        }

        var whole = Fitting.Reports.Drawing.TrueTypeFont.Italic;
        byte[] subset = Fitting.Reports.Drawing.FontSubset.Of(whole, kept.EnumerateRunes());

        Assert.NotEmpty(Outline(subset, kept));
        Assert.Equal(Outline(whole.Bytes, kept), Outline(subset, kept));
        Assert.Empty(Outline(subset, "W"));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(90)]
    [InlineData(200)]
    public void ForColumn_HasThatWidth_KeepsAllMarksAndLegibleText_AndClipsNothing(double millimetres)
    {
        Assert.All(Crowded.Value, full =>
        {
            Figure figure = full.ForColumn(millimetres);
            using var picture = SKBitmap.Decode(figure.ToPng());
            var sides = Enumerable
                .Range(0, picture.Height)
                .SelectMany(y => ((int, int)[])[(0, y), (picture.Width - 1, y)]);
            var ends = Enumerable
                .Range(0, picture.Width)
                .SelectMany(x => ((int, int)[])[(x, 0), (x, picture.Height - 1)]);

            Assert.InRange(figure.Width * 25.4 / 96, millimetres - 0.3, millimetres + 0.01);
            Assert.InRange(figure.Height * 25.4 / 96, 15, 215);
            Assert.Equal(Pictures.Marks(full), Pictures.Marks(figure));
            Assert.Equal(Pictures.Legend(full).Count, Pictures.Legend(figure).Count);
            Assert.All(Pictures.Elements(figure.Svg, "text"), text =>
                Assert.True((double)text.Attribute("font-size")! * 0.75 >= 7)
            );
            Assert.DoesNotContain("xception", figure.Svg, StringComparison.Ordinal);
            Assert.True(DarkPixels(picture, sides.Concat(ends)) == 0, $"{figure.Name} reaches its edge.");
        });
    }

    [Fact]
    public void Glossary_SetLater_NamesTheStudies_AndMakesRoomForThem()
    {
        var chart = new Chart(new("x"), new("y"));
        var cited = Enumerable
            .Range(0, 8)
            .ToDictionary(k => Invariant($"s{k}"), k => Invariant($"Synthetic & Invented ({2000 + k})"));
        foreach (var (k, id) in cited.Keys.Index())
        {
            chart.Points([(k, k)], k, id);
        }

        Figure plain = chart.ToFigure("synthetic", "");
        Assert.Contains("s7", Pictures.Texts(plain.Svg));

        Figure typeset = plain with { Glossary = new Glossary([], new Dictionary<string, string>(), cited) };

        Assert.Contains("Synthetic & Invented (2007)", Pictures.Texts(typeset.Svg));
        Assert.True(typeset.Height > plain.Height);
    }

    [Theory]
    [InlineData(0.1, 0.25, "0.10 0.12 0.14 0.16 0.18 0.20 0.22 0.24")]
    [InlineData(-2e-6, 7e-6, "−2×10−6 0 2×10−6 4×10−6 6×10−6")]
    public void Ticks_OfOneAxis_AreWrittenAlike(double min, double max, string expected)
    {
        Figure figure = new Chart(new("", Min: min, Max: max), new("", Min: 1000, Max: 2000)).ToFigure("synthetic", "");
        var numbers = Pictures
            .Texts(figure.ForColumn(150).Svg)
            .Select(text => string.Concat(text.Where(c => !char.IsWhiteSpace(c))));

        Assert.Equal(
            expected,
            string.Join(
                ' ',
                numbers.Where(text => !int.TryParse(text, CultureInfo.InvariantCulture, out int n) || n == 0)
            )
        );
    }

    [Fact]
    public void Fields_AreNamedInsideThemselves_AndANarrowOneBesideIt()
    {
        static string Field(double x, double y) =>
            x < 0.01 ? "narrow"
            : y > x ? "above"
            : "below";
        var (across, up) = (new Scale("", Min: 0, Max: 1), new Scale("", Min: 0, Max: 1));
        string svg = new Chart(across, up).Line([(0, 0), (1, 1)], 0).Fields(Field).ToFigure("synthetic", "").Svg;
        ScreenPoint Place(string name) =>
            Pictures
                .Elements(svg, "text")
                .Where(text => text.Value == name)
                .Select(text => new ScreenPoint((double)text.Attribute("x")!, (double)text.Attribute("y")!))
                .Single();

        Assert.InRange(Place("narrow").X, 40, 110);
        Assert.InRange(Place("above").X, 180, 320);
        Assert.InRange(Place("above").Y, 80, 170);
        Assert.InRange(Place("below").X, 420, 560);
        Assert.InRange(Place("below").Y, 210, 300);
    }

    [Fact]
    public void PlotOfTheUsersOwn_IsDrawnAndKeepsItsShape()
    {
        Figure figure = new Figure("own", "", () => new PlotModel { Title = "Mine" }, 800, 400).ForColumn(127);

        Assert.Equal((480, 240), (figure.Width, figure.Height));
        Assert.Equal(["Mine"], Pictures.Texts(figure.Svg));
    }
}

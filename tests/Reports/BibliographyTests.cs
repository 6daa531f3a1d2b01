using Fitting.Datasets.Database;
using Fitting.Datasets.Fetching;
using Fitting.Models;
using Fitting.Reports.Formats;
using Fitting.Reports.Supplements;

namespace Fitting.Tests.Reports;

/// <summary>The citations that are written out here are synthetic.</summary>
public class BibliographyTests
{
    private const string Title = "Quartz in H2O vs. NaCl brine";

    [Theory]
    [InlineData($"Smith, J. & Doe, A. (2020) {Title}. Chem. Geol. 500, 1–10.")]
    [InlineData($"Smith J. and Doe A. (2020) {Title}. Chem. Geol. 500, 1–10.")]
    [InlineData($"Smith, J., & Doe, A. (2020). {Title}. Chem. Geol., 500, 1–10.")]
    [InlineData($"Smith, J., Doe, A., 2020. {Title}. Chem. Geol. 500, 1-10.")]
    [InlineData($"Smith, J.; Doe, A. (2020a) {Title}. Chem. Geol. 500, 1--10")]
    [InlineData($"Smith J, Doe A (2020) {Title}. Chem. Geol. 500:1–10")]
    [InlineData($"Smith, J., and A. Doe (2020), {Title}. Chem. Geol. 500, 1–10.")]
    [InlineData($"J. Smith and A. Doe (2020) {Title}.\n  Chem. Geol. 500, 1–10.")]
    public void Article_InACommonStyle_GetsTheSameFields(string citation) =>
        Assert.Equal(
            """
            @article{Smith2020,
              author = {{Smith}, J. and {Doe}, A.},
              year = {2020},
              title = {{Quartz in H2O vs. NaCl brine}},
              journal = {Chem. Geol.},
              volume = {500},
              pages = {1--10},
            }
            """.ReplaceLineEndings("\n"),
            Bibliography.ToBibtex([citation]).TrimEnd()
        );

    [Theory]
    [InlineData("van der Berg, J.-P., & O'Neil, A.B.", @"{van der Berg}, J.-P. and {O\textquotesingle{}Neil}, A. B.")]
    [InlineData("Van Dam JR, Smith-Doe A", "{Van Dam}, J. R. and {Smith-Doe}, A.")]
    [InlineData("Lopez Ruiz, M., et al.", "{Lopez Ruiz}, M. and others")]
    public void Authors_WithParticlesAndJoinedInitials_StayWhole(string authors, string field) =>
        Assert.Contains(
            $"author = {{{field}}},",
            Bibliography.ToBibtex([$"{authors} (2020) Quartz in brine. Geology 5, 1-10."]),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("Is quartz soluble? Chemical Geology, 5(2), e12.", "Is quartz soluble?", "Chemical Geology")]
    [InlineData(
        "Quartz. II. Its solubility in brine. J. Petrol. 5, 1-2.",
        "Quartz. II. Its solubility in brine",
        "J. Petrol."
    )]
    [InlineData(
        "Silica at Mt. Doe in a cold winter. Journal of Geology 5, 1-2.",
        "Silica at Mt. Doe in a cold winter",
        "Journal of Geology"
    )]
    public void Title_WithStopsOfItsOwn_StaysWhole(string work, string title, string journal)
    {
        Citation? citation = Citation.Parse($"Smith J. (2020) {work}");

        Assert.Equal(title, citation?.Title);
        Assert.Equal(journal, citation?.Journal);
    }

    [Fact]
    public void IssueAndDoi_AreFieldsOfTheirOwn()
    {
        string bibtex = Bibliography.ToBibtex([
            "Doe, A. (2020). Quartz in brine. Geology, 5(2), 1–9. https://doi.org/10.0/a.1",
        ]);

        Assert.Contains("number = {2},", bibtex, StringComparison.Ordinal);
        Assert.Contains("doi = {10.0/a.1},", bibtex, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Smith, John, and Ann Doe (2020) Quartz in brine. Chem. Geol. 500, 1-10.")]
    [InlineData("Smith, J., Jr. & Doe, A. (2020) Quartz in brine. Chem. Geol. 500, 1-10.")]
    [InlineData("Smith III, Doe A (2020) Quartz in brine. Chem. Geol. 500, 1-10.")]
    [InlineData("J. Robert Smith (2020) Quartz in brine. Chem. Geol. 500, 1-10.")]
    [InlineData("Bureau of Mines and Quarries (2020) Quartz in brine.")]
    [InlineData("Acme AG (2020) Quartz in brine.")]
    [InlineData("Smith J. (2020) Quartz. II. Brines. Chem. Geol. 500, 1-10.")]
    [InlineData("Smith J. (2020) Quartz in H2O vs. NaCl. Chem. Geol. 500, 1-10.")]
    [InlineData("Smith J. (2020), Quartz in brine, Synth. Geol., 500, 1-10.")]
    [InlineData("Smith J. (2020) Quartz in brine. J. geol. Soc. 500, 1-10.")]
    [InlineData("Smith J. (2020) Synth. Geol. 500, 1-10.")]
    [InlineData("Smith J. (2020) Quartz in brine. Synthetic Press, London.")]
    [InlineData("Smith J. (2020) Quartz in brine. In: Silica (ed. A. Doe). Rev. Mineral. 29, 1-10.")]
    [InlineData("Smith J, Doe A. Quartz in brine. Chem Geol. 2020;500:1-10.")]
    [InlineData("J. Smith, A. Doe, Quartz in brine, Chem. Geol. 500 (2020) 1-10.")]
    public void Citation_WhosePartsAreInDoubt_GoesWholeIntoTheNote(string citation)
    {
        string bibtex = Bibliography.ToBibtex([citation]);

        Assert.StartsWith("@misc", bibtex, StringComparison.Ordinal);
        Assert.Contains($"note = {{{LatexText.Escape(citation, breaks: false)}}},", bibtex, StringComparison.Ordinal);
        Assert.DoesNotMatch("author =|title =", bibtex);
    }

    [Fact]
    public void BuiltInCitations_ThatAreComplete_HaveFieldsThatSpellThemAgain()
    {
        string?[] citations =
        [
            .. ModelCatalog.Ids.Select(id => ModelCatalog.Create(id).Info.Citation),
            .. new StudyDatabase().Studies.Select(study => study.Info.Citation),
            .. Recipe.All.SelectMany(recipe => recipe.Studies.Values).Select(study => study.Citation),
        ];
        var complete = citations
            .OfType<string>()
            .Where(text => !text.Contains("only author", StringComparison.Ordinal));

        Assert.NotEmpty(complete);
        Assert.All(complete, text =>
        {
            Citation? citation = Citation.Parse(text);
            Assert.NotNull(citation);
            Assert.Equal(text.Replace(" & ", ", ", StringComparison.Ordinal), Spell(citation));
            Assert.False(JournalName.HasStop(citation.Title));
        });
    }

    private static string Spell(Citation citation) =>
        string.Join(", ", citation.Authors.Select(author => $"{author.Surname} {author.Initials}"))
        + (citation.HasOthers ? " et al." : "")
        + $" ({citation.Year}) {citation.Title}."
        + (citation.Journal.Length > 0 ? $" {citation.Journal} {citation.Volume}, {citation.Pages}." : "")
        + (citation.Doi.Length > 0 ? $" doi:{citation.Doi}." : "");
}

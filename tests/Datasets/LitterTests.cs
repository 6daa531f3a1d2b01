using Fitting.Datasets.Database;

namespace Fitting.Tests.Datasets;

public class LitterTests
{
    [Theory]
    [InlineData("._synthetic.csv")]
    [InlineData("~$synthetic.csv")]
    [InlineData(".#synthetic.csv")]
    public void Database_BesideLitterOfOtherPrograms_ReadsOnlyItsStudies(string litter)
    {
        using var workspace = new Workspace();
        workspace.Write("db/synthetic.csv", "T (C),P (kbar),m_SiO2\n700,10,0.69\n");
        foreach (string folder in (string[])["db", "home/studies", "home/fetched"])
        {
            workspace.Write($"{folder}/{litter}", "\0\u0005\u0016\u0007\0\u0002\0\0Synthetic litter");
        }

        var database = new StudyDatabase(workspace.Home, workspace.PathOf("db"));

        Assert.Single(database.Select("synthetic").Single().Rows);
        Assert.Equal(new StudyDatabase().Studies.Count + 1, database.Studies.Count);
    }
}

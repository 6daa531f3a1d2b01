using System.IO.Compression;
using System.Text;
using Fitting.Datasets.Database;
using Fitting.Datasets.Fetching;
using Fitting.Models;
using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>JSON as the shells and editors of Windows save it.</summary>
public class JsonEncodingTests
{
    private const string Fit =
        """{ "name": "ρ", "model": { "formula": "y = b*x" }, "data": [{ "file": "d.csv" }], "parameters": { "b": 1 } }""";

    public static TheoryData<string, bool> Encodings =>
        new()
        {
            { "utf-8", true },
            { "utf-16", true },
            { "utf-16", false },
            { "utf-16BE", true },
            { "utf-16BE", false },
            { "utf-32", true },
        };

    [Theory]
    [MemberData(nameof(Encodings))]
    public void ConfigurationAndExportedSet_InAnyUnicode_AreRead(string encoding, bool marked)
    {
        using Workspace workspace = new Workspace().Write("d.csv", Synthetic.CsvD);
        File.WriteAllBytes(
            workspace.PathOf("fit-config.json"),
            Encode($$"""{ "fits": [{{Fit}}] }""", encoding, marked)
        );
        workspace.Run("fit").Succeeded();
        string exported = workspace.Run("export", "out/ρ").Succeeded().Out;
        File.WriteAllBytes(workspace.PathOf("set.json"), Encode(exported, encoding, marked));

        Assert.Equal(exported, workspace.Run("export", "set.json").Succeeded().Out);
        Close.Relative(19.9, workspace.Run("predict", "set.json", "x=10").Csv.Single()["y"], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void ManifestAndRecipe_InAnyUnicode_AreRead(string encoding, bool marked)
    {
        const string Manifest = """{ "studies": { "synthetic": { "citation": "Synthetic ρ" } } }""";
        const string RecipeText = """
            { "name": "a", "repository": "a/a", "commit": "0", "path": "a.csv", "sha256": "0", "credit": "Synthetic ρ", "studies": {} }
            """;
        using Workspace workspace = new Workspace().Write("db/synthetic.csv", "T (C),P (kbar),m_SiO2\n700,10,0.69\n");
        File.WriteAllBytes(workspace.PathOf("db/synthetic.json"), Encode(Manifest, encoding, marked));
        File.WriteAllBytes(workspace.PathOf("recipe.json"), Encode(RecipeText, encoding, marked));
        var database = new StudyDatabase(project: workspace.PathOf("db"));

        Assert.Equal("Synthetic ρ", database.Select("synthetic").Single().Info.Citation);
        Assert.Equal("Synthetic ρ", Recipe.Load(workspace.PathOf("recipe.json")).Credit);
    }

    [Fact]
    public void Result_InUtf16FromAStreamThatCannotSeek_IsRead()
    {
        FitResult shipped = ParameterSets.Result("density", "recalibrated");
        using var json = new MemoryStream();
        ResultJson.Write(json, shipped);
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            packer.Write(Encode(Encoding.UTF8.GetString(json.ToArray()), "utf-16", marked: true));
        }

        packed.Position = 0;
        using var unpacker = new GZipStream(packed, CompressionMode.Decompress);

        Assert.Equal(
            shipped.Parameters.Select(p => p.Value),
            ResultJson.Read(unpacker, "set").Parameters.Select(p => p.Value)
        );
    }

    [Theory]
    [InlineData(new byte[0])]
    [InlineData(new byte[] { 0xFF, 0xFE })]
    [InlineData(new byte[] { 0xFF, 0xFE, (byte)'{' })]
    public void Result_CutShort_IsRefused(byte[] bytes)
    {
        var error = Assert.Throws<InputException>(() => ResultJson.Read(new MemoryStream(bytes), "set"));

        Assert.Contains("not a solfit result", error.Cause, StringComparison.Ordinal);
    }

    private static byte[] Encode(string text, string name, bool marked) =>
        Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + text.ReplaceLineEndings("\r\n"));
}

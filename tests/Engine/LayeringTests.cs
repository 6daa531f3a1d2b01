using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Fitting.Tests.Engine;

public class LayeringTests
{
    // From the bottom up, as in docs/architecture.md. The last is the project's own folder.
    private static readonly string[] Layers =
    [
        "Input",
        "LinearAlgebra",
        "Numerics",
        "Derivatives",
        "Running",
        "Data",
        "Chemistry",
        "Modelling",
        "Settings",
        "Optimizers",
        "Records",
        "Prediction",
        "Portable",
        "Problems",
        "Noise",
        "Estimation",
        "Analyses",
        "Results",
        "fitting",
    ];

    private static int LayerOf(SyntaxTree file) =>
        Array.IndexOf(Layers, Path.GetFileName(Path.GetDirectoryName(file.FilePath)));

    [Fact]
    public void Folders_UseOnlyThoseBelowThem()
    {
        string project = Repository.PathOf("fitting");
        var folders = Directory
            .GetDirectories(project)
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .Append(project);
        SyntaxTree[] files =
        [
            .. folders
                .SelectMany(folder => Directory.GetFiles(folder, "*.cs"))
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
        ];
        var compilation = CSharpCompilation.Create(
            "layers",
            files,
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]
        );
        var uses = files
            .SelectMany(file =>
                FilesUsedBy(file, compilation.GetSemanticModel(file)).Select(used => (File: file, Used: used))
            )
            .ToList();

        Assert.All(files, file => Assert.True(LayerOf(file) >= 0, $"{file.FilePath} is in no layer."));
        Assert.Contains(uses, use => LayerOf(use.Used) < LayerOf(use.File));
        Assert.Empty(
            uses.Where(use => LayerOf(use.Used) > LayerOf(use.File))
                .Select(use => $"{use.File.FilePath} uses {use.Used.FilePath}")
        );
    }

    private static IEnumerable<SyntaxTree> FilesUsedBy(SyntaxTree file, SemanticModel model) =>
        file.GetRoot()
            .DescendantNodes()
            .OfType<SimpleNameSyntax>()
            .Select(name => model.GetSymbolInfo(name))
            .SelectMany(info => info.Symbol is { } symbol ? [symbol] : info.CandidateSymbols)
            .Where(symbol => symbol is not INamespaceSymbol)
            .SelectMany(symbol => symbol.DeclaringSyntaxReferences)
            .Select(reference => reference.SyntaxTree)
            .Distinct();
}

using System.Text;
using Fitting.Models;
using Fitting.Models.Export;
using Fitting.Portable;
using Fitting.Reports;
using Fitting.Reports.Export;
using Fitting.Results;

namespace Fitting.Cli.Output;

/// <summary>A fit as files that work without solfit: its Python module and its calculator.</summary>
/// <param name="Files">Those that can be made.</param>
/// <param name="Reasons">Why the others cannot, in whole sentences.</param>
internal sealed record ExportedFiles(IReadOnlyList<Attachment> Files, IReadOnlyList<string> Reasons)
{
    /// <param name="fitted">By default the model is restored from the result.</param>
    public static ExportedFiles Of(FitResult result, FittedModel? fitted = null) =>
        Of(result, fitted, PythonModule.NameOf(result.Name));

    /// <summary>For several fits, under names that differ even where case is ignored.</summary>
    public static IReadOnlyList<ExportedFiles> OfAll(IEnumerable<FitResult> results)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        string Free(string wanted) =>
            Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(n => n == 1 ? wanted : Invariant($"{wanted}_{n}"))
                .First(taken.Add);

        return [.. results.Select(result => Of(result, null, Free(PythonModule.NameOf(result.Name))))];
    }

    public static bool IsOfPlugIn(FitResult result) =>
        result.Provenance.Inputs.Any(input => input.Kind == Configuration.PluginFiles.Assembly);

    private static ExportedFiles Of(FitResult result, FittedModel? fitted, string stem)
    {
        List<Attachment> files = [];
        try
        {
            PortableModel model = IsOfPlugIn(result)
                ? throw PortableModels.PlugInRefusal(result.Model)
                : PortableModels.Of(fitted ?? ParameterSets.Restore(result));
            files.Add(new($"{stem}.py", Encoding.UTF8.GetBytes(PythonModule.Write(model))));
            files.Add(new($"{stem}-calculator.xlsx", Calculator.Write(model)));
            return new(files, []);
        }
        catch (InputException refusal)
        {
            return new(files, [refusal.Cause]);
        }
    }
}

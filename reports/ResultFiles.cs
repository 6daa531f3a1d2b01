using System.Text.RegularExpressions;
using Fitting.Common;
using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports;

/// <summary>The files of a fit and of other pages. Each is replaced whole or not at all.</summary>
public static partial class ResultFiles
{
    /// <summary>The name of the file that holds a result.</summary>
    public const string ResultName = "result.json";

    /// <summary>Writes residuals.csv, the plots, report.html and, last, result.json: once that is new, all are.</summary>
    public static void Write(string folder, FitResult result)
    {
        Document page = FitPage.Of(result);
        AtomicFile.WriteText(Path.Combine(folder, "residuals.csv"), writer => WriteResiduals(writer, result));
        WritePage(folder, "report.html", page);

        // Plots of an earlier fit that this one does not have would pass for its own.
        foreach (string path in Directory.GetFiles(folder, "*.svg").Where(path => OwnPlot().IsMatch(Path.GetFileName(path))))
        {
            if (page.Blocks.OfType<Figure>().All(figure => figure.Name != Path.GetFileNameWithoutExtension(path)))
            {
                File.Delete(path);
            }
        }

        AtomicFile.Write(Path.Combine(folder, ResultName), stream => ResultJson.Write(stream, result));
    }

    /// <summary>Writes a page as HTML, and each of its figures beside it as SVG.</summary>
    public static void WritePage(string folder, string name, Document page)
    {
        foreach (Figure figure in page.Blocks.OfType<Figure>())
        {
            AtomicFile.WriteText(Path.Combine(folder, figure.Name + ".svg"), figure.Svg);
        }

        AtomicFile.WriteText(Path.Combine(folder, name), HtmlRenderer.Render(page));
    }

    /// <summary>Reads a result.json, or the one in a folder.</summary>
    /// <exception cref="InputException">There is none, or it is not a result.</exception>
    public static FitResult Read(string path, string? name = null)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, ResultName) : path;
        using FileStream stream = File.Exists(file) ? File.OpenRead(file) : throw new InputException(name ?? path, "There is no such result.", "Check the path, or run the fit first.");
        return ResultJson.Read(stream, name ?? file);
    }

    /// <summary>Every row of a fit with its prediction, at full precision.</summary>
    public static void WriteResiduals(TextWriter writer, FitResult result)
    {
        string[] conditions = [.. result.Rows.SelectMany(row => row.Conditions.Names).Distinct()];
        CsvText.Write(
            writer,
            [
                "study", "run", "role", .. conditions.Select(name => Plots.FitFigures.Quantity(result, name)), "observable", "unit", "kind",
                "measured", "calculated", "calculated_before", "residual", "deviation_percent", "sigma", "weight", "note",
            ],
            result.Rows.Select(row => (IEnumerable<object?>)
            [
                row.Study, row.Run, row.Role.Word(), .. conditions.Select(name => (object?)row.Conditions.Find(name)), row.Observable, result.Description?.Units.GetValueOrDefault(row.Observable), row.Kind.Word(),
                row.Measured, row.Calculated, row.CalculatedBefore, row.Residual, row.Kind == ObservationKind.Point ? 100 * (row.Calculated - row.Measured) / Math.Abs(row.Measured) : null, row.Sigma, row.Weight, row.Note,
            ]));
    }

    [GeneratedRegex(@"\A(curves|parity|residuals|correlation|trace|profile|chains|corner|influence)(-[a-z0-9-]+)?\.svg\z")]
    private static partial Regex OwnPlot();
}

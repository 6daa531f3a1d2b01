using System.Text;
using Fitting.Common;
using Fitting.Reports;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;

namespace Fitting.Cli.Output;

/// <summary>The files that go beside a page.</summary>
internal static class Attachments
{
    /// <summary>Each figure as PDF and PNG.</summary>
    public static IEnumerable<Attachment> Pictures(IEnumerable<Figure> figures) =>
        figures
            .AsParallel()
            .AsOrdered()
            .SelectMany(figure =>
                (Attachment[])[new(figure.Name + ".pdf", figure.ToPdf()), new(figure.Name + ".png", figure.ToPng())]
            );

    public static Attachment Csv(string name, Records table)
    {
        using var text = new StringWriter { NewLine = "\n" };
        CsvText.Write(text, table.Fields, table.Rows);
        return new(name + ".csv", Encoding.UTF8.GetBytes(text.ToString()));
    }
}

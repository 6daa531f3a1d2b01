using System.Xml;
using Fitting.Portable;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using S = DocumentFormat.OpenXml.Spreadsheet;

namespace Fitting.Reports.Export;

/// <summary>A model in closed form as a workbook with live formulas, which needs neither solfit nor macros.</summary>
public static class Calculator
{
    private const int EmptyRows = 19;

    private const string Advice =
        "Type a state into the shaded cells of a row. An optional one is computed while it is empty. "
        + "For more states, copy a whole row down.";

    /// <summary>The bytes of the xlsx file.</summary>
    /// <exception cref="InputException">The model has no closed form, or is too large.</exception>
    public static byte[] Write(PortableModel model) => Write(model, EmptyRows);

    internal static byte[] Write(PortableModel model, int emptyRows)
    {
        var plan = new SheetPlan(model);
        using var stream = new MemoryStream();
        using (var package = new OfficePackage(stream, "xl"))
        {
            S.Sheet Add((string Name, Action<XmlWriter> Write) sheet, int position) =>
                new()
                {
                    Name = sheet.Name,
                    SheetId = (uint)position + 1,
                    Id = package.AddXml(
                        Invariant($"worksheets/sheet{position + 1}.xml"),
                        OfficePackage.ContentType("spreadsheetml.worksheet"),
                        "worksheet",
                        sheet.Write
                    ),
                };

            var sheets = new S.Sheets([.. Sheets(plan, emptyRows).Select(Add)]);
            package.AddXml(
                "styles.xml",
                OfficePackage.ContentType("spreadsheetml.styles"),
                "styles",
                WorkbookStyles.Stylesheet().WriteTo
            );
            var workbook = new S.Workbook(
                new S.BookViews(new S.WorkbookView()),
                sheets,
                new S.CalculationProperties { FullCalculationOnLoad = true }
            );
            package.Finish("workbook.xml", OfficePackage.ContentType("spreadsheetml.sheet.main"), workbook.WriteTo);
        }

        return stream.ToArray();
    }

    private static IEnumerable<(string Name, Action<XmlWriter> Write)> Sheets(SheetPlan plan, int emptyRows)
    {
        var references = new ReferenceSheets(plan);
        IReadOnlyList<CheckState> checks = plan.VerifiedChecks();
        string title =
            PlainText.OneLine(plan.Model.Fitted.Model.Info.Title)
            + (plan.Model.Fitted.Result is { } result ? $": the fit '{result.Name}'" : ", as published");

        // A formula without columns has but one state.
        bool takesInputs = plan.Model.Inputs.Any(input => input.Condition is { Default: null, Optional: false });

        // The example gives no property, which would go stale when the user typed another state over it.
        var example = checks
            .Where(state =>
                !plan.Model.Inputs.Any(input => input.Condition.Optional && state.Numbers.ContainsKey(input.Name))
            )
            .OrderByDescending(state => state.Numbers.Values.Count(value => value == 0))
            .Take(1);
        CheckState?[] rows = [.. example.DefaultIfEmpty(), .. new CheckState?[takesInputs ? emptyRows : 0]];
        yield return ("Calculator", xml =>
            new CalculatorSheet(plan, references, compares: false).Write(xml, title, Advice, rows)
        );
        yield return ("About", references.WriteAbout);
        yield return (ReferenceSheets.CoefficientsName, references.WriteCoefficients);
        if (references.HasCovariance)
        {
            yield return ("Covariance", references.WriteCovariance);
        }

        string check = "The same formulas, beside what solfit predicts. Each relative difference should be below 1E-8.";
        yield return ("Checks", xml =>
            new CalculatorSheet(plan, references, compares: true).Write(xml, title, check, checks)
        );
        if (plan.Tables.Count > 0)
        {
            yield return (ReferenceSheets.TablesName, references.WriteTables);
        }

        yield return (ReferenceSheets.TextsName, references.WriteTexts);
    }
}

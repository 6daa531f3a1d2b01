using Fitting.Models;
using Fitting.Models.Export;
using Fitting.Portable;
using Fitting.Reports.Export;
using Xunit.Abstractions;

namespace Fitting.Tests.Export;

public class CalculatorAgreementTests(ITestOutputHelper output)
{
    private const string Sheet = "Calculator";

    private static readonly string[] NeedRoots = ["subregular", "nrtl", "roots"];

    // LibreOffice takes a second or so for each workbook, and the rest repeat the kinds of formula that these have.
    private static readonly string[] Usual =
    [
        "density:consensus",
        "evans-salt:published",
        "van-laar volumes cork-1998",
        "manning-1994",
        "dew-2014",
        "functions",
        "precedence",
        "branches",
        "fluids",
        "names",
        "batches",
        "isotherms",
    ];

    [SkippableFact]
    public void EveryWorkbook_RecalculatedWithOtherInputs_GivesWhatPredictDoes()
    {
        Tools.Need("soffice");
        using var workspace = new Workspace();
        ExportCase[] exports =
        [
            .. ExportCases
                .All.Where(export => !NeedRoots.Any(export.Name.Contains))
                .Where(export => ExportCases.IsThorough || Usual.Contains(export.Name))
                .Select(WithPropertiesOfCarbonicFluids),
        ];
        string[] files = [.. exports.Select((_, k) => Invariant($"case{k}.xlsx"))];
        foreach (var (export, file) in exports.Zip(files))
        {
            File.WriteAllBytes(workspace.PathOf(file), Calculator.Write(export.Portable, export.States.Count));
            using var book = new Spreadsheet(workspace.PathOf(file), isEditable: true);
            book.ForgetValues();
            foreach (var (k, state) in export.States.Index())
            {
                foreach (var (name, value) in state)
                {
                    Spreadsheet.Type(book.At(Sheet, Spreadsheet.FirstRow + 1 + k, name), value);
                }
            }
        }

        WriteSlips(workspace.PathOf("slips.xlsx"));
        Spreadsheet.Recalculate(workspace, [.. files, "slips.xlsx"]);
        CheckSlips(workspace.PathOf("done/slips.xlsx"));

        var agreement = new Agreement("hot fluid below 390 bar", "cannot compute a property", "with CO2, give");
        foreach (var (export, file) in exports.Zip(files))
        {
            using var book = new Spreadsheet(workspace.PathOf($"done/{file}"));
            Answer Read(int row) =>
                new(
                    Array.ConvertAll(export.Observables, name => book.Number(book.At(Sheet, row, name))),
                    book.Text(book.At(Sheet, row, "Notes"))
                );

            agreement.Add(export, [.. Enumerable.Range(Spreadsheet.FirstRow + 1, export.States.Count).Select(Read)]);
            Assert.InRange(book.Number(book.At("Checks", Spreadsheet.FirstRow, "difference")), -1e-8, 1e-8);
        }

        output.WriteLine(agreement.Summary);
        Assert.True(agreement.Faults.Count == 0, string.Join('\n', agreement.Faults));
    }

    [Fact]
    public void ModelsThatNeedARoot_AreRefused() =>
        Assert.All(ExportCases.All.Where(export => NeedRoots.Any(export.Name.Contains)), export =>
            Assert.Contains(
                "no closed form",
                Assert.Throws<InputException>(() => Calculator.Write(export.Portable)).Cause,
                StringComparison.Ordinal
            )
        );

    // What a user may type, and the note that must then stand in place of a number.
    private static (object? T, object? P, object? Gas, object? Volume, string Note)[] Slips =>
        [
            (1000.0, null, 0.5, null, "give a number for P"),
            (1000.0, 8000.0, null, null, "give a number for x_CO2"),
            ("1000", 8000.0, 0.5, null, "give a number for T"),
            (1000.0, 8000.0, 0.5, "n.d.", "V_H2O must be a number, or empty"),
            (1000.0, 8000.0, 0.5, 0.0, "V_H2O must be above 0"),
            (1000.0, 8000.0, 50.0, null, "the mole fractions are negative, or add up to more than 1"),
            (null, null, null, null, ""),
        ];

    private static void WriteSlips(string path)
    {
        File.WriteAllBytes(path, Calculator.Write(PortableModels.Of(ParameterSets.Load("van-laar"))));
        using var book = new Spreadsheet(path, isEditable: true);
        book.ForgetValues();
        foreach (var (k, slip) in Slips.Index())
        {
            foreach (
                var (name, value) in ((string, object?)[])
                    [("T", slip.T), ("P", slip.P), ("x_CO2", slip.Gas), ("V_H2O", slip.Volume)]
            )
            {
                Spreadsheet.Type(book.At(Sheet, Spreadsheet.FirstRow + k, name), value);
            }
        }
    }

    private static void CheckSlips(string path)
    {
        using var book = new Spreadsheet(path);
        foreach (var (k, slip) in Slips.Index())
        {
            Assert.Equal(slip.Note, book.Text(book.At(Sheet, Spreadsheet.FirstRow + k, "Notes")));
            Assert.Equal(
                slip.Note.Length > 0 ? "#N/A" : "",
                book.Text(book.At(Sheet, Spreadsheet.FirstRow + k, "a_H2O"))
            );
        }
    }

    // As a user would take them from the Python module.
    private static ExportCase WithPropertiesOfCarbonicFluids(ExportCase export)
    {
        PortableModel model = export.Portable;
        Dictionary<string, object> Completed(Dictionary<string, object> state)
        {
            var exact = new TermEvaluator(leaf =>
                state.GetValueOrDefault(leaf.Name!) as double?
                ?? model.Inputs.FirstOrDefault(input => input.Name == leaf.Name)?.Condition.Default
                ?? double.NaN
            );
            var asked = model
                .Guards.Where(guard => guard.Kind == GuardKind.WorkbookRefusal && exact.Evaluate(guard.When) == 1)
                .ToList();
            var properties = model
                .Inputs.Where(input =>
                    input.Otherwise is not null
                    && asked.Exists(guard => guard.Text.Contains($"give {input.Name}", StringComparison.Ordinal))
                )
                .Select(input => KeyValuePair.Create(input.Name, (object)exact.Evaluate(input.Otherwise!)));
            return state.Concat(properties.Where(entry => (double)entry.Value > 0)).ToDictionary();
        }

        return export with
        {
            States = [.. export.States.Select(Completed)],
        };
    }
}

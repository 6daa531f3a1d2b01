using System.Xml;
using Fitting.Portable;
using Fitting.Reports.Formats;

namespace Fitting.Reports.Export;

/// <summary>
/// A sheet with a state on each row: inputs, predictions and notes, and to their right all the steps and flags. A row
/// refers to no other, so it can be copied down.
/// </summary>
internal sealed class CalculatorSheet
{
    private const int HeaderRows = 5;
    private const int NumberWidth = 14;
    private const int NotesWidth = 80;
    private const int LongestFormula = 8192;
    private const int MostColumns = 16_384;

    private readonly SheetPlan plan;
    private readonly bool compares;
    private readonly Dictionary<Term, int> columnOf = [];
    private readonly int firstOutput;
    private readonly int notesColumn;
    private readonly int readyColumn;
    private readonly int firstFlag;
    private readonly SheetFormula formula;
    private int row;

    /// <param name="compares">Whether solfit's prediction and the difference stand beside each output.</param>
    public CalculatorSheet(SheetPlan plan, ReferenceSheets references, bool compares)
    {
        (this.plan, this.compares) = (plan, compares);
        firstOutput = plan.Model.Inputs.Count;
        notesColumn = firstOutput + ColumnsPerOutput * plan.Outputs.Count;
        readyColumn = notesColumn + 1;
        firstFlag = readyColumn + 1 + plan.Steps.Count;
        foreach (var (k, input) in plan.Model.Inputs.Index())
        {
            columnOf[Term.Leaf(TermKind.Variable, input.Name)] = k;
        }

        foreach (var (k, step) in plan.Steps.Index())
        {
            columnOf[step] = readyColumn + 1 + k;
        }

        formula = new(
            term => columnOf.TryGetValue(term, out int column) ? Cell(column) : references.AddressOf(term),
            plan.Model.ToleratesUndefinedTerms
        );
    }

    private int ColumnsPerOutput => compares ? 3 : 1;

    /// <param name="states">Null for a row that is left for the user.</param>
    public void Write(XmlWriter xml, string title, string advice, IEnumerable<CheckState?> states)
    {
        int count = firstFlag + plan.Guards.Count;
        int[] widths =
        [
            .. Enumerable
                .Range(0, count <= MostColumns ? count : throw TooLarge())
                .Select(k => k == notesColumn ? NotesWidth : NumberWidth),
        ];
        var sheet = new SheetWriter(xml, widths, frozenRows: HeaderRows);
        sheet.NextRow();
        sheet.Text(0, title, CellStyle.BoldText);
        sheet.NextRow();
        sheet.Text(0, advice, CellStyle.Text);
        WriteHeader(sheet);
        row = HeaderRows;
        foreach (CheckState? state in states)
        {
            sheet.NextRow();
            row++;
            WriteInputs(sheet, state);
            WriteFormulas(sheet, state);
        }

        sheet.End();
    }

    private void WriteHeader(SheetWriter sheet)
    {
        var inputs = plan.Model.Inputs.Select(input =>
            (
                Group: input.Condition.Optional ? "Optional" : "Inputs",
                input.Name,
                Unit: input.Labels.Count > 0 ? "label" : ModelFacts.UnitOf(plan.Model, input.Name, input.Condition.Unit)
            )
        );
        var outputs = plan.Outputs.SelectMany(output =>
            new[]
            {
                (output.Observable.Name, ModelFacts.UnitOf(plan.Model, output.Observable.Name, output.Observable.Unit)),
                ("by solfit", output.Observable.Unit),
                ("difference", "relative"),
            }
                .Take(ColumnsPerOutput)
                .Select(header => ("Predictions", header.Item1, header.Item2))
        );
        (string Group, string Name, string Unit)[] headers =
        [
            .. inputs,
            .. outputs,
            ("Predictions", "Notes", ""),
            ("Steps", "has inputs", ""),
            .. plan.Steps.Select(step => ReferenceSheets.HeaderOf(step)),
            .. plan.Guards.Select((_, k) => ("Flags", Invariant($"text {k + 1}"), "")),
        ];
        WriteRow(
            headers.Select((header, k) => k > 0 && headers[k - 1].Group == header.Group ? "" : header.Group),
            CellStyle.Text
        );
        WriteRow(headers.Select(header => header.Name), CellStyle.ColumnName);
        WriteRow(headers.Select(header => header.Unit), CellStyle.ColumnUnit);

        void WriteRow(IEnumerable<string> texts, CellStyle style)
        {
            sheet.NextRow();
            foreach (var (column, text) in texts.Index().Where(cell => cell.Item.Length > 0 || style != CellStyle.Text))
            {
                sheet.Text(column, text, style);
            }
        }
    }

    private void WriteInputs(SheetWriter sheet, CheckState? state)
    {
        foreach (var (column, input) in plan.Model.Inputs.Index())
        {
            double? number =
                state is null ? input.Condition.Default
                : state.Numbers.TryGetValue(input.Name, out double given) ? given
                : null;
            if (input.Labels.Count > 0)
            {
                sheet.Text(column, state?.Labels[input.Name] ?? "", CellStyle.InputText);
            }
            else if (number is { } value)
            {
                sheet.Number(column, value, CellStyle.Input);
            }
            else
            {
                sheet.Text(column, "", CellStyle.Input);
            }
        }
    }

    private void WriteFormulas(SheetWriter sheet, CheckState? state)
    {
        void Put(int column, string text, object value, CellStyle style = CellStyle.Number) =>
            sheet.Formula(column, text.Length <= LongestFormula ? text : throw TooLarge(), value, style);

        var defaults = plan
            .Model.Inputs.Where(input => input.Condition.Default is not null)
            .ToDictionary(input => input.Name, input => input.Condition.Default!.Value);
        TermEvaluator cells = plan.EvaluatorAt(
            state ?? new(defaults, new Dictionary<string, string>(), new Dictionary<string, double>())
        );
        bool isReady = plan.InputGuards.All(guard => cells.Evaluate(guard.When) != 1);
        bool[] flags =
        [
            .. plan.Guards.Select(
                (guard, k) => (isReady || k < plan.InputGuards.Count) && cells.Evaluate(guard.When) == 1
            ),
        ];
        string ready = Cell(readyColumn);

        foreach (var (k, (observable, term)) in plan.Outputs.Index())
        {
            int column = firstOutput + ColumnsPerOutput * k;
            double value = cells.Evaluate(term);
            Put(
                column,
                UnlessEmpty($"IF({IsRefused()},NA(),IFERROR({formula.Of(term)},NA()))"),
                state is null ? "" : value,
                CellStyle.BoldNumber
            );
            if (compares && state!.Expected[observable.Name] is var expected && double.IsFinite(expected))
            {
                sheet.Number(column + 1, expected, CellStyle.Number);
                var (found, wanted) = (Cell(column), Cell(column + 1));
                Put(
                    column + 2,
                    $"IF({wanted}=0,{found},{found}/{wanted}-1)",
                    expected == 0 ? value : value / expected - 1,
                    CellStyle.SmallNumber
                );
            }
        }

        Put(
            notesColumn,
            UnlessEmpty(Notes()),
            state is null ? "" : string.Join("; ", plan.Guards.Where((_, k) => flags[k]).Select(guard => guard.Text))
        );
        Put(
            readyColumn,
            plan.InputGuards.Count == 0 ? "1" : $"IF(SUM({Flags(plan.InputGuards.Count)})=0,1,0)",
            isReady ? 1.0 : 0.0
        );
        foreach (Term step in plan.Steps)
        {
            Term value = step.Operands[0];
            string text = value.IsTruth ? $"IF({formula.Of(value)},1,0)" : formula.Of(value);
            Put(columnOf[step], $"IF({ready},{text},\"\")", isReady ? cells.Evaluate(step) : "");
        }

        foreach (var (k, guard) in plan.Guards.Index())
        {
            string flag = $"IFERROR(IF({formula.Of(guard.When)},1,0),0)";
            Put(firstFlag + k, k < plan.InputGuards.Count ? flag : $"IF({ready},{flag},0)", flags[k] ? 1.0 : 0.0);
        }
    }

    // The first refusal, or else all the notes.
    private string Notes()
    {
        var notes = Enumerable
            .Range(plan.RefusalCount, plan.Guards.Count - plan.RefusalCount)
            .Select(k => $"IF({Cell(firstFlag + k)},\"; \"&{ReferenceSheets.Texts(k, k)},\"\")");
        string all = $"MID({string.Join('&', notes)},3,{SheetWriter.LongestCell})";
        return plan.RefusalCount == 0
            ? all
            : $"IF({IsRefused()},INDEX({ReferenceSheets.Texts(0, plan.RefusalCount - 1)},"
                + $"MATCH(1,{Flags(plan.RefusalCount)},0)),{all})";
    }

    // A row in which the user has typed nothing stays empty.
    private string UnlessEmpty(string text)
    {
        string[] typed =
        [
            .. plan
                .Model.Inputs.Index()
                .Where(input => input.Item.Condition is { Default: null, Optional: false })
                .Select(input => Cell(input.Index)),
        ];
        return typed.Length == 0 ? text : $"IF(COUNTA({string.Join(',', typed)})=0,\"\",{text})";
    }

    private string IsRefused() => plan.RefusalCount == 0 ? "FALSE" : $"SUM({Flags(plan.RefusalCount)})>0";

    private string Flags(int count) => $"{Cell(firstFlag)}:{Cell(firstFlag + count - 1)}";

    private string Cell(int column) => Invariant($"{SheetWriter.ColumnName(column)}{row}");

    private InputException TooLarge() =>
        new(null, $"'{plan.Model.Name}' is too large for the cells of a workbook.", "Use --format python.");
}

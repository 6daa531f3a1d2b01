using System.Xml;
using Fitting.Portable;
using Fitting.Reports.Formats;

namespace Fitting.Reports.Export;

/// <summary>The sheets of a calculator that hold no formulas, and the addresses of what is on them.</summary>
internal sealed class ReferenceSheets(SheetPlan plan)
{
    public const string CoefficientsName = "Coefficients";
    public const string TablesName = "Tables";
    public const string TextsName = "Texts";

    // Below a title and a header.
    private const int FirstRow = 3;
    private const int NumberWidth = 22;
    private const int TextWidth = 120;

    private readonly ModelFacts facts = new(plan.Model);
    private readonly IReadOnlyList<(string Name, double[] Row)> root = plan.Model.CovarianceRoot();

    public bool HasCovariance => root.Count > 0;

    /// <summary>The cells of some of the plan's texts.</summary>
    public static string Texts(int first, int last) =>
        Invariant($"{TextsName}!$B${FirstRow + first}") + (last == first ? "" : Invariant($":$B${FirstRow + last}"));

    /// <summary>The routine that a step belongs to, if any, and its name there.</summary>
    public static (string Group, string Name, string Unit) HeaderOf(Term step) =>
        step.Name!.Split(": ") is [var routine, var name] ? (routine, name, "") : ("Steps", step.Name, "");

    /// <summary>Of a coefficient, a label, or the column of a table.</summary>
    public string AddressOf(Term term)
    {
        if (term.Kind == TermKind.Coefficient)
        {
            int index = facts.Info.Parameters.Index().First(p => p.Item.Name == term.Name).Index;
            return Invariant($"{CoefficientsName}!$B${FirstRow + index}");
        }

        if (term.Kind == TermKind.HasLabel)
        {
            int position = plan.Texts.Index().Last(text => text.Item == term.Name).Index;
            return Texts(position, position);
        }

        NumberTable table = term.Table!;
        int first = FirstRow + plan.Tables.TakeWhile(other => other != table).Sum(other => other.Rows.Count + FirstRow);
        string column = SheetWriter.ColumnName(table.IndexOf(term.Name!));
        return Invariant($"{TablesName}!${column}${first}:${column}${first + table.Rows.Count - 1}");
    }

    public void WriteCoefficients(XmlWriter xml)
    {
        var errors = root.ToDictionary(row => row.Name, row => Math.Sqrt(row.Row.Sum(x => x * x)));
        var rows = facts.Coefficients.Select(c =>
            (object?[])
                [
                    c.Info.Name,
                    c.Value,
                    c.Info.Unit,
                    errors.TryGetValue(c.Info.Name, out double error) ? error
                    : facts.IsFixed(c.Info.Name) ? "fixed"
                    : null,
                ]
        );
        var sheet = new SheetWriter(xml, [.. Enumerable.Repeat(NumberWidth, 4)]);
        WriteTable(
            sheet,
            "The calculator uses these cells. Copy all their digits: correlated coefficients cancel.",
            ["Name", "Value", "Unit", "Standard error"],
            rows
        );
        sheet.End();
    }

    public void WriteCovariance(XmlWriter xml)
    {
        var rows = root.Select(a =>
            (object?[])[a.Name, .. root.Select(b => (object)a.Row.Zip(b.Row, (x, y) => x * y).Sum())]
        );
        var sheet = new SheetWriter(xml, [.. Enumerable.Repeat(NumberWidth, root.Count + 1)]);
        WriteTable(
            sheet,
            "The covariance of the coefficients, with what they inherit from any earlier fit.",
            ["", .. root.Select(row => row.Name)],
            rows
        );
        sheet.End();
    }

    public void WriteTables(XmlWriter xml)
    {
        var sheet = new SheetWriter(
            xml,
            [.. Enumerable.Repeat(NumberWidth, plan.Tables.Max(table => table.Columns.Count))]
        );
        foreach (NumberTable table in plan.Tables)
        {
            WriteTable(sheet, table.Summary, table.Columns, table.Rows.Select(row => row.Cast<object?>().ToArray()));
            sheet.NextRow();
        }

        sheet.End();
    }

    public void WriteTexts(XmlWriter xml)
    {
        var sheet = new SheetWriter(xml, [NumberWidth / 2, TextWidth]);
        var rows = plan.Texts.Select(
            (text, k) => (object?[])[k < plan.Guards.Count ? Invariant($"text {k + 1}") : "label", text]
        );
        WriteTable(sheet, "What each flag of the calculator says, and the labels that it knows.", ["", "Text"], rows);
        sheet.End();
    }

    public void WriteAbout(XmlWriter xml)
    {
        PortableModel model = plan.Model;
        string Spans(IEnumerable<KeyValuePair<string, Modelling.Interval>> spans) =>
            string.Join(
                "; ",
                spans.Select(span =>
                    $"{span.Key} "
                    + SheetGuards.Span(span.Value, model.Inputs.First(input => input.Name == span.Key).Condition.Unit)
                )
            );

        var declared = model
            .Inputs.Where(input => input.Condition.Range is not null)
            .Select(input => KeyValuePair.Create(input.Name, input.Condition.Range!.Value));
        (string Heading, IEnumerable<string> Lines)[] sections =
        [
            ("Model", [facts.Info.Title, facts.Origin, .. facts.Settings]),
            ("Citation", [facts.Info.Citation ?? ""]),
            ("Equations", facts.Info.Equations),
            ("Range", [Spans(declared)]),
            ("Calibration rows", model.CalibratedRegions.Select(region => Spans(region.Spans))),
            (
                "Optional inputs",
                model
                    .Inputs.Where(input => input.Description is not null)
                    .Select(input => $"{input.Name}: {input.Description}.")
            ),
            (
                "Labels",
                model
                    .Inputs.Where(input => input.Labels.Count > 0)
                    .Select(input => $"{input.Name}: {string.Join(", ", input.Labels)}")
            ),
            ("Corrections", facts.Info.Corrections),
            ("Substitutes", model.Substitutes),
            ("Data", facts.Data),
            ("Warnings of the fit", facts.Warnings),
        ];
        var sheet = new SheetWriter(xml, [NumberWidth, TextWidth]);
        foreach (var (heading, lines) in sections)
        {
            foreach (var (k, line) in lines.SelectMany(Wrapped).Index())
            {
                sheet.NextRow();
                sheet.Text(0, k == 0 ? heading : "", CellStyle.BoldText);
                sheet.Text(1, line, CellStyle.Text);
            }
        }

        sheet.End();
    }

    // Not every viewer makes a row as tall as its wrapped text.
    private static IEnumerable<string> Wrapped(string text)
    {
        string line = "";
        foreach (string word in text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + word.Length > TextWidth)
            {
                yield return line;
                line = "   ";
            }

            line += line.Length > 0 ? " " + word : word;
        }

        if (line.Length > 0)
        {
            yield return line;
        }
    }

    private static void WriteTable(
        SheetWriter sheet,
        string title,
        IEnumerable<string> header,
        IEnumerable<object?[]> rows
    )
    {
        sheet.NextRow();
        sheet.Text(0, title, CellStyle.Text);
        sheet.NextRow();
        foreach (var (column, name) in header.Index())
        {
            sheet.Text(column, name, CellStyle.Header);
        }

        foreach (object?[] row in rows)
        {
            sheet.NextRow();
            foreach (var (column, cell) in row.Index())
            {
                if (cell is double number && double.IsFinite(number))
                {
                    sheet.Number(column, number, CellStyle.Number);
                }
                else if (cell is string text)
                {
                    sheet.Text(column, text, CellStyle.Text);
                }
            }
        }
    }
}

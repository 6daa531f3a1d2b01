using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Supplements;

/// <summary>Measurements of one quantity, each listed once, beside what several fits make of them.</summary>
internal sealed class RowTable
{
    // With more fits there is room for their deviations only, and with more still for neither.
    private const int MostWithValues = 2;
    private const int MostWithDeviations = 6;

    private const string HeldOut = "†";

    private readonly OrderedDictionary<Identity, Dictionary<string, RowResult>> lines = [];
    private readonly List<PublishedFit> fits = [];

    public IReadOnlyList<PublishedFit> Fits => fits;

    /// <summary>A row is the same in two fits if all that was stated about it is.</summary>
    public void Add(PublishedFit fit, IEnumerable<RowResult> rows)
    {
        fits.Add(fit);
        Dictionary<Identity, int> replicates = [];
        foreach (RowResult row in rows)
        {
            Identity first = IdentityOf(row);
            int replicate = replicates[first] = replicates.GetValueOrDefault(first) + 1;
            Identity identity = first with { Replicate = replicate };
            lines.TryAdd(identity, []);
            lines[identity][fit.Result.Name] = row;
        }
    }

    /// <summary>Whether a fit's rows belong here, as they do if the table has any of them.</summary>
    public bool Shares(IEnumerable<RowResult> rows) =>
        rows.Any(row => lines.ContainsKey(IdentityOf(row) with { Replicate = 1 }));

    /// <param name="numberOf">Gives a remark its number.</param>
    /// <param name="namesFits">Whether the supplement has several fits.</param>
    public Table ToTable(Func<string, int> numberOf, bool namesFits)
    {
        var all = lines.Values.GroupBy(line => line.Values.First().Study).SelectMany(study => study).ToList();
        RowResult[] rows = [.. all.SelectMany(line => line.Values)];
        Column[] stated = [.. StatedColumns(rows)];
        string[] Remarks(Dictionary<string, RowResult> line) =>
            [
                .. line
                    .Values.SelectMany(RowRemarks.Of)
                    .SelectMany(remark => ReaderText.Remark(remark).Split("; "))
                    .Distinct(),
            ];
        bool hasRemarks = rows.Any(row => RowRemarks.Of(row).Any());
        Cell Numbers(IEnumerable<string> remarks) =>
            new(string.Join(", ", remarks.Select(numberOf).Order())) { Style = CellText.Figure };

        (PublishedFit Fit, Column Column)[] computed =
        [
            .. fits.SelectMany(fit => ComputedColumns(fit, rows).Select(column => (fit, column))),
        ];
        TableRow Line(Dictionary<string, RowResult> line) =>
            new([
                .. stated.Select(column => column.Of([.. line.Values])),
                .. computed.Select(each =>
                    line.TryGetValue(each.Fit.Result.Name, out RowResult? row) ? each.Column.Of([row]) : ""
                ),
                .. When(hasRemarks, Numbers(Remarks(line))),
            ]);

        string[] header =
        [
            .. stated.Concat(computed.Select(each => each.Column)).Select(column => column.Header),
            .. When(hasRemarks, "Remark"),
        ];
        return new("Data", string.Join(' ', Caption(rows, namesFits)), header, [.. all.Select(Line)])
        {
            Medium = Medium.Page,
            Glossary = fits[0].Glossary,
            IsGrouped = true,
            LiteralHeadersFrom = stated.Length,
        };
    }

    private static Identity IdentityOf(RowResult row) =>
        new(
            row.Study,
            row.Run,
            row.Observable,
            row.Kind,
            row.Measured,
            string.Join(
                ' ',
                row.Conditions.Where(c => c.Value != 0 && !Quantities.IsMark(c.Key))
                    .OrderBy(c => c.Key, StringComparer.Ordinal)
            )
        );

    private static bool IsGlobal(RowResult[] rows) => rows[0].Conditions.Count == 0;

    // What fits state alike, or else each of their values.
    private static Cell Stated(RowResult[] line, Func<RowResult, double?> value) =>
        line.Select(value).Distinct().ToList() is { Count: > 1 } several
            ? new(string.Join(" / ", line.Select(row => Given(value(row), 3).Text))) { Style = CellText.Figure }
            : Given(value(line[0]), 3);

    private IEnumerable<Column> StatedColumns(RowResult[] rows)
    {
        yield return new("Study", line => line[0].Study);
        if (rows.Any(row => row.Run.Length > 0))
        {
            yield return new("Run", line => line[0].Run);
        }

        string[] conditions = WorkbookTables.Conditions(rows);
        foreach (string name in conditions.Where(name => !Quantities.IsMark(name)).OrderBy(name => name != "T"))
        {
            yield return new(Quantities.TitleOf(fits[0].Result, name), line =>
                name == "P" && line[0].Conditions.IsSaturated ? "sat." : WorkbookTables.Condition(line[0], name)
            );
        }

        foreach (string column in Quantities.LabelColumns(conditions))
        {
            string Label(RowResult[] line) =>
                line.Select(row => Quantities.LabelOf(row.Conditions, column)).OfType<string>().FirstOrDefault("");
            yield return new(column, line => new(Label(line)) { Style = CellText.Literal });
        }

        if (IsGlobal(rows))
        {
            yield return new("Quantity", line => Plots.FitFigures.Quantity(fits[0].Result, line[0].Observable));
        }

        yield return new("Measured", line =>
            new(Sign(line[0].Kind) + GivenOrRounded(line[0].Measured).Text, line[0].Measured)
        );
        if (rows.Any(row => row.Sigma is not null))
        {
            yield return new("Uncertainty", line => Stated(line, row => row.Sigma));
        }

        if (rows.Any(row => row.Weight != 1))
        {
            yield return new("Weight", line => Stated(line, row => row.Weight));
        }
    }

    private IEnumerable<Column> ComputedColumns(PublishedFit fit, RowResult[] rows)
    {
        static Cell Deviation(RowResult row)
        {
            Cell cell = WorkbookTables.Deviation(row, 1);
            return row.Role == Role.Calibration ? cell : cell with { Shown = $"{HeldOut}\u00A0{cell.Text}" };
        }

        string name = fit.Result.Name;
        if (fits.Count <= MostWithValues)
        {
            yield return new(fits.Count == 1 ? "Calculated" : $"Calculated, {name}", line =>
                Significant(line[0].Calculated, IsGlobal(rows) ? 5 : 4)
            );
        }

        if (fits.Count <= MostWithDeviations)
        {
            yield return new(fits.Count == 1 ? "Deviation (%)" : $"Deviation (%), {name}", line => Deviation(line[0]));
        }
    }

    private IEnumerable<string> Caption(RowResult[] rows, bool namesFits)
    {
        string quantity = IsGlobal(rows)
            ? "Properties of the system as a whole"
            : $"Values of {Plots.FitFigures.Quantity(fits[0].Result, rows[0].Observable)}";
        string users =
            $"{(fits.Count > 1 ? "fits" : "fit")} {MethodText.List(fits.Select(fit => $"'{fit.Result.Name}'"))}";
        yield return namesFits ? $"{quantity}, in the {users}." : $"{quantity}.";
        if (fits.Count > MostWithDeviations)
        {
            yield return "The workbook gives the rows of each fit, with their calculated values.";
        }
        else
        {
            yield return "The deviation is 100 (calculated − measured)/measured.";
            if (rows.Any(row => row.Role != Role.Calibration))
            {
                yield return $"A dagger ({HeldOut}) marks a row that was held out of the fit.";
            }

            if (lines.Values.Any(line => line.Count < fits.Count))
            {
                yield return "A blank marks one that the fit did not use.";
            }
        }

        if (rows.Any(row => row.Kind != ObservationKind.Point))
        {
            yield return "The signs > and < mark half-brackets, whose deviation is from the bound.";
        }

        if (lines.Values.Any(line => line.Values.DistinctBy(row => (row.Sigma, row.Weight)).Count() > 1))
        {
            yield return "Where the fits state different uncertainties or weights, these are in the order of the fits.";
        }
    }

    /// <param name="Replicate">Tells apart rows of one fit that are alike in all else.</param>
    private sealed record Identity(
        string Study,
        string Run,
        string Observable,
        ObservationKind Kind,
        double Measured,
        string Conditions,
        int Replicate = 0
    );

    /// <param name="Of">Takes the row as each of its fits has it.</param>
    private sealed record Column(string Header, Func<RowResult[], Cell> Of);
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Reads the GEMSFITS import format by rewriting it as an ordinary table. There, sT is in °C and sP in bar, with 0 for
/// saturation. Each amount is followed by its own error and unit, which are grams and molal where they are empty.
/// </summary>
internal sealed class GemsfitsTable
{
    // Up to this molality, H2 or O2 only sets the redox state.
    private const double RedoxTrace = 1e-3;

    private static readonly Dictionary<string, string> Labels = new()
    {
        ["expdataset"] = Fields.Study,
        ["sample"] = Fields.Run,
        ["comment"] = Fields.Note,
    };

    private readonly RawTable table;
    private readonly ReadOptions options;
    private readonly string[] header;
    private readonly List<GemsfitsColumn> columns;
    private readonly List<GemsfitsColumn> analyses;
    private readonly List<GemsfitsColumn> waters;

    // The components that are neither water nor the solid, and the solutes among them.
    private readonly List<GemsfitsColumn> others;
    private readonly List<Substance> solutes;
    private readonly DecimalStyle style;

    public GemsfitsTable(RawTable table, ReadOptions options)
    {
        (this.table, this.options) = (table, options);
        Column[] named = ColumnReader.Read(table.Rows[0].Cells, options);
        header = [.. named.Select(column => column.Header)];
        columns = GemsfitsColumn.Of(header).FindAll(column => named[column.Index].Use != Use.Ignored);
        style = DecimalStyle.Of(options.DecimalMark, table.Rows.SelectMany(row => row.Cells));
        analyses = Analyses();
        waters = columns.FindAll(column => column.Substance == Substance.Water);
        if (waters.Count == 0)
        {
            throw Lacks("comp.H2O");
        }

        others = columns.FindAll(column =>
            column.Component is not null && !waters.Contains(column) && !IsSolid(column)
        );
        var soluble = others
            .Select(column => column.Substance)
            .OfType<Substance>()
            .Where(substance => substance.IsSoluble)
            .ToList();
        solutes = [.. Formulas.UsualSolutes.Intersect(soluble).Union(soluble)];
    }

    public static bool Holds(RawTable table) =>
        table.Rows is [var header, ..]
        && header.Cells.Contains("sT")
        && header.Cells.Contains("sP")
        && header.Cells.Contains("expdataset");

    public ReadResult Read()
    {
        var plain = new RawTable(table.Source);
        plain.Notices.AddRange(table.Notices);
        plain.Add(table.Rows[0].Line, PlainHeader());
        foreach (RawRow row in table.Rows.Skip(1))
        {
            if (row.Cells.Length > header.Length && row.Cells.AsSpan(header.Length).ContainsAnyExcept(""))
            {
                throw RowWidths.Mismatch(table, row, header);
            }

            // Without a measurement, a row is kept to be counted.
            var measured = analyses.FindAll(column => !NumberCell.IsMissing(row[column.Index]));
            foreach (GemsfitsColumn analysis in measured.Count > 0 ? measured : analyses[..1])
            {
                plain.Add(row with { Cells = PlainRow(row, analysis), Struck = row.Struck is null ? null : [1] });
            }
        }

        ReadResult result = TableInterpreter.Interpret(
            plain,
            options with
            {
                DecimalMark = '.',
                Rename = new Dictionary<string, string>(),
                Ignore = [],
                Columns = null,
            }
        );
        return result with
        {
            Rows =
            [
                .. result.Rows.Select(row =>
                    row with
                    {
                        Conditions = row.Conditions.Only(name =>
                            !Solutes.IsCondition(name) || row.Conditions[name] != 0
                        ),
                    }
                ),
            ],
            Columns =
            [
                .. header
                    .Index()
                    .Where(entry => entry.Item.Length > 0)
                    .Select(entry => Account(entry.Index, result.Rows)),
            ],
            Unmatched = [.. ColumnReader.Unmatched(table.Rows[0].Cells, options)],
        };
    }

    private static string ObservableOf(GemsfitsColumn analysis) =>
        Solubility.MolalityOf(
            analysis.Analysed!.MolesOf(QuartzSystem.Dissolved) is null ? analysis.Analysed : QuartzSystem.Dissolved
        );

    private static string Write(double? number) => number is { } value ? NumberCell.Write(value) : "";

    private List<GemsfitsColumn> Analyses()
    {
        var all = columns.FindAll(column =>
            column.Analysed is not null && Solubility.Dissolved(ObservableOf(column)) is not null
        );
        var asked = all.FindAll(column =>
            options.Observables.Any(name => Solubility.AreOneQuantity(name, ObservableOf(column)))
        );
        return options.TakesAnySolubility || asked.Count == 0
            ? (all.Count > 0 ? all : throw Lacks("phase.aq_gen.IC.Si.Q"))
            : asked;
    }

    private bool IsSolid(GemsfitsColumn component) =>
        analyses.TrueForAll(analysis => component.Substance?.MolesOf(analysis.Analysed!) is not null);

    private InputException Lacks(string name) =>
        new(
            table.Where(table.Rows[0].Line),
            $"This GEMSFITS table has no column like '{name}'; the columns are: {string.Join(", ", columns.Select(column => column.Header))}.",
            "Only experiments on the solubility of a solid in an aqueous fluid can be read."
        );

    // With a study and a standing it is a table in the form that solfit writes, in which nothing is left to guess.
    private string[] PlainHeader() =>
        [
            .. Labels.Values,
            Fields.Weight,
            "T (C)",
            "sigma_T",
            "P (bar)",
            "sigma_P",
            .. analyses.Select(analysis => $"{ObservableOf(analysis)} (mol/kg)"),
            Fields.Sigma,
            Fields.Solid,
            Fields.Given,
            Fields.GivenUnit,
            Fields.Exclude,
            Fields.Standing,
            .. solutes.SelectMany(solute => (string[])[$"{solute} (mol/kg)", $"sigma_{solute} (mol/kg)"]),
        ];

    private string[] PlainRow(RawRow row, GemsfitsColumn analysis)
    {
        var (temperature, temperatureError) = State(row, "sT", Unit.Celsius);
        var (pressure, pressureError) = State(row, "sP", Unit.Find("bar")!);
        var (molality, sigma) = Measurement(row, analysis);
        string bound = string.Concat(row[analysis.Index].TakeWhile(c => c is '<' or '>'));
        var present = others.FindAll(column =>
            !NumberCell.IsNothing(row[column.Index]) && !IsSolidOf(column, analysis) && !IsRedoxTrace(row, column)
        );
        string? foreign = present.Find(column => column.Substance?.IsSoluble != true)?.Component;
        return
        [
            .. Labels.Keys.Select(name => Find(name) is { } column ? row[column.Index] : ""),
            Find(Fields.Weight) is { } weight ? Write(Number(row, weight, row[weight.Index])) : "",
            Write(temperature),
            Write(temperatureError),
            pressure == 0 ? "sat" : Write(pressure),
            Write(pressureError),
            .. analyses.Select(column => column == analysis && molality is not null ? bound + Write(molality) : ""),
            sigma > 0 ? Write(sigma) : "",
            GemsfitsSolid.Of(row, columns, analysis.Analysed!),
            row[analysis.Index],
            analysis.UnitIn(row) is { Length: > 0 } unit ? unit : "molal",
            foreign is null ? "" : $"the system holds {foreign}, which no model describes",
            nameof(Standing.Measured),
            .. solutes.SelectMany(solute => SoluteCells(row, present.FindAll(column => column.Substance == solute))),
        ];
    }

    private static bool IsSolidOf(GemsfitsColumn component, GemsfitsColumn analysis) =>
        component.Substance?.MolesOf(analysis.Analysed!) is not null;

    private bool IsRedoxTrace(RawRow row, GemsfitsColumn component) =>
        component.Substance?.Formula is "H2" or "O2" && Molality(row, component, row[component.Index]) <= RedoxTrace;

    private string[] SoluteCells(RawRow row, List<GemsfitsColumn> components)
    {
        double sigma = Math.Sqrt(components.Sum(column => Math.Pow(Molality(row, column, column.ErrorIn(row)), 2)));
        return
        [
            Write(components.Sum(column => Molality(row, column, row[column.Index]))),
            sigma > 0 ? Write(sigma) : "",
        ];
    }

    private double Molality(RawRow row, GemsfitsColumn component, string amount)
    {
        if (NumberCell.IsNothing(amount))
        {
            return 0;
        }

        double kilograms =
            waters.Sum(water => Moles(row, water, row[water.Index], 0)) * Substance.Water.MolarMass / 1000;
        return kilograms > 0
            ? Moles(row, component, amount, kilograms) / kilograms
            : throw Fault(row, waters[0], "The system has no water.", "Give its amount.");
    }

    private double Moles(RawRow row, GemsfitsColumn component, string amount, double kilogramsOfWater)
    {
        double molarMass = component.Substance!.MolarMass;
        return (Number(row, component, amount) ?? 0)
            * component.UnitIn(row).ToLowerInvariant() switch
            {
                "" or "g" or "gram" => 1 / molarMass,
                "kg" => 1000 / molarMass,
                "mg" => 1e-3 / molarMass,
                "mol" or "mole" => 1,
                "mmol" => 1e-3,
                "molal" when kilogramsOfWater > 0 => kilogramsOfWater,
                _ => throw UnknownUnit(row, component, "g, kg, mg, mole, mmol or molal"),
            };
    }

    private (double? Value, double? Sigma) Measurement(RawRow row, GemsfitsColumn analysis)
    {
        double? error = Number(row, analysis, analysis.ErrorIn(row));
        return (Number(row, analysis, row[analysis.Index]), analysis.UnitIn(row).ToLowerInvariant()) switch
        {
            (null, _) => (null, null),
            (var value, "" or "molal") => (value, error),
            ({ } log, "log_molal" or "log molal") => (Math.Pow(10, log), error * (Math.Pow(10, log) * Math.Log(10))),
            _ => throw UnknownUnit(row, analysis, "molal or log_molal"),
        };
    }

    // In °C or bar, whatever unit a column beside it gives.
    private (double? Value, double? Sigma) State(RawRow row, string name, Unit usual)
    {
        GemsfitsColumn column = Find(name) ?? throw Lacks(name);
        Unit unit =
            column.UnitIn(row).Length == 0 ? usual
            : Unit.Find(HeaderText.Key(column.UnitIn(row))) is { } stated && stated.Dimension == usual.Dimension
                ? stated
            : throw UnknownUnit(row, column, Unit.Choices(other => other.Dimension == usual.Dimension));
        double? value = Number(row, column, row[column.Index]);
        return (
            unit == usual || value is null ? value : unit.ToBase(value.Value) - usual.Offset,
            Number(row, column, column.ErrorIn(row)) * unit.Factor
        );
    }

    private GemsfitsColumn? Find(string name) => columns.Find(column => column.Header == name);

    private double? Number(RawRow row, GemsfitsColumn column, string text)
    {
        try
        {
            return NumberCell.IsMissing(text) ? null : NumberCell.Parse(text, style).Value;
        }
        catch (InputException error)
        {
            throw Fault(row, column, error.Cause, error.Remedy);
        }
    }

    private InputException UnknownUnit(RawRow row, GemsfitsColumn column, string choices) =>
        Fault(row, column, $"The unit '{Names.Shorten(column.UnitIn(row))}' is unknown here.", $"Use {choices}.");

    private InputException Fault(RawRow row, GemsfitsColumn column, string cause, string remedy) =>
        new($"{table.Where(row.Line)}, column '{column.Header}'", cause, remedy);

    private ColumnAccount Account(int index, IReadOnlyList<Observation> rows)
    {
        string written = table.Rows[0][index];
        if (columns.Find(column => column.Index == index) is { } own)
        {
            var (role, name, reason) = Role(own, rows);
            string[] units = [.. table.Rows.Skip(1).Select(own.UnitIn).Where(unit => unit.Length > 0).Distinct()];
            string usual = own.Header switch
            {
                "sT" => "°C",
                "sP" => "bar",
                _ => own.Component is not null ? "g"
                : own.Analysed is not null ? "molal"
                : "",
            };
            return new(written, role, name, units.Length > 0 ? string.Join(", ", units) : usual, reason);
        }

        if (columns.Find(column => column.UnitIndex == index) is { } described)
        {
            return new(written, ColumnRole.Label, "", "", $"the unit of '{described.Header}'");
        }

        GemsfitsColumn? owner = columns.Find(column => column.ErrorIndex == index);
        bool isUsed =
            owner is not null
            && (
                analyses.Contains(owner)
                || owner.Header is "sT" or "sP"
                || (others.Contains(owner) && owner.Substance?.IsSoluble == true)
            );
        return isUsed
            ? new(written, ColumnRole.Error, owner!.Header, "", $"1σ of '{owner.Header}', which it follows")
            : new(
                written,
                ColumnRole.Unused,
                "",
                "",
                owner is null ? "ignored, as asked" : $"the error of '{owner.Header}', which is not used"
            );
    }

    private (ColumnRole Role, string Name, string Reason) Role(
        GemsfitsColumn column,
        IReadOnlyList<Observation> rows
    ) =>
        column switch
        {
            { Header: "sT" } => (ColumnRole.Condition, Fields.Temperature, "the temperature"),
            { Header: "sP" } => (ColumnRole.Condition, Fields.Pressure, "the pressure, with 0 for saturation"),
            { Header: Fields.Weight } => (ColumnRole.Label, Fields.Weight, Accounts.OfWeights(rows)),
            _ when Labels.TryGetValue(column.Header, out string? label) => (ColumnRole.Label, label, $"the {label}"),
            _ when analyses.Contains(column) => (ColumnRole.Measured, ObservableOf(column), "the measured value"),
            _ when waters.Contains(column) => (ColumnRole.Solute, "", "the water, against which the solutes are set"),
            { Substance.Formula: "H2" or "O2" } => (
                ColumnRole.Solute,
                Solutes.ConditionOf(column.Substance.Formula),
                Invariant($"a solute above {RedoxTrace} molal; less only sets the redox state")
            ),
            { Substance.IsSoluble: true } => (
                ColumnRole.Solute,
                Solutes.ConditionOf(column.Substance.Formula),
                "a solute"
            ),
            _ when others.Contains(column) => (
                ColumnRole.Solute,
                "",
                "a row that holds this beside its own solid is left out"
            ),
            { Component: not null } => (ColumnRole.Solid, "", "the solid, taken to be in excess"),
            { Limited: not null } => (ColumnRole.Solid, "", "0 keeps this solid out"),
            _ => (ColumnRole.Unused, "", "the model has no need of it"),
        };
}

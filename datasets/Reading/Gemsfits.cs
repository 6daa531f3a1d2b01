using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Rewrites a table in the GEMSFITS import format as an ordinary one. There, sT is in °C, sP in bar with 0 for
/// saturation, and each amount is followed by its own error and unit columns, so that headers repeat.
/// </summary>
internal static class Gemsfits
{
    private const string Silica = "phase.aq_gen.IC.Si.Q";

    // The water itself, the excess of solid, and the trace of gas that sets the redox state.
    private static readonly string[] NotSolutes = ["comp.H2O", "comp.SiO2", "comp.H2", "comp.O2"];

    public static bool Holds(RawTable table) =>
        table.Rows is [var header, ..]
        && header.Cells.Contains("sT")
        && header.Cells.Contains("sP")
        && header.Cells.Contains("expdataset");

    public static RawTable Rewrite(RawTable table, char? decimalMark)
    {
        RawRow header = table.Rows[0];
        int Find(string name) =>
            Array.IndexOf(header.Cells, name) is >= 0 and int i
                ? i
                : throw new InputException(
                    table.Where(header.Line),
                    $"This GEMSFITS table has no column '{name}'.",
                    "Only experiments on dissolved silica can be read."
                );
        var solutes = header
            .Cells.Index()
            .Where(c => c.Item.StartsWith("comp.", StringComparison.Ordinal) && !NotSolutes.Contains(c.Item))
            .ToList();
        var style = DecimalStyle.Of(decimalMark, table.Rows.SelectMany(row => row.Cells));
        int silica = Find(Silica),
            water = Find("comp.H2O");

        var plain = new RawTable(table.Source);
        plain.Notices.AddRange(table.Notices);
        plain.Add(
            header.Line,
            [
                "study",
                "run",
                "note",
                "weight",
                "T (C)",
                "P (bar)",
                "m_SiO2 (mol/kg)",
                "sigma",
                "given",
                "given_unit",
                "exclude",
                .. Species.Solutes.Select(s => $"{s.Formula} (mol/kg)"),
            ]
        );
        foreach (RawRow row in table.Rows.Skip(1))
        {
            string Cell(string name) => Array.IndexOf(header.Cells, name) is >= 0 and int i ? row[i] : "";
            string Beside(int column, string name) =>
                Enumerable
                    .Range(column + 1, 2)
                    .TakeWhile(i => header[i] is "unit" or "error")
                    .Where(i => header[i] == name)
                    .Select(i => row[i])
                    .FirstOrDefault("");
            InputException Fault(int column, string cause) =>
                new(
                    $"{table.Where(row.Line)}, column '{header[column]}'",
                    cause,
                    "Amounts may be in g, kg, mol or molal; silica in molal or log_molal."
                );
            double Number(int column, string text)
            {
                try
                {
                    return NumberCell.Parse(text, style).Value;
                }
                catch (InputException error)
                {
                    throw error.At($"{table.Where(row.Line)}, column '{header[column]}'");
                }
            }

            double Moles(int column, double molarMass) =>
                Number(column, row[column])
                * Beside(column, "unit") switch
                {
                    "g" => 1 / molarMass,
                    "kg" => 1000 / molarMass,
                    "mol" => 1,
                    "molal" when column != water => Moles(water, Species.WaterMass) * Species.WaterMass / 1000,
                    var unit => throw Fault(column, $"The unit '{Names.Shorten(unit)}' is missing or unknown."),
                };

            var present = solutes.Where(c => row[c.Index].Length > 0 && Number(c.Index, row[c.Index]) != 0).ToList();
            string Molality(Species species) =>
                NumberCell.Write(
                    present
                        .Where(c => c.Item[5..] == species.Formula)
                        .Sum(c =>
                            Moles(c.Index, species.MolarMass)
                            / (Moles(water, Species.WaterMass) * Species.WaterMass / 1000)
                        )
                );

            string unit = Beside(silica, "unit"),
                error = Beside(silica, "error");
            double? value = NumberCell.IsMissing(row[silica])
                ? null
                : unit switch
                {
                    "molal" => Number(silica, row[silica]),
                    "log_molal" => Math.Pow(10, Number(silica, row[silica])),
                    _ => throw Fault(silica, $"The unit '{Names.Shorten(unit)}' is missing or unknown."),
                };
            double? sigma = NumberCell.IsMissing(error)
                ? null
                : Number(silica, error) * (unit == "molal" ? 1 : value * Math.Log(10));
            string Plain(string name) =>
                NumberCell.IsMissing(Cell(name)) ? "" : NumberCell.Write(Number(Find(name), Cell(name)));
            plain.Add(
                row.Line,
                [
                    Cell("expdataset"),
                    Cell("sample"),
                    Cell("comment"),
                    Plain("weight"),
                    Plain("sT"),
                    Plain("sP") == "0" ? "sat" : Plain("sP"),
                    value is { } v
                        ? string.Concat(row[silica].TakeWhile(c => c is '<' or '>')) + NumberCell.Write(v)
                        : "",
                    sigma > 0 ? NumberCell.Write(sigma.Value) : "",
                    row[silica],
                    unit,
                    present
                        .Where(c => Species.FindSolute(c.Item[5..])?.Formula != c.Item[5..])
                        .Select(c => $"the system holds {c.Item[5..]}, which no model describes")
                        .FirstOrDefault(""),
                    .. Species.Solutes.Select(Molality),
                ]
            );
        }

        return plain;
    }
}

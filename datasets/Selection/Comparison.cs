using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Selection;

/// <summary>One side of a comparison: its text, and the number and unit in it if it starts with a number.</summary>
internal sealed record Operand(string Text, double? Number, string Unit);

/// <summary>One comparison of a row's quantity or label with a constant.</summary>
internal sealed class Comparison
{
    private static readonly Dictionary<string, Func<Observation, IEnumerable<string>>> Texts = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["study"] = row => [row.Study],
        ["run"] = row => [row.Run],
        ["note"] = row => [row.Note ?? ""],
        ["observable"] = row => [row.Observable],
        ["standing"] = row => [row.Origin.Standing.ToString()],
        ["kind"] = row => [row.Kind == ObservationKind.Point ? "point" : "bound"],
        ["solute"] = row =>
            row.Conditions.Where(c => c.Value > 0 && c.Key is ['x', '_', >= 'A' and <= 'Z', ..] and not "x_H2O")
                .Select(c => c.Key[2..])
                .DefaultIfEmpty("none"),
    };

    private readonly string name;
    private readonly Operand constant;
    private readonly bool less,
        equal,
        greater;
    private readonly Column? column;

    public Comparison(string name, string sign, Operand constant, bool mirrored)
    {
        (this.name, this.constant) = (name, constant);
        bool below = sign is "<" or "<=" or "≤" or "!=" or "<>" or "≠",
            above = sign is ">" or ">=" or "≥" or "!=" or "<>" or "≠";
        (less, equal, greater) = (
            mirrored ? above : below,
            sign is "=" or "==" or "<=" or ">=" or "≤" or "≥",
            mirrored ? below : above
        );
        Column parsed = HeaderParser.Parse(
            constant.Unit.Length > 0 && !Texts.ContainsKey(name) ? $"{name} ({constant.Unit})" : name
        );
        column = parsed.Kind is ColumnKind.Plain or ColumnKind.Meta ? null : parsed;
    }

    private bool AsksSaturation => column?.Name == "P" && RowParser.IsSaturation(constant.Text);

    /// <summary>Refuses a comparison that could only ever fail or mislead on these rows.</summary>
    public void Check(IReadOnlyList<Observation> rows)
    {
        bool own = rows.Any(row =>
            row.Conditions.Find(name) is not null || row.Observable == name || row.Labels?.ContainsKey(name) == true
        );
        bool textual =
            Texts.ContainsKey(name)
            || AsksSaturation
            || (column is null && rows.Any(row => row.Labels?.ContainsKey(name) == true));
        if (rows.Count > 0 && column is null && !own && !textual)
        {
            var known = rows.SelectMany(row =>
                    row.Conditions.Names.Concat(row.Labels?.Keys ?? []).Append(row.Observable)
                )
                .Distinct()
                .Concat(Texts.Keys);
            throw new InputException(
                null,
                $"The selection names '{Names.Shorten(name)}', which none of the rows has.",
                Names.Suggest(name, known)
            );
        }

        if (textual ? less != greater && (constant.Number is null || Texts.ContainsKey(name)) : constant.Number is null)
        {
            throw new InputException(
                null,
                $"The selection compares {Names.Shorten(name)} with '{Names.Shorten(constant.Text)}'.",
                "Text takes only = and !=; a quantity takes a number with a decimal point."
            );
        }

        if (
            !textual
            && (column is null ? constant.Unit.Length > 0 : column.Problem is not null && !(own && name != column.Name))
        )
        {
            throw new InputException(
                null,
                $"In the selection, {Names.Shorten(name)} is compared with '{Names.Shorten(constant.Text)}', whose "
                    + "unit is missing or does not suit it.",
                column is null
                    ? "This quantity takes a bare number."
                    : "Write it like T >= 500 C, P < 5 kbar or NaCl <= 10 wt%."
            );
        }
    }

    /// <summary>Null if the row lacks the quantity.</summary>
    public bool? Holds(Observation row)
    {
        if (AsksSaturation)
        {
            return row.Conditions.IsSaturated == equal;
        }

        IEnumerable<string>? texts =
            Texts.TryGetValue(name, out var of) ? of(row)
            : row.Labels?.GetValueOrDefault(name) is { } label ? [label]
            : null;
        if (texts is not null || constant.Number is not { } number)
        {
            return less != greater
                ? null
                : (texts ?? [""]).Any(text => Names.Matches(constant.Text, text, ignoreCase: true)) == equal;
        }

        var (value, limit) = Sides(row, number);
        return value is not { } actual || double.IsNaN(actual) ? null
            : Math.Abs(actual - limit) <= 1e-12 * Math.Abs(limit) ? equal
            : actual < limit ? less
            : greater;
    }

    // The row's value and the constant, on one scale.
    private (double? Value, double Limit) Sides(Observation row, double number)
    {
        if (column?.Unit is not { } unit)
        {
            return (row.Observable == name ? row.Value : row.Conditions.Find(name), number);
        }

        double limit = unit.ToBase(number);
        if (column.Kind == ColumnKind.Solute)
        {
            Solvent atLimit = Solvent.Of(
                Species.Solutes.Select(s =>
                    s == column.Species
                        ? (s, unit.Dimension, limit)
                        : (s, Dimension.MoleFraction, row.Conditions.Find(s.Condition) ?? 0)
                )
            );
            return (
                row.Conditions.Find(column.Name) ?? 0,
                atLimit.SoluteFraction(column.Species!, unit.Dimension, limit)
            );
        }

        if (column.IsSolubility && row.Observable is "m_SiO2" or "x_SiO2")
        {
            Solvent solvent = Solvent.Of(row.Conditions);
            return (
                solvent.SilicaMolality(
                    row.Observable == "m_SiO2" ? Dimension.Molality : Dimension.MoleFraction,
                    row.Value
                ),
                solvent.SilicaMolality(
                    unit.Dimension,
                    Math.Min(
                        limit,
                        unit.Dimension is Dimension.MoleFraction or Dimension.MassFraction ? 1 - 1e-15 : limit
                    )
                )
            );
        }

        return
            column.Name == "P"
            && row.Conditions.IsSaturated
            && row.Conditions.Find("P") is null
            && row.Exclusion is null
            ? throw new InputException(
                row.Where,
                "The row's pressure is 'sat' and has no value to compare yet.",
                "Pass the rows' conditions through Water.WithPressure first."
            )
            : (row.Observable == column.Name ? row.Value : row.Conditions.Find(column.Name), limit);
    }
}

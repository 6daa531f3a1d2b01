using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Datasets.Substances;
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
        [Fields.Solute] = row => Solutes.In(row.Conditions).Select(solute => solute.Formula).DefaultIfEmpty("none"),
        [Fields.Solid] = SolidNames,
    };

    private readonly string name;
    private readonly Operand constant;
    private readonly bool less,
        equal,
        greater;
    private readonly HeaderMeaning? column;

    // The name under which rows keep the solid that the constant names.
    private readonly string? synonym;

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
        HeaderMeaning parsed = HeaderParser.Parse(
            constant.Unit.Length > 0 && !Texts.ContainsKey(name) ? $"{name} ({constant.Unit})" : name
        );
        bool converts =
            parsed is { Kind: HeaderKind.State or HeaderKind.Amount, Power: 0, Name: not Fields.AnySolute }
            && parsed.Substance != Substance.Water;
        column = converts ? parsed : null;
        if (
            name.Equals(Fields.Solid, StringComparison.OrdinalIgnoreCase)
            && Mineral.Named(constant.Text) is { } mineral
            && !constant.Text.AsSpan().ContainsAny('*', '?')
        )
        {
            synonym = mineral.Name;
        }
    }

    private bool AsksSaturation => column?.Name == "P" && NumberCell.IsSaturation(constant.Text);

    /// <summary>Refuses a comparison that could only ever fail or mislead on these rows.</summary>
    public void Check(IReadOnlyList<Observation> rows)
    {
        bool own = rows.Any(row =>
            row.Conditions.Find(name) is not null || row.Observable == name || row.Labels?.ContainsKey(name) == true
        );
        if (!own || constant.Unit.Length > 0)
        {
            RefuseUnconverted(rows);
        }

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

        IEnumerable<string>? texts = Texts.TryGetValue(name, out var of) ? of(row) : LabelOf(row);
        if (texts is not null || constant.Number is not { } number)
        {
            return less != greater
                ? null
                : (texts ?? [""]).Any(text => text == synonym || Names.Matches(constant.Text, text, ignoreCase: true))
                    == equal;
        }

        var (value, limit) = Sides(row, number);
        return value is not { } actual || double.IsNaN(actual) ? null
            : Math.Abs(actual - limit) <= 1e-12 * Math.Abs(limit) ? equal
            : actual < limit ? less
            : greater;
    }

    // Null where the comparison is one of numbers. A row may have both a number and the text that it was written as.
    private string[]? LabelOf(Observation row)
    {
        bool isText = constant.Number is null || (column is null && constant.Unit.Length > 0);
        return (row.Labels?.GetValueOrDefault(name), row.Conditions.Find(name)) switch
        {
            (_, not null) when !isText => null,
            ({ } label, _) => [label],
            (_, { } number) when column is null => [Invariant($"{number:G12}")],
            _ => null,
        };
    }

    // A formula that is no solubility leaves a column such as Na2CO3 as it was written, where no unit can find it.
    private void RefuseUnconverted(IReadOnlyList<Observation> rows)
    {
        if (
            column is not { Substance: { } substance, Problem: null }
            || rows.Any(row =>
                row.Conditions.Find(Solutes.ConditionOf(substance.Formula)) is not null
                || Solubility.AreOneQuantity(row.Observable, column.Name)
            )
        )
        {
            return;
        }

        var names = rows.SelectMany(row => row.Conditions.Names.Append(row.Observable)).Distinct();
        if (
            names.FirstOrDefault(other => other != column.Name && HeaderParser.Parse(other).Substance == substance) is
            { } kept
        )
        {
            throw new InputException(
                null,
                $"The selection names {Names.Shorten(name)}, but these rows keep {substance} as it was written, under '{kept}'.",
                $"Compare {kept} with a bare number in its column's unit."
            );
        }
    }

    private static IEnumerable<string> SolidNames(Observation row)
    {
        var labels = row.Labels?.Where(label => label.Key.Equals(Fields.Solid, StringComparison.OrdinalIgnoreCase))
            ?? [];
        return labels
            .Select(label => label.Value)
            .Append(Solubility.SolidOf(row))
            .OfType<string>()
            .DefaultIfEmpty("none");
    }

    // The row's value and the constant, on one scale.
    private (double? Value, double Limit) Sides(Observation row, double number)
    {
        bool isOwn = constant.Unit.Length == 0 && (row.Observable == name || row.Conditions.Find(name) is not null);
        if (column?.Unit is not { } unit || isOwn)
        {
            return (row.Observable == name ? row.Value : row.Conditions.Find(name), number);
        }

        double limit = unit.ToBase(number);
        if (column.IsSolubility && Solubility.AreOneQuantity(row.Observable, column.Name))
        {
            Substance dissolved = column.Substance ?? Solubility.Dissolved(row.Observable)!;
            double amount = limit * column.CountingRatio;
            return (
                Solubility.OnScale(row, Solubility.MolalityOf(dissolved)).Value,
                Solvent
                    .Of(row.Conditions)
                    .Molality(dissolved, unit.Dimension, unit.IsFraction ? Math.Min(amount, 1 - 1e-15) : amount)
            );
        }

        // What is one row's solubility may be another's solute.
        string? solute =
            column.Substance is { } substance && !QuartzSystem.Describes(column.Name) ? substance.Formula : null;
        if (
            solute is not null
            && (!column.IsSolubility || name[0] == 'x' || row.Conditions.Find(Solutes.ConditionOf(solute)) is not null)
        )
        {
            return (
                row.Conditions.Find(Solutes.ConditionOf(solute)) ?? 0,
                Solvent.FractionAmong(SoluteAmount.In(row.Conditions), SoluteAmount.Of(solute, unit.Dimension, limit))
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

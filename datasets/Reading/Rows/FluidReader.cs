using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>The fluid of one row.</summary>
/// <param name="Solutes">Every solute that the row gives, even at 0.</param>
internal readonly record struct Fluid(IReadOnlyList<SoluteAmount> Solutes, Solvent Solvent)
{
    public static Fluid Water { get; } = new([], Solvent.Of([]));

    public bool Holds(Func<string, bool> formula) =>
        Solutes.Any(solute => solute.Amount > 0 && formula(solute.Formula));
}

/// <summary>
/// Gathers all that a row says of its fluid, from columns of amounts, masses and words. What it cannot make out leaves
/// the row out: no row becomes pure water by default.
/// </summary>
internal sealed class FluidReader(ColumnPlan plan, CellReader cells)
{
    private const string HowToWrite =
        "Write it like '0.5 m NaOH', give the solute a column such as 'NaCl (wt%)', or ignore the column.";

    private readonly FluidColumns columns = plan.Fluid;
    private readonly List<Substance> dissolved = plan.Dissolved;
    private readonly bool measuresSolubility = plan.Dissolved.Count > 0 && plan.Options.Observables.Count > 0;
    private readonly Dictionary<string, FluidText?> texts = [];
    private readonly HashSet<Column> namedASoluteAbove = [];
    private readonly List<Claim> claims = [];

    /// <summary>Reads the solutes. They join the row's conditions in <see cref="AddTo"/>.</summary>
    /// <param name="needsConditions">False for a row that gives only an end point.</param>
    public Fluid Read(RowReading row, bool needsConditions)
    {
        claims.Clear();
        List<string>? missing = null;
        foreach (Column[] scales in columns.Solutes)
        {
            if (!ClaimFromColumns(row, scales) && scales[0].Meaning.Substance is { IsSoluble: true } substance)
            {
                (missing ??= []).Add(substance.Formula);
            }
        }

        bool saysPureWater = columns.Texts.Count > 0 && ClaimFromTexts(row);
        foreach (Column column in columns.AsWritten)
        {
            ClaimAsWritten(row, column);
        }

        // An empty cell may be an unknown amount as well as none, unless the fluid is also described in words.
        if (
            needsConditions
            && !saysPureWater
            && missing?.Find(formula => !claims.Exists(claim => claim.Amount.Formula == formula)) is { } lacking
        )
        {
            row.LeaveOut($"missing value of {Solutes.ConditionOf(lacking)} (write 0 for none)");
        }

        return claims.Count == 0 ? Fluid.Water : Combine(row);
    }

    /// <summary>Puts the mole fractions of the fluid that was read last, and their errors, among the conditions.</summary>
    public void AddTo(RowReading row, Fluid fluid)
    {
        foreach (SoluteAmount solute in fluid.Solutes)
        {
            double fraction = fluid.Solvent.FractionOf(solute);
            double? sigma = null;
            Claim? first = null;
            foreach (Claim claim in claims)
            {
                if (claim.Amount.Formula == solute.Formula)
                {
                    sigma ??= InMoleFraction(claim, claim.Sigma, fluid);
                    if (first is { } held)
                    {
                        Compare(row, held, claim, fluid);
                    }

                    first ??= claim;
                }
            }

            if (first!.Value.Source.Use != Use.Condition)
            {
                Column source = first.Value.Source;
                row.Add(source.Use == Use.Solute ? source.Name : Solutes.ConditionOf(solute.Formula), fraction, sigma);
            }
        }
    }

    // What a small change in an amount does to its mole fraction.
    private static double? InMoleFraction(Claim claim, double? change, Fluid fluid)
    {
        if (change is not > 0 || claim.Amount.Scale == Dimension.MoleFraction)
        {
            return change;
        }

        double step = 1e-4 * change.Value;
        double At(double offset) =>
            Solvent.FractionAmong(fluid.Solutes, claim.Amount with { Amount = claim.Amount.Amount + offset });
        return change * Math.Abs(At(step) - At(-step)) / (2 * step);
    }

    private void Compare(RowReading row, Claim first, Claim second, Fluid fluid)
    {
        double Rounding(Claim claim) =>
            claim.Source.Meaning.Kind == HeaderKind.Amount
                ? InMoleFraction(claim, cells.Rounding(row, claim.Source), fluid) ?? 0
                : 0;

        double held = fluid.Solvent.FractionOf(first.Amount);
        double claimed = Solvent.FractionAmong(fluid.Solutes, second.Amount);
        if (SecondScale.Differ(held, claimed))
        {
            SecondScale.Report(
                row,
                (first.Source.Title, held),
                (second.Source.Title, claimed),
                Rounding(first) + Rounding(second)
            );
        }
    }

    private Fluid Combine(RowReading row)
    {
        List<SoluteAmount> solutes = new(claims.Count);
        foreach (Claim claim in claims)
        {
            if (solutes.Count == 0 || !solutes.Exists(solute => solute.Formula == claim.Amount.Formula))
            {
                solutes.Add(claim.Amount);
            }
        }

        // The activity of a dry fluid has a meaning; a solubility per kilogram of its water has none.
        Solvent solvent = Solvent.Of(solutes);
        bool IsDry() => solutes.TrueForAll(s => s.Scale == Dimension.MoleFraction) && solutes.Sum(s => s.Amount) <= 1;
        if (!solvent.IsPossible && (measuresSolubility || !IsDry()))
        {
            throw new InputException(
                cells.Where(row),
                "The solutes leave no room for water.",
                "Check their values and units."
            );
        }

        return new(solutes, solvent);
    }

    private bool ClaimFromColumns(RowReading row, Column[] scales)
    {
        if (CellReader.FirstFilled(row, scales) is not { } first)
        {
            return false;
        }

        int before = claims.Count;
        AddClaim(
            row,
            first,
            first.Meaning.Substance?.Formula ?? Solutes.FormulaOf(first.Name)!,
            cells.ReadExact(row, first)
        );
        for (int i = Array.IndexOf(scales, first) + 1; i < scales.Length; i++)
        {
            if (cells.TryRead(row, scales[i]) is { Kind: ObservationKind.Point } cell)
            {
                AddClaim(row, scales[i], Solutes.FormulaOf(first.Name)!, cell);
            }
        }

        return claims.Count > before;
    }

    private void AddClaim(RowReading row, Column column, string formula, NumberCell cell)
    {
        if (column.Meaning.Kind != HeaderKind.Mass || cell.Value == 0)
        {
            Dimension scale = column.Meaning.Kind == HeaderKind.Mass ? Dimension.MassPerWater : column.Unit!.Dimension;
            claims.Add(new(SoluteAmount.Of(formula, scale, cell.Value), cell.Sigma, column));
        }
        else if (cells.TryRead(row, columns.WaterMass!) is { Value: > 0 } water)
        {
            double perKilogram = 1000 / water.Value;
            claims.Add(
                new(
                    SoluteAmount.Of(formula, Dimension.MassPerWater, cell.Value * perKilogram),
                    cell.Sigma * perKilogram,
                    column
                )
            );
        }
    }

    private void ClaimAsWritten(RowReading row, Column column)
    {
        HeaderMeaning meaning = column.Underlying!;
        bool isSolute =
            meaning is { Problem: null, Power: 0 }
            && meaning.Substance != Substance.Water
            && !dissolved.Exists(own => own.MolesOf(meaning.Substance!) is not null);
        if (isSolute && NumberCell.IsNumeric(row[column]))
        {
            double amount = cells.Read(row, column, meaning, row[column]).Value;
            claims.Add(new(SoluteAmount.Of(meaning.Substance!.Formula, meaning.Unit!.Dimension, amount), null, column));
        }
    }

    // True if a column of words says that the fluid is pure water.
    private bool ClaimFromTexts(RowReading row)
    {
        NumberCell? amount =
            columns.Amount is { } source && CellReader.FirstFilled(row, [source]) is not null
                ? cells.ReadExact(row, source)
                : null;
        List<(Substance Solute, Column Column)> unquantified = [];
        bool saysPureWater = false;
        foreach (var (column, isDeclared) in columns.Texts)
        {
            if (Describe(row, column, isDeclared, amountIsZero: amount?.Value == 0) is not { } text)
            {
                continue;
            }

            saysPureWater |= text.IsPureWater && isDeclared && HeaderText.Key(column.Header) != "solvent";
            claims.AddRange(text.Amounts.Select(solute => new Claim(solute, null, column)));
            unquantified.AddRange(
                text.Named.Where(solute => !columns.HasColumnFor(solute)).Select(solute => (solute, column))
            );
            if (text.SaysBrine && !claims.Exists(claim => claim.Amount.Amount > 0))
            {
                row.LeaveOutAloud($"the fluid is '{Names.Shorten(row[column])}', whose salt is not named", HowToWrite);
            }
        }

        unquantified.RemoveAll(entry => claims.Exists(claim => claim.Amount.Formula == entry.Solute.Formula));
        Quantify(row, [.. unquantified.DistinctBy(entry => entry.Solute)], amount);
        return saysPureWater;
    }

    // Null for a cell that says nothing, or nothing that can be used.
    private FluidText? Describe(RowReading row, Column column, bool isDeclared, bool amountIsZero)
    {
        string cell = row[column];
        if (NumberCell.IsMissing(cell))
        {
            bool isOnlySource = columns.Amount is null && columns.Solutes.Count == 0 && !plan.IsExport;
            if (isOnlySource && cell.Length == 0 && namedASoluteAbove.Contains(column))
            {
                row.LeaveOutAloud(
                    $"'{column.Title}' is empty below a row with a solute",
                    "Write H2O for pure water, or a ditto mark for the same fluid."
                );
            }

            return null;
        }

        if (!texts.TryGetValue(cell, out FluidText? text))
        {
            texts[cell] = text = cell == "0" ? new([], [], false) : FluidText.Parse(cell, plan.Style, dissolved);
        }

        if (text is { IsPureWater: true } || (!isDeclared && FluidText.SolutesIn(cell, plan.Style).Count == 0))
        {
            namedASoluteAbove.Remove(column);
        }
        else
        {
            namedASoluteAbove.Add(column);
        }

        if (text is null && !amountIsZero && MayHideASolute(cell, isDeclared))
        {
            row.LeaveOutAloud($"the fluid '{Names.Shorten(cell)}' in '{column.Title}' is not understood", HowToWrite);
        }

        // Under a header that says nothing of fluids, a word such as "Cs" or "KI" is more likely a code.
        return isDeclared || text is null || text.IsPureWater || FluidText.SolutesIn(cell, plan.Style).Count > 0
            ? text
            : null;
    }

    // "1 M NaCl" is not understood, but hides nothing if NaCl has a column.
    private bool MayHideASolute(string cell, bool isDeclared)
    {
        var mentioned = Prose.SolubleIn(Formulas.Flatten(cell));
        if (mentioned.Count > 0)
        {
            return mentioned.Exists(match => !columns.HasColumnFor(match.Substance));
        }

        return isDeclared || (columns.Solutes.Count == 0 && Prose.SolutesIn(cell).Count > 0);
    }

    private void Quantify(RowReading row, List<(Substance Solute, Column Column)> unquantified, NumberCell? amount)
    {
        if (unquantified is [var (solute, named)] && (amount is not null || WaterFraction(row) is not null))
        {
            if (amount is { } given)
            {
                AddClaim(row, columns.Amount!, solute.Formula, given);
            }
            else
            {
                claims.Add(
                    new(
                        SoluteAmount.Of(solute.Formula, Dimension.MoleFraction, 1 - WaterFraction(row)!.Value),
                        null,
                        named
                    )
                );
            }
        }
        else if (unquantified.Count > 0 && amount?.Value != 0)
        {
            row.LeaveOutAloud(
                $"the fluid holds {string.Join(" and ", unquantified.Select(entry => entry.Solute))}, whose amount is not given",
                HowToWrite
            );
        }
        else if (amount?.Value > 0 && !claims.Exists(claim => claim.Amount.Amount > 0))
        {
            row.LeaveOutAloud(
                $"'{columns.Amount!.Title}' gives the amount of a solute that is not named",
                $"Write its formula under '{columns.Texts[0].Column.Title}'."
            );
        }
    }

    // In a binary fluid, what is not water is the solute.
    private double? WaterFraction(RowReading row) =>
        !claims.Exists(claim => claim.Amount.Amount > 0)
        && columns.Checks.Find(check => check.Column.Name == Fields.WaterFraction).Column is { } column
            ? cells.TryRead(row, column)?.Value
            : null;

    /// <summary>What one column says of one solute. The first claim on a solute holds, and the others check it.</summary>
    private readonly record struct Claim(SoluteAmount Amount, double? Sigma, Column Source);
}

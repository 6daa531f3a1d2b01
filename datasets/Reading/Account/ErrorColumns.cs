using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Gives each column of errors to its owner, with the rule that makes standard deviations of its cells.
/// </summary>
internal sealed class ErrorColumns(ColumnPlan plan)
{
    // No amount is known better than to this share of it.
    private const double LeastShare = 1e-4;

    private readonly ErrorOwners owners = new(plan);

    public static void Assign(ColumnPlan plan) => new ErrorColumns(plan).AssignAll();

    private InputException Unclear(Column error, string why)
    {
        string name = plan.Measured.Count > 0 ? plan.Measured[0][0].Name : Fields.Temperature;
        return new(
            null,
            $"The column '{error.Title}' looks like an error, but {why}.",
            ColumnPlan.HowToSettle(
                error,
                $"a header that says whose error it is and of what kind, such as '1σ {name}', '2σ {name}' or "
                    + $"'relative error {name} (%)'"
            )
        );
    }

    private void AssignAll()
    {
        RecogniseByCells();
        List<Column> errors = [];
        foreach (Column column in plan.Open.Where(column => column.Meaning.Kind == HeaderKind.Error))
        {
            bool IsNumber(string cell) =>
                NumberCell.IsNumeric(cell.TrimStart('±', ' ')) || NumberCell.IsSpreadsheetError(cell);
            if (
                (column.Content.HasNumbers && !(column.Content.HasNothing && column.Meaning.Errors!.Rest.Length > 0))
                || column.Content.Texts.Any(IsNumber)
                || (ErrorOwners.IsPlainSigma(column) && column.Content.HasText)
            )
            {
                errors.Add(column);
            }
            else
            {
                column.Meaning = HeaderMeaning.PlainOf(column.Header);
                column.Assign(Use.Unused, "it holds no errors");
            }
        }

        // Those that name their owner go first, so that the others know which columns still lack an error.
        foreach (
            var (error, named) in errors
                .Select(error => (error, owners.Named(error)))
                .OrderBy(entry => entry.Item2 is null)
                .ToList()
        )
        {
            Guarded(error, () => AssignOne(error, named));
        }

        foreach (
            Column column in plan.Open.Where(column =>
                column.Meaning.Kind == HeaderKind.Plain && column.Content.HasNumbers
            )
        )
        {
            if (owners.Hinted(column) is { } owner)
            {
                Guarded(column, () => throw Unclear(column, $"it may also be a difference in '{owner.Title}'"));
            }
            else if (column.Header is "+" or "-" or "−" or "plus" or "minus")
            {
                Guarded(column, () => throw Unclear(column, "it is for one side only"));
            }
        }

        foreach (Column column in plan.Columns.Where(column => column.IsQuantity))
        {
            SettleErrorsInCells(column);
        }
    }

    // A stored table must open, so there an error that cannot be used is set aside, and every fit says so.
    private void Guarded(Column error, Action assign)
    {
        try
        {
            assign();
        }
        catch (InputException doubt) when (plan.IsLenient)
        {
            error.Assign(Use.Unused, "it looks like an error, but is not understood");
            plan.Remarks.Add($"{doubt.Cause} It is not used.");
            plan.Caution ??=
                $"the column '{error.Title}' looks like an error but is not used; add the study again to have it read";
        }
    }

    // Cells such as "± 0.02" under no header, or numbers after a column of bare ± signs.
    private void RecogniseByCells()
    {
        foreach (
            Column column in plan.Open.Where(column => column.Meaning.Kind is HeaderKind.Plain or HeaderKind.Error)
        )
        {
            List<string> cells = column.Content.HasNumbers ? [] : [.. column.Content.Texts];
            Column? next = plan.Columns.ElementAtOrDefault(column.Index + 1);
            Column? error =
                cells is ["±" or "+/-"] ? (next is { Use: Use.Open, Header: "" } ? next : null)
                : cells.Count > 0 && cells.TrueForAll(cell => cell is ['±', _, ..]) ? column
                : null;
            if (error is { Meaning.Kind: HeaderKind.Plain })
            {
                error.Meaning = new(HeaderKind.Error, error.Name) { Errors = column.Meaning.Errors ?? new("") };
            }
        }
    }

    private void AssignOne(Column error, Ownership? named)
    {
        ErrorWords words = error.Meaning.Errors!;
        bool isCanonical = error.Header == Fields.Sigma || error.Header.StartsWith("sigma_", StringComparison.Ordinal);
        if (plan.IsExport && !isCanonical)
        {
            throw Unclear(error, "a table that solfit wrote has lost its unit and its place");
        }

        if (named is null && words.Rest.Length > 0 && HasErrorsInCells(error))
        {
            error.Assign(Use.Unused, "values with their errors, of which the model has no need");
            return;
        }

        bool isOfUnused = named?.Owners[0].IsQuantity == false || plan.Options.Observables.Count == 0;
        if (words.IsOtherMeasure && !isOfUnused)
        {
            throw Unclear(error, "no standard deviation follows from it for sure (a 95 % limit is about 2σ)");
        }

        if (words.Constant is not null && !isOfUnused)
        {
            throw Unclear(error, "its number may be an error itself, or a count of standard deviations");
        }

        if (words.Rest.Contains('+', StringComparison.Ordinal) && !isOfUnused)
        {
            throw Unclear(error, "it is for one side only");
        }

        Ownership ownership = named
            ?? (words.IsOfWeighing ? OfWeighings(words) : owners.ByPlace(error))
            ?? (
                plan.Options.Observables.Count == 0 ? new([], "", "") : throw Unclear(error, owners.WhyUnplaced(error))
            );
        Column[] used = [.. ownership.Owners.Where(owner => owner.IsQuantity)];
        if (used.Length == 0 || words.IsOtherMeasure)
        {
            string owner = ownership.Owners.Count > 0 ? $"'{ownership.Owners[0].Title}'" : "a column";
            error.Assign(Use.Unused, $"the error of {owner}, which is not used");
            return;
        }

        int coverage = words.Coverage ?? CoverageFromText(error, plan.Text.OnErrorsOf(used[0]));
        List<ErrorRule> rules = [.. used.Select(owner => RuleFor(error, owner, ownership.UnitText, coverage))];
        foreach (var (owner, rule) in used.Zip(rules))
        {
            owner.Errors.Add(rule);
        }

        double scale = rules[0].Factor * coverage;
        string power = Math.Abs(Math.Log10(scale)) > 0.5 ? Invariant($"1e{Math.Log10(scale):F0} ") : "";
        error.Meaning = error.Meaning with
        {
            Name = string.Join(", ", used.Select(owner => owner.Title)),
            UnitText = rules[0].IsShare
                ? (scale < 1 ? "% of the value" : "share of the value")
                : power + ((rules[0].Unit ?? used[0].Unit)?.Name ?? used[0].Meaning.UnitText),
        };
        string titles = string.Join(" and ", used.Select(owner => $"'{owner.Title}'"));
        error.Assign(
            Use.Error,
            $"{coverage}σ of {titles}, {ownership.How}{(coverage > 1 ? $"; divided by {coverage}" : "")}"
        );
    }

    private Ownership OfWeighings(ErrorWords words)
    {
        var masses = plan.Columns.Where(column =>
            column is { IsQuantity: true, Meaning.Kind: HeaderKind.Mass, Errors.Count: 0 }
            && column.Unit != Unit.WaterMicrolitre
        );
        return new([.. masses], words.Rest.Trim('(', ')', '[', ']', ' ', '/'), "since it is the balance's");
    }

    private ErrorRule RuleFor(Column error, Column owner, string unitText, int coverage)
    {
        ErrorWords words = error.Meaning.Errors!;

        int power = PowerOfTen.Remove(words.Rest).Exponent;
        bool hasPowerAlone = power != 0 && unitText.Length == 0 && !words.IsRelative;
        if (hasPowerAlone && owner.Meaning is { Kind: HeaderKind.Amount, Power: 0, Unit.LogBase: 0 })
        {
            return new(error, ScaleOf(error, owner, power) / coverage, IsShare: false, null);
        }

        if (!ErrorOwners.Suits(unitText, owner) || (power != 0 && Math.Abs(power) != Math.Abs(owner.Meaning.Power)))
        {
            throw Unclear(error, $"'{words.Rest}' is no unit that suits '{owner.Title}'");
        }

        bool inPercent = HeaderText.Key(unitText) == "%";
        if (inPercent && !words.IsRelative && owner.Meaning.UnitText.Contains('%', StringComparison.Ordinal))
        {
            throw Unclear(error, $"its % leaves open whether it is relative, or in the unit of '{owner.Title}'");
        }

        if (inPercent || words.IsRelative)
        {
            return new(error, (inPercent || IsPercent(error) ? 0.01 : 1) / coverage, IsShare: true, null);
        }

        Unit? own = power == 0 && owner.Unit is not null ? ErrorOwners.UnitOf(unitText) : null;
        if (own is not null && owner.Meaning.Power != 0)
        {
            throw Unclear(error, $"it is open whether the power of ten in '{owner.Title}' holds for it too");
        }

        return new(error, 1.0 / coverage, IsShare: false, own);
    }

    // "1σ (×10³)" beside plain values: of the two senses, the one in which the errors suit their values.
    private double ScaleOf(Column error, Column owner, int power)
    {
        double? Size(RawRow row, Column column) =>
            NumberCell.TryParse(row[column.Index].TrimStart('±', ' '), plan.Style)
                is { Value: > 0, Percent: false } cell
                ? cell.Value
                : null;

        double[] shares = [.. plan.Body.Select(row => Size(row, error) / Size(row, owner)).OfType<double>()];
        double[] senses = [Math.Pow(10, -Math.Abs(power)), Math.Pow(10, Math.Abs(power))];
        return
            Array.FindAll(senses, sense => shares.All(share => share * sense is >= LeastShare and < 1)) is [var scale]
            ? scale
            : throw Unclear(
                error,
                $"the values of '{owner.Title}' do not show in which sense its power of ten is meant"
            );
    }

    // A relative error without a unit. No measurement is uncertain by all of its value, so 1 or more is per cent; an
    // RSD below 1 may be either.
    private bool IsPercent(Column error)
    {
        NumberCell[] cells =
        [
            .. plan.CellsOf(error).Select(cell => NumberCell.TryParse(cell, plan.Style)).OfType<NumberCell>(),
        ];
        if (cells.All(cell => cell.Percent) || cells.Any(cell => cell.Value >= 1))
        {
            return true;
        }

        if (error.Meaning.Errors!.IsCustomarilyPercent || cells.Any(cell => cell.Value > 0.3))
        {
            throw Unclear(error, "it may be a fraction or in per cent");
        }

        return false;
    }

    // For a header that does not say how many standard deviations its errors are.
    private int CoverageFromText(Column column, ErrorStatement said)
    {
        bool saysShare =
            column.Meaning.Errors is { IsRelative: true }
            || (column.Meaning.Kind == HeaderKind.Error && column.Header.Contains('%', StringComparison.Ordinal));
        if (said.Unclear is { } statement && !(saysShare && said.IsOnlyAShare))
        {
            throw new InputException(
                null,
                $"By line {statement.Line} (\"{Names.Shorten(statement.Text)}\"), the errors in '{column.Title}' "
                    + "may not be standard deviations in the unit of the values.",
                "Say in that header what they are, with 1σ or 2σ and any (%); or, if the line is not about them, "
                    + $"say --ignore \"line {statement.Line}\"."
            );
        }

        if (said.Coverage is not ({ } line, > 1 and var count))
        {
            return 1;
        }

        plan.Remarks.Add(
            line,
            $"this says that errors are {count}σ, so those in '{column.Title}' are divided by {count}. If they "
                + "are not, put 1σ in that header."
        );
        return count;
    }

    private bool HasErrorsInCells(Column column) =>
        plan.CellsOf(column).Any(cell => NumberCell.TryParse(cell, plan.Style)?.Sigma is not null);

    private void SettleErrorsInCells(Column column)
    {
        ErrorWords? words = column.Meaning.Errors;
        ErrorStatement said = plan.Text.OnErrorsOf(column);
        if (words is null && !said.SaysAnything)
        {
            return;
        }

        bool hasErrors = words?.Constant is not null || HasErrorsInCells(column);
        if (words is not null && !hasErrors)
        {
            throw Unclear(column, "no column has the values that it belongs to");
        }

        if (hasErrors && words is null && said.BracketsCountRuns is { } line)
        {
            column.BracketsAreErrors = false;
            plan.Remarks.Add(
                line,
                $"by this, the numbers in brackets in '{column.Title}' are no errors, and they are not used."
            );
        }
        else if (hasErrors)
        {
            column.Coverage = words?.Coverage ?? CoverageFromText(column, said);
            column.Explain($"its own errors are {column.Coverage}σ");
        }
    }
}

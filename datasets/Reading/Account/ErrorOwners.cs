using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>The columns that an error belongs to.</summary>
/// <param name="UnitText">The unit that the error's header gives; empty for none.</param>
/// <param name="How">How the owner was found, for the account.</param>
internal sealed record Ownership(IReadOnlyList<Column> Owners, string UnitText, string How);

/// <summary>Finds whose error a column is: that of the column it names, else of the one it follows.</summary>
internal sealed partial class ErrorOwners(ColumnPlan plan)
{
    private readonly Column[] measured = [.. plan.Measured.SelectMany(scales => scales)];

    /// <summary>Whether the header is the manual's word for the error of the measured value.</summary>
    public static bool IsPlainSigma(Column error) =>
        HeaderText.Split(error.Header).Name.Equals(Fields.Sigma, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a unit can be that of a column's error.</summary>
    public static bool Suits(string unitText, Column owner)
    {
        string key = HeaderText.Key(unitText);
        return key is "" or "%"
            || key == HeaderText.Key(owner.Meaning.UnitText)
            || key == HeaderText.Key(HeaderText.Split(owner.Header).Unit)
            || (owner.Unit is { LogBase: > 0 } && key.StartsWith("log", StringComparison.Ordinal))
            || (owner.Unit is not null && UnitOf(unitText)?.Dimension == owner.Unit.Dimension);
    }

    public static Unit? UnitOf(string text) => text == "m" ? Unit.Molal : Unit.Find(HeaderText.Key(text));

    /// <summary>Null if the header names no column.</summary>
    public Ownership? Named(Column error)
    {
        string rest = PowerOfTen.Remove(Percent().Replace(error.Meaning.Errors!.Rest, "%")).Text;
        string[] parts = Parts(rest);
        List<(string Subject, string Unit)> readings = [(rest, "")];
        readings.AddRange(
            Enumerable
                .Range(1, parts.Length)
                .Reverse()
                .Select(n => (string.Join(' ', parts[..n]), string.Join(' ', parts[n..])))
        );
        if (rest is ['%', ..] or [.., '%'])
        {
            readings.Insert(0, (rest.Trim('%', ' ', '_'), "%"));
        }

        foreach (var (subject, unit) in readings.Where(reading => reading.Subject.Length > 0))
        {
            if (Best(ByHeader(subject), unit, error) is { } owner)
            {
                return new([owner], unit, "which it names");
            }
        }

        foreach (var (subject, unit) in readings.Where(reading => reading.Subject.Length > 0))
        {
            HeaderMeaning meaning = HeaderParser.Parse(subject);
            string stated = unit.Length > 0 ? unit : meaning.Unit?.Name ?? "";
            if (Best(ByMeaning(subject, meaning), stated, error) is { } owner)
            {
                return new([owner], meaning.Unit == owner.Unit ? unit : stated, "which it names");
            }
        }

        return null;
    }

    /// <summary>For an error that names no column; null if its place leaves the owner open.</summary>
    public Ownership? ByPlace(Column error)
    {
        string unit = string.Join(
            ' ',
            Parts(PowerOfTen.Remove(Percent().Replace(error.Meaning.Errors!.Rest, "%")).Text)
        );
        if (plan.IsExport)
        {
            return new(measured, unit, "as in every table that solfit writes");
        }

        Column? before = plan.Columns[..error.Index].LastOrDefault(CanHaveErrors);
        if (before is { IsQuantity: false, Index: > 0 } && Vocabulary.Count.Heads(before) && FollowsAnError(error))
        {
            // In "m, n, SD, SE" both are errors of m: a count has none.
            before = plan.Columns[..before.Index].LastOrDefault(CanHaveErrors);
        }

        Column[] bare = Array.FindAll(measured, column => column.Errors.Count == 0 && Suits(unit, column));
        bool measuredLacksErrors =
            bare.Length > 0
            && Array.TrueForAll(measured, column => column.Errors.Count == 0)
            && !IsFollowedByAnother(error);
        if (before is not null && !Suits(unit, before))
        {
            Column[] suited = Array.FindAll(plan.Columns, column => column.IsQuantity && Suits(unit, column));
            if (suited.Length == 0 && HasOwnSubject(error))
            {
                return new([], unit, "");
            }

            return suited.Length == 1 ? new(suited, unit, "the one column that its unit suits") : null;
        }

        if (before is { Use: Use.Measured })
        {
            return new(
                [before, .. bare.Where(other => other != before && SharesWith(error, before, other))],
                unit,
                "which it follows"
            );
        }

        if (measuredLacksErrors && IsOfTheMeasurement(error, before))
        {
            Column nearest = bare.LastOrDefault(column => column.Index < error.Index) ?? bare[0];
            if (before is { IsQuantity: true, Meaning.Kind: HeaderKind.State })
            {
                plan.Remarks.Add(
                    $"'{error.Title}' is taken as the error of '{nearest.Title}'. "
                        + $"If it is that of '{before.Title}', which it follows, head it 'sigma_{before.Name}'."
                );
            }

            return new(
                [nearest, .. bare.Where(other => other != nearest && SharesWith(error, nearest, other))],
                unit,
                "the measured value"
            );
        }

        if (before is null || (!before.IsQuantity && measuredLacksErrors))
        {
            return null;
        }

        if (measuredLacksErrors && !error.Header.Contains('±', StringComparison.Ordinal))
        {
            plan.Remarks.Add(
                $"'{error.Title}' is taken as the error of '{before.Title}', which it follows. "
                    + $"If it is that of '{bare[0].Title}', head it 'sigma_{bare[0].Name}'."
            );
        }

        return new([before], unit, "which it follows");
    }

    /// <summary>Why <see cref="ByPlace"/> found no owner.</summary>
    public string WhyUnplaced(Column error)
    {
        Column? before = plan.Columns[..error.Index].LastOrDefault(CanHaveErrors);
        string rest = error.Meaning.Errors!.Rest;
        return before is { IsQuantity: false } && rest.Length == 0 && measured.Length > 0
            ? $"it follows '{before.Title}', which is not used, and may be meant for '{measured[0].Title}'"
            : $"'{rest}' is neither another column nor a unit that suits the one before it";
    }

    /// <summary>The used column that a header such as dy, ΔT or s_x may be the error of.</summary>
    public Column? Hinted(Column column)
    {
        string of = Hint().Match(HeaderText.Split(column.Header).Name).Groups["of"].Value;
        bool IsMeant(Column owner) =>
            owner.Name == of
            || HeaderText.Split(owner.Header).Name == of
            || (of is "m" or "x" or "X" && owner.Meaning.IsSolubility);

        return of.Length == 0 ? null : Array.Find(plan.Columns, owner => owner.IsQuantity && IsMeant(owner));
    }

    // "Stress σ (MPa)" has a name and a unit of its own, and that unit is none of the table's.
    private bool HasOwnSubject(Column error) =>
        Parts(error.Meaning.Errors!.Rest) is [_, var unit]
        && UnitOf(unit) is { IsAmount: false }
        && !plan.Columns.Any(column => column.IsQuantity && Suits(unit, column));

    private static string[] Parts(string text) =>
        [
            .. text.Split(['(', ')', '[', ']', ',', ';'], StringSplitOptions.None)
                .Select(part => part.Trim(' ', '_', '.', ':', '/'))
                .Where(part => part.Length > 0),
        ];

    private static bool CanHaveErrors(Column column) =>
        column.Meaning.Kind is not (HeaderKind.Error or HeaderKind.Meta)
        && (column.IsQuantity || (column.Content.HasNumbers && !column.Content.HasText));

    private bool FollowsAnError(Column error) => plan.Columns[error.Index - 1].Meaning.Kind == HeaderKind.Error;

    // Whether the measured column has an error of its own further on.
    private bool IsFollowedByAnother(Column error) =>
        measured.Any(column =>
            column.Index + 1 != error.Index
            && plan.Columns.ElementAtOrDefault(column.Index + 1) is { Meaning.Kind: HeaderKind.Error, Use: Use.Open }
        );

    private bool IsOfTheMeasurement(Column error, Column? before)
    {
        if (before is null)
        {
            return true;
        }

        Column? quantity = plan.Columns[..error.Index].LastOrDefault(column => column.IsQuantity);
        bool skipsBookkeeping =
            quantity is { Use: Use.Measured }
            && !error.Header.Contains('±', StringComparison.Ordinal)
            && plan.Columns[(quantity.Index + 1)..error.Index]
                .Where(CanHaveErrors)
                .All(Vocabulary.Bookkeeping.Mentions);
        bool comesLast = !plan.Columns[error.Index..].Any(column => column.IsQuantity);
        return skipsBookkeeping || (IsPlainSigma(error) && (comesLast || !before.IsQuantity));
    }

    // One column of errors serves columns that never share a row, and "sigma" serves every measured quantity. A second
    // scale of the same run is served by conversion.
    private bool SharesWith(Column error, Column owner, Column other)
    {
        bool hasOwn = plan.Columns.ElementAtOrDefault(other.Index + 1)?.Meaning.Kind == HeaderKind.Error;
        bool isOtherQuantity = !plan.Measured.Exists(scales => scales.Contains(owner) && scales.Contains(other));
        return !hasOwn && ((IsPlainSigma(error) && isOtherQuantity) || !plan.ShareARow([owner], [other]));
    }

    private List<Column> ByHeader(string subject)
    {
        var candidates = plan
            .Columns.Where(column => column.Meaning.Kind is not (HeaderKind.Error or HeaderKind.Meta))
            .ToList();
        string key = HeaderText.Key(subject);
        Predicate<Column>[] tests =
        [
            column => column.Header == subject || HeaderText.Split(column.Header).Name == subject,
            column =>
                key.Length > 0
                && (
                    HeaderText.Key(column.Header) == key || HeaderText.Key(HeaderText.Split(column.Header).Name) == key
                ),
            column => column.IsRenamed && HeaderText.Split(column.Written).Name == subject,
        ];
        return tests.Select(candidates.FindAll).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    private List<Column> ByMeaning(string subject, HeaderMeaning meaning)
    {
        bool IsMeant(HeaderMeaning other) =>
            meaning.Kind switch
            {
                HeaderKind.Amount => other.Kind == HeaderKind.Amount
                    && (
                        other.Name == meaning.Name
                        || Solubility.AreOneQuantity(other.Name, meaning.Name)
                        || (other.Substance is not null && other.Substance == meaning.Substance)
                    ),
                HeaderKind.Mass => other.Weighed == meaning.Weighed && other.Kind == HeaderKind.Mass,
                _ when subject is "m" or "x" or "X" => other.IsSolubility
                    && other.Name[0] == char.ToLowerInvariant(subject[0]),
                _ => other.Kind != HeaderKind.Error && other.Name == meaning.Name,
            };

        var meant = plan.Columns.Where(column => IsMeant(column.Meaning)).ToList();
        var exact = meant.FindAll(column =>
            column.Meaning.ReportedAs == meaning.ReportedAs && column.Meaning.Substance == meaning.Substance
        );
        return exact.Count > 0 || meaning.Substance is not null ? exact : meant;
    }

    // Of several columns with one name: that in the error's unit, else the nearest before it.
    private static Column? Best(List<Column> candidates, string unit, Column error) =>
        candidates
            .OrderBy(column => !Suits(unit, column))
            .ThenBy(column => unit.Length > 0 && UnitOf(unit) != column.Unit)
            .ThenBy(column => column.Index > error.Index)
            .ThenBy(column => Math.Abs(column.Index - error.Index))
            .FirstOrDefault();

    [GeneratedRegex(
        @"(?<!(?:wt|mol|mole|weight|mass)[. _]*)(?<!\p{L})(?:per ?cent|pct)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Percent();

    [GeneratedRegex(@"\A(?:(?:[dΔ∆δ]|[dD]elta|[seu])[_ ]?(?<of>.+)|(?<of>.+)_[seu])\z")]
    private static partial Regex Hint();
}

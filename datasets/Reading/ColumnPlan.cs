using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>Which column of a table serves what, given what the caller wants from it.</summary>
internal sealed class ColumnPlan
{
    private readonly ReadOptions options;
    private readonly Dictionary<string, Column> meta;

    public ColumnPlan(IReadOnlyList<string> headers, ReadOptions options)
    {
        this.options = options;
        var columns = headers
            .Select((header, i) => Interpret(header, headers, options) with { Index = i })
            .Where(column => column.Header.Length > 0)
            .ToList();

        // Of several solubility columns, the caller's own scale comes first.
        var measured = columns
            .Where(c =>
                options.Observables.Contains(c.Name)
                || (c.IsSolubility && options.Observables.Any(o => o is "m_SiO2" or "x_SiO2"))
            )
            .ToList();
        measured =
            measured.Count > 0
                ? measured
                : columns.FindAll(c => options.FallbackObservables.Contains(c.Name) && !IsCondition(c.Name));
        Measured =
        [
            .. measured
                .Where(c => c.Problem is null)
                .OrderBy(c => c.Name != options.Observables[0])
                .ThenBy(c => c.Unit is { Factor: not 1 }),
        ];
        if (options.Observables.Count > 0 && Measured.Count == 0)
        {
            throw measured.FirstOrDefault()?.Problem ?? Missing(options.Observables[0], columns);
        }

        var rest = columns.Except(measured).ToList();
        foreach (
            string name in options.Conditions.Where(_ =>
                Measured.Count == 0 || !Measured.All(c => c.Name.EndsWith("_end", StringComparison.Ordinal))
            )
        )
        {
            if (
                !rest.Any(c => c.Name == name && c.Problem is null)
                && !(name.StartsWith("x_", StringComparison.Ordinal) && rest.Any(c => c.Name == "x_solute"))
            )
            {
                throw rest.Find(c => c.Name == name)?.Problem ?? Missing(name, columns);
            }
        }

        // A solute that cannot be read must not pass for pure water.
        if (
            rest.Find(c =>
                c is { Kind: ColumnKind.Solute, Problem: not null }
                && !rest.Any(other => other.Name == c.Name && other.Problem is null)
            ) is
            { } unreadable
        )
        {
            throw unreadable.Problem!;
        }

        Needed = Single(rest.Where(c => c.Problem is null && (c.Kind == ColumnKind.Solute || IsCondition(c.Name))));
        meta = Single(rest.Where(c => c.Kind == ColumnKind.Meta)).ToDictionary(c => c.Name);
        Extra =
        [
            .. rest.Where(c =>
                    c.Problem is null && c.Kind is ColumnKind.Plain or ColumnKind.State && !IsCondition(c.Name)
                )
                .DistinctBy(c => c.Name),
        ];
        _ = Single(Measured);
        CheckUncertainties();
    }

    /// <summary>The measured columns, best first.</summary>
    public IReadOnlyList<Column> Measured { get; }

    /// <summary>The conditions that must be numbers.</summary>
    public IReadOnlyList<Column> Needed { get; }

    /// <summary>
    /// The other columns: a number in one is kept as a condition and text as a label, so that rows can be selected by
    /// them.
    /// </summary>
    public IReadOnlyList<Column> Extra { get; }

    public List<string> Notices { get; } = [];

    /// <summary>How many of these headers mean something to the caller.</summary>
    public static int Recognised(IReadOnlyList<string> headers, ReadOptions options) =>
        headers
            .Select(header => Interpret(header, headers, options))
            .Where(c =>
                c.Kind != ColumnKind.Plain || Wanted(options).Concat(options.FallbackObservables).Contains(c.Name)
            )
            .DistinctBy(c => c.Name)
            .Count();

    public Column? Meta(string name) => meta.GetValueOrDefault(name);

    public bool IsOptional(Column column) =>
        column.Kind != ColumnKind.Solute && !options.Conditions.Contains(column.Name);

    private static IEnumerable<string> Wanted(ReadOptions options) =>
        options.Observables.Concat(options.Conditions).Concat(options.OptionalConditions);

    // A name that the caller asks for is taken as it stands, so that a formula's t can be a time. Names with a fixed
    // meaning are not.
    private static Column Interpret(string written, IReadOnlyList<string> all, ReadOptions options)
    {
        string header = options
            .Rename.FirstOrDefault(pair => pair.Key.Trim().Equals(written, StringComparison.OrdinalIgnoreCase))
            .Value
            ?? written;
        Column column = HeaderParser.Parse(header);
        var (name, unit) = HeaderParser.Split(header);
        string? wanted = Wanted(options).FirstOrDefault(w => w == name)
            ?? Wanted(options)
                .FirstOrDefault(w =>
                    w.Equals(name, StringComparison.OrdinalIgnoreCase)
                    && all.All(other => HeaderParser.Split(other).Name != w)
                );
        bool convertible =
            column is { Problem: null, Kind: not ColumnKind.Plain }
            && column.Name != wanted
            && Wanted(options).Contains(column.Name);
        return wanted is null || HasFixedMeaning(wanted) || (convertible && (wanted != name || unit.Length > 0))
            ? column
            : new(header, ColumnKind.Plain, wanted) { UnitText = unit };
    }

    private static bool HasFixedMeaning(string name) =>
        HeaderParser.Parse(name) is { Kind: not (ColumnKind.Plain or ColumnKind.Meta) } column && column.Name == name;

    private static InputException Missing(string name, List<Column> columns)
    {
        string example = name switch
        {
            "T" => "T (C)",
            "P" => "P (kbar)",
            "m_SiO2" => "m_SiO2 (mol/kg)",
            _ => name,
        };
        return new(
            null,
            $"There is no column for {name}; the columns are: "
                + $"{Names.Shorten(string.Join(", ", columns.Select(c => c.Header)))}.",
            $"Add one headed '{example}', or say with \"columns\" what the columns hold. A formula's parameters "
                + "belong under \"parameters\"."
        );
    }

    private bool IsCondition(string name) =>
        options.Conditions.Contains(name) || options.OptionalConditions.Contains(name);

    // The same quantity in two units is a convenience; in one unit twice it is a question.
    private static List<Column> Single(IEnumerable<Column> columns)
    {
        List<Column> kept = [];
        foreach (Column column in columns)
        {
            if (kept.Find(other => other.Name == column.Name) is not { } first)
            {
                kept.Add(column);
            }
            else if (first.Unit == column.Unit && column.Name is not ("note" or "run"))
            {
                throw new InputException(
                    null,
                    $"The columns '{first.Header}' and '{column.Header}' both give {column.Name}.",
                    "Remove or rename one of them."
                );
            }
        }

        return kept;
    }

    private void CheckUncertainties()
    {
        if (meta.Values.FirstOrDefault(c => c.Name is "sigma_T" or "sigma_P" && c.Unit is null) is { } bare)
        {
            throw new InputException(
                null,
                $"The column '{bare.Header}' has no unit of temperature or pressure.",
                "Write it like 'sigma_T (K)' or 'sigma_P (kbar)'."
            );
        }

        if (
            Meta("sigma") is { UnitText.Length: > 0 } sigma
            && Measured.FirstOrDefault(c => !SigmaSuits(sigma, c)) is { } other
            && !Measured.Any(c => SigmaSuits(sigma, c))
        )
        {
            throw new InputException(
                null,
                $"The unit of '{sigma.Header}' differs from that of '{other.Header}', or leaves open whether it is "
                    + "relative.",
                "Give sigma in the unit of the measured column."
            );
        }

        foreach (Column column in Extra.Where(LooksImportant))
        {
            Notices.Add($"The column '{Names.Shorten(column.Header)}' is not understood and has no effect on the fit.");
        }
    }

    /// <summary>
    /// Whether a sigma column is in the unit of a measured column, or is a percentage of it beyond doubt.
    /// </summary>
    public static bool SigmaSuits(Column sigma, Column measured) =>
        sigma.UnitText.Length == 0
        || (
            sigma.UnitText == "%"
                ? !measured.UnitText.Contains('%', StringComparison.Ordinal)
                : HeaderParser.Key(sigma.UnitText) == HeaderParser.Key(measured.UnitText)
                    || (measured.Unit is { } unit && Unit.Find(HeaderParser.Key(sigma.UnitText)) == unit)
        );

    private static bool LooksImportant(Column column) =>
        Unit.Find(HeaderParser.Key(column.UnitText)) is { IsAmount: true }
        || HeaderParser.Key(column.Name)
            is "salinity"
                or "xh2o"
                or "error"
                or "err"
                or "uncertainty"
                or "2sigma"
                or "2sd"
                or "se"
        || (
            column.Kind == ColumnKind.Plain
            && column.Name is not ['x', '_', >= 'A' and <= 'Z', ..]
            && Species.Solutes.Any(s => column.Header.Contains(s.Formula, StringComparison.Ordinal))
            && column.Name != "a_CO2"
        );
}

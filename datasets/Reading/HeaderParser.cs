using System.Text;
using System.Text.RegularExpressions;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Understands headers. Each is reduced to a key of lower-case letters and digits, so that T/°C, "Temperature [°C]" and
/// t_degC look alike; the key must then be, in full, a quantity and a unit. What is left over is never ignored, since
/// it may be a factor or a prefix.
/// </summary>
internal static partial class HeaderParser
{
    private static readonly Dictionary<string, string> Meta = new (string Name, string Keys)[]
    {
        ("study", "study studyid"),
        ("run", "run runno runnumber runid sample sampleid experiment expt exp"),
        ("weight", "weight weights"),
        ("exclude", "exclude excluded exclusion"),
        ("note", "note notes comment comments remark remarks"),
        ("sigma", "sigma 1sigma sd 1sd stdev stddev standarddeviation"),
        ("solute", "solute"),
        ("x_solute", "xsolute"),
        ("standing", "standing"),
        ("given", "given"),
        ("given_unit", "givenunit"),
        ("corrections", "corrections"),
        ("source_file", "sourcefile"),
        ("source_line", "sourceline"),
    }
        .SelectMany(entry => entry.Keys.Split(' ').Select(key => (key, entry.Name)))
        .ToDictionary();

    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["ah2o"] = "a_H2O",
        ["aco2"] = "a_CO2",
        ["solubilityratio"] = "solubility_ratio",
        ["vbarh2o"] = "Vbar_H2O",
    };

    public static Column Parse(string header)
    {
        if (header.Length > 200)
        {
            return new(header, ColumnKind.Plain, header);
        }

        var (name, unit) = Split(header);
        string key = Key(header),
            nameKey = Key(name);
        Column column = Amount(header, key)
            ?? State(header, key, nameKey, unit)
            ?? Uncertainty(header, name, unit)
            ?? (
                Meta.TryGetValue(nameKey, out string? meta) && (unit.Length == 0 || meta is "sigma" or "exclude")
                    ? new(header, ColumnKind.Meta, meta)
                    : new(
                        header,
                        ColumnKind.Plain,
                        Aliases.GetValueOrDefault(key) ?? Aliases.GetValueOrDefault(nameKey) ?? name
                    )
            );
        return column with { UnitText = column.Unit?.Name ?? unit };
    }

    /// <summary>The name, and the unit after it in brackets or behind a slash or comma.</summary>
    public static (string Name, string Unit) Split(string header)
    {
        int cut = header.IndexOfAny(['(', '[', '/', ',']);
        return cut <= 0
            ? (header.Trim(), "")
            : (header[..cut].Trim(), header[cut..].Trim('(', '[', '/', ',', ')', ']', ' '));
    }

    /// <summary>
    /// Letters, digits and % in lower case. A mark that may have been a letter once, such as the ? of a lost µ, is
    /// kept.
    /// </summary>
    public static string Key(string text)
    {
        var key = new StringBuilder(text.TrimStart() is ['-' or '−', _, ..] ? "neg" : "");
        foreach (char c in text)
        {
            key.Append(
                c switch
                {
                    >= '₀' and <= '₉' => (char)(c - '₀' + '0') + "",
                    '¹' or '²' or '³' => "123"["¹²³".IndexOf(c, StringComparison.Ordinal)] + "",
                    'µ' or 'μ' => "u",
                    'σ' or 'Σ' or '±' => "sigma",
                    '℃' => "c",
                    'İ' or 'ı' => "i",
                    'º' or 'ᵃ' or 'ᵇ' or 'ᶜ' => "",
                    _ => char.IsLetter(c) || char.IsNumber(c) || c is '%' or '‰' or '?' or '\uFFFD'
                        ? char.ToLowerInvariant(c) + ""
                        : "",
                }
            );
        }

        return key.ToString();
    }

    [GeneratedRegex(@"\A(?:(?<t>temperature|temp|t)|pressure|press|pres|p)(?<end>end)?(?:in)?(?<unit>.*)\z")]
    private static partial Regex StateKey();

    [GeneratedRegex(@"\A(?:sigma|sd|σ)[ _]+(?<of>.+)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UncertaintyName();

    [GeneratedRegex("solubility|concentration|conc|content|dissolved|aqueous|total|measured|aq|of|in")]
    private static partial Regex Filler();

    [GeneratedRegex(@"\A(?<log>log10|log|ln)?(?<rest>.*)\z")]
    private static partial Regex Logarithm();

    [GeneratedRegex(
        @"(?<![\p{L}\p{N}])(?:[mx]_?)?si(?![\p{L}\p{N}])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SiliconWord();

    private static Column? State(string header, string key, string nameKey, string unitText)
    {
        Match whole = StateKey().Match(key),
            named = StateKey().Match(nameKey);
        bool temperature = whole.Groups["t"].Success;
        Dimension dimension = temperature ? Dimension.Temperature : Dimension.Pressure;
        string name = (temperature ? "T" : "P") + (whole.Groups["end"].Success ? "_end" : "");

        // A degree sign rarely survives a wrong code page; C and K are unmistakable without it.
        string unitKey = temperature
            ? string.Concat(whole.Groups["unit"].Value.Where(char.IsAsciiLetterOrDigit))
            : whole.Groups["unit"].Value;
        if (whole.Success && Unit.Find(unitKey) is { } unit && unit.Dimension == dimension)
        {
            return new(header, ColumnKind.State, name) { Unit = unit };
        }

        return named.Success && named.Groups["unit"].Length == 0
            ? new(header, ColumnKind.State, name)
            {
                Problem = BadUnit(header, unitText, $"{name} ({(temperature ? "C" : "kbar")})", u =>
                    u.Dimension == dimension
                ),
            }
            : null;
    }

    private static Column? Uncertainty(string header, string name, string unit) =>
        UncertaintyName().Match(name) is { Success: true } match
        && Parse($"{match.Groups["of"].Value} ({unit})") is var of
            ? new(header, ColumnKind.Meta, of.Kind == ColumnKind.Silica ? "sigma" : "sigma_" + of.Name)
            {
                Unit = of.Kind == ColumnKind.State ? of.Unit : null,
            }
            : null;

    private static Column? Amount(string header, string key)
    {
        (Species Species, string Token)[] candidates =
        [
            (Species.Silica, "sio2"),
            (Species.Silica, "silica"),
            (Species.Silica, "quartz"),
            .. Species.Solutes.Select(s => (s, s.Formula.ToLowerInvariant())),
            .. SiliconWord().IsMatch(header) ? [(Species.Silicon, "si")] : Array.Empty<(Species, string)>(),
            .. Key(Split(header).Name) == "xs" ? [(Species.Silica, "s")] : Array.Empty<(Species, string)>(),
            (Species.Silica, "solubility"),
        ];
        foreach (var (species, token) in candidates)
        {
            if (
                key.IndexOf(token, StringComparison.Ordinal) is >= 0 and int at
                && Amount(header, species, key[..at], key[(at + token.Length)..]) is { } column
            )
            {
                return column;
            }
        }

        return null;
    }

    // The text before the substance may hold a logarithm, x or m, or the unit; the text after it the phase and the
    // unit.
    private static Column? Amount(string header, Species species, string before, string after)
    {
        bool silica = !Species.Solutes.Contains(species);
        string phase = ((string[])["melt", "vapour", "vapor", "end"]).FirstOrDefault(word =>
            silica && after.StartsWith(word, StringComparison.Ordinal)
        ) ?? "";
        Match head = Logarithm().Match(Filler().Replace(before, "")),
            tail = Logarithm().Match(Filler().Replace(after[phase.Length..], ""));
        string prefix = head.Groups["rest"].Value,
            suffix = tail.Groups["rest"].Value,
            log = head.Groups["log"].Value + tail.Groups["log"].Value;
        string unitText = Split(header).Unit;
        if (prefix is not ("" or "x" or "m") && Unit.Find(prefix) is null)
        {
            return null;
        }

        // A capital M is molarity.
        Unit? implied = prefix switch
        {
            "x" => Unit.Fraction,
            "m" => Unit.Molal,
            _ => Unit.Find(prefix),
        };
        Unit? unit = suffix switch
        {
            "" => implied,
            "%" when implied == Unit.Fraction => Unit.MolePercent,
            "m" when !unitText.EndsWith('M') || log.Length > 0 => Unit.Molal,
            _ => Unit.Find(suffix),
        };
        bool sound =
            unit is { IsAmount: true }
            && (implied is null || implied.Dimension == unit.Dimension)
            && log is "" or "ln" or "log" or "log10"
            && (phase.Length == 0 || unit.Dimension == Dimension.MoleFraction);
        if (!sound && suffix.Length > 0 && !Key(unitText).EndsWith(suffix, StringComparison.Ordinal))
        {
            return null;
        }

        string name =
            !silica ? species.Condition
            : phase.Length > 0 ? "x_SiO2_" + (phase == "vapor" ? "vapour" : phase)
            : unit?.Dimension == Dimension.MoleFraction ? "x_SiO2"
            : "m_SiO2";
        return new(header, silica ? ColumnKind.Silica : ColumnKind.Solute, name)
        {
            Species = species,
            Unit =
                !sound ? null
                : log.Length == 0 ? unit
                : unit! with { Name = $"{log} {unit.Name}", LogBase = log == "ln" ? Math.E : 10 },
            Problem = sound
                ? null
                : BadUnit(header, suffix.Length > 0 ? unitText : "", $"{species.Formula} (mol/kg)", u => u.IsAmount),
        };
    }

    private static InputException BadUnit(string header, string unit, string example, Func<Unit, bool> fitting) =>
        new(
            null,
            unit.Length == 0 ? $"The column '{header}' has no unit, and units are never guessed."
                : unit == "%" ? $"The column '{header}' is ambiguous: it may be mol % or wt %."
                : $"The column '{header}' has a unit that is unknown or does not suit it, '{unit}'.",
            $"Write the header like '{example}'. Units: {Unit.Choices(fitting)}."
        );
}

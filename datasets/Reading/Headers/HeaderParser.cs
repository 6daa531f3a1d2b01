using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Understands a header in full or not at all. What is left over is never ignored, since it may be a factor or a prefix.
/// </summary>
internal static partial class HeaderParser
{
    private const int Longest = 200;
    private const int MostRemembered = 5000;

    // Each header is asked about many times while the delimiter and the header's row are sought.
    private static readonly ConcurrentDictionary<string, HeaderMeaning> Parsed = new();

    private static readonly Dictionary<string, string> Meta = new (string Name, string Keys)[]
    {
        (Fields.Study, "study studyid"),
        (Fields.Run, "run runno runnumber runid sample sampleid experiment expt exp"),
        (Fields.Weight, "weight weights"),
        (Fields.Exclude, "exclude excluded exclusion"),
        (Fields.Note, "note notes comment comments remark remarks"),
        (Fields.Standing, "standing"),
        (Fields.Given, "given"),
        (Fields.GivenUnit, "givenunit"),
        (Fields.Corrections, "corrections"),
        (Fields.SourceFile, "sourcefile"),
        (Fields.SourceLine, "sourceline"),
    }
        .SelectMany(entry => entry.Keys.Split(' ').Select(key => (key, entry.Name)))
        .ToDictionary();

    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["ah2o"] = Fields.WaterActivity,
        ["wateractivity"] = Fields.WaterActivity,
        ["activityofwater"] = Fields.WaterActivity,
        ["h2oactivity"] = Fields.WaterActivity,
        ["activityofh2o"] = Fields.WaterActivity,
        ["aco2"] = Fields.CarbonicActivity,
        ["solubilityratio"] = QuartzSystem.Ratio,
        ["vbarh2o"] = Fields.WaterVolume,
    };

    public static HeaderMeaning Parse(string header)
    {
        if (header.Length > Longest || !header.Any(c => char.IsLetter(c) || c is '±' or '+'))
        {
            return new(HeaderKind.Plain, header.Length > Longest ? header : HeaderText.Split(header).Name);
        }

        if (Parsed.Count > MostRemembered)
        {
            Parsed.Clear();
        }

        return Parsed.GetOrAdd(header, Understand);
    }

    public static InputException BadUnit(string header, string unit, string example, Func<Unit, bool> fitting) =>
        new(
            null,
            unit switch
            {
                "" => $"The column '{header}' has no unit, and units are never guessed.",
                "%" => $"The column '{header}' is ambiguous: it may be mol % or wt %.",
                _ => $"The column '{header}' has a unit that is unknown or does not suit it, '{unit}'.",
            },
            $"Write the header like '{example}'. Units: {Unit.Choices(fitting)}."
        );

    private static HeaderMeaning Understand(string header)
    {
        if (ErrorWords.In(header) is { } errors)
        {
            return HeaderMeaning.PlainOf(header) with { Kind = HeaderKind.Error, Errors = errors };
        }

        HeaderMeaning meaning = Quantity(header);
        string bare = HeaderText.WithoutFootnotes(header);
        return !meaning.IsUnderstood && bare != header && Quantity(bare) is { IsUnderstood: true } marked
            ? marked
            : meaning;
    }

    private static HeaderMeaning Quantity(string header)
    {
        HeaderMeaning plain = HeaderMeaning.PlainOf(header);
        string nameKey = HeaderText.Key(plain.Name);
        if (Meta.TryGetValue(nameKey, out string? meta) && (plain.UnitText.Length == 0 || meta == Fields.Exclude))
        {
            return plain with { Kind = HeaderKind.Meta, Name = meta };
        }

        if ((Aliases.GetValueOrDefault(HeaderText.Key(header)) ?? Aliases.GetValueOrDefault(nameKey)) is { } alias)
        {
            return plain with { Name = alias };
        }

        var (rest, power) = PowerOfTen.Remove(Formulas.Flatten(header));
        HeaderMeaning? found = (power == 0 ? MassHeader.Parse(rest) : null)
            ?? AmountHeader.Parse(header, rest)
            ?? State(header, rest);
        bool scalable = found?.Unit is null or { LogBase: 0, Dimension: not Dimension.Temperature };
        return found is null || (power != 0 && !scalable)
            ? plain
            : found with
            {
                Power = power,
                UnitText = found.Unit?.Name ?? plain.UnitText,
            };
    }

    private static HeaderMeaning? State(string header, string text)
    {
        var (nameText, unitText) = HeaderText.Split(text);
        Match whole = StateKey().Match(HeaderText.Key(text));
        bool temperature = whole.Groups["t"].Success;
        Dimension dimension = temperature ? Dimension.Temperature : Dimension.Pressure;
        string name =
            (temperature ? Fields.Temperature : Fields.Pressure) + (whole.Groups["end"].Success ? "_end" : "");

        // A degree sign rarely survives a wrong code page; C and K are unmistakable without it.
        string unitKey = temperature
            ? string.Concat(whole.Groups["unit"].Value.Where(char.IsAsciiLetterOrDigit))
            : whole.Groups["unit"].Value;
        if (whole.Success && Unit.Find(unitKey) is { } unit && unit.Dimension == dimension)
        {
            return new(HeaderKind.State, name) { Unit = unit };
        }

        Match named = StateKey().Match(HeaderText.Key(nameText));
        string example = $"{name} ({(temperature ? "C" : "kbar")})";
        return named.Success && named.Groups["unit"].Length == 0
            ? new(HeaderKind.State, name)
            {
                Problem = BadUnit(header, unitText, example, u => u.Dimension == dimension),
            }
            : null;
    }

    [GeneratedRegex(@"\A(?:(?<t>temperature|temp|t)|pressure|press|pres|p)(?<end>end)?(?:in)?(?<unit>.*)\z")]
    private static partial Regex StateKey();
}

using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>A column of a GEMSFITS table, with the columns of its unit and error, which follow it.</summary>
internal sealed partial record GemsfitsColumn(int Index, string Header, int? UnitIndex, int? ErrorIndex)
{
    private const string ComponentPrefix = "comp.";
    private const string UpperLimitPrefix = "UMC.DC.";

    /// <summary>The name of what was put into the system, if this is such a column.</summary>
    public string? Component =>
        Header.StartsWith(ComponentPrefix, StringComparison.Ordinal) ? Header[ComponentPrefix.Length..] : null;

    /// <summary>The name of the species or solid whose amount this column limits; 0 keeps it out.</summary>
    public string? Limited =>
        Header.StartsWith(UpperLimitPrefix, StringComparison.Ordinal) ? Header[UpperLimitPrefix.Length..] : null;

    /// <summary>The component as a mineral.</summary>
    public Mineral? Mineral { get; private init; }

    /// <summary>The component's formula. GEMS marks a neutral aqueous species with @.</summary>
    public Substance? Substance { get; private init; }

    /// <summary>The element whose concentration in the aqueous phase this column gives.</summary>
    public Substance? Analysed { get; private init; }

    public static List<GemsfitsColumn> Of(string[] header)
    {
        List<GemsfitsColumn> columns = [];
        foreach (var (i, name) in header.Index())
        {
            if (columns.Count > 0 && name.ToLowerInvariant() is "unit" or "error")
            {
                columns[^1] = name[0] is 'u' or 'U'
                    ? columns[^1] with
                    {
                        UnitIndex = i,
                    }
                    : columns[^1] with
                    {
                        ErrorIndex = i,
                    };
            }
            else
            {
                columns.Add(Identified(new(i, name, null, null)));
            }
        }

        return columns;
    }

    public string UnitIn(RawRow row) => UnitIndex is { } i ? row[i] : "";

    public string ErrorIn(RawRow row) => ErrorIndex is { } i ? row[i] : "";

    private static GemsfitsColumn Identified(GemsfitsColumn column)
    {
        if (column.Component?.TrimEnd('@') is { } name)
        {
            Substance? formula = name is "Aqua" or "water" or "Water" ? Substance.Water : Substance.Parse(name);
            Mineral? mineral = formula is null ? Mineral.Named(name) : null;
            return column with { Substance = formula ?? mineral?.Formula, Mineral = mineral };
        }

        return column with
        {
            Analysed = Substance.Parse(Analysis().Match(column.Header).Groups["element"].Value),
        };
    }

    [GeneratedRegex(@"\Aphase\.aq\w*\.IC\.(?<element>\w+)\.Q\z")]
    private static partial Regex Analysis();
}

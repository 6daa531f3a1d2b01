namespace Fitting.Modelling;

/// <summary>
/// A model's equations, marked up so that reports can typeset them. It is not stored with a result.
/// </summary>
/// <remarks>
/// In each text, <c>$$…$$</c> encloses a numbered equation and <c>$…$</c> mathematics within a line, as in
/// <c>"$$log m_SiO2 = a + b/T + c log ρ$$, with $ρ$ in g/cm³"</c>. Factors stand side by side or are joined by *, a
/// slash divides by the one factor after it, and ^ raises. Digits or an underscore in a name begin its subscript.
/// </remarks>
/// <param name="Lines">The equations, and the words between them.</param>
public sealed record ModelNotation(IReadOnlyList<string> Lines)
{
    /// <summary>The lines in plain text; by default they are the same without their marks.</summary>
    public IReadOnlyList<string> Equations { get; init; } =
    [.. Lines.Select(line => line.Replace("$", "", StringComparison.Ordinal).Replace('∗', '*'))];

    /// <summary>What the symbols mean, and their units.</summary>
    public IReadOnlyList<string> Legend { get; init; } = [];

    /// <summary><see cref="ModelInfo.Corrections"/> for a reader who does not have the source at hand.</summary>
    public IReadOnlyList<string>? Corrections { get; init; }

    /// <summary>For a name that does not spell out its symbol, one that does: g_PP for gPP.</summary>
    public IReadOnlyDictionary<string, string> Spellings { get; init; } = new Dictionary<string, string>();
}

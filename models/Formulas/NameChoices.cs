namespace Fitting.Models.Formulas;

/// <summary>What the data have settled about a formula's names. A result keeps it among the model's options.</summary>
/// <param name="Meanings">Of names such as R; one that is absent is undecided.</param>
/// <param name="Measured">The left sides that are observables; null while no data have been seen.</param>
internal sealed record NameChoices(IReadOnlyDictionary<string, Meaning> Meanings, IReadOnlyList<string>? Measured)
{
    private const string BuiltInKey = "builtIn";
    private const string MeasuredKey = "observables";
    private const string Separator = "; ";

    public static NameChoices None { get; } = new(new Dictionary<string, Meaning>(), null);

    public Meaning MeaningOf(string name) => Meanings.GetValueOrDefault(name, Meaning.Undecided);

    /// <summary>
    /// Those of a stored formula. A name is a column unless the options say otherwise, as it always was in release 0.1.
    /// </summary>
    public static NameChoices Read(IReadOnlyDictionary<string, string> options, IEnumerable<string> replaceable)
    {
        string[] builtIn = BuiltIn(options);
        return new(
            replaceable.ToDictionary(name => name, name => builtIn.Contains(name) ? Meaning.BuiltIn : Meaning.Column),
            options.GetValueOrDefault(MeasuredKey)?.Split(Separator)
        );
    }

    public static string[] BuiltIn(IReadOnlyDictionary<string, string> options) =>
        options.GetValueOrDefault(BuiltInKey)?.Split(Separator) ?? [];

    public void Write(Dictionary<string, string> options, FormulaSteps formula)
    {
        if (formula.Replaceable.Where(name => MeaningOf(name) == Meaning.BuiltIn).ToList() is { Count: > 0 } builtIn)
        {
            options[BuiltInKey] = string.Join(Separator, builtIn);
        }

        if (formula.Lines.Count > 1 && Measured is not null)
        {
            options[MeasuredKey] = string.Join(Separator, Measured);
        }
    }
}

namespace Fitting.Modelling;

/// <summary>A parameter that has one value for each label of the rows, such as a[A] and a[B] for two batches.</summary>
/// <param name="Parameter">Its name in the model.</param>
/// <param name="By">"study", or the column that holds the labels.</param>
public sealed record ParameterSplit(string Parameter, string By, IReadOnlyList<string> Labels)
{
    /// <summary>
    /// The name of a parameter's value for one label; also that of the condition which marks the label.
    /// </summary>
    public static string NameOf(string name, string label) => $"{name}[{label}]";

    /// <summary>A name without its label: "a" for "a[A]", and for "a".</summary>
    public static string Stem(string name) =>
        name.EndsWith(']') && name.IndexOf('[', StringComparison.Ordinal) is > 0 and int bracket
            ? name[..bracket]
            : name;

    /// <summary>The names of a model's own parameters, given those of a fit that may have split some.</summary>
    public static IEnumerable<string> Unsplit(IEnumerable<string> names, IEnumerable<string> split) =>
        names.Select(name => split.Contains(Stem(name)) ? Stem(name) : name).Distinct();
}

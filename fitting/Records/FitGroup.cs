namespace Fitting.Results;

/// <summary>Which rows a fit has, of those that were parted into groups to be fitted one by one.</summary>
/// <param name="Labels">For each name by which they were parted, this group's value; empty for rows without one.</param>
/// <param name="Number">Its place among the groups, from 1.</param>
/// <param name="Count">The number of groups, fitted or not.</param>
public sealed record FitGroup(IReadOnlyDictionary<string, string> Labels, int Number, int Count)
{
    /// <summary>Those of the values that are numbers, with T in K and P in bar.</summary>
    public IReadOnlyDictionary<string, double> Values { get; init; } = new Dictionary<string, double>();

    /// <summary>As "T = 500 °C, batch = A".</summary>
    public override string ToString() =>
        string.Join(
            ", ",
            Labels.Select(label => label.Value == "" ? $"no {label.Key}" : $"{label.Key} = {label.Value}")
        );
}

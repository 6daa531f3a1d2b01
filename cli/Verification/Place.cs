namespace Fitting.Cli.Verification;

/// <summary>Where a value stands in a result's JSON.</summary>
/// <param name="Pattern">What it shares with others of its kind, such as <c>rows[].conditions.T</c>.</param>
/// <param name="Key">The name of the member that holds it, or that holds its list.</param>
/// <param name="Indices">The position in each list on the way to it.</param>
internal sealed record Place(Place? Parent, string Pattern, string Key, IReadOnlyList<int> Indices)
{
    public static Place Root { get; } = new(null, "", "", []);

    /// <summary>For a message, such as <c>rows[3].conditions.T</c> or <c>parameters[A0].value</c>.</summary>
    public string Path => (Parent?.Path + Step).TrimStart('.');

    private string Step { get; init; } = "";

    public Place Member(string key) =>
        new(this, Parent is null ? key : $"{Pattern}.{key}", key, Indices) { Step = $".{key}" };

    /// <param name="name">What the item calls itself, if anything.</param>
    public Place Item(int index, string? name = null) =>
        new(this, $"{Pattern}[]", Key, [.. Indices, index]) { Step = Invariant($"[{name ?? (object)index}]") };

    /// <summary>Whether it has one of these patterns, or lies within something that has.</summary>
    public bool IsWithin(params ReadOnlySpan<string> patterns) =>
        patterns.Contains(Pattern) || Parent?.IsWithin(patterns) == true;
}

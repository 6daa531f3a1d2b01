namespace Fitting.Reports.Supplements;

/// <summary>What an author decides about a supplement.</summary>
public sealed record SupplementOptions
{
    /// <summary>The narrowest column, in millimetres.</summary>
    public const double NarrowestColumn = 60;

    /// <summary>The widest column, in millimetres.</summary>
    public const double WidestColumn = 200;

    /// <summary>The title of the document.</summary>
    public string Title { get; init; } = "Supplementary material";

    /// <summary>In the order in which they are printed.</summary>
    public IReadOnlyList<string> Authors { get; init; } = [];

    /// <summary>Printed below the authors, one a line.</summary>
    public IReadOnlyList<string> Affiliations { get; init; } = [];

    /// <summary>The tables that appear. A table's name is its title in lower case, with hyphens for spaces.</summary>
    public Selection Tables { get; init; } = new();

    /// <summary>
    /// The figures that appear. The optimiser's trace does only if <see cref="Selection.Only"/> names it.
    /// </summary>
    public Selection Figures { get; init; } = new();

    /// <summary>The printed width of each figure, in millimetres; null for the usual.</summary>
    public double? ColumnWidth { get; init; }

    /// <summary>Further references. One with the authors and year of a work that is cited takes its place.</summary>
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>By the name of a fit, files that compute it. They are written to the folder <c>models</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Attachment>> Files { get; init; } =
        new Dictionary<string, IReadOnlyList<Attachment>>();
}

/// <summary>
/// A choice by name. A pattern may hold * and ?, and may stop at a hyphen: "residuals" chooses "residuals-t" too.
/// </summary>
public sealed record Selection
{
    /// <summary>Null for the usual ones.</summary>
    public IReadOnlyList<string>? Only { get; init; }

    /// <summary>What is left out in any case.</summary>
    public IReadOnlyList<string> Except { get; init; } = [];

    /// <summary>Whether a name that matches nothing is allowed.</summary>
    public bool MayLackNames { get; init; }

    /// <summary>Where it was stated, for an error.</summary>
    public string? Where { get; init; }

    internal bool Chooses(string name, bool isUsual) =>
        (Only?.Any(pattern => Matches(pattern, name)) ?? isUsual) && !Except.Any(pattern => Matches(pattern, name));

    /// <summary>A name that is misspelt would change the document in silence. A pattern need match nothing.</summary>
    internal void Check(string kind, IReadOnlyList<string> names)
    {
        bool IsUnknown(string pattern) =>
            !pattern.AsSpan().ContainsAny('*', '?') && !names.Any(name => Matches(pattern, name));
        if (!MayLackNames && (Only ?? []).Concat(Except).FirstOrDefault(IsUnknown) is { } unknown)
        {
            throw new InputException(
                Where,
                $"These fits have no {kind} '{Names.Shorten(unknown)}'.",
                Names.Suggest(unknown, names) + " A name that ends in * may match nothing."
            );
        }
    }

    private static bool Matches(string pattern, string name) =>
        Names.Matches(pattern, name, ignoreCase: true) || Names.Matches(pattern + "-*", name, ignoreCase: true);
}

namespace Fitting.Portable;

/// <summary>
/// A function that an equation calls, such as the density of water. It gives NaN where it has no value.
/// </summary>
/// <param name="name">An identifier, which no user chooses.</param>
/// <param name="summary">What it gives, in which units.</param>
public sealed class Routine(string name, string summary, params string[] arguments)
{
    /// <summary>An identifier, which no user chooses.</summary>
    public string Name { get; } = name;

    /// <summary>What it gives, in which units.</summary>
    public string Summary { get; } = summary;

    /// <summary>The names of the variables of <see cref="Body"/>, in the order of a call.</summary>
    public IReadOnlyList<string> Arguments { get; } = arguments;

    /// <summary>
    /// Its value without a loop; null if it has no such form. Beside a <see cref="Solver"/>, it is for spreadsheets.
    /// </summary>
    public Term? Body { get; init; }

    /// <summary>The search that gives its value, if it needs one.</summary>
    public Solver? Solver { get; init; }

    /// <summary>Its value at these arguments.</summary>
    public Term Call(params Term[] operands) => Term.From(this, TermKind.Call, operands);
}

/// <summary>A search, which cannot be recorded and so is written twice. Tests hold the two together.</summary>
/// <param name="Python">The source that defines the routine, and perhaps others too.</param>
/// <param name="Evaluate">solfit's own, given the arguments, and the first as a function if it is one.</param>
public sealed record Solver(string Python, Func<double[], Func<double, double>, double> Evaluate)
{
    /// <summary>The routines that the source calls.</summary>
    public IReadOnlyList<Routine> Routines { get; init; } = [];

    /// <summary>The tables that the source reads.</summary>
    public IReadOnlyList<NumberTable> Tables { get; init; } = [];
}

/// <summary>The coefficients of a series, with a row for each of its terms.</summary>
/// <param name="Name">An identifier, which no user chooses.</param>
public sealed record NumberTable(
    string Name,
    string Summary,
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<double>> Rows
)
{
    /// <summary>A column, for use inside <see cref="Sum"/>.</summary>
    public Term Column(string name) => Term.From(this, TermKind.Column, [], name);

    /// <summary>The position of a column.</summary>
    public int IndexOf(string column) => Columns.Index().First(entry => entry.Item == column).Index;

    /// <summary>The sum of a term over the rows.</summary>
    public Term Sum(Term term) => Term.From(this, TermKind.Sum, [term]);
}

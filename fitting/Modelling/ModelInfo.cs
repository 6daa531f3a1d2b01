namespace Fitting.Modelling;

/// <summary>The measure of misfit between a calculated value c and a measured value m.</summary>
public enum ResidualKind
{
    /// <summary>c − m.</summary>
    Absolute,

    /// <summary>(c − m)/|m|.</summary>
    Relative,

    /// <summary>ln(c/m).</summary>
    Log,
}

/// <summary>A closed range of numbers.</summary>
public readonly record struct Interval(double Min, double Max)
{
    /// <summary>Whether a value lies inside, allowing for the rounding of a unit conversion.</summary>
    public bool Contains(double value) => value >= Min - 1e-12 * Math.Abs(Min) && value <= Max + 1e-12 * Math.Abs(Max);
}

/// <summary>A coefficient of a model.</summary>
/// <param name="Published">The value in the model's source, if it has one.</param>
public sealed record ParameterInfo(string Name, string Unit, double? Published)
{
    /// <summary>Where a fit starts, and the value while the parameter is fixed.</summary>
    public double Start { get; init; } = Published ?? 1;

    /// <summary>The least value that makes sense.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest value that makes sense.</summary>
    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Where a global optimiser looks; by default within 100 % of the published value, or 200 % of a start that is not
    /// published.
    /// </summary>
    public Interval? Search { get; init; }

    /// <summary>Whether it stays fixed unless a fit frees it.</summary>
    public bool Fixed { get; init; }
}

/// <summary>A condition that a model reads.</summary>
public sealed record ConditionInfo(string Name, string Unit)
{
    /// <summary>The value of a row that does not give one; null when every row must.</summary>
    public double? Default { get; init; }

    /// <summary>Whether a row may go without it, as with a value that replaces a sub-model.</summary>
    public bool Optional { get; init; }

    /// <summary>Where the model is valid. A prediction outside is an extrapolation.</summary>
    public Interval? Range { get; init; }

    /// <summary>
    /// The part of <see cref="Range"/> over which an anchor holds a fit, if the rest lies beyond all that is measured.
    /// </summary>
    public Interval? AnchorRange { get; init; }
}

/// <summary>A quantity that a model predicts.</summary>
public sealed record ObservableInfo(string Name, string Unit)
{
    /// <summary>The residual of a fit that does not choose one.</summary>
    public ResidualKind Residual { get; init; }

    /// <summary>Whether <c>predict</c> prints it without being asked.</summary>
    public bool Standard { get; init; } = true;

    /// <summary>Whether it belongs to the model as a whole and has no conditions, as an end point does.</summary>
    public bool IsGlobal { get; init; }

    /// <summary>
    /// Whether it is measured by reversals, whose width is the experimenter's choice. If they scatter by more than
    /// their widths explain, that scatter gives their noise.
    /// </summary>
    public bool IsReversed { get; init; }
}

/// <summary>What a model declares about itself. The first observable is the one it is written in.</summary>
public sealed record ModelInfo(
    string Id,
    IReadOnlyList<ParameterInfo> Parameters,
    IReadOnlyList<ConditionInfo> Conditions,
    IReadOnlyList<ObservableInfo> Observables
)
{
    /// <summary>The <see cref="Solid"/> of a model that can be fitted to any one solid.</summary>
    public const string AnySolid = "*";

    /// <summary>One line on what the model is.</summary>
    public string Title { get; init; } = Id;

    /// <summary>The source of the equations.</summary>
    public string? Citation { get; init; }

    /// <summary>
    /// The solid whose solubility it describes, in lower case. A model of dissolved silica that names none describes
    /// quartz; <see cref="AnySolid"/> stands for whichever the rows name.
    /// </summary>
    public string? Solid { get; init; }

    /// <summary>The equations, one a line, in plain text; by default those of <see cref="Notation"/>.</summary>
    public IReadOnlyList<string> Equations
    {
        get => field ?? Notation?.Equations ?? [];
        init;
    }

    /// <summary>The equations marked up for typesetting. Without it, reports show the plain ones.</summary>
    public ModelNotation? Notation { get; init; }

    /// <summary>
    /// Where the equations depart from the printed ones, and why. Every report of a fit repeats them.
    /// </summary>
    public IReadOnlyList<string> Corrections { get; init; } = [];

    /// <summary>
    /// The sub-models that stand in for those of the source. Every result that rests on one warns of it.
    /// </summary>
    public IReadOnlyList<string> Substitutes { get; init; } = [];

    /// <summary>The settings and sub-models that, with the id, make this very model again.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>By column, the labels for which a fit gave some parameter values of their own.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Labels { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>The published values, with the start in place of any that was not published.</summary>
    public double[] PublishedValues() => [.. Parameters.Select(p => p.Published ?? p.Start)];
}

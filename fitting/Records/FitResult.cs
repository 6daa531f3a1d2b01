using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>
/// The outcome of a fit, complete enough to report from and to predict with. It is stored as result.json.
/// </summary>
public sealed record FitResult
{
    /// <summary>The format that this version writes.</summary>
    public const int CurrentFormat = 1;

    /// <summary>The version of the stored format.</summary>
    public int FormatVersion { get; init; } = CurrentFormat;

    /// <summary>The fit's name.</summary>
    public required string Name { get; init; }

    /// <summary>The model's id.</summary>
    public required string Model { get; init; }

    /// <summary>The solid of the rows, for a model that can be fitted to any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Solid { get; init; }

    /// <summary>Converged, not converged or failed.</summary>
    public required FitStatus Status { get; init; }

    /// <summary>Why the fit ended as it did.</summary>
    public required string Reason { get; init; }

    /// <summary>Every parameter of the model, fixed ones too. Empty if the fit failed.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; init; } = [];

    /// <summary>The parameters that have one value for each label; null if none has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ParameterSplit>? Splits { get; init; }

    /// <summary>The derived quantities; null if none was asked for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DerivedEstimate>? Derived { get; init; }

    /// <summary>The calibration rows, pooled. Null if the fit failed.</summary>
    public FitStatistics? Statistics { get; init; }

    /// <summary>The deviations of each study, by role and observable.</summary>
    public IReadOnlyList<StudyDeviation> Studies { get; init; } = [];

    /// <summary>The deviations over all studies, by role and observable.</summary>
    public IReadOnlyList<OverallDeviation> Overall { get; init; } = [];

    /// <summary>What a reader must know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Of the parameters that have a standard error; null if none has.</summary>
    public Covariance? Covariance { get; init; }

    /// <summary>
    /// The part of the uncertainty that comes from parameters kept from <see cref="Basis"/>; null if none does.
    /// </summary>
    public InheritedUncertainty? Inherited { get; init; }

    /// <summary>The offset and scatter of each study; null in a fit without study effects.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StudyEffectsSummary? StudyEffects { get; init; }

    /// <summary>Null unless the fit has no offsets and its residuals show that it should.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Clustering? Clustering { get; init; }

    /// <summary>The set that the fit was held near; null if there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AnchorSummary? Anchor { get; init; }

    /// <summary>What the data do determine of the parameters that are not identifiable.</summary>
    public IReadOnlyList<Combination> Combinations { get; init; } = [];

    /// <summary>The model's own tables on this fit.</summary>
    public IReadOnlyList<FindingTable> Findings { get; init; } = [];

    /// <summary>Whether an interruption cut the work short.</summary>
    public bool Interrupted { get; init; }

    /// <summary>The course of the optimiser.</summary>
    public SearchSummary? Search { get; init; }

    /// <summary>
    /// The course of the backward elimination, if there was one. All else describes the reduced model.
    /// </summary>
    public EliminationTrail? Elimination { get; init; }

    /// <summary>The profile of each free parameter, if they were asked for.</summary>
    public IReadOnlyList<ParameterProfile> Profiles { get; init; } = [];

    /// <summary>The bootstrap, if there was one.</summary>
    public BootstrapSummary? Bootstrap { get; init; }

    /// <summary>The posterior, if it was sampled.</summary>
    public PosteriorSummary? Posterior { get; init; }

    /// <summary>The cross-validations that were asked for.</summary>
    public IReadOnlyList<CrossValidation> CrossValidations { get; init; } = [];

    /// <summary>Where the bands of <see cref="Curves"/> come from; null if they have none.</summary>
    public BandSource? Bands { get; init; }

    /// <summary>The parameters as they must be printed.</summary>
    public Rounding? Printing { get; init; }

    /// <summary>How the fit was made.</summary>
    public FitMethod? Method { get; init; }

    /// <summary>The model as it described itself.</summary>
    public ModelDescription? Description { get; init; }

    /// <summary>Where the calibration rows lie. Outside these regions the refit extrapolates.</summary>
    public IReadOnlyList<CalibratedRegion> CalibratedRange { get; init; } = [];

    /// <summary>
    /// The earlier result from which this fit took the parameters that it kept fixed, without its rows.
    /// </summary>
    public FitResult? Basis { get; init; }

    /// <summary>Where the result came from.</summary>
    public Provenance Provenance { get; init; } = new();

    /// <summary>Each row used, with its prediction.</summary>
    public IReadOnlyList<RowResult> Rows { get; init; } = [];

    /// <summary>Each row not used, with the reason.</summary>
    public IReadOnlyList<LeftOutRow> LeftOut { get; init; } = [];

    /// <summary>The model along the conditions of the data, for plots.</summary>
    public IReadOnlyList<CurveSet> Curves { get; init; } = [];

    /// <summary>
    /// The curves that the figures draw: of all series, with nearly equal conditions taken as one. Null if they are
    /// <see cref="Curves"/>, and in a result of solfit 0.1.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CurveSet>? AllCurves { get; init; }

    /// <summary>The parameters that were fitted, in the order of every draw.</summary>
    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> FreeParameters => [.. Parameters.Where(p => !p.Fixed)];

    /// <summary>The names of the model's own parameters: each that was split stands once, without a label.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> ModelParameters =>
        [.. ParameterSplit.Unsplit(Parameters.Select(p => p.Name), Splits?.Select(split => split.Parameter) ?? [])];

    /// <summary>The parameter of this name.</summary>
    public ParameterEstimate this[string name] =>
        Parameters.FirstOrDefault(p => p.Name == name)
        ?? throw new KeyNotFoundException($"The result has no parameter '{name}'.");

    /// <summary>The result as a parameter set to pass on: everything but the measurements.</summary>
    public FitResult WithoutRows() =>
        this with
        {
            Rows = [],
            LeftOut = [],
            Curves = [],
            AllCurves = null,
            CrossValidations =
            [
                .. CrossValidations.Select(validation =>
                    validation with
                    {
                        Predictions = [],
                        Repeats = [.. validation.Repeats.Select(repeat => repeat with { Predictions = [] })],
                    }
                ),
            ],
        };

    /// <summary>The result with its model's notation, which one that was read from a file lacks.</summary>
    public FitResult WithNotationOf(Model? model) =>
        Description is { Notation: null } stored
            ? this with
            {
                Description = stored with { Notation = model?.Info.Notation },
            }
            : this;

    /// <summary>The result with further warnings.</summary>
    public FitResult Warn(params IEnumerable<string> warnings) => this with { Warnings = [.. Warnings, .. warnings] };
}

/// <summary>How a fit was made.</summary>
/// <param name="Residuals">The kind of residual of each observable that was fitted.</param>
/// <param name="Baseline">What "before" means in the tables: "published" or "starting" parameters.</param>
public sealed record FitMethod(
    string Optimizer,
    IReadOnlyDictionary<string, ResidualKind> Residuals,
    Loss Loss,
    BracketTreatment Brackets,
    bool ScaleCovariance,
    string Baseline
)
{
    /// <summary>The calibration rows whose weight allows for the errors of their conditions.</summary>
    public int RowsWithUncertainConditions { get; init; }

    /// <summary>
    /// Whether those errors entered by orthogonal distance. In results of solfit 0.1 they only set weights.
    /// </summary>
    public bool OrthogonalDistance { get; init; }
}

/// <summary>The part of a <see cref="ModelInfo"/> that a report needs and that makes the model again.</summary>
/// <param name="Units">The unit of each condition and observable.</param>
public sealed record ModelDescription(
    string Title,
    string? Citation,
    IReadOnlyList<string> Equations,
    IReadOnlyList<string> Corrections,
    IReadOnlyList<string> Substitutes,
    IReadOnlyDictionary<string, string> Options,
    IReadOnlyDictionary<string, string> Units
)
{
    /// <summary>How to typeset the model. It is not stored, so a result that was read from a file has none.</summary>
    [JsonIgnore]
    public ModelNotation? Notation { get; init; }
}

/// <summary>What is needed to trace a result and to make it again.</summary>
public sealed record Provenance
{
    /// <summary>The version of solfit.</summary>
    public string Version { get; init; } = typeof(Provenance).Assembly.GetName().Version!.ToString(3);

    /// <summary>The seed of every random stream.</summary>
    public long Seed { get; init; }

    /// <summary>The fit's configuration with its defaults filled in, if it came from one.</summary>
    public JsonNode? Configuration { get; init; }

    /// <summary>
    /// A hash of all that determines the result: rows, configuration, model and version. A refit compares it.
    /// </summary>
    public string? Fingerprint { get; init; }

    /// <summary>Null unless the fit is one of the groups of a "groupBy".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FitGroup? Group { get; init; }

    /// <summary>The files and studies read.</summary>
    public IReadOnlyList<InputRecord> Inputs { get; init; } = [];

    /// <summary>The model's settings and sub-models.</summary>
    public IReadOnlyDictionary<string, string> SubModels { get; init; } = new Dictionary<string, string>();
}

/// <summary>One input of a fit.</summary>
/// <param name="Kind">"file" or "study".</param>
public sealed record InputRecord(string Kind, string Name, string Sha256)
{
    /// <summary>The study's reference.</summary>
    public string? Citation { get; init; }

    /// <summary>Who else is owed credit for these rows.</summary>
    public string? Credit { get; init; }

    /// <summary>For a file: what was made of each of its columns.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ColumnAccount>? Columns { get; init; }
}

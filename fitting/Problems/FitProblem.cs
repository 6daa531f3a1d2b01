using Fitting.Criticism;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting;

/// <summary>Everything that defines one fit.</summary>
public sealed record FitProblem(string Name, Model Model, IReadOnlyList<Observation> Observations)
{
    /// <summary>
    /// Names or wildcard patterns of the parameters to fit; null for all that the model does not fix.
    /// </summary>
    public IReadOnlyList<string>? Free { get; init; }

    /// <summary>Starts, bounds and priors, by parameter name.</summary>
    public IReadOnlyDictionary<string, ParameterSetting> Parameters { get; init; } =
        new Dictionary<string, ParameterSetting>();

    /// <summary>
    /// An earlier result of the same model, whose values replace the published ones as starts and as fixed values.
    /// </summary>
    public FitResult? Basis { get; init; }

    /// <summary>Functions of the parameters that are to have errors and intervals too.</summary>
    public IReadOnlyList<DerivedQuantity> Derived { get; init; } = [];

    /// <summary>The kind of residual; null for each observable's own default.</summary>
    public ResidualKind? Residual { get; init; }

    /// <summary>The loss on point observations.</summary>
    public Loss Loss { get; init; } = Loss.Squared;

    /// <summary>How the studies may differ; null takes all rows as independent and alike.</summary>
    public StudyEffects? StudyEffects { get; init; }

    /// <summary>A set to stay near wherever the rows are silent, if one is wanted.</summary>
    public Anchor? Anchor { get; init; }

    /// <summary>Censored or midpoints.</summary>
    public BracketTreatment Brackets { get; init; }

    /// <summary>The optimiser.</summary>
    public IOptimizer Optimizer { get; init; } = new LevenbergMarquardt();

    /// <summary>
    /// Whether stated sigmas are only relative, so that a common factor on them is estimated from the scatter.
    /// </summary>
    public bool ScaleCovariance { get; init; } = true;

    /// <summary>Whether the stated uncertainties of the conditions count, by orthogonal distance regression.</summary>
    public bool ErrorsInVariables { get; init; } = true;

    /// <summary>Whether to compute profile intervals.</summary>
    public bool Profile { get; init; }

    /// <summary>A bootstrap, if one is wanted.</summary>
    public BootstrapOptions? Bootstrap { get; init; }

    /// <summary>Sampling of the posterior, if it is wanted.</summary>
    public PosteriorOptions? Posterior { get; init; }

    /// <summary>The cross-validations to run.</summary>
    public IReadOnlyList<CrossValidationOptions> CrossValidations { get; init; } = [];

    /// <summary>Backward elimination of insignificant parameters, if it is wanted.</summary>
    public EliminationOptions? Elimination { get; init; }
}

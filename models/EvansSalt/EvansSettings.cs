using Fitting.Modelling;

namespace Fitting.Models.EvansSalt;

/// <summary>Where a salt's c and d come from.</summary>
public enum EvansCoefficients
{
    /// <summary>Equations 16 and 17 for NaCl; Table 2 for the other salts, which have no regression.</summary>
    Regressed,

    /// <summary>Table 2, at its isotherms only.</summary>
    Table,

    /// <summary>They are parameters, valid at one temperature and pressure.</summary>
    Isotherm,
}

/// <summary>How far a salt dissociates.</summary>
public enum EvansDissociation
{
    /// <summary>Equation 15, with d.</summary>
    Erf,

    /// <summary>Equation 14, with the equilibrium constant K3 in place of d.</summary>
    Equilibrium,

    /// <summary>
    /// Not at all, and there is no silica-salt species: the paper's form for CaCl2, in which n is fitted.
    /// </summary>
    None,
}

/// <summary>The forms that <see cref="EvansSaltModel"/> can take.</summary>
public sealed record EvansSettings
{
    /// <summary>The salts of the paper.</summary>
    public static IReadOnlyList<string> KnownSalts { get; } = ["NaCl", "KCl", "CsCl", "CaCl2"];

    /// <summary>
    /// Null lets a fit choose: per isotherm if it names c or d or its rows lie on one isotherm, otherwise regressed.
    /// </summary>
    public EvansCoefficients? Coefficients { get; init; }

    /// <summary>Any but the default implies coefficients per isotherm.</summary>
    public EvansDissociation Dissociation { get; init; }

    /// <summary>The salts that get parameters, per isotherm; null for those in a fit's rows.</summary>
    public IReadOnlyList<string>? Salts { get; init; }

    /// <summary>
    /// Whether a study's own pure-water run at the same T and P, where there is one, is the reference of its ratios.
    /// </summary>
    public bool MeasuredReference { get; init; } = true;

    /// <summary>The pure-water solubility wherever no measurement is taken.</summary>
    public Model PureWater { get; init; } = new Density.DensityModel();

    internal EvansCoefficients Form =>
        Dissociation != EvansDissociation.Erf
            ? EvansCoefficients.Isotherm
            : Coefficients ?? EvansCoefficients.Regressed;

    internal bool IsRegressed => Form == EvansCoefficients.Regressed;

    internal IReadOnlyList<string> ActiveSalts => Form == EvansCoefficients.Isotherm ? Salts ?? ["NaCl"] : KnownSalts;

    internal static EvansSettings From(ModelOptions options)
    {
        string[] pureModels = [.. ModelCatalog.Ids.Except(["evans-salt", "van-laar", "reaction"])];
        string? coefficients = options.Choice("coefficients", "regressed", "table", "isotherm");
        string dissociation = options.Choice("dissociation", "erf", "equilibrium", "none") ?? "erf";
        string? salts = options.Text("salts");
        string reference = options.Choice("reference", "measured", "model") ?? "measured";
        string pureWater = options.Choice("pureWater", pureModels) ?? "density";
        var settings = new EvansSettings
        {
            Coefficients = coefficients is null ? null : Enum.Parse<EvansCoefficients>(coefficients, ignoreCase: true),
            Dissociation = Enum.Parse<EvansDissociation>(dissociation, ignoreCase: true),
            Salts = salts?.Split(',', StringSplitOptions.TrimEntries).Distinct().ToArray(),
            MeasuredReference = reference != "model",
            PureWater = ModelCatalog.Create(pureWater),
        };
        if (settings.Salts?.Except(KnownSalts).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                null,
                $"Model 'evans-salt' has no salt '{Names.Shorten(unknown)}'.",
                Names.Suggest(unknown, KnownSalts)
            );
        }

        if (settings.Coefficients is { } chosen && chosen != settings.Form)
        {
            throw new InputException(
                null,
                "The regressed and tabulated coefficients go with the erf dissociation only.",
                "Set \"coefficients\": \"isotherm\"."
            );
        }

        return settings;
    }

    internal Dictionary<string, string> ToOptions()
    {
        var options = new Dictionary<string, string>
        {
            ["coefficients"] = Form.ToString().ToLowerInvariant(),
            ["dissociation"] = Dissociation.ToString().ToLowerInvariant(),
            ["reference"] = MeasuredReference ? "measured" : "model",
            ["pureWater"] = PureWater.Info.Id,
        };
        if (Form == EvansCoefficients.Isotherm)
        {
            options["salts"] = string.Join(", ", ActiveSalts);
        }

        return options;
    }
}

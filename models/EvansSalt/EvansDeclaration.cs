using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;

namespace Fitting.Models.EvansSalt;

/// <summary>What each form of the Evans model declares.</summary>
internal static class EvansDeclaration
{
    // The observables beside the solubility itself.
    public const string Ratio = "solubility_ratio";
    public const string C = "c";
    public const string D = "d";

    /// <summary>A fit per isotherm gives each salt c, and then d or K3.</summary>
    public const int ParametersPerSalt = 2;

    // Where Table 2 has no value, a fit starts from equations 16 and 17, but no lower than these.
    private const double LowestStartOfC = 0.3;
    private const double LowestStartOfD = 1;

    // Where there is no single isotherm to evaluate those equations on.
    private const double DefaultStartOfC = 1;
    private const double DefaultStartOfD = 2;

    private const string Misprint =
        "Equation 16 and the abstract print the T coefficient as −0.00141. It is −0.0141: "
        + "as printed, c at 800 °C and 1 GPa would be 14, where Table 2 has 0.32.";

    private const string MisprintInWords =
        "Evans (2007) prints $cT$ as −0.00141. It is −0.0141: as printed, $c$ at 800 °C and 1 GPa would be 14, where "
        + "that paper tabulates 0.32.";

    /// <param name="isotherm">
    /// Where a fit per isotherm takes place, which gives c and d their starting and published values.
    /// </param>
    public static ModelInfo Of(EvansSettings settings, Conditions? isotherm) =>
        new("evans-salt", Parameters(settings, isotherm), DeclaredConditions(settings), Observables(settings))
        {
            Title = "Quartz solubility in salt solutions, relative to pure water (Evans 2007)",
            Citation = Works.Evans2007,
            Notation = Written(settings),
            Corrections = settings.IsRegressed ? [Misprint] : [],
            Options = settings.ToOptions(),
        };

    private static List<ParameterInfo> Parameters(EvansSettings settings, Conditions? isotherm)
    {
        bool dissociates = settings.Dissociation != EvansDissociation.None;
        List<ParameterInfo> parameters = [];
        if (settings.IsRegressed)
        {
            parameters.AddRange(EvansEquation.Regression);
        }
        else if (settings.Form == EvansCoefficients.Isotherm && dissociates)
        {
            parameters.AddRange(settings.ActiveSalts.SelectMany(salt => PerIsotherm(settings, salt, isotherm)));
        }

        foreach (ParameterInfo parameter in EvansEquation.Stoichiometry)
        {
            bool isFreeN = parameter.Name == "n" && !dissociates;
            parameters.Add(isFreeN ? FreeN(settings, isotherm) : parameter);
        }

        return parameters;
    }

    private static ConditionInfo[] DeclaredConditions(EvansSettings settings) =>
        [
            settings.IsRegressed ? Declared.Temperature(400, 900) : new("T", "K"),
            settings.IsRegressed ? Declared.Pressure(1, 10) : new("P", "bar"),
            .. settings.ActiveSalts.Select(salt => Declared.Solute(salt, HighestMoleFraction(salt))),
        ];

    private static double HighestMoleFraction(string salt) =>
        salt switch
        {
            "NaCl" => 0.76,
            "KCl" => 0.167,
            "CsCl" => 0.531,
            _ => 0.359, // CaCl2
        };

    private static List<ObservableInfo> Observables(EvansSettings settings)
    {
        var ratio = new ObservableInfo(Ratio, "") { Residual = ResidualKind.Log };
        List<ObservableInfo> observables = [ratio, Silica.Molality, Silica.MoleFraction];
        if (settings.IsRegressed)
        {
            observables.Add(new(C, "") { Standard = false });
            observables.Add(new(D, "") { Standard = false });
        }

        return observables;
    }

    private static ModelNotation Written(EvansSettings settings)
    {
        List<string> lines =
        [
            "$$solubility_ratio = x_SiO2/x_SiO2(pure water) "
                + "= f a^n + (1 − f) a^(2n − 1) + a^e Σ c (α X/(1 + Σ α X))^b$$, summed over the salts",
            "$$a = (1 − Σ X − g Σ X (1 + α))/(1 + Σ α X − g Σ X (1 + α))$$, "
                + "where $X$ is the mole fraction of the undissociated salt",
            settings.Dissociation switch
            {
                EvansDissociation.Erf => "$$α = 1 − erf(d X)$$",
                EvansDissociation.Equilibrium => "$$α = 2/(1 − X + √((1 + X)² + 4X/K3))$$",
                _ => "$$α = 0$$",
            },
        ];
        if (settings.IsRegressed)
        {
            lines.Add(
                "$$c = c0 + cT T + cRho ρ,  d = d0 + dP P + dRho ρ$$, with $P$ in GPa and $ρ$ of pure water "
                    + "from CORK 1991"
            );
        }

        return new(lines)
        {
            Legend =
            [
                .. SourceOfCoefficients(settings),
                "Here $x_SiO2$ is the mole fraction of dissolved silica, $a$ the ideal activity of water, and $α$ the "
                    + "dissociated share of a salt.",
                "$f$ is the monomer's share of the silica in pure water, $n$ its water, $b$ and $e$ the salt and water "
                    + "in the species of silica with salt, and $g$ the water bound to each particle of salt.",
                .. settings.IsRegressed ? ["$T$ is in K and $ρ$ in g/cm³."] : Array.Empty<string>(),
                "Where the solubility in pure water is not a measured one, it is from this model: "
                    + $"{settings.PureWater.Info.Title}.",
            ],
            Corrections = settings.IsRegressed ? [MisprintInWords] : [],
            Spellings = new Dictionary<string, string>(Declared.Spellings("c_T c_Rho d_P d_Rho"))
            {
                [Ratio] = "solubility ratio",
            },
        };
    }

    private static string[] SourceOfCoefficients(EvansSettings settings)
    {
        const string Tabulated =
            "$c$ and $d$ are not fitted, but are those of Table 2 of the paper, and so are known only at its isotherms. "
            + "Where it gives $n$ alone, that $n$ is used, with $α = 0$.";
        return settings switch
        {
            { IsRegressed: true } => [$"These $c$ and $d$ are those of NaCl. For every other salt, {Tabulated}"],
            { Form: EvansCoefficients.Table } => [$"For each salt, {Tabulated}"],
            { Dissociation: EvansDissociation.None } => ["The term in $c$ therefore vanishes."],
            { ActiveSalts.Count: > 1 } => ["Each salt has coefficients of its own, which bear its name."],
            _ => [],
        };
    }

    // Without dissociation, n is fitted: equation 19.
    private static ParameterInfo FreeN(EvansSettings settings, Conditions? isotherm)
    {
        double? published = null;
        if (isotherm is not null && settings.ActiveSalts is [var salt])
        {
            published = EvansTable.Find(salt, isotherm)?.N;
        }

        return new("n", "", published) { Start = 5, Search = new(2, 12) };
    }

    private static ParameterInfo[] PerIsotherm(EvansSettings settings, string salt, Conditions? isotherm)
    {
        string suffix = settings.ActiveSalts.Count > 1 ? "_" + salt : "";
        bool usesErf = settings.Dissociation == EvansDissociation.Erf;
        EvansIsotherm? published = isotherm is not null && usesErf ? EvansTable.Find(salt, isotherm) : null;
        var (startOfC, startOfD) = StartingValues(isotherm);

        var c = new ParameterInfo(C + suffix, "", published?.C)
        {
            Start = published?.C ?? startOfC,
            Search = new(0, 30),
        };
        var d = new ParameterInfo(D + suffix, "", published?.D)
        {
            Start = published?.D ?? startOfD,
            Search = new(0, 30),
        };
        var k3 = new ParameterInfo("K3" + suffix, "", null)
        {
            Start = 0.1,
            Min = 1e-12,
            Search = new(1e-3, 3),
        };
        return usesErf ? [c, d] : [c, k3];
    }

    private static (double C, double D) StartingValues(Conditions? isotherm)
    {
        if (isotherm is null)
        {
            return (DefaultStartOfC, DefaultStartOfD);
        }

        EvansState state = EvansState.Of(isotherm);
        Real[] regression = [.. EvansEquation.Regression.Select(parameter => new Real(parameter.Start))];
        double c = EvansEquation.C<Real>(state, regression).Value;
        double d = EvansEquation.D<Real>(state, regression).Value;
        return (Math.Max(LowestStartOfC, c), Math.Max(LowestStartOfD, d));
    }
}

using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;

namespace Fitting.Models.EvansSalt;

/// <summary>What each form of the Evans model declares.</summary>
internal static class EvansDeclaration
{
    public const string Ratio = "solubility_ratio";

    /// <param name="isotherm">
    /// Where a fit per isotherm takes place, which gives c and d their starting and published values.
    /// </param>
    public static ModelInfo Of(EvansSettings settings, Conditions? isotherm)
    {
        bool regressed = settings.Form == EvansCoefficients.Regressed;
        IEnumerable<ParameterInfo> coefficients =
            regressed ? EvansEquation.Regression
            : settings.Form == EvansCoefficients.Isotherm
                ? settings.ActiveSalts.SelectMany(salt => PerIsotherm(settings, salt, isotherm))
            : [];
        return new(
            "evans-salt",
            [
                .. coefficients,
                .. EvansEquation.Stoichiometry.Select(p =>
                    p.Name == "n" && settings.Dissociation == EvansDissociation.None ? FreeN(settings, isotherm) : p
                ),
            ],
            [
                regressed ? Declared.Temperature(400, 900) : new("T", "K"),
                regressed ? Declared.Pressure(1, 10) : new("P", "bar"),
                .. settings.ActiveSalts.Select(salt =>
                    Declared.Solute(
                        salt,
                        salt switch
                        {
                            "NaCl" => 0.76,
                            "KCl" => 0.167,
                            "CsCl" => 0.531,
                            _ => 0.359,
                        }
                    )
                ),
            ],
            [
                new(Ratio, "") { Residual = ResidualKind.Log },
                Silica.Molality,
                Silica.MoleFraction,
                .. ((string[])(regressed ? ["c", "d"] : [])).Select(name => new ObservableInfo(name, "")
                {
                    Standard = false,
                }),
            ]
        )
        {
            Title = "Quartz solubility in salt solutions, relative to pure water (Evans 2007)",
            Citation =
                "Evans K. (2007) Quartz solubility in salt-bearing solutions at pressures to 1 GPa and temperatures to 900 °C. Geofluids 7, 451-467. doi:10.1111/j.1468-8123.2007.00199.x.",
            Equations =
            [
                "solubility_ratio = x_SiO2/x_SiO2(pure water) = f a^n + (1 − f) a^(2n − 1) + a^e Σ c (α X/(1 + Σ α X))^b, summed over the salts",
                "a = (1 − Σ X − g Σ X (1 + α))/(1 + Σ α X − g Σ X (1 + α)), where X is the mole fraction of the undissociated salt",
                settings.Dissociation switch
                {
                    EvansDissociation.Erf => "α = 1 − erf(d X)",
                    EvansDissociation.Equilibrium => "α = 2/(1 − X + √((1 + X)² + 4X/K3))",
                    _ => "α = 0",
                },
                .. regressed
                    ?
                    [
                        "c = c0 + cT T + cRho ρ,  d = d0 + dP P + dRho ρ, with P in GPa and ρ of pure water from CORK 1991",
                    ]
                    : Array.Empty<string>(),
            ],
            Corrections = regressed
                ?
                [
                    "Equation 16 and the abstract print the T coefficient as −0.00141. It is −0.0141: as printed, c at 800 °C and 1 GPa would be 14, where Table 2 has 0.32.",
                ]
                : [],
            Options = settings.ToOptions(),
        };
    }

    private static ParameterInfo FreeN(EvansSettings settings, Conditions? isotherm) =>
        new(
            "n",
            "",
            isotherm is not null && settings.ActiveSalts is [var salt] ? EvansTable.Find(salt, isotherm)?.N : null
        )
        {
            Start = 5,
            Search = new(2, 12),
        };

    private static ParameterInfo[] PerIsotherm(EvansSettings settings, string salt, Conditions? isotherm)
    {
        string suffix = settings.ActiveSalts.Count > 1 ? "_" + salt : "";
        EvansIsotherm? published =
            isotherm is not null && settings.Dissociation == EvansDissociation.Erf
                ? EvansTable.Find(salt, isotherm)
                : null;
        Real[] regression = [.. EvansEquation.Regression.Select(p => new Real(p.Start))];
        double c = isotherm is null
            ? 1
            : Math.Max(0.3, EvansEquation.C<Real>(EvansState.Of(isotherm), regression).Value);
        double d = isotherm is null ? 2 : Math.Max(1, EvansEquation.D<Real>(EvansState.Of(isotherm), regression).Value);
        return settings.Dissociation == EvansDissociation.None
            ? []
            :
            [
                new("c" + suffix, "", published?.C) { Start = published?.C ?? c, Search = new(0, 30) },
                settings.Dissociation == EvansDissociation.Erf
                    ? new("d" + suffix, "", published?.D) { Start = published?.D ?? d, Search = new(0, 30) }
                    : new("K3" + suffix, "", null)
                    {
                        Start = 0.1,
                        Min = 1e-12,
                        Search = new(1e-3, 3),
                    },
            ];
    }
}

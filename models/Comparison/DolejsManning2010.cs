using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;

namespace Fitting.Models.Comparison;

/// <summary>A mineral in pure water after Dolejš and Manning (2010).</summary>
internal sealed class DolejsManning2010 : LogLinearModel
{
    public const double R = 8.3144598;
    private const string Setting = "mineral";

    private const string SecondHand =
        "The coefficients of minerals other than quartz are from a spreadsheet add-in that cites Brooks & "
        + "Steele-MacInnis (2019); they have not been compared with the paper's table.";

    private static readonly Calibration[] Calibrations =
    [
        new(QuartzSystem.Solid, "SiO2", A: 23600, B: -52.92, C: 10.93, D: -0.0463, E: -18.52),
        new("calcite", "CaCO3", A: 57400, B: -35.71, C: 0, D: 0, E: -72.98),
        new("corundum", "Al", A: 80300, B: -29.31, C: 0, D: 0, E: -37.01),
        new("fluorapatite", "Ca5(PO4)3F", A: 63400, B: 3.90, C: 0, D: 0, E: -89.32),
        new("fluorite", "CaF2", A: 56400, B: -24.89, C: 0, D: 0, E: -59.73),
        new("rutile", "TiO2", A: 104000, B: -33.72, C: 0, D: 0, E: -13.32) { IsUnconfirmed = true },
    ];

    private readonly Calibration mineral;

    private DolejsManning2010(Calibration mineral)
    {
        this.mineral = mineral;
        bool isQuartz = mineral.Name == QuartzSystem.Solid;
        ObservableInfo molality = Declared.Solubility(mineral.Dissolved);
        string name = char.ToUpperInvariant(mineral.Name[0]) + mineral.Name[1..];
        Info = new(
            "dolejs-manning-2010",
            [
                new("a", "J/mol", mineral.A),
                new("b", "J/(mol K)", mineral.B),
                new("c", "J/(mol K)", mineral.C) { Fixed = !isQuartz },
                new("d", "J/(mol K²)", mineral.D) { Fixed = !isQuartz },
                new("e", "J/(mol K)", mineral.E),
            ],
            [Declared.Temperature(0, 1100), Declared.Pressure(0, 20)],
            isQuartz ? Observables : [molality]
        )
        {
            Title = $"{name} in pure water (Dolejš & Manning 2010)",
            Citation = Works.DolejsManning2010,
            Notation = new([$"$$ln {molality.Name} = −(a/T + b + c ln T + d T + e ln ρ)/R$$, with $ρ$ from IAPWS-95"])
            {
                Legend =
                [
                    $"Here ${molality.Name}$ is the solubility in mol per kg of water, $ρ$ is in g/cm³ and $T$ in "
                        + "K, and $R$ is the gas constant.",
                ],
            },
            Corrections = isQuartz ? [] : [SecondHand],
            Solid = mineral.Name,
            Options = new Dictionary<string, string> { [Setting] = mineral.Name },
        };
    }

    public override ModelInfo Info { get; }

    public static IReadOnlyList<string> Solids => [.. Calibrations.Select(calibration => calibration.Name)];

    /// <summary>Null for a solid that has no coefficients.</summary>
    public static DolejsManning2010? Of(string? solid) =>
        Array.Find(Calibrations, calibration => calibration.Name == solid) is { } found ? new(found) : null;

    public static DolejsManning2010 From(ModelOptions options) =>
        new(options.Choice(Setting, Calibrations, calibration => calibration.Name) ?? Calibrations[0]);

    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        base.Notes(conditions, parameters).Concat(Doubts(parameters));

    /// <summary>What is to be said of these values at any state.</summary>
    public IEnumerable<string> Doubts(IReadOnlyList<double> parameters)
    {
        bool keepsAny = parameters.Zip(Info.PublishedValues()).Any(p => p.First == p.Second && p.First != 0);
        return mineral.IsUnconfirmed && keepsAny
            ? [$"the published coefficients of {mineral.Name} are unconfirmed: they come from one secondary source"]
            : [];
    }

    /// <summary>What multiplies each coefficient in −R ln m.</summary>
    public static Known<T>[] Factors<T>(Known<T> t, Known<T> density)
        where T : unmanaged, IScalar<T> => [1 / t, 1, t.Log(), t, density.Log()];

    protected override double[] PrepareState(Conditions conditions) =>
        Array.ConvertAll(Factors<Real>(conditions["T"], Water.Density(conditions)), term => -term.Value / R);

    /// <param name="Dissolved">The formula whose molality the equation gives.</param>
    private sealed record Calibration(string Name, string Dissolved, double A, double B, double C, double D, double E)
    {
        public bool IsUnconfirmed { get; init; }
    }
}

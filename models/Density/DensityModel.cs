using System.Globalization;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Reactions;

namespace Fitting.Models.Density;

/// <summary>
/// The density model of Deng et al. (2021) for quartz in H2O-CO2-NaCl. In a mixed fluid it needs the partial molar
/// volume and the activity of water. They come from sub-models, or from a row's own <c>Vbar_H2O</c> (cm³/mol) and
/// <c>a_H2O</c>.
/// </summary>
public sealed class DensityModel(FluidProperty? volume = null, FluidProperty? activity = null)
    : SolubilityModel<DensityState>
{
    internal const string VolumeColumn = "Vbar_H2O";
    internal const string ActivityColumn = "a_H2O";
    private const string ActivityParameters = FittedActivity.ParametersKey;

    // The end of the model's range in mixed fluids, in bar.
    internal const double HighestMixedPressure = 10_000;
    internal const string MixedRangeNote = "extrapolated above 10 kbar, the end of the model's range in mixed fluids";

    internal const string PublishedSaltNote =
        "the published NaCl terms were regressed with other fluid volumes and activities, "
        + "and with these miss the measurements by 11 % on average; "
        + "prefer the set 'consensus' or 'recalibrated'";

    private readonly FluidProperty volume = volume ?? FluidProperty.Volumes[0];
    private readonly FluidProperty activity = activity ?? FluidProperty.Activities[0];

    /// <inheritdoc/>
    public override ModelInfo Info =>
        field ??= new(
            "density",
            [.. DensityEquation.Published.Select(p => p with { Fixed = IsIdle(p.Name) })],
            [
                Declared.Temperature(0, 1000),
                Declared.Pressure(0, 20),
                Declared.Solute("NaCl", 0.76),
                Declared.Solute("CO2", 0.93),
                new(VolumeColumn, "cm³/mol") { Optional = true },
                new(ActivityColumn, "") { Optional = true },
            ],
            Observables
        )
        {
            Title = "Density model of quartz solubility in H₂O–CO₂–NaCl (Deng et al. 2021)",
            Citation = Works.Deng2021,
            Notation = Written,
            Corrections =
            [
                "The partial molar volume of water is V − Σ x ∂V/∂x. Equations 15, 17 and 18, taken literally, "
                    + "would divide that by the mole fraction of water.",
            ],
            Options = ChosenOptions(),
        };

    private static ModelNotation Written =>
        new([
            "$$log m_SiO2 = A + B log(φ M_H2O/Vbar_H2O) + n log a_H2O$$   (in pure water: $A + B log ρ$, "
                + "with $ρ$ from IAPWS-95)",
            "$$A = A0 + A1 T + A2 T² + A3 T³ + A4 T⁴ + A5 P + A6 P² + A7 P³$$",
            "$$B = B0 + B1 T + B2 T² + B3 log P + B4 (log P)²$$",
            "$$log φ = (C0 + C1 T + C2 T² + C3 P + C4 P² + C5 xs + C6 xs²) xs + (D0 + D1 T + D2 P + D3 P² "
                + "+ D4 xc) xc + F0 xs xc²$$",
            "$$n = 2 + (N00 + N01 T + N02 T² + N03 xs²) xs + (N10 + N11 P + N12 xc + N13 xc²) xc$$",
            "$$xs = x_NaCl,  xc = x_CO2$$",
        ])
        {
            Legend =
            [
                Declared.Molality,
                "$M_H2O$, $Vbar_H2O$ and $a_H2O$ are the molar mass (g/mol), partial molar volume (cm³/mol) "
                    + "and activity of water, and $x_NaCl$ and $x_CO2$ are mole fractions in the silica-free fluid.",
            ],
            Corrections =
            [
                "The partial molar volume of water is taken as $V − Σ x ∂V/∂x$, where $V$ is the molar volume "
                    + "of the fluid and the sum is over the solutes. The equations of Deng et al. (2021), read "
                    + "literally, would divide that by the mole fraction of water.",
            ],
            Spellings = Declared.Spellings("x_s x_c"),
        };
    internal FluidProperty Volume => volume;

    internal FluidProperty Activity => activity;

    // The settings that give the activity other parameters than its published ones.
    private Dictionary<string, string> ActivitySettings { get; init; } = [];

    // Whether a parameter has no effect on the rows at hand, and so stays fixed unless a fit asks for it.
    private Func<string, bool> IsIdle { get; init; } = _ => false;

    /// <inheritdoc/>
    public override Model Specialise(IReadOnlyCollection<string> named, IReadOnlyList<Observation> rows)
    {
        var fluids = rows.Where(row => row.Role == Role.Calibration && row.Exclusion is null)
            .Select(row => FluidVolume.Fractions(row.Conditions))
            .ToList();
        bool hasSalt = fluids.Any(fluid => fluid.Salt > 0);
        bool hasGas = fluids.Any(fluid => fluid.Gas > 0);
        bool hasBoth = fluids.Any(fluid => fluid.Salt > 0 && fluid.Gas > 0);
        return new DensityModel(volume, activity)
        {
            ActivitySettings = ActivitySettings,
            IsIdle = name =>
                (DensityEquation.IsSaltTerm(name) && !hasSalt)
                || (DensityEquation.IsGasTerm(name) && !hasGas)
                || (DensityEquation.IsCrossTerm(name) && !hasBoth),
        };
    }

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        base.Refusal(conditions) ?? SubModelRefusal(conditions) ?? MixedFluidRefusal(conditions);

    /// <inheritdoc/>
    public override InputException? Objection(Conditions conditions, IReadOnlyList<double> parameters)
    {
        bool hasGas = FluidVolume.Fractions(conditions).Gas > 0;
        if (hasGas && UsesPublishedTermsWithSubstitutes(conditions, parameters, DensityEquation.IsGasTerm))
        {
            return new InputException(
                null,
                "The published CO2 terms of the density model were regressed with fluid volumes and activities "
                    + "that are not available. "
                    + "With the substitutes they miss the measurements by factors of 3 to 5,800.",
                "Use the parameter set 'consensus' or 'recalibrated', "
                    + $"supply the original {VolumeColumn} and {ActivityColumn} as columns, "
                    + "or select rows with x_CO2 = 0."
            );
        }

        return null;
    }

    /// <inheritdoc/>
    public override IEnumerable<string> Substitutes(Query query) =>
        SubModels(query.Conditions).Where(property => property.Substitute is not null).Select(DescribeSubstitute);

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters)
    {
        List<string> notes = [.. base.Notes(conditions, parameters), .. WeakRegion.Notes(Info, conditions, parameters)];
        notes.AddRange(SubModels(conditions).SelectMany(property => property.Notes(conditions)));
        if (!IsPure(conditions) && Water.Pressure(conditions) > HighestMixedPressure)
        {
            notes.Add(MixedRangeNote);
        }

        bool hasSalt = FluidVolume.Fractions(conditions).Salt > 0;
        if (hasSalt && UsesPublishedTermsWithSubstitutes(conditions, parameters, DensityEquation.IsSaltTerm))
        {
            notes.Add(PublishedSaltNote);
        }

        return notes;
    }

    internal static DensityModel From(ModelOptions options)
    {
        FluidProperty? volume = options.Choice("volume", FluidProperty.Volumes, property => property.Name);
        if (options.Text(FittedActivity.FluidKey) is { } fluid)
        {
            string numbers = options.Text(ActivityParameters) ?? "";
            double[] fitted = Array.ConvertAll(numbers.Split(',', StringSplitOptions.RemoveEmptyEntries), NumberOrNaN);
            return new(volume, FittedActivity.Property(options.Text("activity") ?? "", fitted, fluid))
            {
                ActivitySettings = new() { [ActivityParameters] = numbers, [FittedActivity.FluidKey] = fluid },
            };
        }

        FluidProperty? activity = options.Choice("activity", FluidProperty.Activities, property => property.Name);
        if (options.Text(ActivityParameters) is not { } text)
        {
            return new(volume, activity);
        }

        double[] values = Array.ConvertAll(text.Split(','), NumberOrNaN);
        bool areThreeNumbers = values.Length == 3 && values.All(double.IsFinite);
        if (activity?.Name != "van-laar" || !areThreeNumbers)
        {
            throw new InputException(
                null,
                $"'{ActivityParameters}' goes with \"activity\": \"van-laar\" and holds its A, B and C.",
                "Write it like \"12893, -6.501, 1.0112\"."
            );
        }

        return new(volume, FluidProperty.VanLaarActivity(values))
        {
            ActivitySettings = new() { [ActivityParameters] = text },
        };
    }

    /// <inheritdoc/>
    protected override DensityState PrepareState(Conditions conditions)
    {
        var (xNaCl, xCO2, _) = FluidVolume.Fractions(conditions);
        double p = Water.Pressure(conditions);
        return new(
            T: conditions["T"],
            P: p,
            LogP: Math.Log10(p),
            Salt: xNaCl,
            Gas: xCO2,
            LogDensity: Math.Log10(WaterDensity(conditions)),
            LogActivity: Math.Log10(WaterActivity(conditions))
        );
    }

    /// <inheritdoc/>
    protected override T Molality<T>(in DensityState state, ReadOnlySpan<T> p) =>
        DensityEquation.Molality(
            new(state.T, state.P, state.LogP, state.Salt, state.Gas, state.LogDensity, state.LogActivity),
            p
        );

    private static bool IsPure(Conditions conditions) => FluidVolume.Fractions(conditions) is { Salt: 0, Gas: 0 };

    private static double NumberOrNaN(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber ? value : double.NaN;
    }

    // M/V̄ of equation 10, in g/cm³.
    private double WaterDensity(Conditions conditions)
    {
        if (conditions.Find(VolumeColumn) is { } givenVolume)
        {
            return Physical.WaterMass / givenVolume;
        }

        return IsPure(conditions) ? Water.Density(conditions) : Physical.WaterMass / volume.Value(conditions);
    }

    private double WaterActivity(Conditions conditions)
    {
        if (conditions.Find(ActivityColumn) is { } givenActivity)
        {
            return givenActivity;
        }

        return IsPure(conditions) ? 1 : activity.Value(conditions);
    }

    // The sub-models that a row calls on: none in pure water, and none whose column it fills.
    private IEnumerable<FluidProperty> SubModels(Conditions conditions)
    {
        if (IsPure(conditions))
        {
            yield break;
        }

        if (conditions.Find(VolumeColumn) is null)
        {
            yield return volume;
        }

        if (conditions.Find(ActivityColumn) is null)
        {
            yield return activity;
        }
    }

    private string? SubModelRefusal(Conditions conditions) =>
        SubModels(conditions)
            .Select(property => property.Refusal(conditions))
            .FirstOrDefault(reason => reason is not null);

    private string? MixedFluidRefusal(Conditions conditions)
    {
        if (IsPure(conditions))
        {
            return null;
        }

        DensityState state = PrepareState(conditions);
        return double.IsFinite(state.LogDensity + state.LogActivity)
            ? null
            : "the partial molar volume or the activity of water is not positive here";
    }

    private string DescribeSubstitute(FluidProperty property)
    {
        if (ReferenceEquals(property, volume))
        {
            return "the volumes of Mao et al. (2010) are not available, "
                + $"so the volume of water in a mixed fluid is given by {property.Substitute}.";
        }

        return "the activities of Dubacq et al. (2013) are not available, "
            + $"so the activity of water is given by {property.Substitute}.";
    }

    // The published terms were regressed with the original sub-models, and do not carry over to others.
    private bool UsesPublishedTermsWithSubstitutes(
        Conditions conditions,
        IReadOnlyList<double> parameters,
        Func<string, bool> isTerm
    )
    {
        if (SubModels(conditions).All(property => property.Substitute is null))
        {
            return false;
        }

        return DensityEquation
            .Published.Index()
            .Where(parameter => isTerm(parameter.Item.Name))
            .All(parameter => parameters[parameter.Index] == parameter.Item.Published);
    }

    private Dictionary<string, string> ChosenOptions() =>
        new([new("volume", volume.Name), new("activity", activity.Name), .. ActivitySettings]);
}

using Fitting.Chemistry;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>Collects the terms, guards and properties of one model while it is being recorded.</summary>
/// <param name="coefficients">The term of each of the model's parameters.</param>
/// <param name="valueSets">Their values: one set, or several if a parameter has one for each label.</param>
internal sealed class Draft(ModelInfo info, IReadOnlyList<Term> coefficients, IReadOnlyList<double[]> valueSets)
{
    public static Term T { get; } = Variable("T");

    public static Term P { get; } = Variable("P");

    public ModelInfo Info => info;

    public IReadOnlyList<Term> Coefficients => coefficients;

    public IReadOnlyList<double> Values => valueSets[0];

    public IReadOnlyList<double[]> ValueSets => valueSets;

    /// <summary>The coefficients on the present tape.</summary>
    public Symbol[] Symbols => [.. coefficients.Select(term => (Symbol)term)];

    /// <summary>Whether only pure water is wanted, as the reference of another model.</summary>
    public bool IsForPureWater { get; init; }

    public bool ToleratesUndefinedTerms { get; set; }

    public OrderedDictionary<string, PortableInput> Properties { get; init; } = [];

    public Dictionary<string, Term> Outputs { get; } = [];

    public List<Guard> Guards { get; } = [];

    /// <summary>States worth checking that an even spread over the model's range would miss.</summary>
    public List<Dictionary<string, double>> States { get; } = [];

    public Term Salt => Solute("NaCl");

    public Term Gas => Solute("CO2");

    /// <summary>The sum of the mole fractions of all solutes.</summary>
    public Term Dissolved =>
        info
            .Conditions.Select(c => Solutes.FormulaOf(c.Name))
            .OfType<string>()
            .Aggregate((Term)0, (sum, formula) => sum + Solute(formula));

    public Term WaterFraction =>
        info
            .Conditions.Select(c => Solutes.FormulaOf(c.Name))
            .OfType<string>()
            .Aggregate((Term)1, (rest, formula) => rest - Solute(formula));

    public Term IsPure => Term.Simplified(TermKind.Equal, Dissolved, 0);

    /// <summary>The density of pure water: the one given, or else that of IAPWS-95.</summary>
    public Term WaterDensity =>
        Property(
            "rho_H2O",
            "g/cm³",
            "the density of pure water; by default that of IAPWS-95",
            WaterRoutines.Density.Call(T, P)
        );

    public static Term Variable(string name) => Term.Leaf(TermKind.Variable, name);

    public static Term IsGiven(string name) => new(TermKind.IsGiven, Variable(name));

    /// <summary>A solute's mole fraction; 0 if the model has none of it.</summary>
    public Term Solute(string formula) =>
        !IsForPureWater && info.Conditions.Any(c => c.Name == Solutes.ConditionOf(formula))
            ? Variable(Solutes.ConditionOf(formula))
            : 0;

    /// <summary>A property of the fluid, which the user may give in place of a sub-model.</summary>
    public Term Property(string name, string unit, string description, Term otherwise)
    {
        if (
            Properties.TryAdd(
                name,
                new(new(name, unit) { Optional = true }) { Description = description, Otherwise = otherwise }
            )
        )
        {
            Refuse(IsGiven(name) & (Variable(name) <= 0), $"{name} must be above 0");
        }

        return Term.If(IsGiven(name), Variable(name), otherwise);
    }

    public void Refuse(Term when, string reason) => Add(new(GuardKind.Refusal, when, reason));

    public void Note(Term when, string text) => Add(new(GuardKind.Note, when, text));

    public void Add(Guard guard)
    {
        bool never = guard.When is { Kind: TermKind.Number, Number: 0 };
        if (!never && !Guards.Contains(guard))
        {
            Guards.Add(guard);
        }
    }

    /// <summary>As <see cref="Water.Refusal(double, double)"/>.</summary>
    public void RefuseWithoutWater()
    {
        Refuse(T < Water.Coldest, Water.TooCold);
        Refuse(P > WaterRoutines.HighestPressure.Call(T), Water.BeyondReach);
    }

    /// <summary>As <see cref="Water.Notes"/>, for a state that is reached under some condition.</summary>
    /// <param name="isPure">Whether the notes on boiling apply.</param>
    public void NoteOnPhase(Term t, Term p, Term reached, Term isPure)
    {
        Note(
            reached & (t <= WaterMelting.HighestTemperature) & (p > WaterRoutines.IcePressure.Call(t)),
            WaterMelting.Note
        );
        Term boiling = WaterRoutines.BoilingEstimate.Call(t);
        Term canBoil = reached & isPure & (t < Iapws95.CriticalTemperature);
        Term least = WaterRoutines.LeastShareOfBoiling * boiling;
        Note(canBoil & (p <= least), "water is a vapour here");
        Note(canBoil & (p > least) & (p < (1 - WaterRoutines.ErrorOfEstimate) * boiling), Water.NearlyBoiling);
    }

    /// <summary>In place of <see cref="BrinePhases.Notes"/>, whose correlations would double a module.</summary>
    public void NoteOnBrine()
    {
        Note(Dissolved.Equals(Salt) ? 0 : (Salt > 0) & (Dissolved > Salt), BrinePhases.UnknownBoundaryNote);
        Note(
            (Salt > 0) & BrineRoutines.MayUnmix.Call(T, P, Salt),
            "the H2O-NaCl fluid may be two-phase or halite-saturated here; 'solfit predict' tells"
        );
    }

    /// <summary>Sets the solubility of a model that is written in molality, on each scale that it has.</summary>
    public void SetMolality(Term molality)
    {
        string name = info.Observables[0].Name;
        Term named = Outputs[name] = molality.Named(name);
        if (name == Silica.Molality.Name)
        {
            Term water = SolventMolality / WaterFraction;
            Outputs[Silica.MoleFraction.Name] = (named / (named + water)).Named(Silica.MoleFraction.Name);
        }
    }

    /// <summary>Sets the solubility of quartz on both scales.</summary>
    public void SetMoleFraction(Term moleFraction)
    {
        Term x = Outputs[Silica.MoleFraction.Name] = moleFraction.Named(Silica.MoleFraction.Name);
        Outputs[Silica.Molality.Name] = (SolventMolality / WaterFraction * x / (1 - x)).Named(Silica.Molality.Name);
    }

    private static Term SolventMolality => Term.Constant("WATER_MOLALITY", 1000 / Substance.Water.MolarMass);
}

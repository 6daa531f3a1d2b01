using System.Globalization;
using Fitting.Data;
using Fitting.Models.Density;
using Fitting.Models.Reactions;
using Fitting.Models.Recording;
using Fitting.Models.VanLaar;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>Records the density model with its two sub-models.</summary>
internal static class DensityTerms
{
    private const string Volume = DensityModel.VolumeColumn;
    private const string Activity = DensityModel.ActivityColumn;

    public static void Record(Draft draft, DensityModel model)
    {
        SolubilityTerms.Guard(draft);
        Term pureDensity = draft.WaterDensity;
        Term density = pureDensity.Named("rho");
        Term activity = 1;
        if (!draft.IsForPureWater)
        {
            bool hasGas = GuardPublishedTerms(draft, model);
            activity = ActivityOf(draft, model).Named("activity");
            density = DensityOf(draft, model, pureDensity, hasGas);
            draft.Refuse(
                !(density > 0) | !(activity > 0),
                "the partial molar volume or the activity of water is not positive here"
            );
            draft.Note((draft.Dissolved > 0) & (P > DensityModel.HighestMixedPressure), DensityModel.MixedRangeNote);
        }

        static Term Log10(Term x) => Term.Simplified(TermKind.Log10, x);
        Term logP = Log10(P).Named("log_P");
        draft.SetMolality(
            Tape.Record(() =>
                DensityEquation.Molality<Symbol>(
                    new(T, P, logP, draft.Salt, draft.Gas, Log10(density), Log10(activity)),
                    draft.Symbols
                )
            )
        );
        foreach (var (when, note) in WeakRegion.Guards(model.Info, draft.Values, new(T, P, draft.IsPure, density)))
        {
            draft.Note(when, note);
        }
    }

    // Returns whether the sub-models may be used with CO2.
    private static bool GuardPublishedTerms(Draft draft, DensityModel model)
    {
        static Conditions With(string solute) => Conditions.Of(("T", 1000), ("P", 5000), (solute, 0.1));

        Term usesSubstitute = !(IsGiven(Volume) & IsGiven(Activity));
        if (model.Notes(With("x_NaCl"), draft.Values).Contains(DensityModel.PublishedSaltNote))
        {
            draft.Note((draft.Salt > 0) & usesSubstitute, DensityModel.PublishedSaltNote);
        }

        if (model.Objection(With("x_CO2"), draft.Values) is null)
        {
            return true;
        }

        draft.Refuse(
            (draft.Gas > 0) & usesSubstitute,
            "the published CO2 terms do not carry over to the substitute volumes and activities; "
                + $"export the set 'consensus', or give the original {Volume} and {Activity}"
        );
        return false;
    }

    private static Term DensityOf(Draft draft, DensityModel model, Term pureDensity, bool hasGas)
    {
        Term mass = Symbol.Number(Physical.WaterMass);
        bool isIdeal = ReferenceEquals(model.Volume, FluidProperty.Volumes[1]);
        if (!isIdeal && !ReferenceEquals(model.Volume, FluidProperty.Volumes[0]))
        {
            throw ForeignSubModel(model.Volume);
        }

        Term pure = mass / pureDensity;
        Term computed = isIdeal
            ? pure
            : Term.If(draft.IsPure, pure, BrineRoutines.Volume(draft, isPartial: true, hasGas));
        string description = $"the partial molar volume of water; by default {model.Volume.Substitute}";
        Term volume = draft.Property(Volume, "cm³/mol", description, computed).Named("Vbar");
        if (!isIdeal)
        {
            SolubilityTerms.GuardVolume(draft, Volume, volume, hasGas);
        }

        return (mass / volume).Named("rho");
    }

    private static Term ActivityOf(Draft draft, DensityModel model)
    {
        var options = model.Info.Options;
        double[]? fitted = options.TryGetValue(FittedActivity.ParametersKey, out string? numbers)
            ?
            [
                .. numbers
                    .Split(',', StringSplitOptions.RemoveEmptyEntries)
                    .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            ]
            : null;
        if (fitted is null && !FluidProperty.Activities.Contains(model.Activity))
        {
            throw ForeignSubModel(model.Activity);
        }

        Term isComputed = !IsGiven(Activity) & (draft.Dissolved > 0);
        ActivityModel kind = ActivityModel.Parse(model.Activity.Name);
        bool isOfBinary = kind is not Aranovich2010Activity && options.ContainsKey(FittedActivity.FluidKey);
        if (isOfBinary)
        {
            GuardOtherSolutes(draft, model, isComputed);
        }

        Term mixed = kind switch
        {
            Aranovich2010Activity => (
                fitted is null ? FluidRoutines.PublishedActivity : FluidRoutines.WaterActivity(fitted)
            ).Call(T, P, draft.Salt, draft.Gas),
            VanLaarActivity => VanLaar(draft, fitted, isComputed),
            FormulaActivity formula => OfFormula(draft, formula, fitted!),
            _ => draft.WaterFraction,
        };
        string description = $"the activity of water; by default {model.Activity.Substitute}";
        return draft.Property(Activity, "", description, Term.If(draft.IsPure, 1, mixed));
    }

    // An activity that was fitted in one binary refuses the other solute, and both together.
    private static void GuardOtherSolutes(Draft draft, DensityModel model, Term isComputed)
    {
        (double Salt, double Gas, Term When)[] fluids =
        [
            (0.1, 0, draft.Salt > 0),
            (0, 0.1, draft.Gas > 0),
            (0.1, 0.1, (draft.Salt > 0) & (draft.Gas > 0)),
        ];
        foreach (var (salt, gas, when) in fluids)
        {
            if (model.Activity.Refusal(Conditions.Of(("x_NaCl", salt), ("x_CO2", gas))) is { } reason)
            {
                draft.Refuse(isComputed & when, reason);
            }
        }
    }

    private static Term VanLaar(Draft draft, double[]? fitted, Term isComputed)
    {
        var source = new VanLaarModel().Info;
        Term[] coefficients =
        [
            .. source.Parameters.Zip(fitted ?? source.PublishedValues(), (p, value) => ((Term)value).Named(p.Name)),
        ];
        Term water = FluidRoutines.WaterVolume().Call(T, P).Named("V_H2O");
        Term gas = FluidRoutines.GasVolume().Call(T, P).Named("V_CO2");
        var routine = new Routine(
            "van_laar_activity",
            "The activity of water in H2O-CO2, by Aranovich & Newton (1999).",
            "T",
            "P",
            "x_CO2"
        )
        {
            Body = VanLaarTerms.Activity((1 - Variable("x_CO2")).Named("x_H2O"), water, gas, coefficients),
        };
        draft.Refuse(isComputed & (draft.Salt > 0), FluidProperty.VanLaarRefusal);
        Term isOutside = source
            .Conditions.Where(c => c.Range is not null)
            .Select(c => (Variable(c.Name) < c.Range!.Value.Min) | (Variable(c.Name) > c.Range!.Value.Max))
            .Aggregate((a, b) => a | b);
        draft.Note(isComputed & isOutside, FluidProperty.VanLaarNote);
        return routine.Call(T, P, draft.Gas);
    }

    private static Term OfFormula(Draft draft, FormulaActivity activity, double[] fitted)
    {
        var values = activity
            .Parameters.Zip(fitted, (p, value) => (p.Name, ((Term)value).Named(p.Name)))
            .ToDictionary();
        Term Meaning(string name) =>
            values.TryGetValue(name, out Term? value) ? value
            : activity.Fractions.Contains(name)
                ? (FormulaActivity.IsFractionOf(Species.H2O, name) ? draft.WaterFraction : draft.Dissolved)
            : name is "T" or "P" ? Variable(name)
            : double.NaN;

        draft.ToleratesUndefinedTerms = true;
        return new FormulaTerms(activity.Formula.Steps, Meaning).Line(activity.LineOf(Species.H2O));
    }

    private static InputException ForeignSubModel(FluidProperty property) =>
        new(
            null,
            $"The sub-model '{Names.Shorten(property.Name)}' is code of your own, which cannot be exported.",
            "Use a built-in one."
        );
}

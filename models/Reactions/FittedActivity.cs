using System.Globalization;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Models.Density;
using Fitting.Models.Fluids;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Models.Reactions;

/// <summary>Hands the activity model of a fit of <c>reaction</c> on to the density model.</summary>
public static class FittedActivity
{
    /// <summary>The setting of <c>density</c> that holds the parameters of its activity.</summary>
    public const string ParametersKey = "activityParameters";

    /// <summary>The setting that holds the fluid to which they were fitted.</summary>
    public const string FluidKey = "activityFluid";

    /// <summary>
    /// The settings of <c>density</c> that give water the activity of this fit, without its uncertainty.
    /// </summary>
    /// <exception cref="InputException">
    /// The result is not one of <c>reaction</c> that gives water's activity.
    /// </exception>
    public static IReadOnlyDictionary<string, string> Settings(FitResult fit)
    {
        if (fit is not { Model: ReactionModel.Id, Status: FitStatus.Converged, Description.Options: var options })
        {
            throw new InputException(
                null,
                $"'{fit.Name}' is no converged fit of the model '{ReactionModel.Id}', so it gives no activity.",
                "Name one that is, or a built-in activity."
            );
        }

        ActivityModel activity = ActivityModel.Parse(options.GetValueOrDefault(ActivityModel.Key, ""));
        string ValueOf(string name) =>
            fit.Parameters.FirstOrDefault(p => p.Name == name)?.Value.ToString("R", CultureInfo.InvariantCulture)
            ?? throw new InputException(
                null,
                $"The fit '{fit.Name}' has no single value of {name}.",
                "Let all its reactions share the parameters of the activity."
            );

        return new Dictionary<string, string>
        {
            [ActivityModel.Key] = activity.Name,
            [ParametersKey] = string.Join(", ", activity.Parameters.Select(p => ValueOf(p.Name))),
            [FluidKey] = options.GetValueOrDefault(ReactionModel.FluidKey, ""),
        };
    }

    /// <summary>The activity of water that those settings describe.</summary>
    internal static FluidProperty Property(string name, double[] values, string fluidText)
    {
        ActivityModel activity = ActivityModel.Parse(name);
        if (
            ReactionFluid.Parse(fluidText) is not { } fluid
            || values.Length != activity.Parameters.Count
            || !values.All(double.IsFinite)
        )
        {
            throw new InputException(
                null,
                $"'{ParametersKey}' and '{FluidKey}' do not suit the activity '{Names.Shorten(name)}'.",
                "Leave them out, and give \"activity\" the name of a fit of 'reaction' or its result.json."
            );
        }

        bool isTernary = activity is Aranovich2010Activity;
        if (
            !activity.Gives(Species.H2O, fluid.Released != Species.CO2)
            || (fluid.Diluent is null && activity is FormulaActivity)
        )
        {
            throw new InputException(
                null,
                "The fitted formula does not give the activity of water in a known system.",
                "Fit one that gives a_H2O, with \"fluid\" set to H2O-NaCl or H2O-CO2."
            );
        }

        double WaterActivity(Conditions conditions)
        {
            double t = conditions["T"];
            double p = Water.Pressure(conditions);
            var (xNaCl, xCO2, _) = FluidVolume.Fractions(conditions);
            return isTernary
                ? Aranovich2010.WaterActivity(t, p, xCO2, xNaCl, parameters: values)
                : Math.Exp(
                    activity.At(t, p, Species.H2O, fluid.Diluent).LogActivity(Solutes.WaterFraction(conditions), values)
                );
        }

        return new(activity.Name, WaterActivity)
        {
            Substitute =
                $"{activity.Title}, as fitted to reversed reactions. The uncertainty of that fit is not carried",
            Refusal = conditions => isTernary ? null : ReactionRows.Foreign(conditions, fluid.Diluent),
            Notes = activity.Notes,
        };
    }
}

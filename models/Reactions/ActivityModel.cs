using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Models.Reactions;

/// <summary>The activities of a binary fluid, with the pure fluids at P and T as standard states.</summary>
internal abstract class ActivityModel
{
    public const string Key = "activity";

    private static readonly ActivityModel[] BuiltIn =
    [
        new IdealActivity(),
        new VanLaarActivity(),
        new Aranovich2010Activity(),
    ];

    /// <summary>The setting that makes it again.</summary>
    public abstract string Name { get; }

    /// <summary>What to call it in a sentence.</summary>
    public abstract string Title { get; }

    public virtual IReadOnlyList<ParameterInfo> Parameters => [];

    public abstract ModelNotation Notation { get; }

    public virtual IReadOnlyList<string> Corrections => [];

    /// <summary>What it can mix water with, the usual first; empty for anything.</summary>
    public virtual IReadOnlyList<Species> Diluents => [];

    /// <summary>A built-in model by its name, or a formula.</summary>
    public static ActivityModel Parse(string text)
    {
        if (FormulaActivity.IsFormula(text))
        {
            return new FormulaActivity(text);
        }

        return Array.Find(BuiltIn, model => model.Name == text)
            ?? throw new InputException(
                null,
                $"There is no activity model '{Names.Shorten(text)}'.",
                Names.Suggest(text, BuiltIn.Select(model => model.Name))
                    + " Or write a formula, such as \"a = x^(1 + alpha)\"."
            );
    }

    /// <summary>Whether it gives the activity of a species, in a fluid in which that may be released or not.</summary>
    public virtual bool Gives(Species species, bool isReleased) => true;

    /// <summary>Where it is used beyond the range of its source.</summary>
    public virtual IEnumerable<string> Notes(Conditions conditions) => [];

    /// <summary>The activity of one species at T in K and P in bar.</summary>
    public abstract ActivityCurve At(double t, double p, Species species, Species? diluent);
}

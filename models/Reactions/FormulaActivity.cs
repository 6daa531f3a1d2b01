using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models.Formulas;

namespace Fitting.Models.Reactions;

/// <summary>
/// An activity written as text, such as <c>a = x^(1 + alpha)</c>. <c>a</c> and <c>x</c> belong to the released species;
/// <c>a_H2O</c>, <c>x_CO2</c> and the like name theirs. Any other name but T, P and R is a parameter.
/// </summary>
internal sealed class FormulaActivity : ActivityModel
{
    private const string OwnActivity = "a";
    private const string OwnFraction = "x";

    // Its parameters are those of the activity, the mole fractions and any T, so that it has exact slopes by all.
    private readonly FormulaModel formula;
    private readonly string[] fractions;
    private readonly bool readsTemperature;

    public FormulaActivity(string text)
    {
        Name = text.Contains('=', StringComparison.Ordinal) ? text : $"{OwnActivity} = {text}";
        var conditions = new FormulaModel(Name).Info.Conditions;
        if (conditions.FirstOrDefault(c => c.Name == Species.H2O.Activity) is not null)
        {
            throw new InputException(
                null,
                "The formula of an activity cannot build on a bare a_H2O, which would be that of pure water.",
                "Call it with the fluid, as in a_H2O(T, P, 1 - x, 0)."
            );
        }

        string[] names = [.. conditions.Where(c => !c.Optional).Select(c => c.Name).Except(["T", "P"])];
        readsTemperature = conditions.Any(c => c.Name == "T");
        fractions = [.. names.Where(name => name == OwnFraction || Species.All.Any(s => s.Fraction == name))];
        string[] parameters = [.. names.Except(fractions)];
        formula = new(Name, [.. parameters, .. fractions, .. readsTemperature ? ["T"] : Array.Empty<string>()]);
        Parameters = [.. parameters.Select(name => new ParameterInfo(name, "", null))];
        Diluents =
        [
            .. Species.All.Where(s => s != Species.H2O && (fractions.Contains(s.Fraction) || Defines(s.Activity))),
        ];

        bool isActivity = Defines(OwnActivity) || Species.Volatiles.Any(s => Defines(s.Activity));
        if (!isActivity || fractions.Length == 0 || Diluents.Count > 1)
        {
            throw new InputException(
                null,
                "The formula of an activity must give a, a_H2O or a_CO2 from the mole fractions of a binary fluid.",
                "Write it like \"a = x^(1 + alpha)\", where x is the mole fraction of the released species."
            );
        }
    }

    public override string Name { get; }

    public override string Title => "a formula";

    public override IReadOnlyList<ParameterInfo> Parameters { get; }

    public override ModelNotation Notation => formula.Info.Notation!;

    public override IReadOnlyList<Species> Diluents { get; }

    /// <summary>Its parameters are <see cref="Parameters"/>, <see cref="Fractions"/>, and T if it reads that.</summary>
    public FormulaModel Formula => formula;

    /// <summary>The names of the mole fractions that the formula reads.</summary>
    public IReadOnlyList<string> Fractions => fractions;

    /// <summary>The line that gives the activity of a species.</summary>
    public string LineOf(Species species) => Defines(species.Activity) ? species.Activity : OwnActivity;

    /// <summary>Whether a name is the mole fraction of a species, and not that of the other component.</summary>
    public static bool IsFractionOf(Species species, string name) => name == OwnFraction || name == species.Fraction;

    public static bool IsFormula(string text) => text.AsSpan().ContainsAny("=*/^(");

    public override bool Gives(Species species, bool isReleased) =>
        Defines(species.Activity) || (isReleased && Defines(OwnActivity));

    public override ActivityCurve At(double t, double p, Species species, Species? diluent)
    {
        var query = new Query(Conditions.Of(("P", p)), LineOf(species));
        bool[] isOwn = Array.ConvertAll(fractions, name => IsFractionOf(species, name));
        return new Curve(formula.Prepare([query]), isOwn, readsTemperature ? [t] : []);
    }

    // An a that a later line uses is some other quantity.
    private bool Defines(string name) =>
        formula.Info.Observables.Any(o => o.Name == name && (o.Standard || name != OwnActivity));

    /// <param name="isOwn">For each mole fraction in the formula, whether it is x and not 1 − x.</param>
    /// <param name="temperature">Empty if the formula does not read it.</param>
    private sealed class Curve(IPreparedModel formula, bool[] isOwn, double[] temperature) : ActivityCurve
    {
        public override double LogActivity(double x, ReadOnlySpan<double> parameters)
        {
            Span<double> activity = stackalloc double[1];
            formula.Evaluate(Arguments(x, parameters), activity);
            return Math.Log(activity[0]);
        }

        public override double Differentiate(double x, ReadOnlySpan<double> parameters, Span<double> gradient)
        {
            double[] arguments = Arguments(x, parameters);
            Span<double> activity = stackalloc double[1];
            var slopes = new ColumnMatrix(1, arguments.Length);
            formula.Differentiate(arguments, [.. Enumerable.Range(0, arguments.Length)], activity, slopes);
            for (int k = 0; k < parameters.Length; k++)
            {
                gradient[k] = slopes[0, k] / activity[0];
            }

            double byX = 0;
            for (int k = 0; k < isOwn.Length; k++)
            {
                byX += (isOwn[k] ? 1 : -1) * slopes[0, parameters.Length + k];
            }

            return byX / activity[0];
        }

        public override double ByTemperature(double x, ReadOnlySpan<double> parameters)
        {
            if (temperature.Length == 0)
            {
                return 0;
            }

            double[] arguments = Arguments(x, parameters);
            Span<double> activity = stackalloc double[1];
            var slope = new ColumnMatrix(1, 1);
            formula.Differentiate(arguments, [arguments.Length - 1], activity, slope);
            return slope[0, 0] / activity[0];
        }

        private double[] Arguments(double x, ReadOnlySpan<double> parameters) =>
            [.. parameters, .. isOwn.Select(own => own ? x : 1 - x), .. temperature];
    }
}

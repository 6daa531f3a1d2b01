using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Results;
using MathNet.Numerics.Distributions;

namespace Fitting.Tests.Support;

/// <summary>
/// Synthetic brackets of two decarbonations and a dehydration in H2O-CO2, 2 mol % wide and all given as x_CO2. Each
/// reaction has four on each of three isobars. The reactions and the van Laar parameters are made up.
/// </summary>
internal static class SyntheticReversals
{
    private const double Width = 0.02;

    private static readonly (string Name, string Released, double[] Parameters)[] Reactions =
    [
        ("first", "CO2", [90_000, 160, -1.95]),
        ("second", "CO2", [85_000, 168, -1.6]),
        ("third", "H2O", [100_000, 160, -1.5]),
    ];

    private static readonly Observation[] Equilibria = [.. Reactions.SelectMany(StatesOf)];

    public static (string Name, double Value)[] Truth => [("A", 15_000), ("B", -8), ("C", 0.8)];

    /// <summary>Fits the nine parameters of the reactions with A, B and C, all from their default starts.</summary>
    /// <param name="noise">The standard deviation by which a whole bracket is displaced, in x.</param>
    public static FitResult Fit(int seed, double noise)
    {
        var random = new Random(seed);
        Observation[] Bracket(Observation row)
        {
            double low = row.Value + noise * Normal.Sample(random, 0, 1) - Width * random.NextDouble();
            return
            [
                row with
                {
                    Value = low,
                    Kind = ObservationKind.LowerBound,
                },
                row with
                {
                    Value = low + Width,
                    Kind = ObservationKind.UpperBound,
                },
            ];
        }

        var options = new Dictionary<string, string> { ["activity"] = "van-laar", ["dehydrations"] = "third" };
        var each = new ParameterSetting { Per = "reaction" };
        return Fitter.Fit(
            new("synthetic", ModelCatalog.Create("reaction", options), [.. Equilibria.SelectMany(Bracket)])
            {
                Free = ["dH", "dS", "dV", "A", "B", "C"],
                Parameters = new Dictionary<string, ParameterSetting>
                {
                    ["dH"] = each,
                    ["dS"] = each,
                    ["dV"] = each,
                },
            }
        );
    }

    /// <summary>Whether the 95 % interval from the covariance holds a true value.</summary>
    public static bool Covers(FitResult fit, (string Name, double Value) truth) =>
        fit[truth.Name].Intervals.GetValueOrDefault("covariance") is [var low, var high]
        && low <= truth.Value
        && truth.Value <= high;

    private static IEnumerable<Observation> StatesOf((string Name, string Released, double[] Parameters) reaction)
    {
        var options = new Dictionary<string, string> { ["activity"] = "van-laar", ["fluid"] = reaction.Released };
        Model model = ModelCatalog.Create("reaction", options);
        double[] parameters = [.. reaction.Parameters, .. Truth.Select(truth => truth.Value)];
        return from p in (double[])[6000, 10_000, 14_000]
            from x in (double[])[0.15, 0.4, 0.6, 0.85]
            let t = model.Predict(Conditions.Of(("P", p), ("x_CO2", x)), "T", parameters)
            select new Observation(Conditions.Of(("T", t), ("P", p)), "x_CO2", x)
            {
                Study = "synthetic",
                Labels = new Dictionary<string, string> { ["reaction"] = reaction.Name },
            };
    }
}

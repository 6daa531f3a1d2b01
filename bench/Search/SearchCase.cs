using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Formulas;
using Fitting.Objectives;
using Fitting.Running;

namespace Fitting.Bench.Search;

/// <summary>A least-squares problem with many minima, and the cost that a search must reach.</summary>
internal sealed record SearchCase(FitProblem Problem, double Target)
{
    private const int RowCount = 120;

    /// <summary>The sixty points in a box of ±200 % about the published values.</summary>
    public static SearchCase Subregular(string eightStates)
    {
        Model model = ModelCatalog.Create("subregular");
        Observation[] rows =
        [
            .. new StudyDatabase(StudyDatabase.DefaultHome).Select("manning-1994").Single().Rows,
            .. TableReader.ReadFile(eightStates, new()).Rows,
        ];
        var box = model.Info.Parameters.ToDictionary(
            p => p.Name,
            p => new ParameterSetting { Search = new(p.Start - 2 * Math.Abs(p.Start), p.Start + 2 * Math.Abs(p.Start)) }
        );
        return new(new("subregular", model, rows) { Parameters = box }, 0.16656);
    }

    /// <summary>
    /// Synthetic rows at random x and z between 0 and 10, with a noise of 2 % of their spread. The target is 0.1 % above
    /// the minimum that lies downhill of the truth.
    /// </summary>
    public static SearchCase Synthetic(
        string name,
        string formula,
        IReadOnlyList<Unknown> unknowns,
        ResidualKind residual = ResidualKind.Absolute
    )
    {
        var model = new FormulaModel($"y = {formula}", unknowns.Select(unknown => unknown.Name));
        var random = new RandomSequence(1, name);
        Query[] queries =
        [
            .. Enumerable
                .Range(0, RowCount)
                .Select(_ => new Query(Conditions.Of(("x", 10 * random.Uniform()), ("z", 10 * random.Uniform())), "y")),
        ];
        double[] exact = model.Predict(queries, [.. unknowns.Select(unknown => unknown.Truth)]);
        double spread = Math.Sqrt(exact.Average(y => y * y) - Math.Pow(exact.Average(), 2));
        double Noisy(double y) => y + 0.02 * (residual == ResidualKind.Log ? y : spread) * random.Normal();

        Observation[] rows =
        [
            .. queries.Zip(exact, (query, y) =>
                new Observation(query.Conditions, "y", Noisy(y)) { Study = "synthetic" }
            ),
        ];
        FitProblem Starting(Func<Unknown, double> start) =>
            new(name, model, rows)
            {
                Residual = residual,
                Parameters = unknowns.ToDictionary(
                    unknown => unknown.Name,
                    unknown => new ParameterSetting { Start = start(unknown), Search = new(unknown.Min, unknown.Max) }
                ),
            };

        double downhill = Fitter.Minimize(Starting(unknown => unknown.Truth), new()).Cost;
        return new(Starting(unknown => 0.6 * unknown.Min + 0.4 * unknown.Max), 1.001 * downhill);
    }
}

/// <summary>A parameter, its true value, and its side of the box.</summary>
internal sealed record Unknown(string Name, double Truth, double Min, double Max);

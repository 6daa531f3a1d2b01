using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.EvansSalt;
using Fitting.Results;
using MathNet.Numerics;
using static Fitting.Tests.Support.Literature;

namespace Fitting.Tests.Models;

public class EvansSaltTests
{
    private static readonly EvansSettings PerIsotherm = new() { Coefficients = EvansCoefficients.Isotherm };

    [Fact]
    public void Ratio_DimersAndHydratedComplexes_FollowEquation13()
    {
        double alpha = 1 - SpecialFunctions.Erf(2 * 0.2),
            water = 0.8 / (1 + alpha * 0.2),
            salt = alpha * 0.2 / (1 + alpha * 0.2);

        Close.Relative(
            0.7 * Math.Pow(water, 2.5) + 0.3 * Math.Pow(water, 4) + 5 * Math.Pow(salt, 1.5) * Math.Pow(water, 2),
            new EvansSaltModel(PerIsotherm).Predict(At(500, 5, ("x_NaCl", 0.2)), null, [5, 2, 2.5, 1.5, 2, 0.7, 0]),
            1e-12
        );
    }

    [Fact]
    public void Ratio_EquilibriumDissociation_FollowsEquation14()
    {
        const double K = 0.3,
            X = 0.2;
        double alpha = (-K + K * X + Math.Sqrt(K) * Math.Sqrt(K + 4 * X + 2 * K * X + K * X * X)) / (2 * (X + K * X));

        Close.Relative(
            Math.Pow((1 - X) / (1 + alpha * X), 3) + 5 * alpha * X / (1 + alpha * X),
            new EvansSaltModel(new() { Dissociation = EvansDissociation.Equilibrium }).Predict(
                At(500, 5, ("x_NaCl", X)),
                null,
                [5, K, 3, 1, 0, 1, 0]
            ),
            1e-12
        );
    }

    [Fact]
    public void Ratio_MixedSaltsFromTable2_FollowsEquation18()
    {
        double sodium = 0.1 * (1 - SpecialFunctions.Erf(3.31 * 0.1)),
            caesium = 0.05 * (1 - SpecialFunctions.Erf(2.42 * 0.05)),
            total = 1 + sodium + caesium;

        Close.Relative(
            Math.Pow(0.85 / total, 3) + (6.78 * sodium + 11.07 * caesium) / total,
            new EvansSaltModel(new() { Coefficients = EvansCoefficients.Table }).Predict(
                At(500, 2, ("x_NaCl", 0.1), ("x_CsCl", 0.05))
            ),
            1e-12
        );
    }

    [Fact]
    public void Ratio_Solvation_FollowsEquations19And20()
    {
        double alpha = 1 - SpecialFunctions.Erf(0.2),
            bound = 2 * 0.1 * (1 + alpha);

        Close.Relative(
            Math.Pow((0.9 - bound) / (1 - bound + alpha * 0.1), 3),
            new EvansSaltModel(PerIsotherm with { Salts = ["CaCl2"] }).Predict(
                At(500, 9, ("x_CaCl2", 0.1)),
                null,
                [0, 2, 3, 1, 0, 1, 2]
            ),
            1e-12
        );
    }

    [Fact]
    public void Ratio_OtherSalts_ComeFromTable2OrNotAtAll()
    {
        Close.Relative(Math.Pow(0.9, 9.42), new EvansSaltModel().Predict(At(500, 9, ("x_CaCl2", 0.1))), 1e-12);
        Assert.Contains(
            "Table 2",
            Assert.Throws<InputException>(() => new EvansSaltModel().Predict(At(550, 3, ("x_KCl", 0.1)))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void RegressedC_BelowZero_IsNoted() =>
        Assert.Contains(ParameterSets.Load("evans-salt").Notes(At(800, 10, ("x_NaCl", 0.2))), note =>
            note.Contains("c is negative", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("KCl", EvansDissociation.Erf, new[] { 6.0, 3.5, 3, 1, 0, 1, 0 })]
    [InlineData("CsCl", EvansDissociation.Equilibrium, new[] { 9.0, 0.4, 3, 1, 0, 1, 0 })]
    [InlineData("CaCl2", EvansDissociation.None, new[] { 7.5, 1, 0, 1, 0 })]
    public void Fit_SyntheticIsotherm_RecoversItsCoefficients(
        string salt,
        EvansDissociation dissociation,
        double[] truth
    )
    {
        var maker = new EvansSaltModel(PerIsotherm with { Salts = [salt], Dissociation = dissociation });
        Observation[] rows =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(i => At(650, 3, ("x_" + salt, 0.02 * i)))
                .Select(state => new Observation(state, "x_SiO2", 0.004 * maker.Predict(state, null, truth))),
        ];
        FitResult result = Fitter.Fit(
            new("synthetic", new EvansSaltModel(new() { Dissociation = dissociation }), rows)
        );

        Assert.All(truth.Zip(ParameterSets.Restore(result).Parameters), pair =>
            Close.Relative(pair.First, pair.Second)
        );
    }

    [Fact]
    public void Reference_NoMeasuredRow_IsTheModelAndSaysSo() =>
        Assert.Contains(
            "1 row: the pure-water reference is the model 'density', not a measurement.",
            Fitter
                .Fit(
                    new("synthetic", new EvansSaltModel(), [new(At(600, 4, ("x_NaCl", 0.1)), "m_SiO2", 0.2)])
                    {
                        Free = [],
                    }
                )
                .Warnings
        );
}

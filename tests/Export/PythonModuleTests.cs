using System.Text.Json.Nodes;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Prediction;
using Fitting.Reports.Export;

namespace Fitting.Tests.Export;

public class PythonModuleTests
{
    private const string Script = """
        import sys
        import density, names, published

        def failure(call):
            try:
                call()
            except Exception as error:
                return f"{type(error).__name__}: {error}"

        warnings.simplefilter("ignore")
        others = dict.fromkeys(["lambda", "None", "math", "A1", "Real", "equation", "_", "\u03bc"], 1.0)
        sys.modules["iapws"] = None
        report = {
            "without iapws": failure(lambda: density.predict(773.15, 2000)),
            "given density": density.predict(773.15, 2000, rho_H2O=given)["m_SiO2"],
        }
        del sys.modules["iapws"]
        report.update({
            "sat": density.predict(573.15, "sat")["m_SiO2"],
            "error": density.standard_error(773.15, 2000, x_NaCl=0.05)["m_SiO2"],
            "variance": density.COVARIANCE["D0"]["D0"],
            "no covariance": failure(lambda: published.standard_error(773.15, 2000)),
            "unknown": failure(lambda: density.predict(773.15, 2000, x_KCl=0.1)),
            "missing": failure(lambda: density.predict(773.15)),
            "nan": failure(lambda: density.predict(773.15, 2000, x_NaCl=math.nan)),
            "text": failure(lambda: density.predict("773.15", 2000)),
            "per cent": failure(lambda: density.predict(773.15, 2000, x_NaCl=5)),
            "micro": failure(lambda: names.predict(**others)),
            "data": names.DATA[0],
        })
        published.COEFFICIENTS["a"] += 1e-7
        report["altered"] = failure(published.self_test)
        print(json.dumps(report))
        """;

    [SkippableFact]
    public void Module_TakesPropertiesAndSat_GivesErrors_AndRefusesSlips()
    {
        using var workspace = new Workspace();
        foreach (
            var (file, name) in ((string, string)[])
                [("density", "density:consensus"), ("names", "names"), ("published", "manning-1994")]
        )
        {
            workspace.Write(
                $"{file}.py",
                PythonModule.Write(ExportCases.All.First(export => export.Name == name).Portable)
            );
        }

        JsonNode report = Python.Evaluate(workspace, Script, Fitting.Models.Fluids.Water.Density(773.15, 2000));

        FittedModel density = ParameterSets.Load("density", "consensus");
        Conditions state = Conditions.Of(("T", 773.15), ("P", 2000));
        IPreparedModel brine = density.Model.Prepare([
            new(density.Model.OwnConditions(state.With("x_NaCl", 0.05)), "m_SiO2"),
        ]);
        double error = Math.Sqrt(
            Linearised.Of(density, brine, 1, JointRoot.Of(density))[0].Moves.Sum(move => move * move)
        );
        var covariance = density.Result!.Covariance!;
        int d0 = covariance.Parameters.ToList().IndexOf("D0");
        double Ratio(string key, double expected) => (double)report[key]! / expected;
        void Says(string key, string start) => Assert.StartsWith(start, (string?)report[key], StringComparison.Ordinal);

        Assert.Equal(1, Ratio("given density", density.Predict(state)), 1e-8);
        Assert.Equal(1, Ratio("sat", density.Predict(new([new("T", 573.15)], isSaturated: true))), 1e-8);
        Assert.Equal(1, Ratio("error", error), 1e-5);
        Assert.Equal(1, Ratio("variance", covariance.Matrix[d0][d0]), 1e-8);
        Says("without iapws", "ImportError: The density of water needs the package iapws");
        Says("no covariance", "NoValue: these coefficients have no covariance");
        Says("unknown", "TypeError: 'x_KCl' is not one of");
        Says("missing", "TypeError: the model needs a value of 'P'");
        Says("nan", "ValueError: 'x_NaCl' must be a finite number");
        Says("text", "ValueError: 'T' must be a finite number");
        Says("per cent", "NoValue: the mole fractions");
        Says("micro", "TypeError: the model needs a value of 'µ'");
        Says("altered", "AssertionError: m_SiO2 is");
        Assert.Equal(ExportCases.Hostile, (string?)report["data"]);
        Assert.Contains(
            "check states agree",
            Python.Run(workspace, "names.py").Succeeded().Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Equation_ReadsLikeThePaper()
    {
        string Source(string id) => PythonModule.Write(Fitting.Models.Export.PortableModels.Of(ParameterSets.Load(id)));

        Assert.Contains(
            "    dG1 = g0 + gT*T + gP*P + gPP*P**2 + gTT*T**2 + gPT*P*T\n",
            Source("subregular"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "    log_m = a + b/T + c/T**2 + d/T**3 + e*log_rho",
            Source("manning-1994"),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("iapws95()", Source("van-laar"), StringComparison.Ordinal);
    }
}

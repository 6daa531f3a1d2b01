using System.Text.RegularExpressions;
using Fitting.Results;
using MathNet.Numerics;

namespace Fitting.Tests.Cli;

/// <summary>Formulas from the configuration to a prediction. All tables are synthetic.</summary>
public class FormulaFitTests
{
    private const string Decay = """["u = exp(-k*t)", "y = a*u", "z = a*(1 - u)"]""";
    private const string WithR = "x,R,y\n1,2,4.1\n2,2,7.9\n3,1,6\n";
    private const string Result = "out/f/result.json";

    private static string Fit(
        string formula,
        string parameters,
        string data = """{ "file": "d.csv" }""",
        string more = ""
    ) =>
        $$"""
            { "name": "f", "model": { "formula": {{formula}} },
              "parameters": { {{parameters}} }, "data": [{{data}}] {{more}} }
            """;

    private static string DecayTable(string extra) =>
        $"t,y,z,{extra}\n"
        + string.Concat(
            Enumerable
                .Range(1, 5)
                .Select(t =>
                    FormattableString.Invariant(
                        $"{t},{3 * Math.Exp(-0.4 * t):F4},{3 - 3 * Math.Exp(-0.4 * t):F3},{Math.Exp(-0.4 * t):F3}\n"
                    )
                )
        );

    [Fact]
    public void SeveralObservables_ShareParameters_AndTheResultRestoresThem()
    {
        using var workspace = new Workspace()
            .Write("d.csv", DecayTable("U"))
            .Configure(Fit(Decay, "\"k\": 1, \"a\": 1"));
        workspace.Run("fit").Succeeded();
        FitResult result = workspace.Result("f");

        Assert.Equal(["y", "z"], result.Rows.Select(row => row.Observable).Distinct());
        Close.Relative(0.4, result["k"].Value, 1e-3);
        Assert.StartsWith(
            "t,y,z,note",
            workspace.Run("predict", Result, "t=1").Succeeded().Out,
            StringComparison.Ordinal
        );
        Close.Relative(Math.Exp(-0.4), workspace.Run("predict", Result, "t=1", "--observable", "u").Csv[0]["u"], 1e-3);
        workspace.Run("report", "--format", "markdown").Succeeded();
        workspace.Run("bundle").Succeeded();
        workspace.Run("verify", "out/bundle.zip").Succeeded();
    }

    [Fact]
    public void Intermediate_ThatIsAColumn_IsFittedWithAWord()
    {
        using var workspace = new Workspace()
            .Write("d.csv", DecayTable("u"))
            .Configure(Fit(Decay, "\"k\": 1, \"a\": 1"));
        workspace.Run("fit").Succeeded();

        Assert.Equal(15, workspace.Result("f").Rows.Count);
        Assert.Contains(workspace.Result("f").Warnings, w => w.Contains("has a column u", StringComparison.Ordinal));
        Assert.StartsWith(
            "t,u,y,z,note",
            workspace.Run("predict", Result, "t=1").Succeeded().Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Line_NeitherUsedNorMeasured_IsRefused()
    {
        using var workspace = new Workspace()
            .Write("d.csv", "t,y\n1,2\n2,1\n3,0.5\n")
            .Configure(Fit(Decay, "\"k\": 1, \"a\": 1"));

        workspace.Run("fit").Refused("line 3", "no later line uses 'z'");
    }

    [Fact]
    public void ColumnR_StaysAColumn_InPredictAndInLaterFits()
    {
        using var workspace = new Workspace()
            .Write("d.csv", WithR)
            .Write("e.csv", Synthetic.CsvD)
            .Configure(Fit("\"y = a*R*x\"", "\"a\": 1"));
        workspace.Run("fit").Succeeded();

        Assert.Equal(["formula"], workspace.Result("f").Description!.Options.Keys);
        Close.Relative(10, workspace.Run("predict", Result, "x=1", "R=5").Csv[0]["y"], 0.01);
        workspace.Run("predict", Result, "x=1").Refused("no column for R");
        workspace.Write("first.json", workspace.Read(Result));
        workspace.Configure(
            Fit("\"y = a*x*R\"", "", """{ "file": "e.csv" }""", """, "parameterSet": "first.json" """)
                .Replace("\"f\"", "\"g\"", StringComparison.Ordinal)
        );
        workspace.Run("fit").Refused("no column for R");
    }

    [Fact]
    public void ColumnR_InOneOfTwoFiles_IsDemandedOfTheOther()
    {
        using var workspace = new Workspace()
            .Write("d.csv", WithR)
            .Write("e.csv", Synthetic.CsvD)
            .Configure(Fit("\"y = a*R*x\"", "\"a\": 1", """{ "file": "e.csv" }, { "file": "d.csv" }"""));

        workspace.Run("fit").Refused("e.csv", "no column for R");
    }

    [Fact]
    public void BuiltInR_StaysBuiltIn_AndPredictSaysThatAColumnIsNotUsed()
    {
        using var workspace = new Workspace()
            .Write("d.csv", Synthetic.CsvD)
            .Write("e.csv", WithR)
            .Configure(Fit("\"y = a*R*x\"", "\"a\": 1"));
        workspace.Run("fit").Succeeded();
        Outcome predicted = workspace.Run("predict", Result, "e.csv");

        Close.Relative(1.99 / 8.314462618, workspace.Result("f")["a"].Value, 1e-9);
        Close.Relative(1.99, predicted.Csv[0]["y"], 1e-9);
        Assert.Contains("'R' is not used", predicted.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ColumnOfAFluidProperty_NeedsNoState()
    {
        using var workspace = new Workspace()
            .Write("d.csv", "f_H2O,T,y\n1,5,2.1\n2,5,3.9\n")
            .Configure(Fit("\"y = a*f_H2O\"", "\"a\": 1"));
        workspace.Run("fit").Succeeded();

        Close.Relative(1.98, workspace.Result("f")["a"].Value, 1e-9);
    }

    [Fact]
    public void BareActivity_ReadsTheSolutesOfATable()
    {
        using var workspace = new Workspace()
            .Write("d.csv", "T (C),P (kbar),NaCl (mol %),y\n800,10,0,2\n800,10,20,1.4\n800,10,30,1.1\n")
            .Configure(Fit("\"y = a*a_H2O\"", "\"a\": 1"));
        workspace.Run("fit").Succeeded();
        FitResult result = workspace.Result("f");

        Close.Relative(
            result["a"].Value * Fitting.Models.Fluids.Aranovich2010.WaterActivity(1073.15, 1e4, 0, 0.2),
            result.Rows[1].Calculated!.Value,
            1e-12
        );
        Assert.Contains(result.Warnings, w => w.StartsWith("Substitute", StringComparison.Ordinal));
    }

    [Fact]
    public void NoRoot_NamesTheRow_AtTheStart_InValidation_AndInPredict()
    {
        const string Formula = "\"y = solve(y^3 = a*x, 0, 2)\"";
        using var workspace = new Workspace()
            .Write("d.csv", "x,y\n1,1.01\n2,1.25\n3,1.45\n")
            .Write("far.csv", "x,y\n4,1.6\n50,3.7\n");
        workspace.Configure(Fit(Formula, "\"a\": 1", """{ "file": "d.csv" }, { "file": "far.csv" }"""));
        Outcome failed = workspace.Run("fit");
        workspace.Configure(
            Fit(Formula, "\"a\": 1", """{ "file": "d.csv" }, { "file": "far.csv", "role": "validation" }""")
        );
        workspace.Run("fit").Succeeded();
        string[] predicted = workspace.Run("predict", Result, "far.csv").Succeeded().Out.Split('\n');

        Assert.Matches(@"far\.csv\D+3", failed.Out + failed.Error);
        Assert.Contains(workspace.Result("f").Warnings, w => Regex.IsMatch(w, @"far\.csv\D+3.*has no root"));
        Assert.DoesNotContain("no root", predicted[1], StringComparison.Ordinal);
        Assert.Contains("the equation for y has no root", predicted[2], StringComparison.Ordinal);
    }

    [Fact]
    public void NrtlOfTheManual_AgreesWithTheDerivativeOfItsExcessEnergy()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/formulas.md"));
        string config = page.Split("```jsonc")
            .Single(block => block.Contains("\"nrtl-binary\"", StringComparison.Ordinal))
            .Split("```")[0];
        using var workspace = new Workspace()
            .Write("fit-config.json", config)
            .Write(
                "examples/formulas/synthetic-nrtl.csv",
                File.ReadAllText(Repository.PathOf("examples/formulas/synthetic-nrtl.csv"))
            );
        workspace.Run("fit").Succeeded();
        FitResult result = workspace.Result("nrtl-binary");

        // ln γ is the derivative of n G/RT by the amount of a component.
        double Excess(double n1, double n2, double t)
        {
            double tau12 = result["g12"].Value / (8.314462618 * t);
            double tau21 = result["g21"].Value / (8.314462618 * t);
            var (w12, w21) = (Math.Exp(-0.3 * tau12), Math.Exp(-0.3 * tau21));
            return n1 * n2 * (tau21 * w21 / (n1 + n2 * w21) + tau12 * w12 / (n2 + n1 * w12));
        }

        Assert.Equal(2, result.Rows.DistinctBy(row => row.Observable).Count());
        Assert.All(result.Rows, row =>
        {
            var (x1, t) = (row.Conditions["x1"], row.Conditions["T"]);
            double logGamma =
                row.Observable == "gamma1"
                    ? Differentiate.FirstDerivative(n => Excess(n, 1 - x1, t), x1)
                    : Differentiate.FirstDerivative(n => Excess(x1, n, t), 1 - x1);
            Close.Relative(Math.Exp(logGamma), row.Calculated!.Value, 1e-7);
        });
        Close.Absolute(1500, result["g12"].Value, 3 * result["g12"].StandardError!.Value);
        Close.Absolute(3000, result["g21"].Value, 3 * result["g21"].StandardError!.Value);
    }

    [Fact]
    public void ValueModelOfTheManual_GivesTheFitOfTheSameFormula()
    {
        string assembly = System.Text.Json.JsonSerializer.Serialize(typeof(MyModels.RateModel).Assembly.Location);
        using var workspace = new Workspace()
            .Write("d.csv", "t,c\n1,0.8\n2,1.3\n4,1.7\n8,2\n")
            .Configure(
                Fit("\"c = cEq*(1 - exp(-k*t))\"", "\"cEq\": 1, \"k\": 1")
                    + $$""", { "name": "g", "model": { "assembly": {{assembly}}, "id": "rate" }, """
                    + """ "data": [{ "file": "d.csv" }] }"""
            );
        workspace.Run("fit").Succeeded();

        Close.Relative(workspace.Result("f")["k"].Value, workspace.Result("g")["k"].Value, 1e-6);
        Close.Relative(
            workspace.Result("f")["k"].StandardError!.Value,
            workspace.Result("g")["k"].StandardError!.Value,
            1e-5
        );
    }
}

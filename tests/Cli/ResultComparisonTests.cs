using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fitting.Cli.Verification;
using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>What the comparison behind verify lets pass, and what it does not.</summary>
public partial class ResultComparisonTests
{
    private const string Sampled = $$"""
        {{Bundles.DecayFit}},
        "uncertainty": [{ "method": "bootstrap", "samples": 200 }, { "method": "posterior", "samples": 200, "warmup": 150 }]
        """;

    private const string SampledStudies = $$"""
        {{Bundles.StudiesFit}}, "studyEffects": ["offset", "scatter"],
        "uncertainty": [{ "method": "posterior", "samples": 200, "warmup": 150 }]
        """;

    // Between them these fits fill in every field of a result.
    private static readonly Lazy<Dictionary<string, List<FitResult>>> Fits = new(() =>
        Run(
            seed: 1,
            $$"""
            { "name": "plain", {{Bundles.DecayFit}} },
            { "name": "sampled", {{Sampled}} },
            { "name": "searched", "model": { "formula": "y = a*exp(-k*T/100) + c + d*(T/1000)^9" },
              "data": [{ "file": "tables/decay.csv", "sigma": 0.05 }], "uncertainty": ["profile"],
              "parameters": { "a": { "start": 4, "min": 1, "max": 9 }, "k": { "start": 0.2, "prior": { "mean": 0.3, "sd": 0.01 } },
                              "c": 0.1, "d": 0 },
              "optimizer": { "method": "multistart", "starts": 4 }, "eliminate": true, "crossValidation": "k-fold" },
            { "name": "loose", "model": { "formula": "y = (a + 2.5*b)*exp(-k*T/100) + c" },
              "data": [{ "file": "tables/decay.csv" }], "parameters": { "a": 4, "b": 1, "k": 0.2, "c": 0.1 } },
            { "name": "second", "model": { "formula": "y = a*exp(-k*T/100) + c" }, "parameterSet": "plain",
              "data": [{ "file": "tables/decay.csv" }], "free": ["c"] },
            { "name": "silica", "model": "subregular", "free": ["ws0"], "errorsInVariables": false,
              "data": [{ "study": "hunt-manning-2012" }, { "file": "tables/silica.csv" }] },
            { "name": "clustered", {{Bundles.StudiesFit}}, "crossValidation": "leave-one-study-out" },
            { "name": "studies", {{SampledStudies}},
              "anchor": { "set": "clustered", "sigma": "20%" }, "crossValidation": "leave-one-study-out" },
            { "name": "stated", {{Bundles.StudiesFit}}, "studyEffects": { "offsetSd": 0.3 }, "loss": "student" },
            { "name": "activities", {{Bundles.ActivitiesFit}}, "studyEffects": ["offset", "scatter"] },
            { "name": "split", "model": { "formula": "y = a*exp(-k*T/100) + c" }, "data": [{ "file": "tables/decay.csv" }],
              "parameters": { "a": { "start": 4, "per": "study" }, "k": 0.2, "c": 0.1 }, "derived": { "half": "69.3/k", "none": "0*k" },
              "uncertainty": ["profile", { "method": "bootstrap", "samples": 30 }] },
            { "name": "exact", "model": { "formula": "y = a*x^b" }, "data": [{ "file": "tables/exact.csv" }],
              "parameters": { "a": 1, "b": 1 } }
            """
        )
    );

    private static readonly Lazy<FitResult[]> OtherDraws = new(() =>
        [.. Enumerable.Range(2, 6).Select(seed => Run(seed, $$"""{ "name": "sampled", {{Sampled}} }""")["sampled"][0])]
    );

    private static Dictionary<string, List<FitResult>> Run(int seed, string fits)
    {
        using var workspace = new Workspace();
        workspace.Write("tables/decay.csv", Bundles.DecayTable());
        workspace.Write("tables/studies.csv", Bundles.StudiesTable());
        workspace.Write("tables/activities.csv", Bundles.ActivitiesTable());
        workspace.Write("tables/exact.csv", "x,y\n1,0.3\n2,1.2\n3,2.7\n4,4.8\n5,7.5\n");
        workspace.Write("tables/silica.csv", "T (C),P (kbar),x_SiO2,x_NaCl\n900,15,0.06,0\n900,15,0.03,0.2\n");
        workspace.Configure(fits).Run("fit", "--seed", Invariant($"{seed}")).Succeeded();
        var names = JsonNode.Parse($"[{fits}]")!.AsArray().Select(fit => (string)fit!["name"]!);
        return names.ToDictionary(
            name => name,
            name => new List<FitResult> { WithShortCurves(workspace.Result(name)) }
        );
    }

    // Most of a result's numbers are points of curves, and each result here is compared hundreds of times.
    private static FitResult WithShortCurves(FitResult result)
    {
        static T[] Thinned<T>(IReadOnlyList<T> points) => [.. points.Where((_, i) => i % 30 == 0)];
        static Curve Short(Curve curve) =>
            new(curve.Held, curve.Rows, Thinned(curve.X), Thinned(curve.Fitted), Thinned(curve.Before))
            {
                Bands = [.. curve.Bands.Select(Thinned)],
            };

        static CurveSet ShortSet(CurveSet set) => set with { Curves = [.. set.Curves.Select(Short)] };

        return result with
        {
            Curves = [.. result.Curves.Select(ShortSet)],
            AllCurves = result.AllCurves?.Select(ShortSet).ToList(),
        };
    }

    private static FitResult Fit(string name) => Fits.Value[name][0];

    private static Verdict Compare(JsonObject stored, FitResult rerun) =>
        new ResultComparison(Fits.Value).Of(JsonNode.Parse(stored.ToJsonString())!.AsObject(), rerun);

    private static Verdict Altered(string fit, Action<JsonObject> alter)
    {
        JsonObject stored = ResultComparison.ToJson(Fit(fit));
        alter(stored);
        return Compare(stored, Fit(fit));
    }

    private static void AsFirstRelease(JsonObject result)
    {
        result["provenance"]!["version"] = "0.1.0";
        result.Remove("inherited");
        result["method"]!.AsObject().Remove("orthogonalDistance");
    }

    private static void AssertVerified(Verdict verdict) =>
        Assert.Empty(verdict.Differences.Select(found => found.Text));

    private static IEnumerable<Field> FieldsIn(string fit, JsonNode? node, object[] steps)
    {
        IEnumerable<(object Step, JsonNode? Child)> children = node switch
        {
            JsonObject members => members.Select(member => ((object)member.Key, member.Value)),
            JsonArray items => items.Select((item, i) => ((object)i, item)),
            _ => [],
        };
        return children.SelectMany(entry =>
            FieldsIn(fit, entry.Child, [.. steps, entry.Step]).Prepend(new(fit, [.. steps, entry.Step], entry.Child))
        );
    }

    // Without the fit that has no scatter, some of whose figures are rounding errors.
    private static List<Field> AllFields() =>
        [.. Fits.Value.Keys.Except(["exact"]).SelectMany(fit => FieldsIn(fit, ResultComparison.ToJson(Fit(fit)), []))];

    private static JsonNode Changed(JsonNode? value) =>
        value?.GetValueKind() switch
        {
            JsonValueKind.Number => (double)value == 0 ? 1 : 1.25 * (double)value,
            JsonValueKind.String => $"{value}x",
            JsonValueKind.True or JsonValueKind.False => !(bool)value,
            JsonValueKind.Array => new JsonArray(1),
            JsonValueKind.Object => new JsonObject { ["x"] = 1 },
            _ => 1,
        };

    [Fact]
    public void Unaltered_IsVerified() => Assert.All(Fits.Value.Keys, fit => AssertVerified(Altered(fit, _ => { })));

    [Fact]
    public void TheFitsOfTheseTests_FillInEveryPartOfAResult()
    {
        var parts = AllFields().Where(field => field.Steps.Length == 1).GroupBy(field => field.Pattern);

        Assert.Empty(
            parts.Where(part => part.All(field => field.Value is null or JsonArray { Count: 0 })).Select(p => p.Key)
        );
    }

    [Fact]
    public void EachFieldAltered_Fails()
    {
        // Of the fields of one kind, the largest number; and also one that is empty.
        var fields = AllFields()
            .Where(field => field.Value is not (JsonArray { Count: > 0 } or JsonObject { Count: > 0 }))
            .GroupBy(field => (field.Pattern, field.Value?.GetValueKind()))
            .Select(kind => kind.MaxBy(field => Math.Abs(field.Value.Number() ?? 0))!)
            .ToList();

        var passing = fields.Where(field => Altered(field.Fit, result => field.Set(result, Changed)).IsVerified);

        Assert.True(fields.Count > 300);
        Assert.Equal(
            [
                "bootstrap.draws[][]",
                "provenance.fingerprint",
                "provenance.version",
                "search.trace[].cost",
                "search.trace[].evaluations",
                "statistics.evaluations",
            ],
            passing.Select(field => WithinBasis().Replace(field.Pattern, "")).Distinct().Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void EachFieldOrEntryDeleted_Fails()
    {
        var fields = AllFields().Where(field => !field.Pattern.Contains("trace[]", StringComparison.Ordinal));

        var passing = fields
            .DistinctBy(field => field.Pattern)
            .Where(field => Altered(field.Fit, field.Remove).IsVerified);

        Assert.Empty(passing.Select(field => field.Pattern));
    }

    [Fact]
    public void FieldThatTheRerunLacks_Fails() =>
        Assert.False(Altered("plain", result => result["statistics"]!["rSquared"] = 0.99).IsVerified);

    [Fact]
    public void CurrentResultThatClaimsTheFirstRelease_MayStillLackNothing() => Assert.False(Altered("plain", result =>
            {
                result["provenance"]!["version"] = "0.1.0";
                result["statistics"]!.AsObject().Remove("halfBrackets");
            }).IsVerified);

    [Theory]
    [InlineData(0.0005, true)]
    [InlineData(0.002, false)]
    public void Estimate_MayMoveByAThousandthOfItsError(double errors, bool verified)
    {
        double shift = errors * Fit("second")["c"].StandardError!.Value;
        FitResult rerun = Fit("second") with { Printing = null };
        JsonObject stored = ResultComparison.ToJson(rerun);
        stored["parameters"]![2]!["value"]!.Map(value => value + shift);

        Assert.Equal(verified, Compare(stored, rerun).IsVerified);
    }

    [Fact]
    public void EstimatesOfStudiesAnchorsAndBands_MayDifferInTheirSeventhDigit_ButNotInTheirFirst()
    {
        var fields = AllFields()
            .Where(field => OfStudiesAnchorsAndBands().IsMatch(field.Pattern) && field.Value.Number() > 0)
            .DistinctBy(field => field.Pattern)
            .ToList();
        IEnumerable<string> Passing(double factor) =>
            fields
                .Where(field => Altered(field.Fit, result => field.Set(result, x => factor * (double)x!)).IsVerified)
                .Select(field => field.Pattern);

        Assert.Equal(37, fields.Count);
        Assert.Equal(fields.Select(field => field.Pattern), Passing(1 + 1e-6));
        Assert.Empty(Passing(1.3));
    }

    [Theory]
    [InlineData(0.0005, true)]
    [InlineData(0.002, false)]
    public void Offset_MayMoveByAThousandthOfItsError(double errors, bool verified)
    {
        double shift = errors * Fit("studies").StudyEffects!.Studies[2].OffsetStandardError!.Value;

        Verdict verdict = Altered("studies", result =>
            result["studyEffects"]!["studies"]![2]!["offset"]!.Map(offset => offset + shift)
        );

        Assert.Equal(verified, verdict.IsVerified);
    }

    [Theory]
    [InlineData("studies", 1e-4, true)]
    [InlineData("studies", 1e-3, false)]
    [InlineData("stated", 1e-9, false)]
    public void Tau_MayMoveOnlyIfItWasEstimated(string fit, double share, bool verified) =>
        Assert.Equal(
            verified,
            Altered(fit, result => result["studyEffects"]!["offsetSd"]!.Map(tau => tau * (1 + share))).IsVerified
        );

    [Fact]
    public void PosteriorOfTau_FromIndependentDraws_AgreesWithinItsMonteCarloError_AndNoFurther()
    {
        FitResult Drawn(int seed) => Run(seed, $$"""{ "name": "a", {{SampledStudies}} }""")["a"][0];
        FitResult rerun = Drawn(1);
        JsonObject stored = ResultComparison.ToJson(Drawn(2));
        stored["provenance"]!["seed"] = 1;
        var (column, tau) = rerun.Posterior!.Marginals.Index().Single(entry => entry.Item.Name == "offset sd of y");

        AssertVerified(Compare(stored, rerun));

        stored["posterior"]!["draws"]!.AsArray().ToList().ForEach(draw => draw![column]!.Map(x => x + 2 * tau.Sd));
        Assert.Contains(Compare(stored, rerun).Differences, found =>
            found.Place.Path == $"posterior.draws.columns[{column}].mean"
        );
    }

    [Fact]
    public void FirstRelease_WithoutClusteringOrCoverage_IsVerified()
    {
        Verdict verdict = Altered("clustered", result =>
        {
            AsFirstRelease(result);
            Assert.True(result.Remove("clustering"));
            result["warnings"] = new JsonArray();
            JsonNode validation = result["crossValidations"]![0]!;
            foreach (JsonNode? fold in validation["folds"]!.AsArray().Append(validation["pooled"]))
            {
                string[] later = ["coverage50", "coverage95", "halfWidth50", "halfWidth95"];
                Assert.All(later, figure => Assert.True(fold!.AsObject().Remove(figure)));
            }
        });

        AssertVerified(verdict);
        Assert.Contains(verdict.Notes, note => note.Contains("cluster by study", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3, true)]
    public void FirstRelease_StageInAnotherFluid_NamesThatCorrectionForAPredictionBandOnly(int list, bool isNamed)
    {
        FitResult first = Fit("second").Basis!;
        FitResult rerun = Fit("second") with
        {
            Basis = first with { CalibratedRange = [first.CalibratedRange[0] with { Present = ["x_NaCl"] }] },
        };
        bool NamesTheFluid(FitResult fit)
        {
            JsonObject stored = ResultComparison.ToJson(fit);
            AsFirstRelease(stored);
            stored["curves"]![0]!["curves"]![0]!["bands"]![list]!.Map(end => end + 0.1);
            return Compare(stored, fit)
                .Corrections.Any(found => found.Name.Contains("fluid", StringComparison.Ordinal));
        }

        Assert.Equal(isNamed, NamesTheFluid(rerun));
        Assert.False(NamesTheFluid(Fit("second")));
    }

    [Fact]
    public void Estimates_MovedAcrossTheirCorrelation_Fail()
    {
        double shift = 0.0009 * Fit("plain")["k"].StandardError!.Value;

        Verdict verdict = Altered("plain", result => result["parameters"]![1]!["value"]!.Map(value => value + shift));

        Assert.StartsWith("covariance.estimatesAlongAxes", verdict.Differences[0].Text, StringComparison.Ordinal);
    }

    [Fact]
    public void PrintedValue_OffInItsLastDigit_Fails()
    {
        double unit = Math.Pow(10, 1 - Fit("plain").Printing!.Digits);

        Assert.False(Altered("plain", result => result["printing"]!["values"]![0]!.Map(a => a + unit)).IsVerified);
    }

    [Theory]
    [InlineData(1e-4, true)]
    [InlineData(0, false)]
    public void PrintedDigits_MayDifferOnlyIfTheEstimatesRoundDifferently(double errors, bool verified)
    {
        FitResult WithC(double value, int digits)
        {
            ParameterEstimate[] parameters =
            [
                .. Fit("second").Parameters.Select(p => p.Fixed ? p : p with { Value = value }),
            ];
            double[] printed = [.. parameters.Select(p => p.Fixed ? p.Value : Math.Round(value, digits))];
            return Fit("second") with
            {
                Parameters = parameters,
                Printing = Fit("second").Printing! with { Digits = digits, Values = printed },
            };
        }

        ParameterEstimate c = Fit("second")["c"];
        JsonObject stored = ResultComparison.ToJson(WithC(c.Value + errors * c.StandardError!.Value, digits: 7));

        Assert.InRange(c.Value, 0.1, 1);
        Assert.Equal(verified, Compare(stored, WithC(c.Value, digits: 8)).IsVerified);
    }

    [Fact]
    public void CovarianceRoot_WithOtherSigns_IsVerified() =>
        AssertVerified(Altered("plain", result => result["covariance"]!["root"]!.Map(entry => -entry)));

    [Fact]
    public void Profile_WithAPointMore_IsVerifiedOnlyIfItLiesOnTheCurve()
    {
        Verdict WithPoint(double offset) => Altered("searched", result =>
            {
                JsonArray values = result["profiles"]![0]!["values"]!.AsArray();
                JsonArray tau = result["profiles"]![0]!["tau"]!.AsArray();
                values.Insert(1, ((double)values[0]! + (double)values[1]!) / 2);
                tau.Insert(1, ((double)tau[0]! + (double)tau[1]!) / 2 + offset);
            });

        AssertVerified(WithPoint(offset: 0));
        Assert.False(WithPoint(offset: 0.05).IsVerified);
    }

    [Fact]
    public void FitWithoutScatter_MayDifferByRoundingOnly()
    {
        AssertVerified(Altered("exact", result =>
            {
                result["parameters"]![0]!["value"]!.Map(a => a + 1e-15);
                result["statistics"]!["rss"] = 1e-29;
                result["statistics"]!["aicc"] = -300;
            }));
        Assert.False(Altered("exact", result => result["parameters"]![0]!["value"]!.Map(a => a + 1e-9)).IsVerified);
    }

    [Theory]
    [InlineData("3 rows of A10 miss by 1.23457.", true)]
    [InlineData("3 rows of A10 miss by 1.24.", false)]
    [InlineData("3 rows of A10 miss by -1.23456.", false)]
    [InlineData("4 rows of A10 miss by 1.23456.", false)]
    [InlineData("3 rows of A10.001 miss by 1.23456.", false)]
    [InlineData("3 rows of A10 hit by 1.23456.", false)]
    public void Warning_MayDifferInTheLastDigitsOfADecimal(string warning, bool verified)
    {
        JsonObject stored = ResultComparison.ToJson(Fit("plain").Warn(warning));

        Assert.Equal(verified, Compare(stored, Fit("plain").Warn("3 rows of A10 miss by 1.23456.")).IsVerified);
    }

    [Theory]
    [InlineData("Typed by us. Compiled by others.", true)]
    [InlineData("Compiled by others.", false)]
    public void Credit_ThatTheRerunRepeats_CountsOnce(string credit, bool verified)
    {
        FitResult Credited(string text) =>
            Fit("plain") with
            {
                Provenance = new() { Inputs = [new("study", "synthetic", "00") { Credit = text }] },
            };

        JsonObject stored = ResultComparison.ToJson(Credited(credit));

        Assert.Equal(verified, Compare(stored, Credited("Typed by us. Typed by us. Compiled by others.")).IsVerified);
    }

    [Fact]
    public void IndependentDraws_AgreeWithinTheirMonteCarloError()
    {
        Verdict Between(FitResult first, FitResult rerun)
        {
            JsonObject stored = ResultComparison.ToJson(first);
            stored["provenance"]!["seed"] = rerun.Provenance.Seed;
            return Compare(stored, rerun);
        }

        FitResult[] runs = OtherDraws.Value;
        var verdicts = runs.SelectMany(first => runs.Except([first]), Between).ToList();

        var differences = verdicts.SelectMany(verdict => verdict.Differences).Select(found => found.Text).ToList();
        Assert.True(differences.Count == 0, string.Join('\n', differences));
        Assert.All(verdicts, verdict => Assert.Equal(2, verdict.Notes.Count));
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("posterior")]
    public void IndependentDraws_BeyondTheirMonteCarloError_Fail(string method)
    {
        double error = Fit("sampled")["a"].StandardError!.Value;
        JsonObject stored = ResultComparison.ToJson(OtherDraws.Value[0]);
        stored["provenance"]!["seed"] = 1;
        stored[method]!["draws"]!.AsArray().ToList().ForEach(draw => draw![0]!.Map(a => a + 2 * error));
        stored["parameters"]![0]!["intervals"]![method]![0]!.Map(low => low - 6 * error);

        var places = Compare(stored, Fit("sampled")).Differences.Select(difference => difference.Place.Path).ToList();

        Assert.Contains($"{method}.draws.columns[0].mean", places);
        Assert.Contains($"parameters[a].intervals.{method}[0]", places);
    }

    [GeneratedRegex(@"\Abasis\.")]
    private static partial Regex WithinBasis();

    // The estimated numbers among them, and not the counts and settings.
    [GeneratedRegex(
        @"\A(studyEffects|clustering)\..*(?<!count|studies)\z|\Aanchor\.(aard|param)|\.(coverage|halfWidth)"
    )]
    private static partial Regex OfStudiesAnchorsAndBands();

    /// <param name="Steps">The names and indices that lead to it.</param>
    private sealed record Field(string Fit, object[] Steps, JsonNode? Value)
    {
        public string Pattern { get; } =
            string.Concat(Steps.Select(step => step is string name ? $".{name}" : "[]")).TrimStart('.');

        public void Set(JsonObject result, Func<JsonNode?, JsonNode> change)
        {
            if (Steps[^1] is string name)
            {
                Holder(result)[name] = change(Value);
            }
            else
            {
                Holder(result)[(int)Steps[^1]] = change(Value);
            }
        }

        public void Remove(JsonObject result)
        {
            if (Steps[^1] is string name)
            {
                Holder(result).AsObject().Remove(name);
            }
            else
            {
                Holder(result).AsArray().RemoveAt((int)Steps[^1]);
            }
        }

        private JsonNode Holder(JsonNode result) =>
            Steps[..^1].Aggregate(result, (node, step) => step is string name ? node[name]! : node[(int)step]!);
    }
}

using System.Globalization;
using System.Text;
using System.Text.Json;
using Fitting.Models;
using Fitting.Reports;

namespace Fitting.Tests.Export;

/// <summary>Every built-in model in each of its forms, and fits of formulas to synthetic tables.</summary>
internal static class ExportCases
{
    /// <summary>It tries to end a string, a comment and a formula, and to declare an encoding.</summary>
    public const string Hostile = "=cmd|\"\"\"' \\\" \\ # coding: utf-7 \u202e{0}_x0041_";

    private static readonly Lazy<ExportCase[]> Cases = new(() => [.. BuiltIn(), .. Fits(), .. Stored()]);

    public static IReadOnlyList<ExportCase> All => Cases.Value;

    /// <summary>Whether more states than usual are asked for, as for the figures in the manual.</summary>
    public static bool IsThorough => Count > 5;

    private static int Count { get; } =
        int.Parse(Environment.GetEnvironmentVariable("SOLFIT_TEST_STATES") ?? "5", CultureInfo.InvariantCulture);

    private static IEnumerable<ExportCase> BuiltIn()
    {
        foreach (string set in (string[])["published", "consensus"])
        {
            yield return new(
                $"subregular:{set}",
                ParameterSets.Load("subregular", set),
                [.. Melts(), .. NearEndPoints()]
            );
            yield return new($"nrtl:{set}", ParameterSets.Load("nrtl", set), [.. Melts(), .. NearEndPoints()]);
            yield return new(
                $"density:{set}",
                ParameterSets.Load("density", set),
                [
                    .. Fluids(),
                    .. Fluids("x_NaCl"),
                    .. Fluids("x_CO2"),
                    .. Fluids("x_NaCl", "x_CO2"),
                    .. GivenProperties(),
                ]
            );
            yield return new(
                $"evans-salt:{set}",
                ParameterSets.Load("evans-salt", set),
                [.. Fluids("x_NaCl"), .. Isotherms()]
            );
        }

        yield return new(
            "density:recalibrated",
            ParameterSets.Load("density", "recalibrated"),
            [.. Fluids(), .. Fluids("x_NaCl")]
        );
        yield return Published("subregular", [.. Melts()], "melting", "hp98");
        yield return Published("nrtl", [.. Melts()], "melting", "hp98-berman");
        yield return Published("nrtl", [.. Melts()], "melting", "jackson");
        yield return Published("density", [.. Fluids("x_NaCl")], "volume", "ideal", "activity", "ideal");
        yield return Published(
            "evans-salt",
            [.. Isotherms()],
            "coefficients",
            "table",
            "pureWater",
            "akinfiev-diamond-2009"
        );
        yield return Published("evans-salt", [.. Fluids("x_NaCl")], "pureWater", "dew-2014");
        yield return Published("evans-salt", [.. Fluids("x_NaCl")], "pureWater", "subregular");
        foreach (string volumes in (string[])["cork-1998", "cork-1991", "reference"])
        {
            yield return Published(
                "van-laar",
                [.. Fluids("x_CO2"), State("T", 1000.0, "P", 8000.0, "x_CO2", 1.0)],
                "volumes",
                volumes
            );
        }

        yield return Published("manning-1994", [.. Fluids(), .. NearBoiling()]);
        yield return Published("fournier-potter-1982", [.. Fluids()]);
        yield return Published("fournier-1983", [.. Fluids(), .. Fluids("x_NaCl")]);
        yield return Published("von-damm-1991", [.. Fluids("x_NaCl")]);
        yield return Published(
            "akinfiev-diamond-2009",
            [.. Fluids(), .. Fluids("x_NaCl"), .. Fluids("x_NaCl", "x_CO2")]
        );
        yield return Published("dolejs-manning-2010", [.. Fluids()]);
        yield return Published("dolejs-manning-2010", [.. Fluids()], "mineral", "fluorapatite");
        yield return Published("dolejs-manning-2010", [.. Fluids()], "mineral", "rutile");
        yield return Published("dew-2014", [.. Fluids(), .. Random(("T", 373, 1473), ("P", 1000, 60_000))]);
    }

    private static IEnumerable<ExportCase> Stored()
    {
        static FittedModel Load(string fit) =>
            ParameterSets.Restore(ResultFiles.Read(Repository.PathOf($"tests/Fixtures/format-1/results/{fit}")));

        FittedModel decay = Load("synthetic-decay");
        yield return new("subregular of 0.1", Load("subregular"), [.. Melts()]);
        yield return new(
            "formula of 0.1",
            decay,
            [.. Random([.. decay.Model.Info.Conditions.Select(c => (c.Name, 0.1, 20.0))])]
        );
    }

    private static ExportCase[] Fits()
    {
        string[] batches = ["A", "a b", Hostile];
        (string Name, object Fit, IEnumerable<Dictionary<string, object>> States)[] fits =
        [
            (
                "functions",
                Formula([
                    "y = a*(exp(-u) + ln(u) + log10(u) + sqrt(u) + abs(1 - u) + erf(u) + sin(u) + cos(pi*u) + tan(u/9) + sinh(u) + cosh(u) + tanh(u) + atan(u) + min(u, v, 1) + max(u, v))",
                    "z = a*(asin(u/3) + acos(u/3))",
                ]),
                Plane()
            ),
            (
                "precedence",
                Formula(
                    [
                        "y = a - u^2 + -v^2 + 2^-u + u^v^0.5 - (u - (v - 1)) + u/(v/3)/2 + (-u)^3 - -1",
                        "z = a*(u - 2)^(1/3) + (v - v)^0",
                    ],
                    rows: "high"
                ),
                Plane()
            ),
            (
                "branches",
                Formula([
                    "w = ln(u - 1)",
                    "k = 2*3",
                    "y = a*if(u > 1, w, if(v <= 1, 1/(k - 5), if(v != u, 3, 1/0))) + if(u >= v, 1, 0) + if(u == v, 1, 2)",
                    "z = a*if(sqrt(v) < 1, 1, 2) + min(sqrt(u), 1)",
                ]),
                [.. Plane(), State("u", 0.5, "v", 0.5), State("u", 0.5, "v", 0.0)]
            ),
            (
                "roots",
                Formula([
                    "w = (r - u)*(r - v)*(r - 2.5)",
                    "r = solve(w = 0, 0, 3)",
                    "s = solve(ln(s) + 0.01/(s - v) = r, 0, 13 + u)",
                    "y = a*r + w",
                    "z = a + if(u > 2, s, 0)",
                ]),
                [.. Plane(), State("u", 1.0, "v", 1.001)]
            ),
            (
                "fluids",
                Formula([
                    "y = a*rho_H2O + ln(f_H2O) + ln(f_CO2) + V_H2O/V_CO2 + R",
                    "z = a*a_H2O + eps_H2O + rho_H2O(T + 50, 2000) + a_H2O(T, P, 0.1, 0.2)",
                ]),
                [.. Fluids(), .. Fluids("x_NaCl")]
            ),
            (
                "names",
                Formula(
                    [
                        "coefficients = lambda*None + math",
                        "warn = coefficients^2 + µ - μ",
                        "y = a*warn + A1 + Real + equation + _",
                    ],
                    rows: "names"
                ),
                Random([.. Awkward.Select(name => (name, 0.5, 2.0))])
            ),
            (
                "batches",
                Formula(["y = a*u + v"], per: "batch"),
                Plane()
                    .Select(
                        (state, k) =>
                            new Dictionary<string, object>(state) { ["batch"] = k % 4 < 3 ? batches[k % 4] : "a" }
                    )
            ),
            (
                "isotherms",
                Formula(["y = a*u"], per: "T"),
                Plane().Select((state, k) => State("u", state["u"], "T", 773.15 + 100 * (k % 4)))
            ),
            (
                "studies",
                new
                {
                    model = new { formula = "y = a*u" },
                    parameters = new { a = 1 },
                    studyEffects = (string[])["offset", "scatter"],
                    data = Data("rows"),
                },
                Random(("u", 0.0, 4.0))
            ),
            ("erf", Quartz(new { id = "evans-salt", coefficients = "isotherm" }), Fluids("x_NaCl")),
            (
                "equilibrium",
                Quartz(
                    new
                    {
                        id = "evans-salt",
                        dissociation = "equilibrium",
                        salts = "NaCl, KCl",
                    },
                    new
                    {
                        K3_NaCl = new { @fixed = 0.1 },
                        c_KCl = new { @fixed = 2 },
                        K3_KCl = new { @fixed = 0.2 },
                        g = new { @fixed = 1 },
                    }
                ),
                Fluids("x_NaCl", "x_KCl")
            ),
            ("none", Quartz(new { id = "evans-salt", dissociation = "none" }), Fluids("x_NaCl")),
            (
                "van-laar",
                new
                {
                    model = new
                    {
                        id = "density",
                        activity = "van-laar",
                        activityParameters = "12000, -6, 1",
                    },
                    free = (string[])["D0"],
                    data = (object[])[new { study = "newton-manning-2000" }],
                },
                [.. Fluids("x_CO2"), .. Fluids("x_NaCl")]
            ),
            (
                "aranovich",
                Density(
                    new
                    {
                        id = "density",
                        activity = "aranovich-2010",
                        activityParameters = "4, 0.16, 130, 2e5, 900, -50",
                        activityFluid = "H2O-NaCl",
                    }
                ),
                Fluids("x_NaCl")
            ),
            (
                "activity",
                Density(
                    new
                    {
                        id = "density",
                        activity = "a = x^(1 + k*T/1000)",
                        activityParameters = "0.5",
                        activityFluid = "H2O-NaCl",
                    }
                ),
                [.. Fluids("x_NaCl"), .. Fluids("x_CO2")]
            ),
        ];

        using var workspace = new Workspace();
        WriteTables(workspace, batches);
        workspace.Configure(
            string.Join(
                ",\n",
                fits.Select(fit => $"{{\"name\": \"{fit.Name}\", {JsonSerializer.Serialize(fit.Fit)[1..]}")
            )
        );
        workspace.Run("fit").Succeeded();
        return Array.ConvertAll(fits, fit => new ExportCase(
            fit.Name,
            ParameterSets.Restore(WithHostileTexts(workspace.Result(fit.Name))),
            [.. fit.States]
        ));
    }

    private static string[] Awkward => ["lambda", "None", "math", "µ", "μ", "A1", "Real", "equation", "_"];

    private static Results.FitResult WithHostileTexts(Results.FitResult result) =>
        result with
        {
            Name = $"{Hostile}\nraise SystemExit(3)",
            Warnings = [$"\r\n{Hostile}\0"],
            Provenance = result.Provenance with { Inputs = [new("study", Hostile, "") { Citation = Hostile }] },
        };

    private static void WriteTables(Workspace workspace, string[] batches)
    {
        var (rows, high, names, quartz) = (
            new StringBuilder(),
            new StringBuilder(),
            new StringBuilder(),
            new StringBuilder()
        );
        for (int k = 0; k < 12; k++)
        {
            double u = 0.3 + 0.21 * k;
            string batch = batches[k % 3].Replace("\"", "\"\"", StringComparison.Ordinal);
            rows.AppendLine(
                Invariant(
                    $"lab-{k / 3},\"{batch}\",{500 + 100 * (k % 3)},{2 + k % 5},{u},{2.3 - 0.17 * k},{2 * u + 0.1 * Math.Sin(k)},{3 + Math.Cos(k)}"
                )
            );
            high.AppendLine(Invariant($"{2 + u},{1 + 0.1 * k},{k},{k % 3}"));
            names.AppendLine(
                string.Join(
                    ',',
                    Enumerable.Range(1, Awkward.Length + 1).Select(j => Invariant($"{1 + 0.5 * Math.Sin(j * (k + 1))}"))
                )
            );
            quartz.AppendLine(
                Invariant($"700,5,{0.02 * (k + 1)},{0.33 * Math.Exp(-0.06 * k) * (1 + 0.02 * Math.Sin(k))}")
            );
        }

        workspace
            .Write("synthetic-rows.csv", $"study,batch,T (C),P (kbar),u,v,y,z\n{rows}")
            .Write("synthetic-high.csv", $"u,v,y,z\n{high}")
            .Write("synthetic-names.csv", $"{string.Join(',', Awkward)},y\n{names}")
            .Write("synthetic-quartz.csv", $"T (C),P (kbar),x_NaCl,m_SiO2\n{quartz}");
    }

    private static object[] Data(string table) => [new { file = $"synthetic-{table}.csv" }];

    private static object Formula(string[] lines, string rows = "rows", string? per = null) =>
        new
        {
            model = new { formula = lines },
            parameters = new { a = per is null ? (object)1 : new { start = 1, per } },
            data = Data(rows),
        };

    private static object Quartz(object model, object? parameters = null) =>
        new
        {
            model,
            parameters = parameters ?? new { },
            data = Data("quartz"),
        };

    private static object Density(object model) =>
        new
        {
            model,
            free = (string[])["C0"],
            parameters = new { D0 = new { @fixed = -0.5 } },
            data = Data("quartz"),
        };

    private static ExportCase Published(string id, Dictionary<string, object>[] states, params string[] settings) =>
        new(
            string.Join(' ', [id, .. settings]),
            new(ModelCatalog.Create(id, settings.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]))),
            states
        );

    private static Dictionary<string, object> State(params object[] entries) =>
        entries.Chunk(2).ToDictionary(pair => (string)pair[0], pair => pair[1]);

    // Pressures are even in their logarithm.
    private static IEnumerable<Dictionary<string, object>> Random(params (string Name, double Low, double High)[] spans)
    {
        var random = new Random(spans.Length);
        double Draw((string Name, double Low, double High) span) =>
            span.Name == "P"
                ? span.Low * Math.Pow(span.High / span.Low, random.NextDouble())
                : span.Low + (span.High - span.Low) * random.NextDouble();

        return
        [
            .. Enumerable
                .Range(0, Count)
                .Select(_ => spans.ToDictionary(span => span.Name, span => (object)Draw(span))),
        ];
    }

    private static IEnumerable<Dictionary<string, object>> Plane() => Random(("u", -0.5, 3.5), ("v", -0.3, 3));

    private static IEnumerable<Dictionary<string, object>> Fluids(params string[] solutes) =>
        Random([
            ("T", 260, 1400),
            ("P", solutes.Length == 0 ? 1 : 200, solutes.Length == 0 ? 25_000 : 14_000),
            .. solutes.Select(name => (name, 0.0, name == "x_CO2" ? 0.7 : 0.28)),
        ]);

    private static IEnumerable<Dictionary<string, object>> Melts() => Random(("T", 600, 2300), ("P", 2000, 25_000));

    // Either side of wet melting, where the stable root jumps, and of the end points.
    private static IEnumerable<Dictionary<string, object>> NearEndPoints() =>
        Random(("T", 1325, 1360), ("P", 8000, 11_500));

    private static IEnumerable<Dictionary<string, object>> NearBoiling() =>
        from t in (double[])[273.15, 373.15, 623.15, 646.5, 647.2]
        from share in (double[])[0.989, 0.995, 1.00001, 1.02]
        select State("T", t, "P", share * Fitting.Models.Fluids.WaterSaturation.At(Math.Min(t, 647)).Pressure);

    private static IEnumerable<Dictionary<string, object>> GivenProperties() =>
        [
            State("T", 1073.15, "P", 9000.0, "x_CO2", 0.3, "Vbar_H2O", 21.0, "a_H2O", 0.75),
            State("T", 1073.15, "P", 12_000.0, "x_NaCl", 0.1, "Vbar_H2O", 19.0),
            State("T", 773.15, "P", 2000.0, "x_NaCl", 0.1, "a_H2O", 0.85),
            State("T", 773.15, "P", 2000.0, "Vbar_H2O", 26.0),
        ];

    private static IEnumerable<Dictionary<string, object>> Isotherms() =>
        [
            State("T", 773.15, "P", 5000.0, "x_CaCl2", 0.1),
            State("T", 773.15, "P", 5000.0, "x_CaCl2", 0.1, "x_NaCl", 0.1),
            State("T", 1073.15, "P", 2000.0, "x_CaCl2", 0.05, "x_NaCl", 0.1, "x_CsCl", 0.02),
            State("T", 873.4, "P", 3001.0, "x_KCl", 0.1),
            State("T", 874.0, "P", 3000.0, "x_KCl", 0.1),
            State("T", 973.15, "P", 10_000.0, "x_NaCl", 0.3),
            State("T", 900.0, "P", 3000.0),
        ];
}

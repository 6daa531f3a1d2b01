using System.Text.Json.Nodes;
using Fitting.Reports.Export;
using Xunit.Abstractions;

namespace Fitting.Tests.Export;

public class PythonAgreementTests(ITestOutputHelper output)
{
    private const string Driver = """
        import importlib

        def answer(module, state):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    values = module.predict(**state)
                    remarks = [str(warning.message) for warning in caught]
                except module.NoValue as refusal:
                    values, remarks = dict.fromkeys(module.OBSERVABLES, math.nan), [str(refusal)]
            assert all(type(value) is float for value in values.values())
            return {"values": {name: repr(value).replace("nan", "NaN") for name, value in values.items()}, "remarks": "; ".join(remarks)}

        report = []
        for k, states in enumerate(given):
            module = importlib.import_module(f"case{k}")
            module.self_test()
            report.append({"origin": module.ORIGIN, "answers": [answer(module, state) for state in states]})
        print(json.dumps(report))
        """;

    [SkippableFact]
    public void EveryModule_GivesWhatPredictDoes_AndWarnsWhereItDoes()
    {
        using var workspace = new Workspace();
        foreach (var (k, export) in ExportCases.All.Index())
        {
            workspace.Write(Invariant($"case{k}.py"), PythonModule.Write(export.Portable));
        }

        JsonNode report = Python.Evaluate(workspace, Driver, ExportCases.All.Select(export => export.States));

        var agreement = new Agreement("hot fluid below 390 bar");
        foreach (var (export, module) in ExportCases.All.Zip(report.AsArray()))
        {
            Answer Read(JsonNode? answer)
            {
                JsonObject values = answer!["values"]!.AsObject();
                Assert.Equal(export.Observables, values.Select(entry => entry.Key));
                double[] numbers =
                [
                    .. values.Select(entry =>
                        double.Parse((string)entry.Value!, System.Globalization.CultureInfo.InvariantCulture)
                    ),
                ];
                return new(numbers, (string)answer["remarks"]!);
            }

            agreement.Add(export, [.. module!["answers"]!.AsArray().Select(Read)]);
            Assert.Contains(
                export.Fitted.Result?.Name ?? "published",
                (string)module["origin"]!,
                StringComparison.Ordinal
            );
        }

        output.WriteLine(agreement.Summary);
        Assert.True(agreement.Faults.Count == 0, string.Join('\n', agreement.Faults));
    }
}

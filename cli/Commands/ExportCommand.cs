using System.CommandLine;
using System.Text;
using Fitting.Cli.Output;
using Fitting.Common;
using Fitting.Models;
using Fitting.Models.Export;
using Fitting.Portable;
using Fitting.Reports;
using Fitting.Reports.Export;
using Fitting.Results;

namespace Fitting.Cli.Commands;

internal sealed class ExportCommand
{
    private const string Json = "json";
    private const string Python = "python";
    private const string Workbook = "xlsx";

    private readonly Argument<string> source = new("RESULT")
    {
        Description =
            "A result.json, or the folder of a fit. For python and xlsx also a model, as in density:consensus.",
    };
    private readonly Option<string> format = new Option<string>("--format")
    {
        Description =
            "json: the parameter set. python: a module with predict(T, P). xlsx: a calculator with live formulas.",
        DefaultValueFactory = _ => Json,
    }.AcceptOnlyFromAmong(Json, Python, Workbook);
    private readonly Option<string> file = new("--out") { Description = "The file to write, instead of printing." };
    private readonly Command command = new(
        "export",
        "Prints a result without its measurements, to pass on: as a parameter set with covariance, range and "
            + "provenance, as a Python module, or as a workbook."
    );
    private readonly ModelFlags modelFlags;
    private readonly Terminal terminal;

    private ExportCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(source);
        command.Add(format);
        command.Add(file);
        modelFlags = new(command);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new ExportCommand(terminal).command;

    private void Run(ParseResult given)
    {
        string kind = given.GetRequiredValue(format);
        string? path = given.GetValue(file);
        if (kind == Workbook && path is null)
        {
            throw new InputException(
                null,
                "A workbook cannot be printed.",
                "Name its file, as in --out calculator.xlsx."
            );
        }

        if (path is not null)
        {
            InputGuard.Check(terminal, path, Inputs(given), file.Name);
        }

        byte[] content = kind switch
        {
            Json => ParameterSet(given),
            Workbook => Calculator.Write(Portable(given)),
            _ => Encoding.UTF8.GetBytes(PythonModule.Write(Portable(given))),
        };
        if (path is null)
        {
            terminal.Out.Write(Encoding.UTF8.GetString(content));
            return;
        }

        FolderWriter.WriteOne(terminal.PathOf(path), "export", terminal.Notify, (files, name) =>
            files.Add(name, stream => stream.Write(content))
        );
    }

    // Whatever may name a result: the argument, --parameters, and a setting such as the activity of 'density'.
    private IEnumerable<string> Inputs(ParseResult given)
    {
        string named = given.GetRequiredValue(source);
        string?[] names =
        [
            named,
            named.Split(':', 2)[^1],
            modelFlags.Set(given),
            .. modelFlags.Settings(given).Select(setting => setting.Split('=', 2)[^1].Trim()),
        ];
        return names
            .OfType<string>()
            .Select(terminal.PathOf)
            .Select(path => Directory.Exists(path) ? Path.Combine(path, ResultFiles.ResultName) : path);
    }

    private byte[] ParameterSet(ParseResult given)
    {
        string named = given.GetRequiredValue(source);
        if (modelFlags.Set(given) is not null || modelFlags.Settings(given).Length > 0)
        {
            throw new InputException(
                null,
                "--parameters and --set do not go with the format json.",
                "Drop them, or add --format python or --format xlsx."
            );
        }

        using var json = new MemoryStream();
        ResultJson.Write(json, ResultFiles.Read(terminal.PathOf(named), named).WithoutRows());
        ModelFlags.WarnIfOutdated(terminal, named);
        return json.ToArray();
    }

    private PortableModel Portable(ParseResult given)
    {
        // As with json, a bare name may be a fit's folder. A model's id comes first, as in 'predict'.
        string named = given.GetRequiredValue(source);
        if (!ModelFlags.IsResult(named) && !ModelCatalog.Ids.Contains(named) && Path.Exists(terminal.PathOf(named)))
        {
            named = Path.Join(".", named);
        }

        if (
            ModelFlags.IsResult(named)
            && ResultFiles.Read(terminal.PathOf(named), named) is var result
            && ExportedFiles.IsOfPlugIn(result)
        )
        {
            throw PortableModels.PlugInRefusal(result.Model);
        }

        return PortableModels.Of(modelFlags.Load(terminal, given, named));
    }
}

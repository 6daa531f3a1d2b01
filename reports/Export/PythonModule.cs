using System.Text.RegularExpressions;
using Fitting.Portable;
using static Fitting.Reports.Export.PythonText;

namespace Fitting.Reports.Export;

/// <summary>A model as a Python module with <c>predict(T, P, **conditions)</c>, which needs no solfit.</summary>
public sealed partial class PythonModule
{
    // No text of a user's may come first: Python reads an encoding from the first two lines.
    private const string Docstring = """"
        """A model exported by solfit. MODEL and ORIGIN say which; equation() is the model itself.

            predict(T, P, **conditions)         a dict by observable, for T in K and P in bar
            standard_error(T, P, **conditions)  the same for its uncertainty

        Run this file to test it against solfit's own predictions. It needs Python 3.9 or later.
        """

        """";

    private static readonly string[] Libraries =
    [
        "cmath",
        "functools",
        "math",
        "operator",
        "struct",
        "unicodedata",
        "warnings",
    ];

    private readonly PortableModel model;
    private readonly PythonData data;
    private readonly Guard[] guards;
    private readonly Term[] terms;
    private readonly List<Routine> routines = [];
    private readonly Term[] parts;
    private readonly NumberTable[] tables;
    private readonly Term[] constants;

    private PythonModule(PortableModel model)
    {
        this.model = model;
        data = new(model);
        guards = [.. model.Guards.Where(guard => guard.Kind != GuardKind.WorkbookRefusal)];
        terms = [.. model.Outputs.Select(output => output.Term), .. guards.Select(guard => guard.When)];
        Include(CalledBy(terms));
        parts =
        [
            .. Term.Parts([
                .. terms,
                .. routines.Where(routine => routine.Solver is null).Select(routine => routine.Body!),
            ]),
        ];
        tables =
        [
            .. parts
                .Select(part => part.Table)
                .OfType<NumberTable>()
                .Concat(routines.SelectMany(routine => routine.Solver?.Tables ?? []))
                .Distinct(),
        ];
        constants = Array.FindAll(parts, part => part is { Kind: TermKind.Number, Name: not null });
    }

    private PythonArithmetic Arithmetic =>
        model.ToleratesUndefinedTerms ? PythonArithmetic.Tolerant : PythonArithmetic.Plain;

    /// <summary>The source of the module, with line feeds, to be stored as UTF-8.</summary>
    public static string Write(PortableModel model) => new PythonModule(model).Source();

    /// <summary>
    /// A name under which the module of a fit can be imported, and which hides no module that it needs.
    /// </summary>
    public static string NameOf(string fit) =>
        PythonNames.Identifier($"{fit} model") is var name && name.EndsWith("model", StringComparison.Ordinal)
            ? name
            : name + "_model";

    private static IEnumerable<Routine> CalledBy(IEnumerable<Term> results) =>
        Term.Parts(results).Select(part => part.Routine).OfType<Routine>().Distinct();

    private static string Resource(string name)
    {
        using Stream stream = typeof(PythonModule).Assembly.GetManifestResourceStream($"Python/{name}.py")!;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Section(string title) => $"# {title} ".PadRight(100, '-') + "\n";

    private static bool IsOfStateAlone(Guard guard) =>
        Term.Parts([guard.When]).All(part => part.Kind is not (TermKind.Named or TermKind.Coefficient));

    [GeneratedRegex(@"(?<![\w.])\w+(?=[.(])")]
    private static partial Regex UsedName();

    private void Include(IEnumerable<Routine> called)
    {
        foreach (Routine routine in called.Where(routine => !routines.Contains(routine)))
        {
            routines.Add(routine);
            Include(routine.Solver?.Routines ?? CalledBy([routine.Body!]));
        }
    }

    private string Source()
    {
        bool hasBoiling =
            model.BoilingPressure is { Solver.Python: var water }
            && routines.Exists(routine => routine.Solver?.Python == water);
        string[] blocks =
        [
            data.Description()
                + "\n"
                + data.Interface()
                + "\n"
                + data.Ranges()
                + "\n"
                + data.Coefficients()
                + string.Concat(
                    constants.Select(
                        (constant, k) => $"{(k == 0 ? "\n" : "")}{constant.Name} = {Number(constant.Number)}\n"
                    )
                ),
            Equation(),
            StateCheck(),
            Section("Sub-models and solvers"),
            .. routines.Select(routine => routine.Solver?.Python ?? Function(routine)).Distinct(),
            .. tables.Length == 0 ? [] : (string[])[string.Join('\n', tables.Select(PythonData.Table))],
            Section("Uncertainty, sources and check values"),
            data.Covariance() + "\n" + data.Sources() + "\n" + data.Checks(),
            Section("What follows is the same for any model"),
            Numbers()
                + $"SATURATION = {(hasBoiling ? model.BoilingPressure!.Name : "None")}"
                + "  # What gives the pressure for P=\"sat\", if anything.\n",
            Resource("interface"),
        ];
        string body = string.Join("\n\n", blocks);
        return $"{Docstring.ReplaceLineEndings("\n")}\n{Imports(body)}\n{body}";
    }

    private string Imports(string body)
    {
        HashSet<string> used = [.. UsedName().Matches(body).Select(match => match.Value)];
        string[] functions =
            Arithmetic == PythonArithmetic.Tolerant
                ? []
                :
                [
                    .. parts
                        .Select(part => PythonExpression.MathFunction(part.Kind))
                        .OfType<string>()
                        .Append("pow")
                        .Distinct()
                        .Where(used.Contains)
                        .Order(StringComparer.Ordinal),
                ];
        return string.Concat(Libraries.Where(used.Contains).Select(library => $"import {library}\n"))
            + (functions.Length > 0 ? $"from math import {string.Join(", ", functions)}\n" : "")
            + (used.Contains("itemgetter") ? "from operator import itemgetter\n" : "");
    }

    private string Numbers()
    {
        if (Arithmetic == PythonArithmetic.Plain)
        {
            return "Real = float\n";
        }

        // A routine that takes a function sees to its own numbers.
        var called = Term.Parts(terms)
            .Where(part =>
                part.Kind == TermKind.Call && part.Operands[0].Operands is not [{ Kind: TermKind.Function }]
            );
        return Resource("real")
            + string.Concat(
                called.Select(call => call.Routine!.Name).Distinct().Select(name => $"{name} = tolerant({name})\n")
            );
    }

    private PythonNames NewNames() =>
        new([
            .. routines.Select(routine => routine.Name),
            .. tables.Select(table => table.Name),
            .. constants.Select(constant => constant.Name!),
        ]);

    private PythonFunction OfState(string name, string summary, params string[] leading)
    {
        PythonNames names = NewNames();
        var arguments = data.Inputs.Select(input => names[Term.Leaf(TermKind.Variable, input.Name)]);
        return new(name, [.. leading, .. arguments], summary, names, Arithmetic);
    }

    private string Equation()
    {
        PythonFunction function = OfState(
            "equation",
            "The model at one state. Call predict, which checks the state first.",
            "coefficients"
        );
        function.Unpack(model.Fitted.Model.Info.Parameters.Select(parameter => parameter.Name));
        ILookup<GuardKind, Guard> own = guards.Where(guard => !IsOfStateAlone(guard)).ToLookup(guard => guard.Kind);
        own[GuardKind.Refusal].ToList().ForEach(function.Guard);
        function.Define(model.Outputs.Select(output => output.Term));
        own[GuardKind.Note].ToList().ForEach(function.Guard);
        return function.Returning(model.Outputs.Select(output => (output.Observable.Name, output.Term)));
    }

    private string StateCheck()
    {
        PythonFunction function = OfState("check_state", "Refuses a state whatever the coefficients, or warns of it.");
        guards.Where(IsOfStateAlone).OrderBy(guard => guard.Kind).ToList().ForEach(function.Guard);
        return function.ToString();
    }

    private string Function(Routine routine)
    {
        PythonNames names = NewNames();
        string[] arguments = [.. routine.Arguments.Select(name => names[Term.Leaf(TermKind.Variable, name)])];
        return new PythonFunction(routine.Name, arguments, routine.Summary, names, Arithmetic).Returning(routine.Body!);
    }
}

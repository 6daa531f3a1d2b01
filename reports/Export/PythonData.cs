using Fitting.Modelling;
using Fitting.Portable;
using static Fitting.Reports.Export.PythonText;

namespace Fitting.Reports.Export;

/// <summary>
/// The parts of a Python module that are data: what the model is, its coefficients, range and check values.
/// </summary>
internal sealed class PythonData(PortableModel model)
{
    private readonly ModelFacts facts = new(model);

    /// <summary>The inputs in the order of the arguments of the equation.</summary>
    public IEnumerable<PortableInput> Inputs => [.. Conditions, .. Labels, .. Properties];

    private IEnumerable<PortableInput> Conditions =>
        model.Inputs.Where(input => input is { Labels: [], Condition.Optional: false });

    private IEnumerable<PortableInput> Labels => model.Inputs.Where(input => input.Labels.Count > 0);

    private IEnumerable<PortableInput> Properties => model.Inputs.Where(input => input.Condition.Optional);

    public static string Table(NumberTable table) =>
        $"# {table.Summary} ({string.Join(", ", table.Columns)})\n"
        + Bracketed(
            "",
            $"{table.Name} = [",
            Joined(table.Rows.Select(row => $"({string.Join(", ", row.Select(Number))})")),
            "]"
        );

    public string Description() =>
        Statement("", "MODEL = ", Prose(facts.Info.Title))
        + Statement("", "ORIGIN = ", Prose(facts.Origin))
        + Statement("", "CITATION = ", facts.Info.Citation is { } citation ? Prose(citation) : "None")
        + Texts("EQUATIONS", facts.Info.Equations)
        + Texts("SETTINGS", facts.Settings)
        + Texts("CORRECTIONS", facts.Info.Corrections)
        + Texts("SUBSTITUTES", model.Substitutes);

    public string Interface()
    {
        var units = model
            .Inputs.Select(input => (input.Name, input.Condition.Unit))
            .Concat(model.Outputs.Select(output => (output.Observable.Name, output.Observable.Unit)))
            .Select(entry => (entry.Name, Unit: ModelFacts.UnitOf(model, entry.Name, entry.Unit)))
            .Where(entry => entry.Unit.Length > 0);
        return "# What predict takes, each with its default; None has to be given.\n"
            + Inline(
                "CONDITIONS",
                Conditions.Select(input => (input.Name, input.Condition.Default is { } usual ? Number(usual) : "None"))
            )
            + Inline("LABELS", Labels.Select(input => (input.Name, $"[{Joined(input.Labels.Select(Quoted))}]")))
            + "# Properties of the fluid, which may be given in place of a sub-model.\n"
            + Collection(
                "",
                "PROPERTIES = ",
                "{}",
                Properties.Select(input => $"{Quoted(input.Name)}: {Prose(input.Description!)}")
            )
            + Bracketed("", "OBSERVABLES = [", Joined(facts.Observables.Select(Quoted)), "]")
            + Inline("UNITS", units.Select(entry => (entry.Name, Quoted(entry.Unit))));
    }

    public string Coefficients()
    {
        // A unit is the model's own; a formula's coefficients have none.
        string Line((ParameterInfo Info, double Value) coefficient)
        {
            string[] remarks = [coefficient.Info.Unit, facts.IsFixed(coefficient.Info.Name) ? "fixed" : ""];
            string comment = string.Join("; ", remarks.Where(remark => remark.Length > 0));
            return $"{Indent}{Quoted(coefficient.Info.Name)}: {Number(coefficient.Value)},"
                + (comment.Length > 0 ? $"  # {comment}\n" : "\n");
        }

        return $"COEFFICIENTS = {{\n{string.Concat(facts.Coefficients.Select(Line))}}}\n";
    }

    public string Ranges()
    {
        static string Spans(IEnumerable<(string Name, Interval Span)> spans) =>
            Dictionary(spans.Select(entry => (entry.Name, $"({Number(entry.Span.Min)}, {Number(entry.Span.Max)})")));

        var declared = Conditions
            .Where(input => input.Condition.Range is not null)
            .Select(input => (input.Name, input.Condition.Range!.Value));
        var regions = model.CalibratedRegions.Select(region =>
            $"{Tuple([.. region.Present.Select(Quoted)])}: {Spans(region.Spans.Select(span => (span.Key, span.Value)))}"
        );
        return "# The model's range; and that of the calibration rows, by the solutes that they hold.\n"
            + Bracketed("", "RANGE = {", Spans(declared)[1..^1], "}")
            + Collection("", "CALIBRATED_RANGE = ", "{}", regions)
            + Collection("", "CAUTIONS = ", "[]", facts.Cautions.Select(Prose));
    }

    public string Covariance() =>
        "# The rows of L, where the covariance of these coefficients is L times its transpose. They are\n"
        + "# so strongly correlated that errors should be propagated through L, as standard_error does.\n"
        + Collection(
            "",
            "COVARIANCE_ROOT = ",
            "{}",
            model.CovarianceRoot().Select(row => $"{Quoted(row.Name)}: [{Joined(row.Row.Select(Number))}]")
        )
        + """
            COVARIANCE = {
                name: {other: sum(x * y for x, y in zip(a, b)) for other, b in COVARIANCE_ROOT.items()}
                for name, a in COVARIANCE_ROOT.items()
            }

            """.ReplaceLineEndings("\n");

    public string Sources() => Texts("DATA", facts.Data) + Texts("FIT_WARNINGS", facts.Warnings);

    public string Checks()
    {
        static string Row(CheckState check)
        {
            var state = check
                .Numbers.Select(entry => (entry.Key, Number(entry.Value)))
                .Concat(check.Labels.Select(entry => (entry.Key, Quoted(entry.Value))));
            var expected = check.Expected.Select(entry =>
                (entry.Key, Number(double.IsFinite(entry.Value) ? entry.Value : double.NaN))
            );
            return Tuple([Dictionary(state), Dictionary(expected)]);
        }

        return "# States, and what solfit predicts there.\n"
            + Collection("", "CHECK_VALUES = ", "[]", model.Checks.Select(Row));
    }

    private static string Texts(string name, IEnumerable<string> texts) =>
        Collection("", $"{name} = ", "[]", texts.Select(Prose));

    private static string Inline(string name, IEnumerable<(string, string)> entries) =>
        Bracketed("", $"{name} = {{", Dictionary(entries)[1..^1], "}");
}

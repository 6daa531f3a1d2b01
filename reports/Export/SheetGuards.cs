using Fitting.Modelling;
using Fitting.Portable;
using Fitting.Results;

namespace Fitting.Reports.Export;

/// <summary>The guards that a workbook needs beside the model's own. A Python module has code for these.</summary>
internal static class SheetGuards
{
    /// <summary>A spreadsheet takes an empty cell for 0, so nothing is computed until these pass.</summary>
    public static IEnumerable<Guard> OfInputs(PortableModel model)
    {
        foreach (PortableInput input in model.Inputs.Where(input => input.Labels.Count == 0))
        {
            Term isNoNumber = new(TermKind.IsNaN, Variable(input.Name));
            yield return input.Condition.Optional
                ? new(
                    GuardKind.Refusal,
                    new Term(TermKind.IsGiven, Variable(input.Name)) & isNoNumber,
                    $"{input.Name} must be a number, or empty"
                )
                : new(
                    GuardKind.Refusal,
                    isNoNumber,
                    $"give a number for {input.Name}{(input.Condition.Default is 0 ? ", or 0" : "")}"
                );
        }
    }

    public static IEnumerable<Guard> OfRanges(PortableModel model)
    {
        var declared = model.Inputs.Where(input => input.Condition.Range is not null);
        foreach (PortableInput input in declared)
        {
            yield return Outside(input, input.Condition.Range!.Value, "the model's range", 1);
        }

        Term isOfSomeKind = model.CalibratedRegions.Count == 0 ? 1 : 0;
        foreach (CalibratedRegion region in model.CalibratedRegions)
        {
            Term isOfKind = model
                .Inputs.Where(input => input.Condition.Default is not null)
                .Select(input => new Term(
                    region.Present.Contains(input.Name) ? TermKind.NotEqual : TermKind.Equal,
                    Variable(input.Name),
                    input.Condition.Default!.Value
                ))
                .Aggregate((Term)1, (all, one) => all & one);
            isOfSomeKind |= isOfKind;
            foreach (PortableInput input in model.Inputs.Where(input => region.Spans.ContainsKey(input.Name)))
            {
                yield return Outside(input, region.Spans[input.Name], "the calibration rows", isOfKind);
            }
        }

        yield return new(GuardKind.Note, !isOfSomeKind, "extrapolated: no calibration row has these solutes");
    }

    public static IEnumerable<Guard> OfOutputs(PortableModel model)
    {
        string remedy = model.Inputs.Any(input => input.Condition.Optional)
            ? ", or the workbook cannot compute a property of the fluid, which you can give"
            : "";
        Term isMissing = model
            .Outputs.Where(output => output.Observable.Standard)
            .Select(output => new Term(TermKind.IsNaN, output.Term))
            .Aggregate((a, b) => a | b);
        yield return new(GuardKind.Note, isMissing, $"the model has no value here{remedy}");
    }

    public static string Span(Interval span, string unit) =>
        Invariant($"{span.Min:G6} to {span.Max:G6} {unit}").TrimEnd();

    private static Term Variable(string name) => Term.Leaf(TermKind.Variable, name);

    // With the allowance of Interval.Contains.
    private static Guard Outside(PortableInput input, Interval span, string owner, Term applies)
    {
        Term x = Variable(input.Name);
        Term isOutside = (x < span.Min - 1e-12 * Math.Abs(span.Min)) | (x > span.Max + 1e-12 * Math.Abs(span.Max));
        string unit = input.Name is "T" or "P" ? input.Condition.Unit : "";
        return new(
            GuardKind.Note,
            applies & isOutside,
            $"extrapolated: {input.Name} is outside {owner}, {Span(span, unit)}"
        );
    }
}

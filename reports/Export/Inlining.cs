using Fitting.Portable;

namespace Fitting.Reports.Export;

/// <summary>
/// Writes each routine out where it is called, since a spreadsheet has none. Equal calls share their cells.
/// </summary>
internal sealed class Inlining(bool namesPowers)
{
    // Excel nests 64 functions, and one term may need two.
    private const int DeepestNesting = 28;

    private readonly Dictionary<Term, Term> calls = [];

    /// <summary>The same values without calls. A routine that has no closed form gives NaN.</summary>
    public Term[] Of(IReadOnlyList<Term> terms) => Expand(terms, routine: null, []);

    private static Term InCell(Term term, string name) =>
        term.Operands.Count == 0 || term.Kind == TermKind.Named ? term : term.Named(name);

    private static int Depth(Term term) =>
        term.Kind == TermKind.Named || term.Operands.Count == 0 ? 0 : 1 + term.Operands.Max(Depth);

    private Term[] Expand(IReadOnlyList<Term> terms, Routine? routine, Dictionary<string, Term> arguments)
    {
        Dictionary<Term, Term> expanded = [];
        foreach (Term part in Term.Parts(terms))
        {
            Term[] operands = [.. part.Operands.Select(operand => expanded[operand])];
            Term whole = part.Kind switch
            {
                TermKind.Variable when routine is not null => arguments[part.Name!],
                TermKind.Named when routine is not null => operands[0].Named($"{routine.Name}: {part.Name}"),
                TermKind.Call => Call(part.With(operands)),
                TermKind.Power when namesPowers && routine is null && SheetFormula.MayBeUndefined(part) => part.With(
                    operands.Select(operand => InCell(operand, "part"))
                ),
                _ => operands.Length == 0 ? part : part.With(operands),
            };
            expanded[part] = routine is null && Depth(whole) > DeepestNesting ? whole.Named("part") : whole;
        }

        return [.. terms.Select(term => expanded[term])];
    }

    private Term Call(Term call)
    {
        Routine routine = call.Routine!;
        if (routine.Body is not { } body)
        {
            return double.NaN;
        }

        if (!calls.TryGetValue(call, out Term? value))
        {
            var arguments = routine.Arguments.Zip(call.Operands, (name, operand) =>
                (name, InCell(operand, $"{routine.Name}: {name}"))
            );
            value = calls[call] = Expand([body], routine, arguments.ToDictionary())[0].Named($"{routine.Name}: value");
        }

        return value;
    }
}

using System.Text;
using System.Text.RegularExpressions;
using Fitting.Portable;

namespace Fitting.Reports.Export;

/// <summary>
/// The identifiers of one Python function. They are ASCII, since Python takes some different letters for the same, and
/// differ from one another and from every name that the function might need.
/// </summary>
internal sealed partial class PythonNames
{
    private const int LongestName = 60;
    private const string LowerGreek = "αβγδεζηθικλμνξοπρστυφχψω";
    private const string UpperGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ";

    private static readonly string[] Greek = (
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
        + "sigma tau upsilon phi chi psi omega"
    ).Split(' ');

    private static readonly string[] Reserved =
    [
        .. "False None True and as assert async await break class continue def del elif else except finally".Split(' '),
        .. "for from global if import in is lambda nonlocal not or pass raise return try while with yield".Split(' '),
        .. "abs min max pow sum exp log log10 sqrt erf sin cos tan asin acos atan sinh cosh tanh".Split(' '),
        .. "map math itemgetter coefficients warn when minimum maximum NoValue Real".Split(' '),
    ];

    private readonly HashSet<string> taken;
    private readonly Dictionary<Term, string> given;

    /// <param name="globals">The module's routines, tables and constants.</param>
    public PythonNames(IEnumerable<string> globals)
        : this([.. Reserved, .. globals], []) { }

    private PythonNames(HashSet<string> taken, Dictionary<Term, string> given) =>
        (this.taken, this.given) = (taken, given);

    /// <summary>The identifier of a term that has a name, which is chosen when it is first asked for.</summary>
    public string this[Term term]
    {
        get
        {
            // The columns of different tables are never in use together.
            Term key = term.Kind == TermKind.Column ? Term.Leaf(TermKind.Column, term.Name!) : term;
            return given.TryGetValue(key, out string? name) ? name : given[key] = Free(Identifier(term.Name!));
        }
    }

    /// <summary>The nearest thing to a text that is made of ASCII letters, digits and underscores.</summary>
    public static string Identifier(string text)
    {
        string spelt = string.Concat(text.Replace('µ', 'μ').EnumerateRunes().Select(Spelling));
        string name = Gaps().Replace(spelt, "_").Trim('_');
        name = name[..Math.Min(name.Length, LongestName)];
        return name is [] or [>= '0' and <= '9', ..] ? $"v_{name}".TrimEnd('_') : name;
    }

    public static bool IsReserved(string name) => Reserved.Contains(name);

    /// <summary>The names of a function within this one, which sees those chosen so far.</summary>
    public PythonNames Inner() => new([.. taken], new(given));

    private static string Spelling(Rune rune)
    {
        string letter = rune.ToString();
        return rune.Value is >= '₀' and <= '₉' ? ((char)('0' + rune.Value - '₀')).ToString()
            : LowerGreek.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int lower ? Greek[lower]
            : UpperGreek.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int upper
                ? char.ToUpperInvariant(Greek[upper][0]) + Greek[upper][1..]
            : letter;
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex Gaps();

    private string Free(string wanted)
    {
        string name = IsReserved(wanted) ? wanted + "_" : wanted;
        for (int number = 2; !taken.Add(name); number++)
        {
            name = Invariant($"{wanted}_{number}");
        }

        return name;
    }
}

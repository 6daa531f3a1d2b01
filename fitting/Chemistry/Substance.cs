using System.Collections.Concurrent;

namespace Fitting.Chemistry;

/// <summary>A neutral compound or an element, by its formula.</summary>
public sealed class Substance
{
    private const int LongestFormula = 40;

    // Databases hold mole fractions that were converted with these masses. Each is within 1e-5 of the sum of its
    // atomic weights, and stands in for that sum so that a table reads to the same bits in every release.
    private static readonly Dictionary<string, double> SettledMasses = new()
    {
        ["H2O"] = 18.015268,
        ["SiO2"] = 60.0843,
        ["NaCl"] = 58.443,
        ["KCl"] = 74.5513,
        ["CsCl"] = 168.358,
        ["LiCl"] = 42.394,
        ["CaCl2"] = 110.984,
        ["MgCl2"] = 95.211,
        ["CO2"] = 44.0098,
        ["CH4"] = 16.0425,
        ["KOH"] = 56.1056,
        ["NaOH"] = 39.9971,
        ["HCl"] = 36.461,
    };

    // One instance per formula, so that substances compare by reference.
    private static readonly ConcurrentDictionary<string, Substance> Parsed = new();

    private readonly OrderedDictionary<string, int> atoms;

    private Substance(string formula, OrderedDictionary<string, int> atoms)
    {
        this.atoms = atoms;
        Formula = formula;
        SumOfAtomicWeights = atoms.Sum(atom => atom.Value * Elements.WeightOf(atom.Key)!.Value);
        MolarMass = SettledMasses.GetValueOrDefault(formula, SumOfAtomicWeights);
        LeadingElement = atoms.Keys.FirstOrDefault(symbol => symbol is not ("H" or "O"));
        bool isSalt = atoms.Keys.Any(Elements.IsAlkali) && !atoms.ContainsKey("Si") && !atoms.ContainsKey("Al");
        IsSoluble =
            isSalt
            || atoms.Keys.Any(Elements.IsHeavyHalogen)
            || atoms.ContainsKey("N")
            || atoms.Keys.All(Elements.IsVolatile);
    }

    /// <summary>H2O.</summary>
    public static Substance Water { get; } = Of("H2O");

    /// <summary>The formula as it was written, such as Al(OH)3.</summary>
    public string Formula { get; }

    /// <summary>In g/mol.</summary>
    public double MolarMass { get; }

    /// <summary>The first element other than H and O, by which an analysis counts the substance; or null.</summary>
    public string? LeadingElement { get; }

    /// <summary>Whether it has atoms of one element only.</summary>
    public bool IsElement => atoms.Count == 1;

    /// <summary>
    /// Whether it is of the kind that is put into a fluid, not leached from a mineral: a gas, an acid, an alkali salt
    /// or base, a chloride or a nitrate.
    /// </summary>
    public bool IsSoluble { get; }

    internal double SumOfAtomicWeights { get; }

    /// <summary>The substance of a formula such as Na2CO3 or AlO(OH), in which case matters; null if it is none.</summary>
    public static Substance? Parse(string formula)
    {
        if (Parsed.TryGetValue(formula, out Substance? known))
        {
            return known;
        }

        int position = 0;
        var atoms = formula.Length <= LongestFormula ? ReadGroup(formula, ref position) : null;
        return atoms is not null && position == formula.Length
            ? Parsed.GetOrAdd(formula, new Substance(formula, atoms))
            : null;
    }

    /// <summary>The substance of a formula that must be one.</summary>
    /// <exception cref="ArgumentException">It is not.</exception>
    public static Substance Of(string formula) =>
        Parse(formula) ?? throw new ArgumentException($"'{formula}' is not a chemical formula.", nameof(formula));

    /// <summary>
    /// The moles of <paramref name="other"/> that one mole of this stands for, if the two are ways to report one
    /// analysis: Al2O3 is 2 Al, and CaCO3 is 1 Ca. Null if they are not, as with CaCO3 and CaF2.
    /// </summary>
    public double? MolesOf(Substance other)
    {
        if (this == other)
        {
            return 1;
        }

        bool related = LeadingElement == other.LeadingElement && (IsElementOrOxide || other.IsElementOrOxide);
        return related && !IsSoluble && !other.IsSoluble
            ? (double)atoms[LeadingElement!] / other.atoms[LeadingElement!]
            : null;
    }

    /// <summary>The formula.</summary>
    public override string ToString() => Formula;

    private bool IsElementOrOxide => atoms.Keys.All(symbol => symbol is "H" or "O" || symbol == LeadingElement);

    // Elements and bracketed groups, each with its count, up to a closing bracket or the end.
    private static OrderedDictionary<string, int>? ReadGroup(string formula, ref int position)
    {
        OrderedDictionary<string, int> atoms = [];
        while (position < formula.Length && formula[position] != ')')
        {
            if (ReadPart(formula, ref position) is not { } part || ReadCount(formula, ref position) is not { } count)
            {
                return null;
            }

            foreach (var (symbol, number) in part)
            {
                atoms[symbol] = atoms.GetValueOrDefault(symbol) + number * count;
            }
        }

        return atoms.Count > 0 ? atoms : null;
    }

    private static OrderedDictionary<string, int>? ReadPart(string formula, ref int position)
    {
        int start = position++;
        if (formula[start] == '(')
        {
            var group = ReadGroup(formula, ref position);
            bool closed = position++ < formula.Length;
            bool isWholeFormula = start == 0 && position == formula.Length;
            return closed && !isWholeFormula ? group : null;
        }

        if (position < formula.Length && char.IsAsciiLetterLower(formula[position]))
        {
            position++;
        }

        string symbol = formula[start..position];
        return Elements.WeightOf(symbol) is null ? null : new() { [symbol] = 1 };
    }

    // From 2 to 99, or 1 if none is written. H20, with a zero for the O, is no formula.
    private static int? ReadCount(string formula, ref int position)
    {
        int start = position;
        int count = 0;
        while (position < formula.Length && position < start + 2 && char.IsAsciiDigit(formula[position]))
        {
            count = 10 * count + formula[position++] - '0';
        }

        bool zeroForOxygen = count % 10 == 0 && count > 10;
        return position == start ? 1
            : count < 2 || formula[start] == '0' || zeroForOxygen ? null
            : count;
    }
}

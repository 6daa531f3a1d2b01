using System.Text.RegularExpressions;

namespace Fitting.Reports.Typesetting;

/// <summary>
/// The symbol that a name spells out. Only what is sure is read into it: a Greek letter by its name, and a subscript
/// after an underscore or in trailing digits. So tau12 is τ₁₂, while Tm and dH stay as they are.
/// </summary>
internal static partial class Symbols
{
    private const int LongestVariable = 3;

    private static readonly Dictionary<string, string> Greek = (
        "αalpha βbeta γgamma δdelta εepsilon εeps ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma "
        + "τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΦPhi ΨPsi ΩOmega"
    )
        .Split(' ')
        .ToDictionary(entry => entry[1..], entry => entry[..1]);

    public static MathNode Of(string name)
    {
        if (name.EndsWith('∗'))
        {
            return new Scripted(Of(name[..^1]), null, new Sign("*"));
        }

        Match parts = Parts().Match(name);
        if (!parts.Success || Letter(parts.Groups["stem"].Value) is not { } letter)
        {
            return name.Length <= LongestVariable && name.All(char.IsAsciiLetter)
                ? new Variable(name)
                : new Upright(name);
        }

        string[] indices = [.. parts.Groups["index"].Captures.Select(capture => capture.Value)];
        if (indices.Length == 0)
        {
            return letter;
        }

        MathNode below = MathNode.Row(indices.SelectMany(index => (MathNode[])[new Sign(","), Index(index)]).Skip(1));
        return letter is MathRow { Items: [var delta, var changed] }
            ? MathNode.Row(delta, new Scripted(changed, below, null))
            : new Scripted(letter, below, null);
    }

    /// <summary>A chemical formula with its counts lowered.</summary>
    public static MathNode Formula(string formula) =>
        MathNode.Row(
            CountedAtoms()
                .Matches(formula)
                .Select(atoms => (Letters: new Upright(atoms.Groups[1].Value), Count: atoms.Groups[2].Value))
                .Select(atoms =>
                    atoms.Count == ""
                        ? atoms.Letters
                        : (MathNode)new Scripted(atoms.Letters, new Digits(atoms.Count), null)
                )
        );

    private static MathNode? Letter(string stem)
    {
        string text = Greek.GetValueOrDefault(stem, stem);
        return text switch
        {
            [>= 'Γ' and <= 'Ω'] => new Upright(text),
            [< '\u0530'] => new Variable(text),
            ['Δ', _] => MathNode.Row(new Upright("Δ"), new Variable(text[1..])),
            [_, 'b', 'a', 'r'] when char.IsUpper(text[0]) => new Barred(new(text[..1])),
            _ => null,
        };
    }

    // An index that is itself a variable is in italics, and one that describes is upright.
    private static MathNode Index(string index)
    {
        if (index.All(char.IsAsciiDigit))
        {
            return new Digits(index);
        }

        if (index.All(letter => letter is 'T' or 'P' or 'V'))
        {
            return new Variable(index);
        }

        return Species().IsMatch(index) ? Formula(index)
            : Greek.ContainsKey(index) || index.Length == 1 && !char.IsAscii(index[0]) ? Of(index)
            : index == "Rho" ? Of("rho")
            : new Upright(index);
    }

    [GeneratedRegex(@"\A(?<stem>\p{L}+)(?<index>[0-9]+)?(?:_(?<index>[\p{L}0-9]+))*\z")]
    private static partial Regex Parts();

    [GeneratedRegex(@"\A(?:[A-Z][a-z]?(?:[2-9]|1[0-9])?)+\z")]
    private static partial Regex Species();

    [GeneratedRegex("([A-Za-z]+)([0-9]*)")]
    private static partial Regex CountedAtoms();
}

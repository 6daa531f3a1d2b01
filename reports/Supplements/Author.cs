using System.Text.RegularExpressions;

namespace Fitting.Reports.Supplements;

/// <summary>A person in a citation.</summary>
/// <param name="Initials">As "J. R." or "J.-P.".</param>
internal sealed partial record Author(string Surname, string Initials)
{
    private const string Word = @"(?:[dl]['’])?\p{Lu}[\p{L}\p{M}'’-]*\p{Ll}\p{M}*";
    private const string Particles = "(?:(?i:van|von|de|der|den|del|della|di|da|dos|du|la|le|ten|ter|zur) )*";
    private const string DottedInitials = @"\p{Lu}\.(?:[ -]?\p{Lu}\.)*";
    private const string AnyInitials = DottedInitials + @"|\p{Lu}(?:-?\p{Lu}){0,2}";

    /// <summary>
    /// The people in a list such as "Smith, J. &amp; Doe, A.", "Smith J. and Doe A.", "Smith J, Doe A" or "J. Smith and
    /// A. Doe". Null unless every part of it is a surname with initials.
    /// </summary>
    public static IReadOnlyList<Author>? ParseList(string text)
    {
        var parts = new Queue<string>(Separator().Split(text));
        List<Author> authors = [];
        while (parts.TryDequeue(out string? part))
        {
            bool initialsFollow = parts.TryPeek(out string? next) && InitialsAlone().IsMatch(next);
            Match name = initialsFollow ? NameWithComma().Match($"{part}, {parts.Dequeue()}") : Name().Match(part);
            string initials = name.Groups["initials"].Value;

            // The numerals are those of "John Smith III".
            if (!name.Success || initials is "II" or "III" or "IV")
            {
                return null;
            }

            authors.Add(new(name.Groups["surname"].Value, Spaced(initials)));
        }

        return authors;
    }

    // BibTeX takes "JR" and "J.R." for one given name.
    private static string Spaced(string initials)
    {
        static string Dotted(string letters) =>
            string.Join(' ', letters.Where(char.IsLetter).Select(letter => $"{letter}."));
        return string.Join('-', initials.Split('-').Select(Dotted));
    }

    [GeneratedRegex("[,;]? (?:and|&) |[,;] ")]
    private static partial Regex Separator();

    [GeneratedRegex($@"\A(?:{AnyInitials})\z")]
    private static partial Regex InitialsAlone();

    [GeneratedRegex($@"\A(?<surname>{Particles}{Word}(?: {Particles}{Word})?), (?<initials>.+)\z")]
    private static partial Regex NameWithComma();

    // Without a comma, the second of two words might be a given name.
    [GeneratedRegex(
        $@"\A(?:(?<surname>{Particles}{Word}) (?<initials>{AnyInitials})"
            + $@"|(?<initials>{DottedInitials}) (?<surname>{Particles}{Word}))\z"
    )]
    private static partial Regex Name();
}

using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>Reads headers in the light of what the caller asks for, renames and ignores.</summary>
internal static class ColumnReader
{
    public static Column[] Read(IReadOnlyList<string> written, ReadOptions options)
    {
        string[] headers = [.. written];
        var ignored = options.Ignore.SelectMany(name => Matching(name, written, byName: true)).ToHashSet();
        foreach (var (old, renamed) in options.Rename)
        {
            // A new name without a unit keeps the old unit.
            bool hasUnit = HeaderText.Split(renamed).Unit.Length > 0;
            foreach (int i in Matching(old, written, byName: !hasUnit))
            {
                bool keepsUnit = !IsWhole(old, written[i]) && !IsPosition(old, i) && renamed.Length > 0;
                headers[i] = keepsUnit ? $"{renamed} ({HeaderText.Split(written[i]).Unit})" : renamed;
                if (renamed.Length == 0)
                {
                    ignored.Add(i);
                }
            }
        }

        var interpreter = new Interpreter([.. headers.Where((_, i) => !ignored.Contains(i))], options);
        Column[] columns = [.. headers.Select((header, i) => interpreter.Column(i, written[i], header))];
        foreach (
            Column column in columns.Where(c =>
                ignored.Contains(c.Index) || (options.Columns is not null && c.Header.Length == 0)
            )
        )
        {
            column.Assign(Use.Ignored, "ignored, as asked");
        }

        return columns;
    }

    /// <summary>The names to rename or ignore that match no header.</summary>
    public static IEnumerable<string> Unmatched(IReadOnlyList<string> written, ReadOptions options) =>
        options
            .Rename.Where(pair => Matching(pair.Key, written, HeaderText.Split(pair.Value).Unit.Length == 0).Count == 0)
            .Select(pair => pair.Key)
            .Concat(options.Ignore.Where(name => Matching(name, written, byName: true).Count == 0));

    /// <summary>
    /// The columns that a name means: by the header in the file, or else by the one they were renamed to.
    /// </summary>
    public static List<Column> Named(string name, Column[] columns)
    {
        List<int> written = Matching(name, [.. columns.Select(column => column.Written)], byName: true);
        List<int> found =
            written.Count > 0 ? written : Matching(name, [.. columns.Select(c => c.Header)], byName: true);
        return found.ConvertAll(i => columns[i]);
    }

    /// <summary>How many different things these headers mean to the caller.</summary>
    public static int Recognised(IReadOnlyList<string> headers, ReadOptions options) =>
        Read(headers, options with { Ignore = [] })
            .Select(column => column.Meaning)
            .Where(meaning =>
                meaning.Kind != HeaderKind.Plain
                || options.IsCondition(meaning.Name)
                || options.Observables.Contains(meaning.Name)
                || options.FallbackObservables.Contains(meaning.Name)
            )
            .Where(meaning => meaning.Name != Fields.AnySolute)
            .DistinctBy(meaning =>
                meaning.Kind is HeaderKind.Error or HeaderKind.Mass ? $"{meaning.Kind}{meaning.Weighed}" : meaning.Name
            )
            .Count();

    private static bool IsWhole(string name, string header) =>
        name.Trim().Equals(header, StringComparison.OrdinalIgnoreCase);

    private static bool IsPosition(string name, int index) => IsWhole(name, Invariant($"column {index + 1}"));

    // The closest kind of match that there is: t and T may be two columns.
    private static List<int> Matching(string name, IReadOnlyList<string> headers, bool byName)
    {
        Func<int, bool>[] tests =
        [
            i => headers[i] == name.Trim(),
            i => byName && HeaderText.Split(headers[i]).Name == name.Trim(),
            i => IsWhole(name, headers[i]) || IsPosition(name, i),
            i => byName && IsWhole(name, HeaderText.Split(headers[i]).Name),
        ];
        return tests
            .Select(test => Enumerable.Range(0, headers.Count).Where(test).ToList())
            .FirstOrDefault(found => found.Count > 0)
            ?? [];
    }

    private sealed class Interpreter(string[] headers, ReadOptions options)
    {
        private readonly string[] wanted =
        [
            .. options.Observables,
            .. options.Conditions,
            .. options.OptionalConditions,
        ];
        private readonly bool isAboutFluids = options.IsAboutFluids;

        public Column Column(int index, string written, string header)
        {
            HeaderMeaning parsed = HeaderParser.Parse(header);
            HeaderMeaning meaning = Interpret(header, parsed);
            if (meaning.Kind == HeaderKind.Error && ValueWithErrors(header, meaning.Errors!) is { } value)
            {
                meaning = value;
            }

            bool isSoluteAsWritten =
                isAboutFluids
                && meaning.Kind == HeaderKind.Plain
                && options.IsCondition(meaning.Name)
                && parsed is { Kind: HeaderKind.Amount, Substance: not null };
            return new(index, written, header, meaning) { Underlying = isSoluteAsWritten ? parsed : null };
        }

        // A name that the caller asks for is taken as it stands, so that a formula's t can be a time. Names with a
        // fixed meaning are not.
        private HeaderMeaning Interpret(string header, HeaderMeaning parsed)
        {
            HeaderMeaning plain = HeaderMeaning.PlainOf(header);
            string? asked = Array.Find(wanted, name => name == plain.Name)
                ?? Array.Find(wanted, name =>
                    name.Equals(plain.Name, StringComparison.OrdinalIgnoreCase)
                    && headers.All(other => HeaderText.Split(other).Name != name)
                );
            if (asked is null)
            {
                return isAboutFluids || wanted.Contains(parsed.Name) || MattersToAnyModel(parsed) ? parsed : plain;
            }

            bool isItsError = parsed.Kind == HeaderKind.Error && ErrorWords.In(asked) is null;
            bool isAnotherAskedFor =
                parsed.IsUnderstood
                && parsed.Name != asked
                && wanted.Contains(parsed.Name)
                && (asked != plain.Name || plain.UnitText.Length > 0);
            return isItsError || isAnotherAskedFor || HasFixedMeaning(asked, parsed)
                ? parsed
                : plain with
                {
                    Name = asked,
                };
        }

        private static bool MattersToAnyModel(HeaderMeaning meaning) =>
            meaning.Kind switch
            {
                HeaderKind.Mass => false,
                HeaderKind.Amount => QuartzSystem.Describes(meaning.Name)
                    || meaning is { Name: Fields.AnySolute, Problem: null }
                    || Formulas.UsualSolutes.Contains(meaning.Substance),
                _ => true,
            };

        private bool HasFixedMeaning(string name, HeaderMeaning column)
        {
            HeaderMeaning own = HeaderParser.Parse(name);
            if (own.Name != name || own.Kind is not (HeaderKind.State or HeaderKind.Amount) || name == Fields.AnySolute)
            {
                return false;
            }

            bool isSolute = isAboutFluids && Solutes.IsCondition(name);
            bool isSolubility =
                own.IsSolubility && options.Observables.Contains(name) && column.Kind != HeaderKind.Mass;
            return MattersToAnyModel(own) || isSolute || isSolubility;
        }

        // "T (°C ± 5)", or "m_SiO2 ± 2σ" where no other column has the values.
        private HeaderMeaning? ValueWithErrors(string header, ErrorWords errors)
        {
            bool hasSign = errors.Coverage is not null || header.Contains('±', StringComparison.Ordinal);
            if (errors.Rest.Length == 0 || header[0] != errors.Rest[0] || !(hasSign || errors.Constant is not null))
            {
                return null;
            }

            HeaderMeaning Of(string text) => Interpret(text, HeaderParser.Parse(text));
            HeaderMeaning value = Of(errors.Rest);
            bool IsSame(HeaderMeaning other) =>
                other.Kind == value.Kind
                && other.Weighed == value.Weighed
                && (other.Name == value.Name || Solubility.AreOneQuantity(other.Name, value.Name));

            bool isKnown = value.IsUnderstood || wanted.Contains(value.Name);
            return errors.Constant is not null || (isKnown && !headers.Select(Of).Any(IsSame))
                ? value with
                {
                    Errors = errors,
                }
                : null;
        }
    }
}

using Fitting.Reports.Supplements;
using Fitting.Reports.Typesetting;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>The glossary that goes with a result.</summary>
internal static class Glossaries
{
    public static Glossary Of(FitResult result) => Of(result, Studies([result]));

    /// <param name="studies">What to call each study.</param>
    public static Glossary Of(FitResult result, IReadOnlyDictionary<string, string> studies) =>
        new(
            [
                .. result.Parameters.Select(parameter => parameter.Name),
                .. result.Derived?.Select(quantity => quantity.Name) ?? [],
                .. result.Description?.Units.Keys ?? [],
            ],
            ModelSection.NotationOf(result.Description)?.Spellings ?? new Dictionary<string, string>(),
            studies,
            UsersLabels(result)
        );

    /// <summary>
    /// Authors and year for each study of the database that has a citation, with its id if two would read alike. The
    /// studies in users' files keep the names that they were given.
    /// </summary>
    public static Dictionary<string, string> Studies(IEnumerable<FitResult> results)
    {
        InputRecord[] inputs =
        [
            .. results.SelectMany(result => result.Provenance.Inputs).DistinctBy(input => input.Name),
        ];
        var names = inputs
            .GroupBy(input =>
                (input.Citation is { } citation ? AuthorYear.Of(citation)?.ToString() : null) ?? input.Name
            )
            .SelectMany(alike =>
                alike.Select(input =>
                    (
                        input.Name,
                        alike.Count() > 1 && alike.Key != input.Name ? $"{alike.Key} [{input.Name}]" : alike.Key
                    )
                )
            )
            .ToDictionary();
        foreach (string study in results.SelectMany(result => result.Studies).Select(study => study.Study))
        {
            names.TryAdd(study, study);
        }

        return names;
    }

    private static IEnumerable<string> UsersLabels(FitResult result)
    {
        var ofParameters = (result.Splits ?? []).SelectMany(split =>
            split.Labels.Select(label => $"{split.By} = {label}")
        );
        var ofGroup = result
            .Provenance.Group?.Labels.Where(label => label.Key is not ("T" or "P" or "study"))
            .Select(label => $"{label.Key} = {label.Value}");
        return ofParameters.Concat(ofGroup ?? []);
    }
}

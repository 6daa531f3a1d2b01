namespace Fitting.Models;

/// <summary>
/// The settings given with a model's id. It remembers which were asked for, so that a stray one is an error.
/// </summary>
internal sealed class ModelOptions(string model, IReadOnlyDictionary<string, string> given)
{
    private readonly List<string> asked = [];

    public string? Text(string key)
    {
        asked.Add(key);
        return given.GetValueOrDefault(key);
    }

    /// <summary>The choice that a setting names; null if it is absent.</summary>
    public T? Choice<T>(string key, IEnumerable<T> choices, Func<T, string> name) =>
        Text(key) is not { } text
            ? default
            : choices.FirstOrDefault(choice => name(choice) == text)
                ?? throw new InputException(
                    null,
                    $"Model '{model}' has no {key} '{Names.Shorten(text)}'.",
                    Names.Suggest(text, choices.Select(name))
                );

    public string? Choice(string key, params string[] choices) => Choice(key, choices, choice => choice);

    public void RejectOthers()
    {
        if (given.Keys.Except(asked).FirstOrDefault() is { } stray)
        {
            throw new InputException(
                null,
                $"Model '{model}' has no setting '{Names.Shorten(stray)}'.",
                asked.Count > 0 ? Names.Suggest(stray, asked) : "It takes none."
            );
        }
    }
}

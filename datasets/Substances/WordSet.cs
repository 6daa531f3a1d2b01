namespace Fitting.Datasets.Substances;

/// <summary>Lets a list of words be written as one text.</summary>
internal static class WordSet
{
    public static HashSet<string> Of(string words) => [.. words.Split(' ')];
}

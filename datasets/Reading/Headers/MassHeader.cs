using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>What a mass is of.</summary>
internal enum Weighed
{
    /// <summary>Something that no solubility is computed from, such as the water after the run.</summary>
    Other,
    Water,

    /// <summary>The water with its solutes.</summary>
    Fluid,

    /// <summary>A substance that was added to the water.</summary>
    Additive,
    SolidBefore,
    SolidAfter,
    SolidLost,
}

/// <summary>The header of a weighing, such as "H2O in (mg)" or "recovered_mg". Every word must be known.</summary>
internal static class MassHeader
{
    /// <summary>The name of a weighing that does not say what was weighed, and so may be of the capsule.</summary>
    public const string Unspecified = "mass";

    private static readonly Dictionary<string, Word> Vocabulary = new (Word Word, string Spellings)[]
    {
        (Word.Empty, "mass weight wt m w of the run experiment single dry"),
        (Word.Water, "h2o water"),
        (Word.Fluid, "fluid solution brine"),
        (Word.Solid, "crystal crystals xtal xtl solid mineral chip"),
        (Word.Before, "in before initial init start starting loaded added pre original i 0"),
        (Word.After, "out after final fin end recovered remaining residual post left f"),
        (Word.Lost, "loss lost dissolved"),
    }
        .SelectMany(entry => entry.Spellings.Split(' ').Select(spelling => (spelling, entry.Word)))
        .ToDictionary();

    private enum Word
    {
        Empty,
        Water,
        Fluid,
        Solid,
        Before,
        After,
        Lost,
    }

    public static HeaderMeaning? Parse(string text)
    {
        List<string> words = [.. HeaderText.Words(text)];
        if (words.FindAll(word => Unit.Find(word)?.Dimension == Dimension.Mass) is not [var unitWord])
        {
            return null;
        }

        // In "Quartz in mg" the word may be a preposition, but then the mass is still of what was loaded.
        words.Remove(unitWord);
        Mineral? mineral = Mineral.MentionedIn(text) is [var named] ? named : null;
        Substance? substance = Formulas
            .In(text)
            .Where(match => match.IsDistinct && match.Substance != Substance.Water)
            .Select(match => match.Substance)
            .FirstOrDefault();
        words.RemoveAll(word =>
            mineral?.IsSpeltWith(word) == true
            || (substance is not null && HeaderText.Words(substance.Formula).Contains(word))
        );
        if (!words.TrueForAll(Vocabulary.ContainsKey))
        {
            return null;
        }

        var said = words.Select(word => Vocabulary[word]).ToHashSet();
        substance ??= mineral?.Formula;
        bool isSpecified =
            substance is not null || said.Contains(Word.Solid) || words.Exists(word => word is "loaded" or "recovered");
        return Subject(said, substance) is { } weighed
            ? new(HeaderKind.Mass, isSpecified ? "" : Unspecified)
            {
                Unit = Unit.Find(unitWord),
                Weighed = weighed,
                Substance = substance,
                Solid = mineral,
            }
            : null;
    }

    /// <summary>Whether a header says that its mass is that at the start, and not that it was added to more.</summary>
    public static bool SaysLoaded(string header) =>
        HeaderText.Words(header).Any(word => word != "added" && Vocabulary.GetValueOrDefault(word) == Word.Before);

    private static Weighed? Subject(HashSet<Word> said, Substance? substance)
    {
        bool later = said.Contains(Word.After) || said.Contains(Word.Lost);
        if (said.Contains(Word.Water) && substance is null)
        {
            return later ? Weighed.Other : Weighed.Water;
        }

        if (said.Contains(Word.Fluid) || said.Contains(Word.Water))
        {
            return substance is not null ? null
                : later ? Weighed.Other
                : Weighed.Fluid;
        }

        if (substance is { IsSoluble: true })
        {
            return later ? null : Weighed.Additive;
        }

        if (said.Contains(Word.Lost))
        {
            return Weighed.SolidLost;
        }

        if (said.Contains(Word.After))
        {
            return Weighed.SolidAfter;
        }

        return said.Contains(Word.Before) || said.Contains(Word.Solid) || substance is not null
            ? Weighed.SolidBefore
            : null;
    }
}

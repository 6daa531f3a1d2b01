namespace Fitting.Datasets.Reading;

/// <summary>Advice for a table of reversals that gives its fluid by the salt, which no reaction releases.</summary>
internal static class BrineReversals
{
    private const string Water = "x_H2O";

    /// <summary>For a table without a measured column; null if it is not such a table.</summary>
    public static InputException? Refusal(ColumnPlan plan)
    {
        bool isOfReactions =
            plan.Options.Observables.Contains(Water) && plan.Options.FallbackObservables.Contains(Fields.Temperature);
        if (!isOfReactions || plan.Open.Find(column => column.Meaning.Substance?.Formula == "NaCl") is not { } salt)
        {
            return null;
        }

        return new(
            null,
            $"The fluid is given by its salt, in '{salt.Title}', and a measured composition must be {Water}.",
            "Write \"observables\": \"T\" to fit the temperatures at these salinities, with any bounds as they are. "
                + $"Or add a column {Water} that holds 1 − x_NaCl, and exchange \"lower\" and \"upper\". "
                + "Do not rename the salt's column."
        );
    }
}

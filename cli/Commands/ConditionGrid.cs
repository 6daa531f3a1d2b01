using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Cli.Commands;

/// <summary>
/// Every combination of the values that the command line gives its conditions. The last condition changes fastest.
/// </summary>
internal sealed class ConditionGrid
{
    public const int MostStates = 100_000;

    private const string Source = "the command line";

    /// <param name="steps">Into about how many steps to divide a range that states no step.</param>
    public ConditionGrid(IReadOnlyList<ConditionValues> conditions, int steps = 8)
    {
        Conditions = conditions;
        Values = [.. conditions.Select(condition => condition.Cells(steps))];
        double count = Values.Aggregate(1.0, (product, values) => product * values.Count);
        Count = count <= MostStates ? (int)count : throw TooLarge(Source, count);
    }

    public IReadOnlyList<ConditionValues> Conditions { get; }

    /// <summary>The values of each condition, in the unit in which it was written.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Values { get; }

    public int Count { get; }

    public static InputException TooLarge(string where, double count) =>
        new(
            where,
            Invariant($"That makes {count:G7} states, and the most is {MostStates}."),
            "Take longer steps, as in \"500..900 by 50 C\", or vary fewer conditions."
        );

    /// <summary>For a state, which of its <see cref="Values"/> each condition has.</summary>
    public int[] Place(int state)
    {
        var place = new int[Values.Count];
        for (int k = Values.Count - 1; k >= 0; k--)
        {
            (state, place[k]) = Math.DivRem(state, Values[k].Count);
        }

        return place;
    }

    /// <summary>For a state, the value of each condition as it was written.</summary>
    public IEnumerable<string> Cells(int state) => Place(state).Select((position, k) => Values[k][position]);

    /// <summary>The states in K, bar and mole fractions. One on the boiling curve has its pressure.</summary>
    public IReadOnlyList<Conditions> States(ModelInfo model) =>
        [.. Table(DataEntry.ConditionsFor(model), model).Rows.Select(row => Water.WithPressure(model.Marked(row)))];

    /// <summary>The grid, read as a table with a row for each state.</summary>
    public ReadResult Table(ReadOptions options, ModelInfo model)
    {
        ReadResult table = Read(options);
        if (table.Gaps.FirstOrDefault(gap => gap is not null) is { } missing)
        {
            throw new InputException(Source, $"These conditions are incomplete: {missing}.", "Give each a value.");
        }

        if (table.Rows.Count != Count)
        {
            throw new InputException(Source, "Not all of these are conditions.", "Give each a number and its unit.");
        }

        // In a file an unknown column is usual; here it is a slip of the pen.
        string? stray = table
            .Rows.SelectMany(row => row.Conditions.Names.Concat(row.Labels?.Keys ?? []))
            .FirstOrDefault(name =>
                model.Conditions.All(c => c.Name != name)
                && !model.Labels.ContainsKey(name)
                && !Solutes.IsCondition(name)
            );
        return stray is null
            ? table
            : throw new InputException(
                null,
                $"Model '{model.Id}' has no condition '{Names.Shorten(stray)}'.",
                Names.Suggest(stray, model.Conditions.Select(c => c.Name))
            );
    }

    private ReadResult Read(ReadOptions options)
    {
        bool hasOwnDecimals = Count > 1 && !Values.Any(values => values[0].Contains(',', StringComparison.Ordinal));
        try
        {
            return TableReader.ReadCells(
                Enumerable.Range(0, Count).Select(Cells).Prepend(Conditions.Select(condition => condition.Header)),
                Source,
                options with
                {
                    Predicted = [],
                    DecimalMark = hasOwnDecimals ? '.' : options.DecimalMark,
                }
            );
        }
        catch (InputException error) when (WithoutUnit(error) is { } bare)
        {
            throw new InputException(
                bare.Where,
                $"{bare.Name} has no unit, and units are never guessed.",
                "Write it after the number, within the quotation marks: \"T=900 C\" \"P=15 kbar\" \"NaCl=3 wt%\"."
            );
        }
    }

    // The reader would advise on the header of a column.
    private ConditionValues? WithoutUnit(InputException error) =>
        Conditions.FirstOrDefault(c => error.Message.Contains($"'{c.Name}' has no unit", StringComparison.Ordinal));
}

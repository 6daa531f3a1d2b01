using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Comparison;

namespace Fitting.Cli.Commands;

/// <summary>The form of <c>compare</c> that is given conditions, and ranks the models there.</summary>
internal sealed class CompareAtConditions
{
    private const int MostWarnings = 20;

    // What tables are read for: T, P, and any solutes.
    private static readonly ModelInfo AnySolubility = new("compare", [], [new("T", "K"), new("P", "bar")], []);

    // The reader would speak of a missing column; the comparer says that a state lacks T or P.
    private static readonly ModelInfo AnyState = AnySolubility with
    {
        Conditions = [.. AnySolubility.Conditions.Select(condition => condition with { Optional = true })],
    };

    private readonly Terminal terminal;
    private readonly ModelFlags modelFlags;
    private readonly RowFlags rowFlags;
    private readonly ConditionFlags conditionFlags;
    private readonly Option<string> solid = new("--solid")
    {
        Description = "With conditions: the solid, such as corundum; by default that of the models named, or quartz.",
    };

    public CompareAtConditions(Terminal terminal, Command command, ModelFlags modelFlags, RowFlags rowFlags)
    {
        this.terminal = terminal;
        this.modelFlags = modelFlags;
        this.rowFlags = rowFlags;
        conditionFlags = new(terminal, command);
        command.Add(solid);
    }

    public bool IsAskedFor(ParseResult given, string[] arguments) =>
        conditionFlags.AreGiven(given) || given.GetValue(solid) is not null || arguments.Any(IsCondition);

    public void Run(ParseResult given, string[] arguments, string? observable, bool inRangeOnly, string format)
    {
        var grid = new ConditionGrid(conditionFlags.Read(given, arguments.Where(IsCondition)));
        IReadOnlyList<Conditions> states = grid.States(AnyState);
        string[] names = [.. arguments.Where(argument => !IsCondition(argument))];
        var choice = CandidateChoice.Of(terminal, given, modelFlags, names, observable, given.GetValue(solid));

        StudyDatabase database = rowFlags.Database(terminal, given);
        var options = DataEntry.OptionsFor(AnySolubility) with { Observables = [choice.Observable] };
        var (_, rows) = rowFlags.Load(terminal, given, database, options: options);
        var comparer = new LocalComparer(choice.Candidates, rows, choice.Observable, choice.Solid)
        {
            InRangeOnly = inRangeOnly,
        };
        List<LocalComparison> comparisons = [];
        foreach (Conditions state in states)
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            comparisons.Add(comparer.At(state));
        }

        if (format == "table")
        {
            LocalComparisonText.Print(terminal, Subject(choice), comparisons);
        }
        else
        {
            terminal.Print(LocalComparisonRecords.Of(choice.Observable, choice.Solid, comparisons), format);
        }

        Warn(comparisons);
        if (!rowFlags.NamesRows(given) && MissingRows(database, choice.Solid, comparisons) is { } remedy)
        {
            terminal.Warn(remedy);
        }
    }

    // The folder of a grouped fit may have '=' in its name.
    private bool IsCondition(string argument) =>
        argument.Contains('=', StringComparison.Ordinal)
        && !argument.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
        && !Path.Exists(terminal.PathOf(argument));

    private static string Subject(CandidateChoice choice)
    {
        string unit = choice.Observable == QuartzSystem.MoleFraction ? Silica.MoleFraction.Unit : Silica.Molality.Unit;
        string quantity = unit.Length > 0 ? $"{choice.Observable} ({unit})" : choice.Observable;
        return choice.Solid is null ? quantity : $"{quantity} of {choice.Solid}";
    }

    private void Warn(List<LocalComparison> comparisons)
    {
        var warnings = comparisons
            .SelectMany(comparison => comparison.Warnings.Select(text => (Text: text, comparison.State)))
            .GroupBy(warning => warning.Text, warning => warning.State)
            .ToList();
        foreach (var states in warnings.Take(MostWarnings))
        {
            string more = states.Count() > 1 ? $" and {states.Count() - 1} more" : "";
            terminal.Warn(comparisons.Count == 1 ? states.Key : $"At {states.First()}{more}: {states.Key}");
        }

        if (warnings.Count > MostWarnings)
        {
            terminal.Warn($"{warnings.Count - MostWarnings} more; with --format csv each state has its own.");
        }
    }

    private static string? MissingRows(StudyDatabase database, string? solid, List<LocalComparison> comparisons)
    {
        if (solid == QuartzSystem.Solid && database.Unfetched("*").Any())
        {
            return "The literature has not been fetched, and may hold nearer rows. Run: solfit data fetch";
        }

        if (!comparisons.Any(comparison => comparison is { Assessments.Count: > 0, Rows.Count: 0 }))
        {
            return null;
        }

        bool isInDatabase = database.Studies.SelectMany(study => study.Rows).Any(row => row.Solid == solid);
        return solid is "corundum" or "diaspore" && !isInDatabase
            ? $"The rows of {solid} have not been fetched. Run: solfit data fetch corundum"
            : "Give rows of your own with --file, or add them with: solfit data add FILE --study ID";
    }
}

using System.CommandLine;

namespace Fitting.Cli.Commands;

/// <summary>The options of every command that evaluates a model over given conditions.</summary>
internal sealed class ConditionFlags
{
    private readonly Terminal terminal;
    private readonly Option<string> temperatures = new("--T")
    {
        Description = "A temperature, a list, or a range as \"500..900 C\" or \"500..900 by 25 C\".",
    };
    private readonly Option<string> pressures = new("--P")
    {
        Description = "A pressure, a list as \"5, 10, 15 kbar\", or a range as \"1..20 kbar\".",
    };

    public ConditionFlags(Terminal terminal, Command command)
    {
        this.terminal = terminal;
        Array.ForEach<Option>([temperatures, pressures], command.Add);
    }

    /// <summary>Whether --T or --P is given.</summary>
    public bool AreGiven(ParseResult given) => (given.GetValue(temperatures) ?? given.GetValue(pressures)) is not null;

    /// <summary>The conditions of the options, and then of the arguments; for a <see cref="ConditionGrid"/>.</summary>
    /// <param name="arguments">Such as "T=900 C" and "NaCl=0..10 wt%".</param>
    public IReadOnlyList<ConditionValues> Read(ParseResult given, IEnumerable<string> arguments)
    {
        IEnumerable<ConditionValues> Of(Option<string> option, string name) =>
            given.GetValue(option) is { } text ? [ConditionValues.OfOption(option.Name, name, text)] : [];

        ConditionValues[] options = [.. Of(temperatures, "T"), .. Of(pressures, "P")];
        ConditionValues[] others = [.. arguments.Select(ConditionValues.OfArgument)];
        if (options.FirstOrDefault(option => others.Any(other => other.Name == option.Name)) is { } twice)
        {
            throw new InputException(twice.Where, $"{twice.Name} is given twice.", "Give it once.");
        }

        foreach (string doubt in options.Concat(others).Select(values => values.Doubt).OfType<string>())
        {
            terminal.Warn(doubt);
        }

        return options.Length + others.Length > 0
            ? [.. options, .. others]
            : throw new InputException(
                null,
                "No conditions are given.",
                "Write them like \"T=900 C\" \"P=15 kbar\", or --T \"500..900 C\" --P \"1..20 kbar\"."
            );
    }
}

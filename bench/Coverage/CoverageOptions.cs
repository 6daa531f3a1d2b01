using System.Globalization;

namespace Fitting.Bench.Coverage;

/// <summary>The slice of the coverage study to run.</summary>
/// <param name="Scenarios">Parts of names, separated by commas. A name that contains any of them is selected.</param>
/// <param name="Methods">Likewise.</param>
internal sealed record CoverageOptions(int Sets = 1000, string Scenarios = "", string Methods = "")
{
    public const string Usage = "Usage: coverage [--sets COUNT] [--scenarios A,B] [--methods A,B]";

    /// <summary>Null if the arguments do not follow <see cref="Usage"/>.</summary>
    public static CoverageOptions? Parse(string[] arguments)
    {
        var options = new CoverageOptions();
        foreach (string[] pair in arguments.Chunk(2))
        {
            switch (pair)
            {
                case ["--sets", var text]
                    when int.TryParse(text, CultureInfo.InvariantCulture, out int sets) && sets > 0:
                    options = options with { Sets = sets };
                    break;
                case ["--scenarios", var filter]:
                    options = options with { Scenarios = filter };
                    break;
                case ["--methods", var filter]:
                    options = options with { Methods = filter };
                    break;
                default:
                    return null;
            }
        }

        return options;
    }

    public bool Selects(Scenario scenario) => Matches(Scenarios, scenario.Name);

    public bool Selects(IntervalMethod method) => Matches(Methods, method.Name);

    private static bool Matches(string filter, string name)
    {
        string[] parts = filter.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return parts.Length == 0 || parts.Any(part => name.Contains(part, StringComparison.OrdinalIgnoreCase));
    }
}

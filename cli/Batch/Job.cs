using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>One fit, ready to run.</summary>
/// <param name="Notices">What loading its data gave rise to.</param>
internal sealed record Job(
    FitEntry Entry,
    FitProblem Problem,
    IReadOnlyList<InputRecord> Inputs,
    IReadOnlyList<string> Notices,
    int Seed
)
{
    /// <summary>A hash of all that determines the result.</summary>
    public string Fingerprint => field ??= Batch.Fingerprint.Of(this);

    public InputRecord? Plugin => Inputs.FirstOrDefault(input => input.Kind == "assembly");

    public string Name => Problem.Name;

    /// <summary>Null unless it is one group of a fit with "groupBy".</summary>
    public FitGroup? Group { get; init; }

    public bool IsGroup => Group is not null;

    public JsonObject Configuration => (JsonObject)Entry.Node.ToJson()!;

    /// <summary>The solutes of some rows, such as "NaCl"; null for pure water.</summary>
    public static string? Solutes(IEnumerable<Conditions> rows) =>
        string.Join(
            '-',
            rows.SelectMany(Chemistry.Solutes.In)
                .Select(solute => solute.Formula)
                .Distinct()
                .Order(StringComparer.Ordinal)
        )
            is { Length: > 0 } names
            ? names
            : null;
}

using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Models;
using Fitting.Models.Comparison;

namespace Fitting.Cli.Commands;

/// <summary>What <c>compare</c> sets side by side at given conditions: which models and sets, and of what.</summary>
/// <param name="Solid">Null for a user's model of a solubility whose solid has no name.</param>
internal sealed record CandidateChoice(IReadOnlyList<Candidate> Candidates, string Observable, string? Solid)
{
    private const string MineralSetting = "mineral=";

    /// <summary>An id stands for all its sets, and narrows the list. Results alone join the whole list.</summary>
    public static CandidateChoice Of(
        Terminal terminal,
        ParseResult given,
        ModelFlags flags,
        string[] names,
        string? observable,
        string? solid
    )
    {
        bool narrows = !names.All(ModelFlags.IsResult);
        solid = (solid ?? (narrows ? null : MineralOf(given, flags)))?.Trim().ToLowerInvariant();

        bool isPlain = flags.Set(given) is null && flags.Settings(given).Length == 0;
        string[] wholeModels = [.. names.Where(name => isPlain && ModelCatalog.Ids.Contains(name))];
        Candidate[] single = [.. names.Except(wholeModels).Select(name => Load(terminal, given, flags, name))];

        Candidate? first = single.FirstOrDefault(candidate => candidate.Molality is not null);
        solid ??= first?.Solid ?? Candidate.BuiltInSolidOf(observable ?? first?.Molality ?? QuartzSystem.Molality);
        Candidate[] candidates =
        [
            .. single
                .Concat(Candidate.BuiltIn(solid).Where(c => !narrows || wholeModels.Contains(c.Fitted.Model.Info.Id)))
                .DistinctBy(candidate => candidate.Label),
        ];
        return new(candidates, observable ?? MolalityOf(solid, first), solid);
    }

    private static string MolalityOf(string? solid, Candidate? named)
    {
        if (named is not null && (named.Solid ?? solid) == solid)
        {
            return named.Molality!;
        }

        return Candidate.BuiltIn(solid).FirstOrDefault(candidate => candidate.Solid == solid)?.Molality
            ?? throw new InputException(
                null,
                $"No model describes the solid '{Names.Shorten(solid!)}'.",
                Names.Suggest(solid!, Candidate.BuiltInSolids) + " Or name the result.json of a fit to it."
            );
    }

    // With no model named, the one setting that has a meaning is the choice of the solid.
    private static string? MineralOf(ParseResult given, ModelFlags flags) =>
        (flags.Set(given), flags.Settings(given)) switch
        {
            (null, []) => null,
            (null, [var only]) when only.StartsWith(MineralSetting, StringComparison.Ordinal) => only[
                MineralSetting.Length..
            ],
            _ => throw new InputException(
                null,
                "--parameters and --set belong to a model, and none is named.",
                "Name the model, or leave them out to see every model with all its sets."
            ),
        };

    private static Candidate Load(Terminal terminal, ParseResult given, ModelFlags flags, string name)
    {
        FittedModel fitted = flags.Load(terminal, given, name);
        if (ModelFlags.IsResult(name))
        {
            return new(name, name, fitted);
        }

        string set = name.Split(':', 2) is [_, var own] ? own : flags.Set(given) ?? ParameterSets.Published;
        return new($"{fitted.Model.Info.Id}:{set}", set, fitted);
    }
}

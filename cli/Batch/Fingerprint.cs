using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>
/// A hash of all that determines a job's result. Comments, the order of keys, the folders of files, and rows that the
/// job does not select are no part of it.
/// </summary>
internal static class Fingerprint
{
    private static readonly string Build = typeof(Fingerprint)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion;

    public static string Of(Job job)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(string? text) => hash.AppendData(Encoding.UTF8.GetBytes($"{text?.Length}:{text};"));
        void AddNumber(double value) =>
            hash.AppendData(BitConverter.GetBytes(double.IsNaN(value) ? double.NaN : value));
        void AddConditions(Conditions? conditions)
        {
            foreach (
                var (name, value) in conditions?.OrderBy(c => c.Key, StringComparer.Ordinal)
                    ?? Enumerable.Empty<KeyValuePair<string, double>>()
            )
            {
                Add(name);
                AddNumber(value);
            }

            Add(conditions?.IsSaturated == true ? "sat" : "");
        }

        Array.ForEach(
            [Build, Invariant($"{job.Seed}"), job.Name, Sorted(ConfiguredPaths.WithoutFolders(job.Configuration))],
            Add
        );

        // Without running a plug-in, report can go only by whole files, so for such a fit any change in one counts.
        foreach (InputRecord input in job.Inputs)
        {
            Add(input.Kind == "parameters" || job.Plugin is not null ? input.Sha256 : "");
            Add($"{input.Citation} {input.Credit}");
        }

        string[] labelColumns = [.. FitSettings.LabelColumns(job.Problem), .. OtherLabels(job.Problem)];
        foreach (Observation row in job.Problem.Observations)
        {
            foreach (string column in labelColumns)
            {
                Add(row.Labels?.GetValueOrDefault(column));
            }

            Array.ForEach(
                [
                    row.Study,
                    row.Run,
                    row.Observable,
                    row.Exclusion,
                    row.Note,
                    row.Caution,
                    row.Solid,
                    row.Labels?.GetValueOrDefault("salt"),
                ],
                Add
            );
            Array.ForEach([row.Value, row.Sigma ?? 0, row.Weight, (int)row.Kind, (int)row.Role], AddNumber);
            Array.ForEach([row.Conditions, row.ConditionSigmas], AddConditions);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    // Those that deal rows into folds. Of reversed reactions, any label may also say what a run releases.
    private static IEnumerable<string> OtherLabels(FitProblem problem) =>
        problem.Model.Info.Observables.Any(o => o.IsReversed)
            ? problem.Observations.SelectMany(row => row.Labels?.Keys ?? []).Distinct().Order(StringComparer.Ordinal)
            : problem.CrossValidations.Select(folds => folds.By).OfType<string>();

    // The order of "parameters" is that of a formula's, and so does count.
    private static string Sorted(JsonNode? node, bool keepOrder = false) =>
        node switch
        {
            JsonObject members => "{" + string.Join(',', SortedMembers(members, keepOrder)) + "}",
            JsonArray items => $"[{string.Join(',', items.Select(item => Sorted(item)))}]",
            _ => node?.ToJsonString() ?? "null",
        };

    private static IEnumerable<string> SortedMembers(JsonObject members, bool keepOrder) =>
        members
            .OrderBy(member => keepOrder ? "" : member.Key, StringComparer.Ordinal)
            .Select(member => $"{member.Key}:{Sorted(member.Value, keepOrder: member.Key == "parameters")}");
}

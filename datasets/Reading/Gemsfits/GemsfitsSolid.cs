using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>
/// The solid of a GEMSFITS experiment. The format lets the stable phase form, and keeps others out with an upper limit
/// of 0: the solid is the one that is not kept out.
/// </summary>
internal static class GemsfitsSolid
{
    /// <summary>Empty if the table does not say, which for silica means quartz.</summary>
    public static string Of(RawRow row, IReadOnlyList<GemsfitsColumn> columns, Substance element)
    {
        bool IsKeptOut(GemsfitsColumn limit) => row[limit.Index].Length > 0 && NumberCell.IsNothing(row[limit.Index]);
        var limits = columns
            .Where(column => column.Limited is not null)
            .Select(column =>
                (
                    Name: Mineral.Named(column.Limited!)?.Name ?? column.Limited!.ToLowerInvariant(),
                    Mineral: Mineral.Named(column.Limited!),
                    IsOut: IsKeptOut(column)
                )
            )
            .ToList();

        // A name that is not known may be an aqueous species, unless it stands among solids that are kept out.
        bool amongSolids = limits.Exists(limit => limit.IsOut && limit.Mineral?.IsReportedAs(element) == true);
        limits.RemoveAll(limit => !(limit.Mineral?.IsReportedAs(element) ?? amongSolids));
        string[] keptOut = [.. limits.Where(limit => limit.IsOut).Select(limit => limit.Name)];
        string[] allowed = [.. limits.Where(limit => !limit.IsOut).Select(limit => limit.Name)];
        string[] loaded =
        [
            .. columns
                .Where(column =>
                    column.Mineral?.IsReportedAs(element) == true && !NumberCell.IsNothing(row[column.Index])
                )
                .Select(column => column.Mineral!.Name)
                .Except(keptOut),
        ];

        bool isSilica = element.MolesOf(QuartzSystem.Dissolved) is not null;
        if (isSilica && !keptOut.Contains(QuartzSystem.Solid) && loaded.All(name => name == QuartzSystem.Solid))
        {
            return "";
        }

        string[] candidates = loaded.Length > 0 ? loaded : allowed;
        return candidates switch
        {
            [var only] => only,
            [] when keptOut.Length > 0 => $"one other than {string.Join(" or ", keptOut)}",
            _ => string.Join(" or ", candidates),
        };
    }
}

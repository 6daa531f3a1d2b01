using Fitting.Chemistry;
using Fitting.Common;
using Fitting.Data;

namespace Fitting.Datasets.Database;

/// <summary>What to do when the study to be added is there already.</summary>
public enum WhenPresent
{
    /// <summary>Change nothing.</summary>
    Refuse,

    /// <summary>Add the rows to it.</summary>
    Append,

    /// <summary>Put the rows in place of those added before. Built-in and fetched rows stay.</summary>
    Replace,
}

/// <summary>Adds a user's study to a database.</summary>
public static class StudyWriter
{
    /// <summary>
    /// Stores rows as one study: in the project's folder if there is one, else in the user's. An earlier version is
    /// kept under <c>history</c>.
    /// </summary>
    /// <returns>The path of the CSV file.</returns>
    public static string Add(
        string? home,
        string? project,
        string id,
        StudyInfo info,
        IReadOnlyList<Observation> rows,
        WhenPresent whenPresent = WhenPresent.Refuse
    )
    {
        if (!SafeName.IsValid(id))
        {
            throw new InputException(null, $"'{Names.Shorten(id)}' cannot be the id of a stored study.", SafeName.Rule);
        }

        string folder = project ?? StudyDatabase.UserFolder(home ?? throw new ArgumentNullException(nameof(home)));
        string path = Path.Combine(folder, id + ".csv");
        using IDisposable held = FolderLock.Acquire(folder);

        // Looked up under the lock, so that of two writers the second sees the first.
        Study? present = new StudyDatabase(home, project).Studies.FirstOrDefault(study =>
            study.Id.Equals(id, StringComparison.OrdinalIgnoreCase)
        );
        if ((present is not null || File.Exists(path)) && (whenPresent == WhenPresent.Refuse || present?.Id != id))
        {
            throw new InputException(
                null,
                $"The database has '{present?.Id ?? id}' already.",
                "Choose another id, or say --append or --replace."
            );
        }

        List<Study> stored = File.Exists(path) ? [.. StudyFile.Load(path, "")] : [];
        var known = (whenPresent == WhenPresent.Append ? present?.Rows ?? [] : []).Select(Identity).ToHashSet();
        if (rows.FirstOrDefault(row => known.Contains(Identity(row))) is { } repeated)
        {
            throw new InputException(
                repeated.Where,
                $"The study has run '{Names.Shorten(repeated.Run)}' with these values already.",
                "Append only the new rows, or say --replace."
            );
        }

        StudyInfo earlier = stored.Find(study => study.Id == id)?.Info ?? new();
        var infos = stored.ToDictionary(study => study.Id, study => study.Info);
        infos[id] = new()
        {
            Citation = info.Citation ?? earlier.Citation,
            Credit = info.Credit ?? earlier.Credit,
            Notes = info.Notes ?? earlier.Notes,
            Caution = info.Caution ?? earlier.Caution,
        };
        StudyFile.Save(
            path,
            [
                .. stored
                    .Where(study => study.Id != id || whenPresent == WhenPresent.Append)
                    .SelectMany(study => study.Rows),
                .. rows.Select(row => row with { Study = id }),
            ],
            infos
        );
        return path;
    }

    /// <summary>
    /// Writes the rows of studies that are not built in to a folder, which then serves as a project's database in place
    /// of the user's.
    /// </summary>
    public static void Snapshot(string folder, IEnumerable<Study> studies)
    {
        var builtIn = new StudyDatabase().Studies.ToDictionary(study => study.Id, study => study.Rows.Count);
        var own = studies
            .Select(study => study with { Rows = [.. study.Rows.Skip(builtIn.GetValueOrDefault(study.Id))] })
            .Where(study => study.Rows.Count > 0);
        Directory.CreateDirectory(folder);
        foreach (var (i, study) in own.OrderBy(study => study.Id, StringComparer.Ordinal).Index())
        {
            StudyFile.Save(
                Path.Combine(folder, Invariant($"{i + 1:D3}{(SafeName.IsValid(study.Id) ? "-" + study.Id : "")}.csv")),
                study.Rows,
                new Dictionary<string, StudyInfo> { [study.Id] = study.Info }
            );
        }
    }

    private static (string, string?, Conditions, double, ObservationKind) Identity(Observation row) =>
        (
            row.Run,
            Solubility.SolidOf(row),
            row.Conditions.Only(name => row.Conditions[name] != 0 && !(name == "P" && row.Conditions.IsSaturated)),
            row.Value,
            row.Kind
        );
}

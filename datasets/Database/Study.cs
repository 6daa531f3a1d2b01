using System.Security.Cryptography;
using System.Text;
using Fitting.Data;

namespace Fitting.Datasets.Database;

/// <summary>What is known of a study apart from its rows.</summary>
public sealed record StudyInfo
{
    /// <summary>The reference.</summary>
    public string? Citation { get; init; }

    /// <summary>Who transcribed or compiled the rows.</summary>
    public string? Credit { get; init; }

    /// <summary>Remarks for the reader.</summary>
    public string? Notes { get; init; }

    /// <summary>A doubt that every fit using the study repeats as a warning.</summary>
    public string? Caution { get; init; }
}

/// <summary>All rows of one study, from wherever in the database they come.</summary>
/// <param name="Stores">Which of built-in, fetched, user and project hold rows of it.</param>
public sealed record Study(string Id, StudyInfo Info, IReadOnlyList<Observation> Rows, IReadOnlyList<string> Stores)
{
    /// <summary>
    /// Whether its rows are the fluid compositions at which a reaction was reversed. A wildcard that is meant for
    /// solubilities passes over such a study.
    /// </summary>
    public bool IsOfReactions => Rows.All(row => row.Observable is "x_H2O" or "x_CO2" or "T");

    /// <summary>The SHA-256 of the study as <c>data export</c> writes it.</summary>
    public string Sha256()
    {
        using var text = new StringWriter();
        new ObservationTable(Rows).WriteCsv(text);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())));
    }
}

namespace Fitting.Datasets.Reading;

/// <summary>One row while it is being read: what has been found so far, and the first reason not to trust it.</summary>
/// <param name="remarks">Null for a row that is excluded already, and so not worth a remark.</param>
internal sealed class RowReading(RawRow row, Remarks? remarks)
{
    public RawRow Row { get; } = row;

    /// <summary>The conditions, in K, bar and mole fractions.</summary>
    public List<KeyValuePair<string, double>> Values { get; } = [];

    /// <summary>Their standard deviations; null for none.</summary>
    public List<KeyValuePair<string, double>>? Sigmas { get; private set; }

    /// <summary>Why the row cannot be used as it stands.</summary>
    public string? Gap { get; private set; }

    public string this[Column column] => Row[column.Index];

    public void Add(string name, double value, double? sigma)
    {
        Values.Add(new(name, value));
        if (sigma > 0)
        {
            (Sigmas ??= []).Add(new(name, sigma.Value));
        }
    }

    public void LeaveOut(string reason) => Gap ??= reason;

    /// <summary>Leaves the row out for a reason that the user would not expect, and so must be told of at once.</summary>
    public void LeaveOutAloud(string reason, string remedy)
    {
        if (Gap is null)
        {
            Remark($"left out, since {reason}. {remedy}");
        }

        LeaveOut(reason);
    }

    public void Remark(string remark) => remarks?.Add(Row.Line, remark);
}

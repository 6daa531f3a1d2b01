using System.Collections;

namespace Fitting.Data;

/// <summary>
/// The state at which something was measured or is to be predicted: an immutable set of named numbers.
/// <c>T</c> is in K and <c>P</c> in bar.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "The word is the field's own.")]
public sealed class Conditions : IEquatable<Conditions>, IReadOnlyCollection<KeyValuePair<string, double>>
{
    private readonly string[] names;
    private readonly double[] values;

    /// <summary>Conditions from names and their values.</summary>
    public Conditions(IEnumerable<KeyValuePair<string, double>> entries, bool isSaturated = false)
    {
        var list = entries.ToArray();
        names = Array.ConvertAll(list, entry => entry.Key);
        values = Array.ConvertAll(list, entry => entry.Value);
        IsSaturated = isSaturated;
    }

    private Conditions(string[] names, double[] values, bool isSaturated)
    {
        this.names = names;
        this.values = values;
        IsSaturated = isSaturated;
    }

    /// <summary>Whether the pressure is that of boiling water at <c>T</c>. If so, <c>P</c> may be absent.</summary>
    public bool IsSaturated { get; }

    /// <inheritdoc/>
    public int Count => names.Length;

    /// <summary>The names, in the order given.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>The value of a condition that must be present.</summary>
    public double this[string name] => Find(name) ?? throw new KeyNotFoundException($"There is no condition '{name}'.");

    /// <summary>Conditions from pairs, as in <c>Conditions.Of(("T", 1073.15), ("P", 10000))</c>.</summary>
    public static Conditions Of(params (string Name, double Value)[] entries) =>
        new(entries.Select(e => KeyValuePair.Create(e.Name, e.Value)));

    /// <summary>The value of a condition, or null.</summary>
    public double? Find(string name) => Array.IndexOf(names, name) is >= 0 and int i ? values[i] : null;

    /// <summary>A copy with one condition set.</summary>
    public Conditions With(string name, double value)
    {
        int i = Array.IndexOf(names, name);
        if (i < 0)
        {
            return new([.. names, name], [.. values, value], IsSaturated);
        }

        double[] changed = [.. values];
        changed[i] = value;
        return new(names, changed, IsSaturated);
    }

    /// <summary>A copy with the conditions whose names pass a test.</summary>
    public Conditions Only(Func<string, bool> keep) =>
        names.All(keep) ? this : new(this.Where(e => keep(e.Key)), IsSaturated);

    /// <inheritdoc/>
    public bool Equals(Conditions? other) =>
        other is not null
        && IsSaturated == other.IsSaturated
        && Count == other.Count
        && this.All(e => other.Find(e.Key) == e.Value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Conditions);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        int hash = 0;
        for (int i = 0; i < names.Length; i++)
        {
            hash ^= HashCode.Combine(names[i], values[i]);
        }

        return hash;
    }

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() =>
        names.Select((name, i) => KeyValuePair.Create(name, values[i])).GetEnumerator();

    /// <summary>The conditions as people write them, such as "900 °C, 15 kbar".</summary>
    public override string ToString()
    {
        var parts = this.Where(e => !(IsSaturated && e.Key == "P")).Select(e => Display.Of(e.Key, e.Value));
        return string.Join(", ", IsSaturated ? parts.Append("sat") : parts);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

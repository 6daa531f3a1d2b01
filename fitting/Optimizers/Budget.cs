namespace Fitting.Optimizers;

/// <summary>The passes over the rows that a search may still make.</summary>
internal sealed class Budget(int limit, CancellationToken cancellation, Budget? parent = null)
{
    public int Limit => limit;

    public int Used { get; private set; }

    /// <summary>The passes made under the whole budget of which this may be a portion.</summary>
    public int TotalUsed => parent?.TotalUsed ?? Used;

    public int TotalLimit => parent?.TotalLimit ?? limit;

    public int Left => Math.Max(0, limit - Used);

    public bool IsInterrupted => cancellation.IsCancellationRequested;

    public bool IsSpent => Used >= limit || IsInterrupted;

    public void Spend()
    {
        Used++;
        parent?.Spend();
    }

    /// <summary>At most this many of the passes that are left. What the portion spends counts here too.</summary>
    public Budget Portion(int most) => new(Math.Min(most, Left), cancellation, this);
}

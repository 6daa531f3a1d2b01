namespace Fitting.Datasets.Reading;

/// <summary>What kinds of cells a column holds. It is gathered for all columns in one pass over the rows.</summary>
internal sealed class ColumnContent
{
    private bool hasOtherThanZero;

    public bool HasNumbers { get; private set; }

    /// <summary>The cells that are neither numbers nor missing, each once. They are not kept for labels and notes.</summary>
    public HashSet<string> Texts { get; } = [];

    public bool HasText => Texts.Count > 0;

    /// <summary>Whether every cell is missing or 0.</summary>
    public bool HasNothing => !hasOtherThanZero && !HasText;

    public static void Gather(IReadOnlyList<RawRow> body, Column[] columns)
    {
        Column[] examined = Array.FindAll(columns, column => column.Meaning.Kind != HeaderKind.Meta);
        foreach (RawRow row in body)
        {
            foreach (Column column in examined)
            {
                column.Content.Add(row[column.Index]);
            }
        }
    }

    private void Add(string cell)
    {
        if (NumberCell.IsNumeric(cell))
        {
            HasNumbers = true;
            hasOtherThanZero = hasOtherThanZero || !NumberCell.IsNothing(cell);
        }
        else if (!NumberCell.IsMissing(cell))
        {
            Texts.Add(cell);
        }
    }
}

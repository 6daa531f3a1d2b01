namespace Fitting.Datasets.Reading;

/// <summary>What is known of a table's decimal mark.</summary>
internal readonly record struct DecimalStyle(char? Declared, bool SeenPoint = false, bool SeenComma = false)
{
    /// <summary>Whether 1.250 might be a thousand and more.</summary>
    public bool DoubtsPoints => Declared == ',' || (Declared is null && SeenComma);

    public static DecimalStyle Of(char? declared, IEnumerable<string> cells)
    {
        bool point = false;
        bool comma = false;
        foreach (string cell in cells)
        {
            // Once a point is proven, only a cell with a comma, or with points between thousands, can add anything.
            if (!point || cell.Contains(',', StringComparison.Ordinal) || cell.AsSpan().Count('.') > 1)
            {
                char? mark = NumberCell.Evidence(cell);
                point |= mark == '.';
                comma |= mark == ',';
            }
        }

        return new(declared, point, comma);
    }

    /// <summary>The decimal mark of a number like 1,250 or 1.250, if the rest of the table settles it.</summary>
    public char? Resolve(char mark) =>
        mark == ',' ? (SeenComma && !SeenPoint ? ',' : null)
        : SeenComma && !SeenPoint ? null
        : '.';
}

namespace Fitting.LinearAlgebra;

/// <summary>A dense matrix whose columns are contiguous.</summary>
public sealed class ColumnMatrix(int rows, int columns)
{
    private readonly double[] entries = new double[checked(rows * columns)];

    /// <summary>The number of rows.</summary>
    public int Rows { get; } = rows;

    /// <summary>The number of columns.</summary>
    public int Columns { get; } = columns;

    /// <summary>One entry.</summary>
    public ref double this[int row, int column] => ref entries[column * Rows + row];

    /// <summary>One column.</summary>
    public Span<double> Column(int column) => entries.AsSpan(column * Rows, Rows);
}

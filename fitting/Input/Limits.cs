namespace Fitting;

/// <summary>The sizes beyond which input is refused. All lie far above real use.</summary>
public static class Limits
{
    /// <summary>Bytes in one input file, and in a workbook once unpacked.</summary>
    public const long FileBytes = 100_000_000;

    /// <summary>Rows in one table or one fit.</summary>
    public const int Rows = 1_000_000;

    /// <summary>Columns in one table.</summary>
    public const int Columns = 1_000;

    /// <summary>Parameters of one model.</summary>
    public const int Parameters = 500;

    /// <summary>Rows times free parameters in one fit: the Jacobian is held in memory.</summary>
    public const long JacobianEntries = 100_000_000;

    /// <summary>Characters in a formula or a row selection.</summary>
    public const int ExpressionLength = 20_000;

    /// <summary>Levels of nesting in a formula or a row selection.</summary>
    public const int ExpressionDepth = 100;
}

namespace Fitting.Datasets.Reading;

/// <summary>The names of columns that have a fixed meaning, other than solubilities and solutes.</summary>
internal static class Fields
{
    public const string Temperature = "T";
    public const string Pressure = "P";
    public const string WaterActivity = "a_H2O";
    public const string CarbonicActivity = "a_CO2";
    public const string WaterVolume = "Vbar_H2O";
    public const string WaterFraction = "x_H2O";

    /// <summary>The amount of whichever solute another column names.</summary>
    public const string AnySolute = "x_solute";

    public const string Study = "study";
    public const string Run = "run";
    public const string Solid = "solid";
    public const string Solute = "solute";
    public const string Sigma = "sigma";
    public const string Weight = "weight";
    public const string Exclude = "exclude";
    public const string Note = "note";
    public const string Standing = "standing";
    public const string Given = "given";
    public const string GivenUnit = "given_unit";
    public const string Corrections = "corrections";
    public const string SourceFile = "source_file";
    public const string SourceLine = "source_line";

    /// <summary>Whether an observable belongs to the system as a whole, so that its row needs no conditions.</summary>
    public static bool IsEndPoint(string name) => name.EndsWith("_end", StringComparison.Ordinal);
}

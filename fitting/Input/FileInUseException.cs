namespace Fitting;

/// <summary>A file could not be replaced, as when Excel holds it. No file of its set was changed.</summary>
public sealed class FileInUseException(string path, Exception cause)
    : IOException(
        $"{path} cannot be replaced: it is open in another program, or protected ({cause.Message.TrimEnd('.')}).",
        cause
    )
{
    /// <summary>The file to close.</summary>
    public string Path { get; } = path;
}

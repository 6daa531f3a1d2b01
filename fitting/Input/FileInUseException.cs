namespace Fitting;

/// <summary>A file could not be replaced or opened, as when Excel holds it. No file of its set was changed.</summary>
public sealed class FileInUseException(string path, Exception cause)
    : IOException($"{path} is open in another program, or protected ({cause.Message.TrimEnd('.')}).", cause)
{
    /// <summary>The file to close.</summary>
    public string Path { get; } = path;
}

namespace Biosweep.Signals.Formats;

/// <summary>A file cannot be read: it is absent, damaged, ambiguous, of an unknown kind or past a limit.</summary>
/// <param name="path">The file, as the caller named it.</param>
/// <param name="reason">The place and the fault.</param>
/// <param name="cause">The error of a library or of the system, if one lies behind it.</param>
public sealed class RecordingFormatException(string path, string reason, Exception? cause = null)
    : Exception($"{path}: {reason}", cause)
{
    /// <summary>The file, as the caller named it.</summary>
    public string Path { get; } = path;

    /// <summary>
    /// The place and the fault. It holds no absolute path and no free text of the file, so it may leave the site.
    /// </summary>
    public string Reason { get; } = reason;
}

namespace Biosweep.Signals.Formats;

/// <summary>The cause of a <see cref="RecordingFormatException"/> that says nothing of the file: it may be sound later.</summary>
internal sealed class FileChangedException : Exception
{
    public static bool IsBehind(Exception? fault) =>
        fault is FileChangedException || (fault is not null && IsBehind(fault.InnerException));
}

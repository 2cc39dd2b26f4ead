using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats;

/// <summary>What a file cannot say for itself.</summary>
public sealed record ReadOptions
{
    /// <summary>Samples a second, for channels that state no rate. One that contradicts the file's own gives a warning.</summary>
    public double? Rate { get; init; }

    /// <summary>
    /// Where the beat annotations are: the extension of a file beside the recording, such as <c>qrs</c>, or a path.
    /// By default, a <c>.atr</c> file beside a WFDB record is read if there is one.
    /// </summary>
    public string? Annotations { get; init; }

    /// <summary>Samples beyond so many bytes go to a temporary file. They are the same either way.</summary>
    internal int MemoryBytes { get; init; } = SpillFile.UsualMemoryBytes;

    /// <summary>Whether samples may lie in reused memory, which goes back with <see cref="Recording.Spill"/>.</summary>
    internal bool Borrows { get; init; }
}

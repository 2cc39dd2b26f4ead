namespace Biosweep.Signals;

/// <summary>A recording was read, but cannot give what was asked of it: it is flat, too short or lacks a channel.</summary>
/// <param name="message">The reason, as a sentence that names no file.</param>
public sealed class UnusableSignalException(string message) : Exception(message);
